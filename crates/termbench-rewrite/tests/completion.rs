//! Ground completion against congruence closure, and against the paper's bounds.

mod common;

use common::{lpo, seeded, terms, texts};
use egg::{EGraph, Id, SymbolLang};
use proptest::prelude::*;
use termbench_rewrite::Equation;
use termbench_rewrite::completion::{Error, Method, Order, OrderKind, complete, reduce_unskilled};
use termbench_syntax::print;
use termbench_term::{Head, Signature, Term, TermRef};

fn equations(sides: &[Term]) -> Vec<Equation<'_>> {
    sides.chunks(2).map(|pair| [pair[0].view(), pair[1].view()]).collect()
}

fn parse(texts: &[String], signature: &mut Signature) -> Vec<Term> {
    terms(&texts.iter().map(String::as_str).collect::<Vec<_>>(), signature)
}

fn add(graph: &mut EGraph<SymbolLang, ()>, term: TermRef) -> Id {
    let args = term.args().map(|arg| add(graph, arg)).collect();
    graph.add(SymbolLang::new(format!("{:?}", term.head()), args))
}

#[test]
fn the_counter_takes_linear_steps_where_unskilled_rewriting_takes_exponential() {
    let power = |symbol: &str, n| format!("{}c{}", format!("{symbol}(").repeat(n), ")".repeat(n));
    for n in [3, 12] {
        let signature = &mut Signature::new();
        let order =
            Order::new(OrderKind::Kbo, &["f", "g"].map(|name| signature.symbol(name, 1).head()));
        let texts: Vec<_> = (1..=n)
            .chain([0])
            .flat_map(|k| [format!("f({})", power("g", k)), format!("g({})", power("f", k))])
            .collect();
        let sides = parse(&texts, signature);
        let (rules, rewrites) = (equations(&sides), (1..=n).map(|k| (1 << k) - 1).sum());
        let reduced: Vec<_> =
            (0..=n).flat_map(|k| [format!("f({})", power("g", k)), power("g", k + 1)]).collect();
        let unskilled = reduce_unskilled(&rules, &order, rewrites).unwrap();
        assert_eq!(unskilled.steps(), rewrites);
        assert_eq!(reduce_unskilled(&rules, &order, rewrites - 1).unwrap_err(), Error::OverBudget);
        let [a, b] = [Method::A, Method::B].map(|method| complete(&rules, &order, method).unwrap());
        assert!(a.steps().max(b.steps()) <= 3 * n as u64);
        for system in [a, b, unskilled] {
            let printed: Vec<_> = system
                .sides()
                .unwrap()
                .terms
                .iter()
                .map(|side| print(side.view(), signature))
                .collect();
            assert_eq!(printed, reduced);
        }
    }
}

#[test]
fn an_exponential_right_side_stays_shared() {
    let signature = &mut Signature::new();
    let constants: Vec<Head> =
        (0..=1000).map(|i| signature.symbol(&format!("c{i}"), 0).head()).collect();
    let texts: Vec<_> =
        (0..1000).flat_map(|i| [format!("c{i}"), format!("f(c{0},c{0})", i + 1)]).collect();
    let sides = parse(&texts, signature);
    let system =
        complete(&equations(&sides), &Order::new(OrderKind::Lpo, &constants), Method::B).unwrap();
    let shared = system.sides().unwrap();
    let size: usize =
        shared.definitions.iter().chain(&shared.terms).map(|term| term.cells().len()).sum();
    assert!(system.rule_count() == 1000 && shared.definitions.len() > 990 && size < 6000);
    let goal = terms(&["c0", "f(c1,f(c2,c2))"], signature);
    let normal = system.normal_forms(equations(&goal)[0]).unwrap().terms;
    assert_eq!(normal[0], normal[1]);
}

#[test]
fn a_variable_is_refused() {
    let sides = terms(&["f(x)", "a"], &mut Signature::new());
    assert_eq!(
        complete(&equations(&sides), &Order::new(OrderKind::Kbo, &[]), Method::A).unwrap_err(),
        Error::NotGround
    );
}

const CONSTANTS: &[&str] = &["a", "b", "c", "d"];

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn both_methods_give_one_reduced_system_that_decides_like_congruence_closure(
        given in prop::collection::vec([texts(CONSTANTS, 3), texts(CONSTANTS, 2)], 1..8),
        asked in prop::collection::vec(texts(CONSTANTS, 2), 8),
        kind in prop::sample::select(&[OrderKind::Kbo, OrderKind::Lpo][..]),
    ) {
        let signature = &mut Signature::new();
        let (given, asked) = (parse(&given.concat(), signature), parse(&asked, signature));
        let [a, b] = [Method::A, Method::B].map(|method| complete(&equations(&given), &Order::new(kind, &[]), method).unwrap());
        prop_assert!(a.steps() <= a.step_bound() && b.steps() <= b.step_bound());
        let sides = a.sides().unwrap();
        prop_assert_eq!(&sides, &b.sides().unwrap());
        for [left, right] in equations(&sides.terms).into_iter().filter(|_| sides.definitions.is_empty()) {
            let occurrences = sides.terms.iter().flat_map(|side| side.view().subterms()).filter(|&subterm| subterm == left);
            prop_assert_eq!(occurrences.count(), 1);
            let is_oriented = if kind == OrderKind::Kbo { left.size() >= right.size() } else { right.size() > 30 || lpo(left, right) };
            prop_assert!(is_oriented);
        }

        let mut graph = EGraph::default();
        for [left, right] in equations(&given) {
            let [left, right] = [left, right].map(|side| add(&mut graph, side));
            graph.union(left, right);
        }
        let probes: Vec<_> = asked.iter().chain(&given).map(|term| (term.view(), add(&mut graph, term.view()))).collect();
        graph.rebuild();
        for (number, &(s, s_class)) in probes.iter().enumerate() {
            for &(t, t_class) in &probes[..number] {
                let normal = a.normal_forms([s, t]).unwrap().terms;
                prop_assert_eq!(normal[0] == normal[1], graph.find(s_class) == graph.find(t_class));
            }
        }
    }
}
