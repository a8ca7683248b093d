//! The loop test against the paper's examples, a path ordering, and real rewriting.

mod common;

use common::{lpo, seeded, terms, texts};
use proptest::prelude::*;
use termbench_rewrite::loops::{Limits, Loop, Rejection, apply, find_loops, rejection, u_match};
use termbench_term::{Operands, Place, Side, Signature, Substitution, Term, TermRef, Unifier, Var};

fn test(left: &str, right: &str, length: usize) -> Option<Rejection> {
    let rule = terms(&[left, right], &mut Signature::new());
    rejection([rule[0].view(), rule[1].view()], length).unwrap()
}

/// Rewrites around the loop twice, with the plain matcher and the rules as given.
fn rewrites_on(looping: &Loop, rules: &[[TermRef; 2]]) -> bool {
    let mut redex = apply(&looping.witness.unifier, looping.steps[0].sides[0].view()).unwrap();
    looping.steps.iter().cycle().take(2 * looping.steps.len() + 1).all(|step| {
        let ([left, right], mut unifier) = (rules[step.rule], Unifier::default());
        let operands = Operands::new(redex.cells(), left.cells());
        if !unifier.matches(operands, Place::new(Side::Entry, 0), Place::new(Side::Query, 0)) {
            return false;
        }
        let matched = unifier.substitution(operands);
        let result = Substitution::instantiate(
            (Side::Entry, right),
            |side, var| matched.get(side, var),
            |_, var| Ok(var),
        )
        .unwrap();
        redex = step
            .position
            .iter()
            .fold(result.view(), |term, arg| term.args().nth(arg - 1).unwrap())
            .to_term();
        true
    })
}

#[test]
fn the_papers_examples() {
    let loops = |left, right| matches!(test(left, right, 1), Some(Rejection::Loops(_)));
    assert!(loops("*(e,x)", "*(x,e)") && loops("*(x,y)", "*(i(i(x)),y)"));
    assert_eq!([test("+(x)", "x", 3), test("f(f(x))", "f(g(f(x)))", 3)], [None, None]);
    for [a, b] in [["*(*(x,y),z)", "*(x,*(y,z))"], ["i(*(x,y))", "*(i(y),i(x))"]] {
        assert_eq!([test(a, b, 2), test(b, a, 2)], [None, None]);
    }
    assert_eq!(test("x", "f(x)", 1), Some(Rejection::VariableOnLeft));
    assert_eq!(test("f(x)", "g(y)", 1), Some(Rejection::NewVariable(Var::new(1).unwrap())));
}

#[test]
fn some_loops_need_both_substitutions_or_theorem_2() {
    let Some(Rejection::Loops(both)) = test("f(x,a,z)", "h(f(a,x,g(z)))", 1) else { panic!() };
    assert_eq!(
        (both.witness.unifier.len(), both.witness.matcher.len(), &*both.steps[0].position),
        (1, 1, &[1][..])
    );

    let signature = &mut Signature::new();
    let sides =
        [["f(x)", "h(g(x))"], ["k(x)", "x"], ["g(a)", "f(a)"]].map(|rule| terms(&rule, signature));
    let rules = sides.each_ref().map(|rule| [rule[0].view(), rule[1].view()]);
    let found = |length| find_loops(&rules, Limits { length, loops: 9, attempts: 10_000 }).loops;
    assert_eq!(found(1), []);
    let [cycle] = &found(2)[..] else { panic!() };
    assert!(cycle.steps.iter().map(|step| step.rule).eq([0, 2]) && rewrites_on(cycle, &rules));
}

const LEAVES: &[&str] = &["x", "y", "z", "x", "y", "a"];

proptest! {
    #![proptest_config(seeded(10_000))]

    #[test]
    fn an_oriented_rule_is_never_rejected_and_a_reported_loop_rewrites_on(left in texts(LEAVES, 3), right in texts(LEAVES, 4)) {
        let sides = terms(&[&left, &right], &mut Signature::new());
        let rule = [sides[0].view(), sides[1].view()];
        let verdict = rejection(rule, 2).unwrap();
        prop_assert!(verdict.is_none() || !lpo(rule[0], rule[1]));
        if let Some(Rejection::Loops(looping)) = verdict {
            prop_assert!(rewrites_on(&looping, &[rule]));
        }
    }

    #[test]
    fn a_reported_cycle_of_rules_rewrites_on(sides in prop::collection::vec(texts(LEAVES, 2), 6)) {
        let signature = &mut Signature::new();
        let sides: Vec<Vec<Term>> = sides.chunks(2).map(|rule| terms(&[&rule[0], &rule[1]], signature)).collect();
        let rules = sides.iter().map(|rule| [rule[0].view(), rule[1].view()]);
        let rules: Vec<_> = rules.filter(|&rule| rejection(rule, 1) == Ok(None)).collect();
        let found = find_loops(&rules, Limits { length: 3, loops: 99, attempts: 1 << 30 });
        prop_assert!(!found.is_cut_short && found.loops.iter().all(|looping| rewrites_on(looping, &rules)));
    }

    /// If some σU makes the target an instance of the pattern, U-match must find a solution.
    #[test]
    fn u_match_finds_a_solution_whenever_there_is_one(pattern in texts(LEAVES, 3), target in texts(LEAVES, 3), values in prop::collection::vec(texts(LEAVES, 1), 3)) {
        let all = terms(&["p(x,y,z)", &pattern, &target, &values[0], &values[1], &values[2]], &mut Signature::new());
        let guess: Vec<_> = all[0].view().vars().zip(all[3..].iter().cloned()).collect();
        let [pattern, target] = [1, 2].map(|side| apply(&guess, all[side].view()).unwrap());
        let operands = Operands::new(target.cells(), pattern.cells());
        let guess_works = Unifier::default().matches(operands, Place::new(Side::Entry, 0), Place::new(Side::Query, 0));
        let solution = u_match(&[[all[1].view(), all[2].view()]], 0).unwrap();
        prop_assert!(solution.is_some() || !guess_works);
    }
}
