//! The map from terms to values that users hold.

use std::io::{self, Write};
use std::ops::ControlFlow;
use std::sync::{Mutex, MutexGuard, PoisonError};

use termbench_term::{Mark, Operands, Place, Substitution, TermRef};

use crate::fast::Fast;
use crate::growth::reserve;
use crate::handle::Slot;
use crate::heap_bytes::HeapBytes;
use crate::recorder::Recorder;
use crate::search::Search;
use crate::store::{Entry, Store};
use crate::structure::AnyStructure;
use crate::{Answer, Counters, EntryId, IndexError, IndexKind, Operation, Query, Scratch};

/// A set of terms, each with a value. Equal terms are separate entries.
///
/// Retrieval takes `&self`, so any number of threads can query at once, each with a [`Scratch`].
pub struct Index<V> {
    structure: Box<dyn AnyStructure>,
    store: Store,
    slots: Vec<Slot<V>>,
    /// By `Operation as usize`.
    requested: [bool; 4],
    recorder: Option<Box<Mutex<Recorder>>>,
}

impl<V> Index<V> {
    /// An empty index of the kind `fast`. It keeps only the structures that these operations need.
    pub fn new(operations: &[Operation]) -> Self {
        Self::around(Box::new(Fast::new(operations)), operations)
    }

    /// An empty index of the given kind, which will be asked only for these operations.
    pub fn of_kind(kind: IndexKind, operations: &[Operation]) -> Result<Self, IndexError> {
        match operations.iter().find(|&&operation| !kind.supports(operation)) {
            Some(&lacking) => Err(IndexError::Unsupported(kind, lacking)),
            None => Ok(Self::around(kind.build(operations), operations)),
        }
    }

    fn around(structure: Box<dyn AnyStructure>, operations: &[Operation]) -> Self {
        let requested = Operation::ALL.map(|operation| operations.contains(&operation));
        Self { structure, store: Store::default(), slots: Vec::new(), requested, recorder: None }
    }

    /// Adds a copy of the term, with a value.
    pub fn insert<'t>(
        &mut self,
        term: impl Into<TermRef<'t>>,
        value: V,
    ) -> Result<EntryId, IndexError> {
        let entry = self.store.insert(term.into())?;
        self.structure.add(&self.store, entry);
        if let Some(mut recorder) = self.recorder() {
            recorder.insert(entry, self.store.term(entry));
        }
        if entry.number() == self.slots.len() {
            reserve(&mut self.slots, 1);
            self.slots.push(Slot { generation: 0, value: None });
        }
        let slot = &mut self.slots[entry.number()];
        slot.value = Some(value);
        Ok(EntryId { entry, generation: slot.generation })
    }

    /// Removes an entry and returns its value, or `None` if it is already gone.
    pub fn remove(&mut self, id: EntryId) -> Option<V> {
        let slot = self.slots.get_mut(id.entry.number())?;
        let value = slot.value.take_if(|_| slot.generation == id.generation)?;
        slot.generation = slot.generation.wrapping_add(1);
        self.structure.delete(&self.store, id.entry);
        self.store.remove(id.entry);
        if let Some(mut recorder) = self.recorder() {
            recorder.remove(id.entry);
        }
        Some(value)
    }

    /// An entry's term and value.
    pub fn get(&self, id: EntryId) -> Option<(TermRef<'_>, &V)> {
        let slot = self.slots.get(id.entry.number())?;
        let value = slot.value.as_ref().filter(|_| slot.generation == id.generation)?;
        Some((self.store.original(id.entry).unwrap_or_else(|| self.store.term(id.entry)), value))
    }

    /// Calls `found` for each answer, in no promised order, until it returns `Break`.
    #[inline]
    pub fn retrieve<'q, B>(
        &self,
        operation: Operation,
        query: impl Into<Query<'q>>,
        scratch: &mut Scratch,
        found: impl FnMut(Answer<'_, V>) -> ControlFlow<B>,
    ) -> Result<ControlFlow<B>, IndexError> {
        self.find(operation, query.into(), scratch, None, found)
    }

    /// The same as [`retrieve`](Self::retrieve), and adds the work done to `counters`.
    pub fn retrieve_counted<'q, B>(
        &self,
        operation: Operation,
        query: impl Into<Query<'q>>,
        scratch: &mut Scratch,
        counters: &mut Counters,
        found: impl FnMut(Answer<'_, V>) -> ControlFlow<B>,
    ) -> Result<ControlFlow<B>, IndexError> {
        self.find(operation, query.into(), scratch, Some(counters), found)
    }

    #[inline]
    fn find<B>(
        &self,
        operation: Operation,
        query: Query<'_>,
        scratch: &mut Scratch,
        counters: Option<&mut Counters>,
        mut found: impl FnMut(Answer<'_, V>) -> ControlFlow<B>,
    ) -> Result<ControlFlow<B>, IndexError> {
        if !self.requested[operation as usize] {
            return Err(IndexError::NotRequested(operation));
        }
        let store = &self.store;
        let (mut stopped, mut answers): (Option<B>, usize) = (None, 0);
        let sink = &mut |entry: Entry, bindings: &[Place]| {
            let terms = Operands::new(query.term.cells(), store.cells());
            let substitution = Substitution::new(terms, bindings);
            let slot = &self.slots[entry.number()];
            answers += 1;
            found(Answer { operation, entry, slot, store, substitution })
                .map_break(|reason| stopped = Some(reason))
        };
        let Scratch { unifier, memories } = scratch;
        // A query that was stopped, or whose callback panicked, has left its bindings behind.
        unifier.undo(Mark::default());
        let _ = match counters {
            None => self
                .structure
                .find(memories, &mut Search { operation, query, store, unifier, sink, tally: () }),
            Some(tally) => {
                let search = &mut Search { operation, query, store, unifier, sink, tally };
                let flow = self.structure.find_counted(memories, search);
                search.undo(Mark::default());
                flow
            }
        };
        if let Some(mut recorder) = self.recorder() {
            recorder.query(operation, query.term, answers, stopped.is_some());
        }
        Ok(stopped.map_or(ControlFlow::Continue(()), ControlFlow::Break))
    }

    /// From now on, writes every update and query as a trace for `termbench replay`. The trace
    /// starts by inserting the entries that are there. Any earlier recording is finished first.
    ///
    /// A trace can stop only a query for generalizations, and only at the first. Any other query
    /// that is stopped is replayed to its end, and queries for variants become comments.
    pub fn record(&mut self, trace: impl Write + Send + 'static) -> io::Result<()> {
        self.finish_recording()?;
        let mut recorder = Recorder::new(Box::new(trace));
        self.store.entries().for_each(|entry| recorder.insert(entry, self.store.term(entry)));
        self.recorder = Some(Box::new(Mutex::new(recorder)));
        Ok(())
    }

    /// Ends the recording, and reports the first error in writing it. Dropping the index ends it too.
    pub fn finish_recording(&mut self) -> io::Result<()> {
        let Some(recorder) = self.recorder.take() else { return Ok(()) };
        recorder.into_inner().unwrap_or_else(PoisonError::into_inner).finish()
    }

    #[inline]
    fn recorder(&self) -> Option<MutexGuard<'_, Recorder>> {
        Some(self.recorder.as_ref()?.lock().unwrap_or_else(PoisonError::into_inner))
    }

    /// The number of entries.
    pub fn len(&self) -> usize {
        self.store.len()
    }

    /// Whether there are no entries.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The nodes and list members of the search structure. It is 0 when there are no entries.
    pub fn node_count(&self) -> usize {
        self.structure.nodes()
    }

    /// The heap memory held: the structure, the copies of the terms, and the table of values.
    pub fn heap_bytes(&self) -> usize {
        self.structure.total_bytes() + self.store.heap_bytes() + self.slots.heap_bytes()
    }
}

impl<V> std::fmt::Debug for Index<V> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Index").field("len", &self.len()).finish_non_exhaustive()
    }
}
