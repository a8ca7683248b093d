//! `heap_bytes` and the reuse of `Scratch`, checked against the allocator.

mod common;

use std::ops::ControlFlow;

use common::{Tree, filled, kinds};
use termbench_index::{Index, IndexError, Operation, Query, Scratch};
use termbench_term::{Signature, Term, TreeTerm};

/// Varied terms: the digits of a number choose the symbols.
fn terms() -> Vec<Term> {
    fn spell(digits: &mut usize, depth: usize) -> Tree {
        let digit = *digits % 7;
        *digits /= 7;
        match digit {
            0..3 if depth > 1 => Tree::Var(digit),
            _ if depth == 4 => Tree::App(digit, vec![]),
            _ => Tree::App(0, (0..1 + digit % 2).map(|_| spell(digits, depth + 1)).collect()),
        }
    }
    let signature = &mut Signature::new();
    let tree = |n: usize| spell(&mut n.wrapping_mul(0x9e37_79b9), 0);
    (0..3000).map(|n| tree(n).term(signature).view().normalized()).collect()
}

#[test]
fn heap_bytes_is_what_the_allocator_gave() {
    let terms = terms();
    for kind in kinds() {
        let mut index = None;
        let held = allocation_counter::measure(|| index = Some(filled(kind, &terms))).bytes_current;
        let ratio = index.unwrap().heap_bytes() as f64 / held as f64;
        assert!((0.98..1.02).contains(&ratio), "{kind} reports {ratio} of its {held} bytes");
    }
}

#[test]
fn fast_pays_only_for_the_operations_asked_for() {
    let bytes = |operations: &[Operation]| {
        let mut index = Index::new(operations);
        terms().iter().for_each(|term| assert!(index.insert(term, ()).is_ok()));
        index.heap_bytes()
    };
    let alone = Operation::ALL.map(|operation| bytes(&[operation]));
    let [generalizations, instances, unifiable, variants] = alone;
    assert!(variants < generalizations && generalizations < instances && instances < unifiable);
    let index = Index::<()>::new(&[Operation::Instances]);
    let refused = index.retrieve(Operation::Variants, &terms()[0], &mut Scratch::default(), |_| {
        ControlFlow::Break(())
    });
    assert_eq!(refused, Err(IndexError::NotRequested(Operation::Variants)));
}

#[test]
fn a_warm_scratch_allocates_nothing() {
    let terms = terms();
    let trees: Vec<_> = terms[..50].iter().map(|term| TreeTerm::from(term.view())).collect();
    for kind in kinds() {
        let (index, mut scratch) = (filled(kind, &terms), Scratch::default());
        let mut pass = || {
            for (term, tree) in terms.iter().zip(&trees) {
                for &op in kind.operations() {
                    let query = Query::with_tree(term.view(), tree);
                    let go_on = ControlFlow::<()>::Continue(());
                    assert_eq!(index.retrieve(op, query, &mut scratch, |_| go_on), Ok(go_on));
                }
            }
        };
        pass();
        assert_eq!(allocation_counter::measure(pass).count_total, 0, "{kind}");
    }
}
