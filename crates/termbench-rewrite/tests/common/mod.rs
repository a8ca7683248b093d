//! Terms from text, and an independent path ordering.

#![allow(dead_code, reason = "each test file uses a part")]

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed};
use termbench_syntax::{Variables, parse_terms};
use termbench_term::{Signature, Term, TermRef};

/// Terms that share their variables.
pub fn terms(texts: &[&str], signature: &mut Signature) -> Vec<Term> {
    parse_terms("test", texts, Some(Variables::Otter), signature).unwrap().terms
}

/// Texts of terms over these leaves, `g/1`, `h/1` and `f/2`.
pub fn texts(leaves: &'static [&'static str], depth: u32) -> impl Strategy<Value = String> + Clone {
    select(leaves).prop_map(String::from).prop_recursive(depth, 16, 2, |inner| {
        prop_oneof![
            2 => inner.clone().prop_map(|a| format!("g({a})")),
            1 => inner.clone().prop_map(|a| format!("h({a})")),
            4 => (inner.clone(), inner).prop_map(|(a, b)| format!("f({a},{b})")),
        ]
    })
}

pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(6), failure_persistence: None, ..Config::default() }
}

/// The lexicographic path ordering, by its definition. A later symbol of the signature is greater.
pub fn lpo(s: TermRef, t: TermRef) -> bool {
    if let Some(var) = t.head().var() {
        return s != t && s.vars().any(|other| other == var);
    }
    let by_args = || s.args().zip(t.args()).find(|(a, b)| a != b).is_some_and(|(a, b)| lpo(a, b));
    !s.head().is_var()
        && (s.args().any(|arg| arg == t || lpo(arg, t))
            || (t.args().all(|arg| lpo(s, arg))
                && (s.head() > t.head() || (s.head() == t.head() && by_args()))))
}
