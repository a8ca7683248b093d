//! A path index for instances and unifiable terms.
//!
//! Each path that ends in a symbol has the set of entries that contain it. A path is not continued
//! while only a few entries have it: to test those is as quick as to follow their paths, and most
//! deep paths are of this kind.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use termbench_term::{Cell, Head, Place, TermRef};

use super::entry_set::{
    EntrySet, Members, bit_of, has_bit, intersect, keep, list_bits, strike_out,
};
use crate::arena::Arena;
use crate::growth::grow_to;
use crate::heap_bytes::{HeapBytes, total_bytes};
use crate::search::{Flow, Search, Tally};
use crate::store::{Entry, Store};

/// A path, and an argument of its last symbol.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct Position(u64);

impl Position {
    const ROOT: Self = Self(u64::MAX - 1);

    #[inline]
    fn first_arg_of(path: u32) -> Self {
        Self(u64::from(path) << 32)
    }

    #[inline]
    fn next(self) -> Self {
        Self(self.0 + 1)
    }

    #[inline]
    fn parent(self) -> u32 {
        (self.0 >> 32) as u32
    }
}

/// With a position, the key of the set of entries that have any symbol there.
const ANY_SYMBOL: Head = Head::STAR;

const FEW: usize = 4;

#[derive(Default)]
struct Path {
    entries: EntrySet,
    /// The path to the same position that ends in `ANY_SYMBOL`, if those are kept.
    any_symbol: u32,
    /// While the path is not continued, its entries' subterms here, in the order of the entries.
    /// Empty once it is continued.
    few: SmallVec<[Place; FEW]>,
}

pub struct PathSets {
    table: FxHashMap<(Position, Head), u32>,
    paths: Arena<Path>,
    /// Unification needs `live` and the `ANY_SYMBOL` sets. Instances do not.
    for_unification: bool,
    live: Vec<u64>,
    unvisited: Vec<(Position, Place, Entry)>,
}

#[derive(Default)]
pub struct Memory {
    /// By cell of the query: its position, and where its parent's subterm ends.
    positions: Vec<(Position, usize)>,
    required: Vec<u32>,
    alive: Vec<u64>,
    candidates: Vec<Entry>,
}

impl PathSets {
    pub fn new(for_unification: bool) -> Self {
        let (table, paths, live, unvisited) = Default::default();
        Self { table, paths, for_unification, live, unvisited }
    }

    fn add_to(&mut self, key: (Position, Head), entry: Entry) -> u32 {
        let path = *self.table.entry(key).or_insert_with(|| self.paths.add(Path::default()));
        self.paths[path].entries.insert(entry);
        path
    }

    fn take_from(&mut self, key: (Position, Head), entry: Entry) -> u32 {
        let path = self.table[&key];
        self.paths[path].entries.remove(entry);
        if self.paths[path].entries.len() == 0 {
            self.paths[path].entries = EntrySet::default();
            self.table.remove(&key);
            self.paths.release(path);
        }
        path
    }

    fn schedule_args(&mut self, store: &Store, path: u32, (entry, term): (Entry, Place)) {
        let (mut position, mut place) = (Position::first_arg_of(path), term.after(1));
        for arg in TermRef::at(store.cells(), term.position()).args() {
            self.unvisited.push((position, place, entry));
            (position, place) = (position.next(), place.after(arg.size()));
        }
    }

    /// The next scheduled subterm that starts with a symbol.
    fn next_symbol(&mut self, store: &Store) -> Option<((Position, Head), (Entry, Place))> {
        std::iter::from_fn(|| self.unvisited.pop()).find_map(|(position, place, entry)| {
            let head = store.cells()[place.position()].head();
            (!head.is_var()).then_some(((position, head), (entry, place)))
        })
    }

    pub fn insert(&mut self, store: &Store, entry: Entry) {
        if self.for_unification {
            *grow_to(&mut self.live, bit_of(entry).0) |= bit_of(entry).1;
        }
        self.unvisited.push((Position::ROOT, store.place(entry), entry));
        while let Some((key, (entry, place))) = self.next_symbol(store) {
            let path = self.add_to(key, entry);
            if self.for_unification && self.paths[path].entries.len() == 1 {
                self.paths[path].any_symbol = self.add_to((key.0, ANY_SYMBOL), entry);
            } else if self.for_unification {
                let any_symbol = self.paths[path].any_symbol;
                self.paths[any_symbol].entries.insert(entry);
            }
            let Path { entries, few, .. } = &mut self.paths[path];
            if few.is_empty() && entries.len() > 1 {
                self.schedule_args(store, path, (entry, place));
                continue;
            }
            if few.len() < FEW {
                few.insert(entries.to_list().partition_point(|&other| other < entry), place);
                continue;
            }
            let earlier = entries
                .to_list()
                .into_iter()
                .filter(|&other| other != entry)
                .zip(std::mem::take(few));
            earlier
                .chain([(entry, place)])
                .for_each(|subterm| self.schedule_args(store, path, subterm));
        }
    }

    pub fn remove(&mut self, store: &Store, entry: Entry) {
        if self.for_unification {
            self.live[bit_of(entry).0] &= !bit_of(entry).1;
        }
        self.unvisited.push((Position::ROOT, store.place(entry), entry));
        while let Some((key, subterm)) = self.next_symbol(store) {
            let path = self.take_from(key, entry);
            if self.for_unification {
                self.take_from((key.0, ANY_SYMBOL), entry);
            }
            let few = &mut self.paths[path].few;
            match few.iter().position(|&place| place == subterm.1) {
                Some(rank) => _ = few.remove(rank),
                None => self.schedule_args(store, path, subterm),
            }
        }
    }

    /// Visits the query's symbols in preorder. `visit` returns the path to go on below, if any.
    #[inline(always)]
    fn walk<B>(
        query: &[Cell],
        positions: &mut Vec<(Position, usize)>,
        mut visit: impl FnMut(Position, Head) -> Result<Option<u32>, B>,
    ) -> Result<(), B> {
        // One slot past the end takes the writes that are not wanted, which saves a branch.
        let spare = query.len();
        grow_to(positions, spare);
        positions[0] = (Position::ROOT, spare);
        let mut at = 0;
        while let Some(cell) = query.get(at) {
            let ((position, parent_end), end) = (positions[at], at + cell.size());
            positions[if end < parent_end { end } else { spare }] = (position.next(), parent_end);
            let below = if cell.head().is_var() { None } else { visit(position, cell.head())? };
            at = match below {
                Some(path) => {
                    positions[if at + 1 < end { at + 1 } else { spare }] =
                        (Position::first_arg_of(path), end);
                    at + 1
                }
                None => end,
            };
        }
        Ok(())
    }

    /// An instance has every path of the query that ends in a symbol.
    #[inline(never)]
    pub fn instances<T: Tally>(&self, memory: &mut Memory, search: &mut Search<'_, T>) -> Flow {
        let Memory { positions, required, alive, candidates } = memory;
        required.clear();
        let walked = Self::walk(search.query.term.cells(), positions, |position, head| {
            search.visit(1);
            let &path = self.table.get(&(position, head)).ok_or(&[][..])?;
            let Path { entries, few, .. } = &self.paths[path];
            if let (..=FEW, Members::List(last)) = (entries.len(), &entries.members) {
                return Err(&last[..]);
            }
            // A path's set lies within its parent's.
            required.truncate(
                required.len() - usize::from(required.last() == Some(&position.parent())),
            );
            required.push(path);
            Ok(few.is_empty().then_some(path))
        });
        if let Err(last) = walked {
            return search.test_each(last);
        }
        let set = |path: u32| &self.paths[path].entries;
        let Some(rarest) = (0..required.len()).min_by_key(|&number| set(required[number]).len())
        else {
            return search.test_all();
        };
        candidates.clear();
        match &set(required.swap_remove(rarest)).members {
            Members::List(list) => candidates.extend_from_slice(list),
            Members::Bits(words) => {
                alive.clear();
                alive.extend_from_slice(words);
                required.retain(|&path| {
                    let Members::Bits(words) = &set(path).members else { return true };
                    search.visit(1);
                    intersect(alive, words);
                    false
                });
                list_bits(alive, candidates);
            }
        }
        // Bitsets first, since they are the quicker to ask.
        for bitsets in [true, false] {
            for set in required.iter().map(|&path| set(path)) {
                if candidates.len() <= 1 {
                    return search.test_each(candidates);
                }
                if matches!(set.members, Members::Bits(_)) == bitsets {
                    search.visit(1);
                    set.filter(candidates);
                }
            }
        }
        search.test_each(candidates)
    }

    /// The entries that remain when those with another symbol at a position of the query are
    /// struck out. Seen this way, variables need no sets, and no unions are taken.
    pub fn without_clashes<'m, T: Tally>(
        &self,
        memory: &'m mut Memory,
        search: &mut Search<'_, T>,
    ) -> &'m mut Vec<Entry> {
        let Memory { positions, alive, candidates, .. } = memory;
        alive.clear();
        alive.extend_from_slice(&self.live);
        let nobody = EntrySet::default();
        let _: Result<(), ()> =
            Self::walk(search.query.term.cells(), positions, |position, head| {
                search.visit(1);
                let Some(&path) = self.table.get(&(position, head)) else {
                    if let Some(&any) = self.table.get(&(position, ANY_SYMBOL)) {
                        clear_members(alive, &self.paths[any].entries, &nobody, candidates);
                    }
                    return Ok(None);
                };
                let Path { entries: agreeing, any_symbol, few } = &self.paths[path];
                let any = &self.paths[*any_symbol].entries;
                if any.len() > agreeing.len() {
                    clear_members(alive, any, agreeing, candidates);
                }
                Ok(few.is_empty().then_some(path))
            });
        candidates.clear();
        list_bits(alive, candidates);
        candidates
    }

    pub fn node_count(&self) -> usize {
        self.paths.len() + self.live.iter().map(|word| word.count_ones() as usize).sum::<usize>()
    }

    pub fn bytes(&self) -> usize {
        self.table.heap_bytes()
            + self.paths.heap_bytes()
            + total_bytes(self.paths.slots().iter().map(|path| &path.entries))
            + self.live.heap_bytes()
            + self.unvisited.heap_bytes()
    }
}

/// Clears from `alive` the members of `struck` that are not in `spared`.
#[inline]
fn clear_members(alive: &mut [u64], struck: &EntrySet, spared: &EntrySet, saved: &mut Vec<Entry>) {
    saved.clear();
    let spared_bits: &[u64] = match &spared.members {
        Members::Bits(words) => words,
        Members::List(list) => {
            saved.extend_from_slice(list);
            keep(saved, |entry| has_bit(alive, entry));
            &[]
        }
    };
    match &struck.members {
        Members::Bits(words) => strike_out(alive, words, spared_bits),
        Members::List(list) => list.iter().for_each(|&entry| {
            let (word, bit) = bit_of(entry);
            alive[word] &= !bit | spared_bits.get(word).unwrap_or(&0);
        }),
    }
    saved.iter().for_each(|&entry| alive[bit_of(entry).0] |= bit_of(entry).1);
}
