//! Comparing two runs, cell by cell.

mod change;
mod counters;
mod editions;
mod matched;
mod pairs;
mod times;

pub use change::{CellVerdict, Change, Comparison, DEFAULT_THRESHOLD};
pub use counters::by_counters;
pub(crate) use matched::Matched;
pub(crate) use pairs::{pooled_ratios, trimmed_ratio};
pub use times::by_times;
