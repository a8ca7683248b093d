//! The short ways to ask and to update, for every kind of index.

mod common;

use common::Tree::{App, Var as V};
use common::{Tree, answers, filled, kinds};
use termbench_index::Operation::{self, Generalizations, Instances};
use termbench_index::{Index, Scratch};
use termbench_term::{Side, Signature, Symbol, Term, TermBuilder, Var};

fn f(left: Tree, right: Tree) -> Tree {
    App(0, vec![left, right])
}

fn g(arg: Tree) -> Tree {
    App(1, vec![arg])
}

fn a() -> Tree {
    App(2, vec![])
}

#[test]
fn any_and_for_each_see_what_retrieve_sees() {
    let (signature, scratch) = (&mut Signature::new(), &mut Scratch::default());
    let terms = [f(V(0), V(0)), f(V(0), a()), f(a(), a()), g(a())].map(|tree| tree.term(signature));
    for kind in kinds() {
        let index = filled(kind, &terms);
        for (query, &op) in
            terms.iter().flat_map(|q| kind.operations().iter().map(move |op| (q, op)))
        {
            let (expected, mut seen) = (answers(&index, op, query), Vec::new());
            index.for_each(op, query, scratch, |answer| seen.push(*answer.value()));
            seen.sort_unstable();
            assert_eq!(seen, expected, "{kind}");
            for value in 0..terms.len() {
                let found = index.any(op, query, scratch, |answer| *answer.value() == value);
                assert_eq!(found, expected.contains(&value), "{kind}");
            }
        }
    }
}

#[test]
#[should_panic(expected = "this index was not made for `inst`")]
fn the_short_ways_do_not_pass_over_a_missing_operation() {
    let query = a().term(&mut Signature::new());
    Index::<()>::new(&[Generalizations]).any(Instances, &query, &mut Scratch::default(), |_| true);
}

#[test]
fn terms_are_found_and_removed_up_to_renaming_whatever_the_operations() {
    let (signature, scratch) = (&mut Signature::new(), &mut Scratch::default());
    let [general, renamed, special] =
        [f(V(0), V(1)), f(V(9), V(4)), f(V(0), V(0))].map(|tree| tree.term(signature));
    for kind in kinds() {
        let none: &[Operation] = &[];
        for operations in kind.operations().chunks(1).chain([none]) {
            let mut index = Index::of_kind(kind, operations).unwrap();
            let (id, is_new) = index.find_or_insert(&general, scratch, || 1).unwrap();
            assert!(is_new && index.find(&special, scratch).is_none(), "{kind}");
            assert_eq!(index.find_or_insert(&renamed, scratch, || unreachable!()), Ok((id, false)));
            assert!(index.find_or_insert(&special, scratch, || 2).unwrap().1);
            index.insert(&renamed, 1).unwrap();
            let removed = [(); 3].map(|()| index.remove_term(&renamed, scratch));
            assert_eq!((removed, index.len()), ([Some(1), Some(1), None], 1), "{kind}");
        }
    }
}

#[test]
fn the_first_rewritable_subterm_is_leftmost_outermost_and_accepted() {
    let (signature, scratch) = (&mut Signature::new(), &mut Scratch::default());
    let rules = [g(V(0)), a(), V(0)].map(|tree| tree.term(signature));
    let term = f(V(3), f(g(g(a())), a())).term(signature);
    for kind in kinds().into_iter().filter(|kind| kind.supports(Generalizations)) {
        let index = filled(kind, &rules);
        let mut first = |rule: usize| {
            index.first_rewritable(&term, scratch, |answer| {
                (*answer.value() == rule).then(|| answer.apply(Side::Entry, answer.term()).unwrap())
            })
        };
        assert_eq!(first(0), Some((3, g(g(a())).term(signature))), "{kind}");
        assert_eq!(first(1), Some((5, a().term(signature))), "{kind}");
        assert_eq!(first(2), Some((0, term.clone())), "{kind}");
        assert_eq!(first(3), None, "{kind}");
    }
}

#[test]
fn a_builder_that_is_used_again_allocates_nothing() {
    let (symbol, mut builder) = (Symbol::numbered(100_000, 1).unwrap(), TermBuilder::default());
    let (mut index, mut scratch) = (Index::new(&[Generalizations]), Scratch::default());
    index
        .insert(&Term::app(symbol, &[Term::var(Var::new(0).unwrap()).view()]).unwrap(), ())
        .unwrap();
    let mut ask = || {
        builder.clear();
        (0..30).for_each(|_| builder.open());
        builder.push_var(Var::new(5).unwrap()).unwrap();
        (0..30).for_each(|_| builder.close(symbol).unwrap());
        assert!(index.any(Generalizations, builder.view().unwrap(), &mut scratch, |_| true));
    };
    ask();
    assert_eq!(allocation_counter::measure(ask).count_total, 0);
}
