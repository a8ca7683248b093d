#![doc = include_str!("../README.md")]

mod answer;
mod census;
mod code_tree;
mod discrimination;
mod fast;
mod fingerprint;
mod index;
mod linear;
mod memory;
mod operation;
mod path;
mod registry;
mod renumbering;
mod search;
mod store;
mod structure;
mod substitution_tree;

pub use answer::Answer;
pub use census::{Census, PathCensus};
pub use index::{EntryId, Index, IndexError};
pub use operation::{Operation, Query};
pub use registry::IndexKind;
pub use search::Counters;
pub use structure::Scratch;
/// The terms that an index holds.
pub use termbench_term as term;
