//! `unify`, `loops` and `complete`.

mod common;

use common::{Sandbox, columns};

#[test]
fn two_terms_get_their_unifier_or_the_reason_for_none() {
    let sandbox = Sandbox::new();
    let unifier =
        |args| columns(&sandbox.ok(&format!("unify {args} --format csv")), "variable value");
    assert_eq!(unifier("f(x,g(a),g(z)) f(g(y),g(y),x) --algorithm dag"), ["x g(y)", "z a", "y a"]);
    assert_eq!(
        unifier("f(X,g(a),g(Z)) f(g(Y),g(Y),X) --algorithm naive"),
        ["X g(a)", "Z a", "Y a"]
    );
    for (terms, reason) in [
        ("f(a,b) f(a,c)", "by direct clash"),
        ("f(x,x) f(a,c)", "by indirect clash"),
        ("f(x,x) f(y,g(y))", "by occurs check"),
    ] {
        assert!(sandbox.ok(&format!("unify {terms}")).contains(reason), "{terms}");
    }
    sandbox.refuses("unify f(x) f(x", "TERM:1:4");
}

#[test]
fn a_unifier_over_budget_does_not_stop_the_run() {
    let sandbox = Sandbox::new();
    sandbox
        .ok("unify --family exponential --sizes 40,3 --max-steps 100000 --samples 1 --out u.csv");
    assert_eq!(
        columns(&sandbox.read("u.csv"), "index status")[3..],
        [
            "almost-linear ok",
            "naive over-budget",
            "dag over-budget",
            "quadratic ok",
            "almost-linear ok"
        ]
    );
    assert_eq!(sandbox.ok("merge u.csv --format csv"), sandbox.read("u.csv"));
    let page = sandbox.ok("report u.csv");
    assert!(page.contains("over budget") && page.matches("<svg ").count() == 2);
    sandbox.refuses("unify --family exponential --sizes 300000", "too large");
}

#[test]
fn failures_are_split_as_in_table_1() {
    let sandbox = Sandbox::new();
    sandbox.write("set.terms", "g(a). h(a). f(a,c). f(y,g(y)). f(y,b).");
    sandbox.write("query.terms", "f(x,x).");
    let csv = sandbox.ok("unify --set set.terms --queries query.terms --samples 1 --format csv");
    let split = "status candidates hits direct_clashes indirect_clashes occurs_failures";
    assert_eq!(columns(&csv, split), ["ok 3 1 2 1 1"; 5]);
}

#[test]
fn loops_prints_the_table_and_the_witnesses() {
    let sandbox = Sandbox::new();
    sandbox.write("e.txt", "e*x = x*e\nEQ(x*y, i(i(x))*y)\n+(x) = x\n(x*y)*z = x*(y*z)\n");
    assert_eq!(
        columns(&sandbox.ok("loops e.txt --format csv"), "orient_0 orient_1 orient_2"),
        ["1 2 1"]
    );
    let why = columns(
        &sandbox.ok("loops e.txt --explain --format csv"),
        "equation reason position unifier matcher",
    );
    assert_eq!(
        why[1..],
        [
            "1 loops root {x -> e} {}",
            "2 loops root {} {x -> i(i(x))}",
            "3 the left side is a variable   "
        ]
    );
    sandbox.write(
        "cycle.p",
        "cnf(a,axiom,f(X) = h(g(X))). cnf(b,axiom,g(a) = f(a)). cnf(c,axiom,a != b).",
    );
    let (text, stderr) = sandbox.exits(0, "loops cycle.p --rules 2");
    assert!(
        text.contains("1; 2")
            && text.contains("loops at 1; root")
            && stderr.contains("left out: 1"),
        "{text}"
    );
}

#[test]
fn complete_prints_the_system_and_decides_word_problems() {
    let sandbox = Sandbox::new();
    sandbox.write("e.txt", "f(f(f(a))) = a\nf(f(f(f(f(a))))) = a\nb = c\n");
    let csv =
        sandbox.ok("complete e.txt --decide 'g(f(a),b) = g(a,c)' --decide 'a = b' --format csv");
    assert_eq!(
        columns(&csv, "kind left right"),
        ["rule b c", "rule f(a) a", "holds g(f(a),b) = g(a,c) ", "does not hold a = b "]
    );
    assert!(sandbox.ok("complete e.txt --order lpo --precedence c,_").contains("c -> b\n"));
    sandbox.refuses("complete e.txt --precedence k", "`k`, which the equations do not have");
    sandbox.refuses("complete e.txt --decide 'a != b'", "takes an equation");
    sandbox.refuses("complete e.txt --decide 'x = b'", "`x` is a variable");
    sandbox.write("open.txt", "a = b\nf(x) = a\n");
    sandbox.refuses("complete open.txt", "open.txt:2:3: `x` is a variable");
}

#[test]
fn unskilled_rewriting_of_the_counter_runs_out_of_budget() {
    let csv = Sandbox::new()
        .ok("complete --family counter --sizes 4,30 --max-steps 1000 --samples 1 --format csv");
    assert_eq!(
        columns(&csv, "index status hits")[2..],
        ["unskilled ok 5", "method-a ok 31", "method-b ok 31", "unskilled over-budget "]
    );
    assert_eq!(columns(&csv, "steps")[2], "26");
}

#[test]
fn a_timeout_covers_the_only_computation() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "e.txt",
        (0..2000).map(|k| format!("c{k} = f(c{0},c{0})\n", k + 1)).collect::<String>(),
    );
    for (command, cells) in [("loops e.txt", 1), ("complete e.txt --order lpo --precedence _,f", 2)]
    {
        let output =
            sandbox.command(&format!("{command} --timeout 0.000001 --format csv")).output();
        let csv = String::from_utf8(output.unwrap().stdout).unwrap();
        assert_eq!(columns(&csv, "status hits"), vec!["timeout "; cells], "{command}");
    }
}
