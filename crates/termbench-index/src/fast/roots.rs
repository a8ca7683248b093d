//! How many terms start with each symbol, so that a hopeless query ends at its first cell.
//!
//! High symbol numbers share their counts with low ones, which only lets more queries through.

use termbench_term::{Cell, Head};

use crate::growth::grow_to;
use crate::heap_bytes::HeapBytes;

const MOST_SYMBOLS: usize = 4096;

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
fn slot(head: Head) -> Option<usize> {
    head.symbol_number().map(|number| number % MOST_SYMBOLS)
}

impl Roots {
    /// Counts a term by its first cell.
    #[inline]
    pub fn add(&mut self, first: Cell) {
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
    pub fn prospects(&self, first: Cell) -> Prospects {
        let root = slot(first.head()).and_then(|slot| self.by_symbol.get(slot));
        let Root { open, ground_sizes, .. } = root.copied().unwrap_or_default();
        Prospects {
            open: self.has_variable | (open > 0),
            itself: ground_sizes & size_bit(first) != 0,
        }
    }
}

impl HeapBytes for Roots {
    fn heap_bytes(&self) -> usize {
        self.by_symbol.heap_bytes()
    }
}
