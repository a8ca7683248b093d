//! `query`: the answers and their substitutions.

mod common;

use common::{Sandbox, columns};

#[test]
fn each_operation_gives_its_substitutions() {
    let sandbox = Sandbox::new();
    let ask = |args| {
        let csv = sandbox.ok(&format!("query --set small.terms --format csv {args}"));
        columns(&csv, "position substitution")
    };
    assert_eq!(ask("--op gen -f(a,b)"), ["1 {x -> a, y -> b}", "3 {}"]);
    assert_eq!(ask("--op inst --index di-1-3 f(w,w)."), ["2 {w -> x}", "5 {w -> a}"]);
    assert_eq!(ask("--op variant f(z,x)"), ["1 {x -> z, y -> x}"]);
    assert_eq!(ask("--op unify f(x,g(x))"), ["1 {x -> x', y' -> g(x')}"]);
    assert_eq!(ask("--op gen h"), [""; 0]);
}

#[test]
fn an_exponential_unifier_is_printed_in_triangular_form() {
    let sandbox = Sandbox::new();
    let list = |item: fn(usize) -> String| (0..50).map(item).collect::<Vec<_>>().join(",");
    sandbox.write("tower.terms", format!("h({}).", list(|n| format!("x{n},x{n}"))));
    let query = format!("h({})", list(|n| format!("y{},f(y{n},y{n})", n + 1)));
    let text = sandbox.ok(&format!("query --set tower.terms --op unify {query}"));
    assert!(text.contains("f(y49,y49)") && text.len() < 5000, "{text}");
}
