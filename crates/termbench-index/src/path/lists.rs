//! The path lists, found by hashing their paths.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use termbench_term::{Head, TermRef};

use crate::PathCensus;
use crate::memory::{Arena, HeapBytes, total_bytes};
use crate::store::Entry;

/// A position: a path, by the number of its list, and an argument of that path's last symbol.
///
/// With a symbol added it is the key of a longer path, so hashing a path costs the same at any depth.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Position {
    parent: u32,
    arg: u32,
}

impl Position {
    pub const ROOT: Self = Self { parent: u32::MAX, arg: 0 };
}

/// The number of a path's list.
#[derive(Clone, Copy)]
pub struct PathId(u32);

impl PathId {
    #[inline]
    pub fn arg(self, arg: usize) -> Position {
        Position { parent: self.0, arg: arg as u32 }
    }
}

#[derive(Default)]
struct List {
    /// In increasing order, and never empty while the path is in the table.
    entries: SmallVec<[Entry; 4]>,
    depth: u32,
}

pub struct PathLists {
    depth_limit: usize,
    table: FxHashMap<(Position, Head), PathId>,
    lists: Arena<List>,
    /// While a term's paths are enumerated: the next position in each open subterm, and the cell
    /// at which that subterm ends.
    open: Vec<(Position, usize)>,
}

impl PathLists {
    pub fn to_depth(depth_limit: usize) -> Self {
        Self { depth_limit, table: FxHashMap::default(), lists: Arena::default(), open: Vec::new() }
    }

    pub fn depth_limit(&self) -> usize {
        self.depth_limit
    }

    /// The path that has `head`, or `*` for any variable, at `position`.
    #[inline]
    pub fn find(&self, position: Position, head: Head) -> Option<PathId> {
        self.table.get(&(position, head.starred())).copied()
    }

    #[inline]
    pub fn entries(&self, path: PathId) -> &[Entry] {
        &self.lists[path.0].entries
    }

    pub fn insert(&mut self, term: TermRef<'_>, entry: Entry) {
        self.for_each_path(term, |this, key, depth| {
            let new_list = || PathId(this.lists.add(List { depth, ..List::default() }));
            let path = *this.table.entry(key).or_insert_with(new_list);
            let entries = &mut this.lists[path.0].entries;
            match entries.last() {
                Some(&last) if last > entry => {
                    entries.insert(entries.partition_point(|&other| other < entry), entry);
                }
                _ => entries.push(entry),
            }
            path
        });
    }

    pub fn remove(&mut self, term: TermRef<'_>, entry: Entry) {
        self.for_each_path(term, |this, key, _| {
            let path = this.table[&key];
            let entries = &mut this.lists[path.0].entries;
            entries.remove(entries.partition_point(|&other| other < entry));
            if entries.is_empty() {
                *entries = SmallVec::new();
                this.table.remove(&key);
                this.lists.release(path.0);
            }
            path
        });
    }

    /// Calls `visit` with the key and depth of each path within the limit, parents first.
    fn for_each_path(
        &mut self,
        term: TermRef<'_>,
        mut visit: impl FnMut(&mut Self, (Position, Head), u32) -> PathId,
    ) {
        self.open.clear();
        let mut at = 0;
        while let Some(cell) = term.cells().get(at) {
            while self.open.pop_if(|(_, end)| *end == at).is_some() {}
            let depth = self.open.len();
            let position = self.open.last_mut().map_or(Position::ROOT, |(next, _)| {
                std::mem::replace(next, Position { arg: next.arg + 1, ..*next })
            });
            let path = visit(self, (position, cell.head().starred()), depth as u32);
            if depth < self.depth_limit {
                self.open.push((path.arg(0), at + cell.size()));
                at += 1;
            } else {
                at += cell.size();
            }
        }
    }

    pub fn census(&self) -> PathCensus {
        let lists = || self.table.values().map(|path| &self.lists[path.0]);
        PathCensus {
            members: lists().map(|list| list.entries.len()).sum(),
            lists: lists().count(),
            path_total: lists().map(|list| 2 * list.depth as usize + 1).sum(),
        }
    }

    pub fn node_count(&self) -> usize {
        self.lists.len() + self.census().members
    }

    pub fn bytes(&self) -> usize {
        self.table.heap_bytes()
            + self.lists.heap_bytes()
            + total_bytes(self.lists.slots().iter().map(|list| &list.entries))
            + self.open.heap_bytes()
    }
}

/// Implements the upkeep half of `Structure` for an index that is its field `lists` and no more.
macro_rules! upkeep_by_lists {
    () => {
        fn insert(&mut self, store: &Store, entry: Entry) {
            self.lists.insert(store.term(entry), entry);
        }

        fn remove(&mut self, store: &Store, entry: Entry) {
            self.lists.remove(store.term(entry), entry);
        }

        fn node_count(&self) -> usize {
            self.lists.node_count()
        }

        fn bytes(&self) -> usize {
            self.lists.bytes()
        }
    };
}
pub(super) use upkeep_by_lists;
