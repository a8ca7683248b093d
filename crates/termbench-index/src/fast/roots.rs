//! What ends a hopeless query at once.
//!
//! Each symbol has a count of the terms that start with it. High symbol numbers share their counts
//! with low ones. Ground terms also set a bit each in a filter, by three of their cells, which
//! spares most queries the hash table. A removal leaves its bit. All that only lets more through.

use termbench_term::{Cell, Head};

use super::distinct::SPREAD;
use crate::growth::grow_to;
use crate::heap_bytes::HeapBytes;

const MOST_SYMBOLS: usize = 4096;
const FILTER_WORDS: usize = 2048;

#[derive(Clone, Copy, Default)]
struct Root {
    terms: u32,
    /// Those with variables.
    open: u32,
    /// Has the bit of every ground term's size, and perhaps more.
    ground_sizes: u64,
}

#[derive(Default)]
pub struct Roots {
    by_symbol: Vec<Root>,
    /// Whether one term is a bare variable.
    has_variable: bool,
    /// Empty until there is a ground term.
    ground_filter: Vec<u64>,
}

/// Where a query's generalizations may be.
pub struct Prospects {
    pub open: bool,
    pub itself: bool,
}

#[inline(always)]
fn size_bit(first: Cell) -> u64 {
    u64::from(first.is_ground()) << (first.size() % 64)
}

#[inline(always)]
fn filter_bit(term: &[Cell]) -> (usize, u64) {
    let code = |at: usize| u64::from(term[at].head().code());
    let cells = (code(0) << 42) ^ (code(term.len() / 2) << 21) ^ code(term.len() - 1);
    let bit = cells.wrapping_mul(SPREAD) >> (u64::BITS - (64 * FILTER_WORDS).ilog2());
    (bit as usize / 64, 1 << (bit % 64))
}

#[inline(always)]
fn slot(head: Head) -> Option<usize> {
    head.symbol_number().map(|number| number % MOST_SYMBOLS)
}

impl Roots {
    #[inline]
    pub fn add(&mut self, term: &[Cell]) {
        let first = term[0];
        if first.is_ground() {
            let (word, bit) = filter_bit(term);
            self.ground_filter.resize(FILTER_WORDS, 0);
            self.ground_filter[word] |= bit;
        }
        let Some(slot) = slot(first.head()) else { return self.has_variable = true };
        let root = grow_to(&mut self.by_symbol, slot);
        root.terms += 1;
        root.open += u32::from(!first.is_ground());
        root.ground_sizes |= size_bit(first);
    }

    #[inline]
    pub fn remove(&mut self, first: Cell) {
        let Some(slot) = slot(first.head()) else { return self.has_variable = false };
        let root = &mut self.by_symbol[slot];
        root.terms -= 1;
        root.open -= u32::from(!first.is_ground());
        if root.terms == root.open {
            root.ground_sizes = 0;
        }
    }

    /// Whether a query that starts like this is sure to have no answer, in any operation.
    #[inline(always)]
    pub fn rules_out(&self, head: Head) -> bool {
        let is_unused = |slot: usize| self.by_symbol.get(slot).is_none_or(|root| root.terms == 0);
        !self.has_variable && slot(head).is_some_and(is_unused)
    }

    #[inline(always)]
    pub fn prospects(&self, query: &[Cell]) -> Prospects {
        let root = slot(query[0].head()).and_then(|slot| self.by_symbol.get(slot));
        let Root { open, ground_sizes, .. } = root.copied().unwrap_or_default();
        let has_size = || ground_sizes & size_bit(query[0]) != 0;
        let passes = || {
            let (word, bit) = filter_bit(query);
            self.ground_filter.get(word).is_some_and(|word| word & bit != 0)
        };
        // The size is the cheaper test, and the filter the one that the processor can predict.
        match self.has_variable | (open > 0) {
            true => Prospects { open: true, itself: has_size() && passes() },
            false => Prospects { open: false, itself: passes() && has_size() },
        }
    }
}

impl HeapBytes for Roots {
    fn heap_bytes(&self) -> usize {
        self.by_symbol.heap_bytes() + self.ground_filter.heap_bytes()
    }
}
