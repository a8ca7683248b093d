//! Total orderings of ground terms.

use rustc_hash::FxHashMap;
use termbench_term::Head;

/// A way of extending a precedence to terms.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OrderKind {
    /// The Knuth-Bendix ordering with all weights 1: by size, then symbol, then arguments.
    Kbo,
    /// The lexicographic path ordering. Under it a constant can exceed a huge term.
    Lpo,
}

/// A total, well-founded and monotonic ordering.
#[derive(Clone, Debug)]
pub struct Order {
    pub(super) kind: OrderKind,
    heights: FxHashMap<Head, usize>,
}

impl Order {
    /// The precedence runs from the greatest symbol down. Symbols that it lacks come below all.
    pub fn new(kind: OrderKind, precedence: &[Head]) -> Self {
        Self { kind, heights: precedence.iter().rev().copied().zip(1..).collect() }
    }

    /// Compares as the symbols do.
    pub(super) fn key(&self, symbol: Head) -> (usize, Head) {
        (self.heights.get(&symbol).copied().unwrap_or(0), symbol)
    }
}
