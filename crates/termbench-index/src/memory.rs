//! Allocating the nodes of an index, and counting their bytes.

use std::ops::{Index, IndexMut};

use rustc_hash::FxHashMap;
use smallvec::{Array, SmallVec};
use termbench_term::TermRef;

use crate::store::Entry;

/// Makes room for `extra` items. It grows by an eighth: doubling would let unused capacity
/// decide which of two indexes looks smaller.
#[inline]
pub fn reserve<T>(items: &mut Vec<T>, extra: usize) {
    if items.capacity() - items.len() < extra {
        items.reserve_exact(extra.max(items.len() / 8).max(4));
    }
}

/// The item at `index`, after growing the vector with defaults to reach it.
pub fn grow_to<T: Default>(items: &mut Vec<T>, index: usize) -> &mut T {
    if index >= items.len() {
        reserve(items, index + 1 - items.len());
        items.resize_with(index + 1, T::default);
    }
    &mut items[index]
}

/// The heap memory that a container holds itself, not counting what its items point to.
pub trait HeapBytes {
    fn heap_bytes(&self) -> usize;
}

impl<T> HeapBytes for Vec<T> {
    fn heap_bytes(&self) -> usize {
        self.capacity() * size_of::<T>()
    }
}

impl<A: Array> HeapBytes for SmallVec<A> {
    fn heap_bytes(&self) -> usize {
        if self.spilled() { self.capacity() * size_of::<A::Item>() } else { 0 }
    }
}

impl<K, V> HeapBytes for FxHashMap<K, V> {
    /// A table is at most 7/8 full, and has a control byte for each bucket.
    fn heap_bytes(&self) -> usize {
        self.capacity() * 8 / 7 * (size_of::<(K, V)>() + 1)
    }
}

/// The heap memory that some containers hold between them.
pub fn total_bytes<'a, T: HeapBytes + 'a>(items: impl IntoIterator<Item = &'a T>) -> usize {
    items.into_iter().map(T::heap_bytes).sum()
}

/// Numbered items whose numbers are used again. A lookup is a plain array access.
#[derive(Debug)]
pub struct Arena<T> {
    items: Vec<T>,
    free: Vec<u32>,
}

impl<T> Default for Arena<T> {
    fn default() -> Self {
        Self { items: Vec::new(), free: Vec::new() }
    }
}

impl<T> Arena<T> {
    pub fn add(&mut self, item: T) -> u32 {
        if let Some(number) = self.free.pop() {
            self[number] = item;
            return number;
        }
        reserve(&mut self.items, 1);
        self.items.push(item);
        self.items.len() as u32 - 1
    }

    /// Frees a number. Its item stays readable until the number is used again.
    pub fn release(&mut self, number: u32) {
        self.free.push(number);
    }

    /// How many items are in use.
    pub fn len(&self) -> usize {
        self.items.len() - self.free.len()
    }

    /// Every item, released ones included.
    pub fn slots(&self) -> &[T] {
        &self.items
    }
}

impl<T> HeapBytes for Arena<T> {
    fn heap_bytes(&self) -> usize {
        self.items.heap_bytes() + self.free.heap_bytes()
    }
}

impl<T> Index<u32> for Arena<T> {
    type Output = T;

    #[inline]
    fn index(&self, number: u32) -> &T {
        &self.items[number as usize]
    }
}

impl<T> IndexMut<u32> for Arena<T> {
    #[inline]
    fn index_mut(&mut self, number: u32) -> &mut T {
        &mut self.items[number as usize]
    }
}

/// Runs code that recurses at most a few frames for each cell of a term of this size.
#[inline]
pub fn with_stack_for<R>(term_size: usize, work: impl FnOnce() -> R) -> R {
    const FITS_ANY_STACK: usize = 256;
    const BYTES_PER_CELL: usize = 1024;
    const FOR_THE_CALLBACK: usize = 1 << 20;
    if term_size <= FITS_ANY_STACK {
        return work();
    }
    let needed = term_size * BYTES_PER_CELL;
    stacker::maybe_grow(needed, needed + FOR_THE_CALLBACK, work)
}

/// For a structure that only ever appends: says when to build it afresh from its live entries.
///
/// That is when the deleted terms outweigh the live ones, so the cost is constant for each deleted
/// symbol, and at most half of the structure is dead.
#[derive(Default)]
pub struct Wear {
    live_cells: usize,
    dead_cells: usize,
}

impl Wear {
    pub fn inserted(&mut self, term: TermRef<'_>) {
        self.live_cells += term.size();
    }

    /// Returns whether it is time to rebuild.
    #[must_use]
    pub fn removed(&mut self, term: TermRef<'_>) -> bool {
        self.live_cells -= term.size();
        self.dead_cells += term.size();
        self.dead_cells > self.live_cells
    }
}

/// The entries at a leaf.
pub type Entries = SmallVec<[Entry; 4]>;

/// Takes an entry off the list that holds it. A list that becomes empty frees its memory.
pub fn strike(entries: &mut Entries, entry: Entry) {
    let position = entries.iter().position(|&other| other == entry);
    entries.swap_remove(position.expect("a stored entry is in its leaf"));
    if entries.is_empty() {
        *entries = Entries::new();
    }
}
