//! Two ways to find a path's list by hashing.

use rustc_hash::FxHashMap;
use termbench_term::Head;

use crate::memory::{HeapBytes, grow_to};

/// The number of a path's list.
#[derive(Clone, Copy)]
pub struct PathId(pub u32);

/// A position: a path, by the number of its list, and an argument of that path's last symbol.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Position {
    parent: u32,
    arg: u32,
}

impl Position {
    pub const ROOT: Self = Self { parent: u32::MAX, arg: 0 };

    #[inline]
    pub fn below(path: PathId, arg: usize) -> Self {
        Self { parent: path.0, arg: arg as u32 }
    }

    #[inline]
    pub fn next(self) -> Self {
        Self { arg: self.arg + 1, ..self }
    }
}

/// The last step of a path.
#[derive(Clone, Copy)]
pub struct PathEnd {
    pub position: Position,
    pub depth: usize,
    /// Any variable stands for `*`.
    pub head: Head,
}

/// A hash table from paths to their lists. Paths are given in the order of a walk down a term: the
/// last one given at the depth above is the parent.
pub trait Keys: Default + Send + Sync + 'static {
    /// What a walk remembers of the way down.
    type Trail: Default + Send + Sync;

    fn find(&self, trail: &mut Self::Trail, end: PathEnd) -> Option<PathId>;
    fn find_or_add(
        &mut self,
        trail: &mut Self::Trail,
        end: PathEnd,
        new: impl FnOnce() -> PathId,
    ) -> PathId;
    fn remove(&mut self, trail: &mut Self::Trail, end: PathEnd);
    fn bytes(&self, trail: &Self::Trail) -> usize;
}

/// As in the paper, the key is a copy of the whole path, so a deep path costs more to look up.
#[derive(Default)]
pub struct WholePaths(FxHashMap<Box<[u8]>, PathId>);

/// Below each multiple of this depth, a key starts with its ancestor's number and not with the
/// root, or the keys of a very deep term would be quadratic in size.
const DEEPEST_KEY: usize = 64;

/// The path that a walk is on, with a byte for each small symbol number or argument number.
#[derive(Default)]
pub struct Spelling {
    bytes: Vec<u8>,
    /// By depth, where that step starts in `bytes`.
    starts: Vec<usize>,
}

impl Spelling {
    /// Seven bits to a byte, with the eighth set if more follow.
    #[inline]
    fn push(&mut self, mut number: usize) {
        while number >= 0x80 {
            self.bytes.push(number as u8 | 0x80);
            number >>= 7;
        }
        self.bytes.push(number as u8);
    }

    #[inline]
    fn key(&mut self, PathEnd { position, depth, head }: PathEnd) -> &[u8] {
        grow_to(&mut self.starts, depth + 1);
        self.bytes.truncate(self.starts[depth]);
        if depth % DEEPEST_KEY == 0 {
            self.push(position.parent.wrapping_add(1) as usize);
        }
        self.push(position.arg as usize);
        self.push(head.symbol_number().map_or(0, |number| number + 1));
        self.starts[depth + 1] = self.bytes.len();
        &self.bytes[self.starts[depth - depth % DEEPEST_KEY]..]
    }
}

impl Keys for WholePaths {
    type Trail = Spelling;

    #[inline]
    fn find(&self, trail: &mut Spelling, end: PathEnd) -> Option<PathId> {
        self.0.get(trail.key(end)).copied()
    }

    fn find_or_add(
        &mut self,
        trail: &mut Spelling,
        end: PathEnd,
        new: impl FnOnce() -> PathId,
    ) -> PathId {
        let key = trail.key(end);
        self.0.get(key).copied().unwrap_or_else(|| *self.0.entry(key.into()).or_insert(new()))
    }

    fn remove(&mut self, trail: &mut Spelling, end: PathEnd) {
        self.0.remove(trail.key(end));
    }

    fn bytes(&self, trail: &Spelling) -> usize {
        let keys: usize = self.0.keys().map(|key| key.len()).sum();
        self.0.heap_bytes() + keys + trail.bytes.heap_bytes() + trail.starts.heap_bytes()
    }
}

/// The key is a path's last step and its parent's number, which costs the same at any depth.
#[derive(Default)]
pub struct LinkedPaths(FxHashMap<(Position, Head), PathId>);

impl Keys for LinkedPaths {
    type Trail = ();

    #[inline]
    fn find(&self, (): &mut (), end: PathEnd) -> Option<PathId> {
        self.0.get(&(end.position, end.head.starred())).copied()
    }

    fn find_or_add(&mut self, (): &mut (), end: PathEnd, new: impl FnOnce() -> PathId) -> PathId {
        *self.0.entry((end.position, end.head.starred())).or_insert_with(new)
    }

    fn remove(&mut self, (): &mut (), end: PathEnd) {
        self.0.remove(&(end.position, end.head.starred()));
    }

    fn bytes(&self, (): &()) -> usize {
        self.0.heap_bytes()
    }
}
