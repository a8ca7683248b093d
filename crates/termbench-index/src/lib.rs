//! Term indexes for theorem provers and rewrite engines.
//!
//! An [`Index`] maps terms to values, and finds the entries that generalize, instantiate, unify
//! with or rename a query, each with its substitution. An [`IndexKind`] chooses the method.

mod answer;
mod census;
mod code_tree;
mod discrimination;
mod fingerprint;
mod index;
mod linear;
mod memory;
mod operation;
mod path;
mod registry;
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
