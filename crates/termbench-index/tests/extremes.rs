//! The cases that break real implementations.

mod common;

use std::ops::ControlFlow;

use common::{Tree, answers, filled, kinds};
use termbench_index::Operation::{self, Generalizations, Instances, Unifiable, Variants};
use termbench_index::{Answer, Counters, Index, IndexError, IndexKind, Scratch};
use termbench_term::{Signature, Term, TermBuilder, Var};

fn expect(entries: &[Term], query: &Term, expected: &[(Operation, &[usize])]) {
    for kind in kinds() {
        let index = filled(kind, entries);
        for &(op, values) in expected.iter().filter(|(op, _)| kind.supports(*op)) {
            assert_eq!(answers(&index, op, query), values, "{kind}, {op}");
        }
    }
}

fn constant(name: usize) -> Tree {
    Tree::App(name, vec![])
}

/// `g(g(...g(bottom)...))`, or with `side`, `g(g(...g(bottom, side)..., side), side)`.
fn deep(signature: &mut Signature, depth: usize, bottom: &Tree, side: Option<&Tree>) -> Term {
    let mut builder = TermBuilder::default();
    (0..depth).for_each(|_| builder.open());
    builder.push_term(bottom.term(signature).view()).unwrap();
    for _ in 0..depth {
        side.inspect(|side| builder.push_term(side.term(signature).view()).unwrap());
        builder.close(signature.symbol("g", 1 + usize::from(side.is_some()))).unwrap();
    }
    builder.finish().unwrap()
}

#[test]
fn a_query_variable_skips_a_whole_subterm_of_any_arity_and_size() {
    let signature = &mut Signature::new();
    let mut skipped = Vec::new();
    for arity in [0, 1, 2, 3, 7, 255, 256, 257, 70_000] {
        let nested = Tree::App(3, vec![constant(1), Tree::Var(0)]);
        skipped.push(Tree::App(2, vec![nested; arity]).term(signature));
        skipped.push(deep(signature, arity, &constant(1), None));
    }
    let (pair, ends) = (signature.symbol("pair", 2), [0, 1].map(|n| constant(n).term(signature)));
    let entries: Vec<_> = (skipped.iter())
        .flat_map(|first| ends.iter().map(|end| Term::app(pair, &[first.view(), end.view()])))
        .map(Result::unwrap)
        .collect();
    let query = Term::app(pair, &[Tree::Var(0).term(signature).view(), ends[1].view()]).unwrap();
    let odd: Vec<_> = (1..entries.len()).step_by(2).collect();
    expect(&entries, &query, &[(Instances, &odd), (Unifiable, &odd), (Generalizations, &[])]);
}

#[test]
fn terms_ten_thousand_deep() {
    let signature = &mut Signature::new();
    for side in [None, Some(&constant(2))] {
        let bottoms = [constant(0), constant(1), Tree::Var(0)];
        let entries = bottoms.map(|bottom| deep(signature, 10_000, &bottom, side));
        let of_constant: [(_, &[_]); 4] =
            [(Generalizations, &[0, 2]), (Instances, &[0]), (Unifiable, &[0, 2]), (Variants, &[0])];
        expect(&entries, &entries[0], &of_constant);
        expect(&entries, &entries[2], &[(Instances, &[0, 1, 2]), (Unifiable, &[0, 1, 2])]);
    }
}

/// A long path is keyed in parts, and the same last part below two first parts is two paths.
#[test]
fn deep_paths_that_end_alike_stay_apart() {
    let signature = &mut Signature::new();
    let mut term = |top: usize, bottom: usize| {
        let below = deep(signature, 200, &constant(bottom), None);
        Term::app(signature.symbol(&format!("top{top}"), 1), &[below.view()]).unwrap()
    };
    let entries = [term(0, 0), term(1, 0), term(1, 1)];
    for kind in ["path", "path-linked"] {
        let (index, mut counters) = (filled(kind.parse().unwrap(), &entries), Counters::default());
        let go_on = |_: Answer<'_, usize>| ControlFlow::<()>::Continue(());
        let scratch = &mut Scratch::default();
        let _ = index.retrieve_counted(Instances, &entries[1], scratch, &mut counters, go_on);
        assert_eq!(counters.candidates, 1, "{kind}");
    }
}

#[test]
fn terms_ten_thousand_wide() {
    let signature = &mut Signature::new();
    let args: [fn(usize) -> Tree; 3] = [constant, Tree::Var, |_| Tree::Var(0)];
    let entries = args.map(|arg| Tree::App(0, (0..10_000).map(arg).collect()).term(signature));
    let of_ground: [(_, &[_]); 4] =
        [(Generalizations, &[0, 1]), (Instances, &[0]), (Unifiable, &[0, 1]), (Variants, &[0])];
    expect(&entries, &entries[0], &of_ground);
    expect(&entries, &entries[1], &[(Instances, &[0, 1, 2]), (Variants, &[1])]);
    expect(&entries, &entries[2], &[(Generalizations, &[1, 2]), (Unifiable, &[1, 2])]);
}

#[test]
fn deep_terms_can_be_deleted() {
    let signature = &mut Signature::new();
    let terms = [0, 1].map(|name| deep(signature, 10_000, &constant(name), Some(&Tree::Var(0))));
    for kind in kinds() {
        let mut index = Index::of_kind(kind, kind.operations()).unwrap();
        let ids = [0, 1].map(|number| index.insert(&terms[number], number).unwrap());
        index.remove(ids[0]);
        assert_eq!(answers(&index, kind.operations()[0], &terms[1]), [1], "{kind}");
        index.remove(ids[1]);
        assert_eq!(index.node_count(), 0, "{kind}");
    }
}

/// Two towers of variables, each standing for a term of size 2^n, must be compared. With an offset
/// of 1 their variables never face each other, which defeats merging variables alone.
#[test]
fn unification_is_polynomial_where_the_unifier_is_exponential() {
    let signature = &mut Signature::new();
    let twice = |tree: Tree| Tree::App(0, vec![tree.clone(), tree]);
    for (n, offset) in [(12, 0), (60, 0), (12, 1), (60, 1)] {
        let (mut left, mut right) = (Vec::new(), Vec::new());
        for tower in [0, 100] {
            for level in tower..tower + n {
                // Each pair of arguments ties a query variable to a term over the one below it.
                left.extend([twice(twice(Tree::Var(level))), Tree::Var(level + 1)]);
                right.extend([Tree::Var(level), Tree::Var(level)]);
            }
        }
        let top = Tree::Var(100 + n);
        left.extend([Tree::Var(n), if offset == 1 { twice(top) } else { top }]);
        right.extend([Tree::Var(500), Tree::Var(500)]);
        let [left, right] = [left, right].map(|args| Tree::App(1, args).term(signature));
        expect(std::slice::from_ref(&left), &right, &[(Unifiable, &[0])]);
        expect(&[right], &left, &[(Unifiable, &[0])]);
    }
}

#[test]
fn the_occurs_check_of_table_1_fails() {
    let signature = &mut Signature::new();
    let same = Tree::App(0, vec![Tree::Var(0), Tree::Var(0)]).term(signature);
    let nested = Tree::App(0, vec![Tree::Var(0), Tree::App(1, vec![Tree::Var(0)])]).term(signature);
    expect(&[same.clone(), nested.clone()], &same, &[(Unifiable, &[0])]);
    expect(&[same, nested.clone()], &nested, &[(Unifiable, &[1])]);
}

#[test]
fn an_id_does_not_name_the_entry_that_takes_its_place() {
    let term = Term::var(Var::new(0).unwrap());
    let mut index = Index::of_kind("dt".parse().unwrap(), &[Variants]).unwrap();
    let old = index.insert(&term, "old").unwrap();
    index.remove(old);
    let new = index.insert(&term, "new").unwrap();
    assert_eq!((index.get(old), index.get(new)), (None, Some((term.view(), &"new"))));
    assert_eq!(index.remove(old), None);
}

#[test]
fn names_and_operations_are_checked() {
    for name in ["path-", "path-x", "path--1", "path-+1", "dt-depth-0", "dg"] {
        assert_eq!(name.parse::<IndexKind>(), Err(IndexError::UnknownKind(name.into())));
    }
    assert_eq!("PATH-12".parse::<IndexKind>().unwrap().to_string(), "path-12");
    let error = Index::<()>::of_kind("dg-3".parse().unwrap(), &[Instances]).unwrap_err();
    assert_eq!(error.to_string(), "index `dg-3` does not support `inst`, only `gen`");
}
