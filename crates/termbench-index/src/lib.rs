#![doc = include_str!("../README.md")]

mod answer;
mod arena;
mod arities;
mod census;
mod code_tree;
mod discrimination;
mod error;
mod fast;
mod fingerprint;
mod growth;
mod handle;
mod heap_bytes;
mod index;
mod leaf;
mod linear;
mod method;
mod operation;
mod path;
mod recorder;
mod registry;
mod renumbering;
mod scratch;
mod search;
#[doc(hidden)]
pub mod sketch;
mod stack;
mod store;
mod structure;
mod substitution_tree;

pub use answer::Answer;
pub use census::Census;
pub use error::IndexError;
pub use handle::EntryId;
pub use index::Index;
pub use operation::{Operation, Query};
pub use path::PathCensus;
pub use registry::IndexKind;
pub use scratch::Scratch;
pub use search::Counters;
/// The terms that an index holds.
pub use termbench_term as term;
