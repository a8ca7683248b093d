//! Mistakes that safe code can make. Each gets an error or a right answer.

mod common;

use std::ops::ControlFlow;
use std::panic::{AssertUnwindSafe, catch_unwind};

use common::Tree::{App, Var as V};
use common::{answers, expected_instance, filled, kinds};
use termbench_index::{Index, IndexError, Operation, Scratch};
use termbench_term::{Cell, Side, Signature, Symbol, Term, TermBuilder, TermError, TermRef, Var};

#[test]
fn an_id_of_another_index_names_nothing() {
    let term = App(0, vec![]).term(&mut Signature::new());
    let [mut ours, mut theirs] = [(); 2].map(|()| Index::new(&Operation::ALL));
    let (own, foreign) = (ours.insert(&term, 1).unwrap(), theirs.insert(&term, 2).unwrap());
    assert_eq!((ours.get(foreign), ours.len()), (None, 1));
    assert_eq!((ours.remove(foreign), ours.remove(own)), (None, Some(1)));
}

#[test]
fn a_builder_gives_no_term_after_an_ignored_error() {
    let (mut builder, x) = (TermBuilder::default(), Var::new(0).unwrap());
    builder.open();
    let _ = builder.close(Symbol::numbered(0, 2).unwrap());
    assert_eq!(builder.finish(), Err(TermError::Arity { expected: 2, found: 0 }));
    builder.push_var(x).unwrap();
    let _ = builder.close(Symbol::numbered(0, 0).unwrap());
    assert_eq!(builder.finish(), Err(TermError::Unbalanced));
    builder.push_var(x).unwrap();
    assert_eq!(builder.finish(), Ok(Term::var(x)));
    assert_eq!(Symbol::numbered(1 << 27, 0), Err(TermError::SymbolNumber));
}

#[test]
fn a_variable_numbered_a_billion_costs_no_table() {
    const FAR: usize = 1_000_000_000;
    let signature = &mut Signature::new();
    let pair = |left, right| App(0, vec![left, right]);
    let trees = [pair(V(FAR), V(FAR)), pair(V(1), App(1, vec![V(FAR)])), pair(V(FAR), V(FAR - 1))];
    let terms = trees.each_ref().map(|tree| tree.term(signature));
    for kind in kinds() {
        let allocated = allocation_counter::measure(|| {
            let index = filled(kind, &terms);
            for (number, &op) in
                (0..3).flat_map(|n| kind.operations().iter().map(move |op| (n, op)))
            {
                let is_answer =
                    |&entry: &usize| expected_instance(op, &trees[number], &trees[entry]).is_some();
                assert_eq!(
                    answers(&index, op, &terms[number]),
                    (0..3).filter(is_answer).collect::<Vec<_>>(),
                    "{kind}"
                );
                index.for_each(op, &terms[number], &mut Scratch::default(), |answer| {
                    // Keeping the sides of a unifier apart doubles the numbers, which may not fit.
                    let instance = answer.apply(Side::Query, &terms[number]);
                    assert_eq!(instance, answer.apply(Side::Entry, answer.term()), "{kind}");
                    assert!(instance.is_ok() || op == Operation::Unifiable, "{kind}");
                });
            }
        });
        assert!(allocated.bytes_max < 1 << 20, "{kind} took {} bytes", allocated.bytes_max);
    }
}

#[test]
fn namesakes_from_two_signatures_are_kept_apart_or_refused() {
    let with_arity =
        |arity: usize| App(0, (0..arity).map(|n| V(n / 2)).collect()).term(&mut Signature::new());
    let (terms, wider) = ([0, 1, 2, 5, 14, 15].map(with_arity), with_arity(16));
    for kind in kinds() {
        let mut index = filled(kind, &terms);
        let refusal = IndexError::TwoArities { symbol: 0, arities: [15, 16] };
        assert_eq!(index.insert(&wider, 9), Err(refusal.clone()), "{kind}");
        for &op in kind.operations() {
            terms.iter().enumerate().for_each(|(number, query)| {
                assert_eq!(answers(&index, op, query), [number], "{kind}")
            });
            let asked =
                index.retrieve(op, &wider, &mut Scratch::default(), |_| ControlFlow::Break(()));
            assert_eq!(asked, Err(refusal.clone()), "{kind}");
        }
    }
}

/// Cells can be copied into an order that is no term. That may panic, but the unchecked code of
/// `fast` must stay in bounds, and in a debug build it asserts that it does.
#[test]
fn cells_that_are_no_term_keep_fast_in_bounds() {
    let signature = &mut Signature::new();
    let (pair, a) = (|left, right| App(0, vec![left, right]), || App(1, vec![]));
    let trees =
        [pair(pair(V(0), V(1)), V(0)), pair(a(), pair(a(), a())), pair(V(0), pair(V(1), V(1)))];
    let terms = trees.map(|tree| tree.term(signature));
    let mut spares: Vec<Cell> = terms.iter().flat_map(|term| term.cells()).copied().collect();
    spares.push(Var::new(500).unwrap().into());
    for (term, at, &spare) in terms
        .iter()
        .flat_map(|t| (1..5).map(move |at| (t, at)))
        .flat_map(|(t, at)| spares.iter().map(move |s| (t, at, s)))
    {
        let mut cells = term.cells().to_vec();
        cells[at] = spare;
        let (spoilt, mut index) = (TermRef::at(&cells, 0), filled("fast".parse().unwrap(), &terms));
        let attempt = |work: &mut dyn FnMut()| {
            let Err(panic) = catch_unwind(AssertUnwindSafe(work)) else { return };
            let message = panic.downcast_ref::<&str>().copied().unwrap_or_default();
            assert!(!message.starts_with("assertion failed"), "{message} with {cells:?}");
        };
        attempt(&mut || drop(index.insert(spoilt, 9)));
        for query in terms.iter().map(Term::view).chain([spoilt]) {
            for op in Operation::ALL {
                attempt(&mut || index.for_each(op, query, &mut Scratch::default(), |_| {}));
            }
        }
    }
}
