//! How the user names an entry, and where its value is kept.

use crate::store::Entry;

/// Names one entry of one [`Index`](crate::Index). After the entry's removal it names nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct EntryId {
    pub(crate) entry: Entry,
    pub(crate) generation: u32,
}

#[derive(Debug)]
pub(crate) struct Slot<V> {
    /// How many earlier entries had this slot.
    pub generation: u32,
    pub value: Option<V>,
}
