//! Sampling, the oracle, and the subjects that are timed. It knows nothing of what the numbers mean.

mod engine;
mod fault;
mod index;
pub(crate) mod oracle;
pub(crate) mod process;
mod retrieval;
mod rows;
mod sampling;
mod subject;
mod updates;
mod watch;
mod yardstick;

pub(crate) use engine::parse_pass;
pub(crate) use fault::Fault;
pub(crate) use index::ready_index;
pub(crate) use retrieval::{BATCH, build_index};
pub use rows::{Progress, Reporter, Settings, run};
pub(crate) use rows::{blank_cell, run_rows};
pub(crate) use subject::{Contender, Passes, Subject};
pub(crate) use watch::Watch;
pub use watch::{interrupt, is_interrupted};
