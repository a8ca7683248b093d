//! The one trait behind which every index stands.

use std::any::Any;

use termbench_term::{Mark, Unifier};

use crate::search::{Flow, Search, Sink, Tally};
use crate::store::{Entry, Store};
use crate::{Counters, Operation, Query};

/// A way to find stored terms. The terms themselves are in the [`Store`].
pub trait Structure: Send + Sync + 'static {
    /// The stacks and tables that one thread reuses from query to query. Their contents mean
    /// nothing once a query has ended.
    type Memory: Default + Send + 'static;

    /// Adds an entry that has just been stored.
    fn insert(&mut self, store: &Store, entry: Entry);

    /// Removes an entry that is still stored.
    fn remove(&mut self, store: &Store, entry: Entry);

    /// Finds the answers. It is called only for the operations that the registry lists.
    fn search<T: Tally>(&self, memory: &mut Self::Memory, search: &mut Search<'_, T>) -> Flow;

    /// The nodes and list members in use, not counting a root.
    fn node_count(&self) -> usize;

    /// The heap memory held.
    fn bytes(&self) -> usize;
}

/// A new structure of the same entries.
pub fn rebuilt<S: Structure + Default>(store: &Store, entries: impl Iterator<Item = Entry>) -> S {
    let mut structure = S::default();
    entries.for_each(|entry| structure.insert(store, entry));
    structure
}

/// One thread's working memory for queries. Keep it: once it has grown, queries reuse it.
///
/// It serves any number of indexes, and carries no knowledge from one query to the next.
#[derive(Debug, Default)]
pub struct Scratch {
    unifier: Unifier,
    memories: Vec<Box<dyn Any + Send>>,
}

#[inline]
fn memory_of<M: Default + Send + 'static>(memories: &mut Vec<Box<dyn Any + Send>>) -> &mut M {
    let known = memories.iter().position(|memory| memory.is::<M>());
    let position = known.unwrap_or_else(|| {
        memories.push(Box::new(M::default()));
        memories.len() - 1
    });
    memories[position].downcast_mut().expect("it was chosen for its type")
}

/// [`Structure`] without its generic parts, so that the kind of index can be chosen at run time.
pub trait AnyStructure: Send + Sync {
    fn add(&mut self, store: &Store, entry: Entry);
    fn delete(&mut self, store: &Store, entry: Entry);
    fn find(&self, request: Request<'_>, counters: Option<&mut Counters>) -> Flow;
    fn nodes(&self) -> usize;
    fn total_bytes(&self) -> usize;
}

pub struct Request<'a> {
    pub operation: Operation,
    pub query: Query<'a>,
    pub store: &'a Store,
    pub scratch: &'a mut Scratch,
    pub sink: Sink<'a>,
}

#[inline]
fn run<S: Structure>(structure: &S, request: Request<'_>, tally: impl Tally) -> Flow {
    let Request { operation, query, store, scratch: Scratch { unifier, memories }, sink } = request;
    // A callback that panicked has left its bindings behind.
    unifier.undo(Mark::default());
    let mut search = Search { operation, query, store, unifier, sink, tally };
    let flow = structure.search(memory_of(memories), &mut search);
    search.undo(Mark::default());
    flow
}

impl<S: Structure> AnyStructure for S {
    fn add(&mut self, store: &Store, entry: Entry) {
        self.insert(store, entry);
    }

    fn delete(&mut self, store: &Store, entry: Entry) {
        self.remove(store, entry);
    }

    fn find(&self, request: Request<'_>, counters: Option<&mut Counters>) -> Flow {
        match counters {
            None => run(self, request, ()),
            Some(counters) => run(self, request, counters),
        }
    }

    fn nodes(&self) -> usize {
        self.node_count()
    }

    fn total_bytes(&self) -> usize {
        self.bytes()
    }
}
