//! Sampling, the oracle, and the subjects that are timed. It knows nothing of what the numbers mean.

mod answers;
mod cpu;
mod engine;
mod estimate;
mod fault;
mod index;
mod key;
pub(crate) mod oracle;
mod player;
mod positions;
mod probe;
pub(crate) mod process;
mod race;
mod replay;
mod retrieval;
mod rows;
mod sampling;
mod spot_checks;
mod subject;
mod substitution;
mod updates;
mod watch;
mod yardstick;

pub(crate) use cpu::on_one_core;
pub(crate) use engine::{EngineRuns, Tasks, parse_pass};
pub use estimate::Estimate;
pub(crate) use fault::Fault;
pub(crate) use index::ready_index;
pub(crate) use player::Player;
pub(crate) use positions::{BATCH, build_index};
pub(crate) use race::race;
pub use rows::{Progress, Reporter, Settings, run};
pub(crate) use rows::{blank_cell, key_or_fault, run_rows};
pub(crate) use subject::{Contender, Passes, Subject};
pub(crate) use watch::Watch;
pub use watch::{interrupt, is_interrupted};
