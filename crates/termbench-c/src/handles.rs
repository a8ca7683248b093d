//! The table of indexes. A handle is a slot's number with its generation, and not a pointer, so one
//! that is stale or made up is found out.
//!
//! No call waits for a slot's lock. A callback that updated the index under query would wait for
//! itself.

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Mutex, PoisonError, RwLock, TryLockError, TryLockResult};

use termbench_index::Index;

use crate::abi::IndexHandle;
use crate::status::Status;

/// Packed, which saves 8 bytes for each entry.
#[derive(Clone, Copy, Debug)]
#[repr(Rust, packed(4))]
pub struct Value(pub u64);

pub struct Kept {
    pub index: Index<Value>,
    pub reads_tree_form: bool,
}

/// It has a cache line of its own, because every call writes to its lock.
#[repr(align(64))]
struct Slot {
    /// The last that was given out. It changes only under the write lock.
    handle: AtomicU64,
    kept: RwLock<Option<Box<Kept>>>,
}

/// The system gives memory only to those that have been used.
static SLOTS: [Slot; 1 << 16] =
    [const { Slot { handle: AtomicU64::new(0), kept: RwLock::new(None) } }; 1 << 16];
static NEVER_USED: AtomicU64 = AtomicU64::new(0);
/// The next handle of each empty slot.
static FREE: Mutex<Vec<IndexHandle>> = Mutex::new(Vec::new());

const GENERATION: IndexHandle = 1 << 16;

impl Slot {
    #[inline(always)]
    fn at(handle: IndexHandle) -> &'static Self {
        &SLOTS[usize::from(handle as u16)]
    }

    /// A stale handle must not get as far as the lock, which would make the slot's index look busy.
    #[inline(always)]
    fn of(handle: IndexHandle) -> Result<&'static Self, Status> {
        let is_its = |slot: &&Self| slot.handle.load(Ordering::Relaxed) == handle;
        Some(Self::at(handle)).filter(is_its).ok_or(Status::TbiStaleHandle)
    }

    /// What the lock gave, if the handle is still this slot's.
    #[inline(always)]
    fn admit<G>(&self, handle: IndexHandle, locked: TryLockResult<G>) -> Result<G, Status> {
        match locked {
            _ if self.handle.load(Ordering::Relaxed) != handle => Err(Status::TbiStaleHandle),
            Ok(guard) => Ok(guard),
            Err(TryLockError::WouldBlock) => Err(Status::TbiBusy),
            Err(TryLockError::Poisoned(_)) => Err(Status::TbiInternalError),
        }
    }
}

pub fn add(kept: Kept) -> Result<IndexHandle, Status> {
    let used = FREE.lock().unwrap_or_else(PoisonError::into_inner).pop();
    let new = || Some(NEVER_USED.fetch_add(1, Ordering::Relaxed)).filter(|&slot| slot < GENERATION);
    let handle = used.or_else(|| Some(GENERATION | new()?)).ok_or(Status::TbiTooLarge)?;
    let slot: &Slot = Slot::at(handle);
    // Only a call with a stale handle can hold this lock, and only for a moment.
    let mut held = slot.kept.write().unwrap_or_else(PoisonError::into_inner);
    slot.handle.store(handle, Ordering::Relaxed);
    *held = Some(Box::new(kept));
    Ok(handle)
}

pub fn free(handle: IndexHandle) -> Result<(), Status> {
    let slot: &Slot = Slot::of(handle)?;
    let locked = slot.kept.try_write().or_else(|error| match error {
        TryLockError::Poisoned(poisoned) => Ok(poisoned.into_inner()),
        busy => Err(busy),
    });
    slot.admit(handle, locked)?.take().ok_or(Status::TbiStaleHandle)?;
    slot.kept.clear_poison();
    FREE.lock().unwrap_or_else(PoisonError::into_inner).push(handle + GENERATION);
    Ok(())
}

#[inline(always)]
pub fn read<T>(
    handle: IndexHandle,
    work: impl FnOnce(&Kept) -> Result<T, Status>,
) -> Result<T, Status> {
    let slot: &Slot = Slot::of(handle)?;
    work(slot.admit(handle, slot.kept.try_read())?.as_ref().ok_or(Status::TbiStaleHandle)?)
}

#[inline(always)]
pub fn update<T>(
    handle: IndexHandle,
    work: impl FnOnce(&mut Index<Value>) -> Result<T, Status>,
) -> Result<T, Status> {
    let slot: &Slot = Slot::of(handle)?;
    let mut held = slot.admit(handle, slot.kept.try_write())?;
    work(&mut held.as_mut().ok_or(Status::TbiStaleHandle)?.index)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::boundary::guarded;

    fn empty() -> IndexHandle {
        add(Kept { index: Index::new(&[]), reads_tree_form: false }).unwrap()
    }

    #[test]
    fn a_panic_is_an_error_and_spoils_an_index_only_in_an_update() {
        let index = empty();
        let size = |index| read(index, |kept| Ok(kept.index.len()));
        assert_eq!(guarded(|| read(index, |_| panic!())), Status::TbiInternalError);
        assert_eq!(size(index), Ok(0));
        assert_eq!(guarded(|| update(index, |_| panic!())), Status::TbiInternalError);
        assert_eq!(size(index), Err(Status::TbiInternalError));
        assert_eq!(free(index), Ok(()));
        let next = empty();
        assert_eq!((next as u16, size(next)), (index as u16, Ok(0)));
        assert_eq!(size(index), Err(Status::TbiStaleHandle));
    }
}
