//! `subst-tree` and `code-tree`: finding children by symbol, and deleting with nothing left behind.

mod common;

use std::ops::ControlFlow;

use common::{Tree, answers, filled};
use termbench_index::Operation::{Generalizations, Unifiable};
use termbench_index::{Answer, Counters, Index, IndexKind, Scratch};
use termbench_term::{Side, Signature, Term, TermBuilder};

fn kinds() -> [IndexKind; 2] {
    ["subst-tree", "code-tree"].map(|name| name.parse().unwrap())
}

fn constant(name: usize) -> Tree {
    Tree::App(name, vec![])
}

/// Three arguments, each one of three variables or nine constants, so that tables come and go.
fn triple(number: usize, signature: &mut Signature) -> Term {
    let arg = |digit: usize| if digit < 3 { Tree::Var(digit) } else { constant(digit) };
    Tree::App(0, [1, 12, 144].map(|unit| arg(number / unit % 12)).into()).term(signature)
}

#[test]
fn each_deletion_removes_nodes_and_keeps_the_other_answers() {
    let signature = &mut Signature::new();
    let mut terms: Vec<_> = (0..1728).map(|n| triple(n * 715 % 1728, signature)).collect();
    terms.retain(|term| term.view().is_normal());
    for kind in kinds() {
        let mut indexes = [kind, "linear".parse().unwrap()]
            .map(|kind| Index::of_kind(kind, kind.operations()).unwrap());
        let mut ids: Vec<_> = (terms.iter().enumerate())
            .map(|(n, term)| indexes.each_mut().map(|index| index.insert(term, n).unwrap()))
            .collect();
        while !ids.is_empty() {
            let [ours, oracle] = ids.swap_remove(7919 % ids.len());
            let before = indexes[0].node_count();
            let number = indexes[0].remove(ours).unwrap();
            indexes[1].remove(oracle);
            assert!(indexes[0].node_count() < before, "{kind}");
            for query in [&terms[number], &terms[number * 31 % terms.len()]] {
                for &op in kind.operations() {
                    let [found, expected] =
                        indexes.each_ref().map(|index| answers(index, op, query));
                    assert_eq!(found, expected, "{kind}, {op}");
                }
            }
        }
        assert_eq!(indexes[0].node_count(), 0, "{kind}");
    }
}

#[test]
fn endless_turnover_takes_no_more_memory() {
    let signature = &mut Signature::new();
    let terms: Vec<_> = (0..1728).map(|n| triple(n * 715 % 1728, signature)).collect();
    for kind in kinds() {
        let mut index = Index::of_kind(kind, kind.operations()).unwrap();
        let mut ids: Vec<_> = terms[..300].iter().map(|t| index.insert(t, ()).unwrap()).collect();
        let mut bytes_after = |rounds: usize| {
            for (n, term) in terms.iter().cycle().take(rounds * terms.len()).enumerate() {
                let old = std::mem::replace(&mut ids[n % 300], index.insert(term, ()).unwrap());
                index.remove(old);
            }
            index.heap_bytes()
        };
        let (early, late) = (bytes_after(5), bytes_after(50));
        assert!(late < early + early / 4, "{kind} grew from {early} to {late} bytes");
    }
}

#[test]
fn a_symbol_is_found_without_trying_the_others() {
    let signature = &mut Signature::new();
    let terms: Vec<_> =
        (0..1000).map(|n| Tree::App(0, vec![constant(n)]).term(signature)).collect();
    for kind in kinds() {
        let (index, scratch) = (filled(kind, &terms), &mut Scratch::default());
        for &op in kind.operations() {
            let mut counters = Counters::default();
            let go_on = |_: Answer<'_, usize>| ControlFlow::<()>::Continue(());
            let _ = index.retrieve_counted(op, &terms[700], scratch, &mut counters, go_on);
            assert_eq!(counters.candidates, 1, "{kind}, {op}");
            assert!(counters.nodes_visited <= 3, "{kind}, {op}: {counters:?}");
        }
    }
}

#[test]
fn terms_a_million_deep_are_split_and_merged() {
    let signature = &mut Signature::new();
    let terms = [constant(0), Tree::Var(0)].map(|bottom| {
        let (mut builder, symbol) = (TermBuilder::default(), signature.symbol("g", 1));
        (0..1_000_000).for_each(|_| builder.open());
        builder.push_term(bottom.term(signature).view()).unwrap();
        (0..1_000_000).for_each(|_| builder.close(symbol).unwrap());
        builder.finish().unwrap()
    });
    for kind in kinds() {
        let mut index = Index::of_kind(kind, kind.operations()).unwrap();
        let ids = [0, 1].map(|number| index.insert(&terms[number], number).unwrap());
        assert_eq!(answers(&index, Generalizations, &terms[0]), [0, 1], "{kind}");
        if kind.supports(Unifiable) {
            assert_eq!(answers(&index, Unifiable, &terms[1]), [0, 1], "{kind}");
        }
        index.remove(ids[0]);
        for &op in kind.operations() {
            assert_eq!(answers(&index, op, &terms[1]), [1], "{kind}, {op}");
        }
    }
}

/// The walk binds the entry's variable to a hole, and then finds that variable in the hole.
#[test]
fn a_variable_that_meets_its_own_hole_stays_free() {
    let signature = &mut Signature::new();
    let wrapped = |tree: Tree| Tree::App(1, vec![tree]);
    let terms = [Tree::Var(0), constant(2)]
        .map(|last| Tree::App(0, vec![wrapped(Tree::Var(0)), wrapped(last)]).term(signature));
    let query = Tree::App(0, vec![Tree::Var(0), Tree::Var(0)]).term(signature);
    let (index, mut count) = (filled(kinds()[0], &terms), 0);
    let _ = index.retrieve(Unifiable, &query, &mut Scratch::default(), |answer| {
        let instance = answer.apply(Side::Query, &query).unwrap();
        assert_eq!(instance, answer.apply(Side::Entry, answer.term()).unwrap());
        count += 1;
        ControlFlow::<()>::Continue(())
    });
    assert_eq!(count, 2);
}
