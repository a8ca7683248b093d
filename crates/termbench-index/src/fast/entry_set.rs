//! Sets of entries: bitsets where they are dense, and ordered lists where they are not.

use multiversion::multiversion;
use smallvec::SmallVec;

use crate::growth::grow_to;
use crate::heap_bytes::HeapBytes;
use crate::store::Entry;

/// A list becomes a bitset when it has one member for this many entry numbers, and a list again at
/// half that density. A member therefore never costs more than 32 bytes.
const DENSE_FROM: usize = 128;
/// Shorter lists stay lists, which need no allocation.
const INLINE: usize = 4;

pub enum Members {
    /// In increasing order.
    List(SmallVec<[Entry; INLINE]>),
    /// Bits past the end are 0.
    Bits(Vec<u64>),
}

pub struct EntrySet {
    pub members: Members,
    len: u32,
}

impl Default for EntrySet {
    fn default() -> Self {
        Self { members: Members::List(SmallVec::new()), len: 0 }
    }
}

#[inline]
pub fn bit_of(entry: Entry) -> (usize, u64) {
    (entry.number() / 64, 1 << (entry.0 % 64))
}

#[inline]
pub fn has_bit(words: &[u64], entry: Entry) -> bool {
    let (word, bit) = bit_of(entry);
    words.get(word).is_some_and(|word| word & bit != 0)
}

/// Appends the entries whose bits are set, in order.
#[inline]
pub fn list_bits(words: &[u64], list: &mut impl Extend<Entry>) {
    const GROUP: usize = 4;
    let groups = words.chunks_exact(GROUP);
    let last = (groups.len(), groups.remainder());
    let occupied = groups.enumerate().filter(|(_, group)| **group != [0; GROUP]);
    for (number, group) in occupied.chain([last]) {
        for (first, &(mut word)) in (number as u32 * 64 * GROUP as u32..).step_by(64).zip(group) {
            while word != 0 {
                list.extend([Entry(first + word.trailing_zeros())]);
                word &= word - 1;
            }
        }
    }
}

impl EntrySet {
    #[inline]
    pub fn len(&self) -> usize {
        self.len as usize
    }

    pub fn insert(&mut self, entry: Entry) {
        self.len += 1;
        let span = match &self.members {
            Members::List(list) => list.last().map_or(entry, |&last| last.max(entry)).number() + 1,
            Members::Bits(words) => (64 * words.len()).max(entry.number() + 1),
        };
        self.fit(span);
        match &mut self.members {
            Members::List(list) if list.last().is_none_or(|&last| last < entry) => list.push(entry),
            Members::List(list) => list.insert(list.partition_point(|&other| other < entry), entry),
            Members::Bits(words) => *grow_to(words, bit_of(entry).0) |= bit_of(entry).1,
        }
    }

    pub fn remove(&mut self, entry: Entry) {
        self.len -= 1;
        match &mut self.members {
            Members::List(list) => {
                list.remove(list.partition_point(|&other| other < entry));
            }
            Members::Bits(words) => {
                words[bit_of(entry).0] &= !bit_of(entry).1;
                let span = 64 * words.len();
                self.fit(span);
            }
        }
    }

    /// Changes form if that suits the set's size among `span` entry numbers.
    fn fit(&mut self, span: usize) {
        let len = self.len();
        match &self.members {
            Members::List(list) if len > INLINE && len * DENSE_FROM >= span => {
                let mut words = vec![0; span.div_ceil(64)];
                list.iter().for_each(|&entry| words[bit_of(entry).0] |= bit_of(entry).1);
                self.members = Members::Bits(words);
            }
            Members::Bits(words) if 2 * len * DENSE_FROM < span => {
                let mut list = SmallVec::new();
                list_bits(words, &mut list);
                self.members = Members::List(list);
            }
            _ => {}
        }
    }

    /// The members in order.
    pub fn to_list(&self) -> SmallVec<[Entry; 8]> {
        let mut members = SmallVec::new();
        match &self.members {
            Members::List(list) => members.extend_from_slice(list),
            Members::Bits(words) => list_bits(words, &mut members),
        }
        members
    }

    /// Keeps those of the candidates, which are in order, that are members.
    #[inline]
    pub fn filter(&self, candidates: &mut Vec<Entry>) {
        match &self.members {
            Members::Bits(words) => keep(candidates, |entry| has_bit(words, entry)),
            Members::List(list) => keep(candidates, |entry| list.binary_search(&entry).is_ok()),
        }
    }
}

/// `Vec::retain` with no branch on the outcome, which could not be predicted.
#[inline]
pub fn keep(entries: &mut Vec<Entry>, mut wanted: impl FnMut(Entry) -> bool) {
    let mut kept = 0;
    for position in 0..entries.len() {
        let entry = entries[position];
        entries[kept] = entry;
        kept += usize::from(wanted(entry));
    }
    entries.truncate(kept);
}

impl HeapBytes for EntrySet {
    fn heap_bytes(&self) -> usize {
        match &self.members {
            Members::List(list) => list.heap_bytes(),
            Members::Bits(words) => words.heap_bytes(),
        }
    }
}

/// Keeps the bits of `alive` that are in `set`.
#[multiversion(targets("x86_64+avx2"))]
pub fn intersect(alive: &mut Vec<u64>, set: &[u64]) {
    alive.truncate(set.len());
    alive.iter_mut().zip(set).for_each(|(alive, set)| *alive &= set);
}

/// Clears the bits of `alive` that are in `struck` and not in `spared`.
#[multiversion(targets("x86_64+avx2"))]
pub fn strike_out(alive: &mut [u64], struck: &[u64], spared: &[u64]) {
    let both = alive.len().min(struck.len()).min(spared.len());
    for ((alive, struck), spared) in alive.iter_mut().zip(struck).zip(spared) {
        *alive &= !struck | spared;
    }
    for (alive, struck) in alive[both..].iter_mut().zip(&struck[both..]) {
        *alive &= !struck;
    }
}
