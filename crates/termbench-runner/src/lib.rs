//! Workloads, timing, verification and statistics for the `termbench` command.
//!
//! A [`plan::Selection`] becomes a list of rows, and [`measure`] turns rows into
//! [`records::Measurement`]s. Nothing here prints.
//!
//! This crate serves the command, and is not a stable interface. The command's flags and file
//! formats are.

pub mod algorithms;
mod built_in;
pub mod claims;
pub mod compare;
pub mod edition;
pub mod engine;
mod environment;
mod error;
pub mod generate;
mod input;
pub mod measure;
pub mod nodes;
pub mod op;
mod oracle;
pub mod paper;
pub mod plan;
mod process;
pub mod query;
pub mod records;
mod retrieval;
mod sampling;
pub mod saved;
pub mod sets;
pub mod shape;
pub mod shard;
pub mod stats;
pub mod suite;
pub mod sweep;
mod updates;
pub mod watch;
pub mod workload;
mod yardstick;

pub use error::Error;
