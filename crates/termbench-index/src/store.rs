//! An index's own copy of its terms, in one array, so that a [`Place`] can name any subterm.

use rustc_hash::FxHashMap;
use termbench_term::{Cell, Place, Side, Term, TermRef};

use crate::arena::Arena;
use crate::growth::reserve;
use crate::heap_bytes::{HeapBytes, total_bytes};

/// Keeps positions, and the node numbers of every structure, within 31 bits.
pub const MAX_CELLS: usize = 1 << 29;

/// There is no room for a term.
pub struct Full;

/// The number of a stored term. Numbers are dense, and used again after a deletion.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Entry(pub u32);

impl Entry {
    #[inline]
    pub fn number(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, Debug)]
struct Extent {
    /// The position of the term's first cell, or `VACANT`.
    start: u32,
    var_count: u32,
}

const VACANT: u32 = u32::MAX;

#[derive(Debug, Default)]
pub struct Store {
    /// Whole terms, each with its variables numbered by first occurrence. None ever moves.
    cells: Vec<Cell>,
    extents: Arena<Extent>,
    /// By size, the starts of deleted terms.
    holes: FxHashMap<usize, Vec<u32>>,
    /// The terms as they were given, where storing them changed their variables.
    originals: FxHashMap<Entry, Term>,
}

impl Store {
    pub fn insert(&mut self, term: TermRef<'_>) -> Result<Entry, Full> {
        let renumbered = (!term.is_normal()).then(|| term.normalized());
        let normal = renumbered.as_ref().map_or(term, Term::view);
        let start = match self.holes.get_mut(&term.size()).and_then(Vec::pop) {
            Some(hole) => {
                self.cells[hole as usize..][..term.size()].copy_from_slice(normal.cells());
                hole
            }
            None if self.cells.len() + term.size() > MAX_CELLS => return Err(Full),
            None => {
                reserve(&mut self.cells, term.size());
                self.cells.extend_from_slice(normal.cells());
                (self.cells.len() - term.size()) as u32
            }
        };
        let entry = Entry(self.extents.add(Extent { start, var_count: normal.var_bound() as u32 }));
        if renumbered.is_some() {
            self.originals.insert(entry, term.to_term());
        }
        Ok(entry)
    }

    pub fn remove(&mut self, entry: Entry) {
        let size = self.term(entry).size();
        let start = std::mem::replace(&mut self.extents[entry.0].start, VACANT);
        self.holes.entry(size).or_default().push(start);
        self.extents.release(entry.0);
        self.originals.remove(&entry);
    }

    pub fn len(&self) -> usize {
        self.extents.len()
    }

    /// One more than the highest entry number ever used.
    pub fn entry_bound(&self) -> usize {
        self.extents.slots().len()
    }

    pub fn entries(&self) -> impl Iterator<Item = Entry> {
        let numbered = (0..).zip(self.extents.slots());
        numbered.filter(|(_, extent)| extent.start != VACANT).map(|(number, _)| Entry(number))
    }

    #[inline]
    pub fn cells(&self) -> &[Cell] {
        &self.cells
    }

    #[inline]
    pub fn place(&self, entry: Entry) -> Place {
        Place::new(Side::Entry, self.extents[entry.0].start as usize)
    }

    #[inline]
    pub fn term(&self, entry: Entry) -> TermRef<'_> {
        TermRef::at(&self.cells, self.place(entry).position())
    }

    #[inline]
    pub fn var_count(&self, entry: Entry) -> usize {
        self.extents[entry.0].var_count as usize
    }

    /// The term as it was given, if that differs from the stored one.
    #[inline]
    pub fn original(&self, entry: Entry) -> Option<TermRef<'_>> {
        self.originals.get(&entry).map(Term::view)
    }
}

impl HeapBytes for Store {
    fn heap_bytes(&self) -> usize {
        let originals: usize = self.originals.values().map(|t| size_of_val(t.cells())).sum();
        self.cells.heap_bytes()
            + self.extents.heap_bytes()
            + self.holes.heap_bytes()
            + total_bytes(self.holes.values())
            + self.originals.heap_bytes()
            + originals
    }
}
