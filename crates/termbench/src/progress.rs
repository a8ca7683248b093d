//! The progress bar. It has no thread of its own, so it is still while a sample is timed.

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use termbench_runner::Error;
use termbench_runner::measure::{self, Progress, Settings};
use termbench_runner::plan::Row;
use termbench_runner::records::Run;

/// Draws progress on stderr if that is a terminal, and clears it when dropped.
pub fn bar() -> impl FnMut(Progress<'_>) {
    let style = ProgressStyle::with_template("{bar:30} {percent:>3}% {elapsed:>3} {wide_msg}");
    let bar = ProgressBar::new(1)
        .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
        .with_finish(ProgressFinish::AndClear);
    move |Progress { label, done, total }| {
        bar.set_length(total as u64);
        bar.set_position(done as u64);
        bar.set_message(label.to_owned());
    }
}

pub fn measure(rows: &[Row], settings: Settings) -> Result<Run, Error> {
    measure::run(rows, settings, &mut bar())
}
