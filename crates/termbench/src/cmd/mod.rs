//! One file for each subcommand.

pub mod list;
pub mod nodes;
pub mod query;
pub mod reproduce;
pub mod run;

use termbench_runner::records::Run;

use crate::output::tell;

/// How a command ended, as its exit status.
#[derive(Clone, Copy)]
pub enum Outcome {
    Done = 0,
    Faulty = 1,
}

impl Outcome {
    /// Names the run's faults on stderr, where they are seen even if the results go to a file.
    fn of(run: &Run) -> Self {
        let mut outcome = Self::Done;
        for cell in run.measurements.iter().filter(|cell| cell.status.is_fault()) {
            let ((set, queries, op), cause) =
                (cell.row(), cell.error.as_deref().unwrap_or_default());
            tell(format_args!("error: {} on {op} of {set} with {queries}: {cause}", cell.index));
            outcome = Self::Faulty;
        }
        outcome
    }
}
