//! The answer key of a row.

use super::probe::Probe;
use crate::record::Totals;

/// What every cell of a row must answer.
#[derive(Default)]
pub(crate) struct Key<'a> {
    /// The totals of a pass.
    pub totals: Totals,
    /// One for each operation that is probed.
    pub(super) probes: Vec<Probe<'a>>,
}
