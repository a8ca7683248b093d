//! Watching a long job: the progress bar, and Ctrl-C.
//!
//! The bar has no thread of its own, so it is still while a sample is timed.

use anyhow::{Result, bail};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use termbench_runner::Error;
use termbench_runner::measure::{self, Progress, Reporter, Settings};
use termbench_runner::plan::Row;
use termbench_runner::record::Run;

use crate::output::warn;

/// The exit status after Ctrl-C, by the shells' convention.
pub const INTERRUPTED: u8 = 130;

/// Draws progress on stderr if that is a terminal, and clears it when dropped.
pub fn bar() -> impl FnMut(Progress<'_>) {
    let style = ProgressStyle::with_template("{bar:30} {percent:>3}% {elapsed:>3} {wide_msg}");
    let bar = ProgressBar::new(1000)
        .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
        .with_finish(ProgressFinish::AndClear);
    move |Progress { label, done }| {
        bar.set_position((done * 1000.0) as u64);
        bar.set_message(label.to_owned());
    }
}

/// From now on, Ctrl-C or SIGTERM asks the work to stop, and a second one ends the program.
pub fn catch_interrupts() {
    // If this fails, the signals keep their usual meaning.
    let _ = ctrlc::set_handler(|| {
        if measure::interrupt() {
            std::process::exit(INTERRUPTED.into());
        }
    });
}

/// Takes measurements with a progress bar. An interrupt keeps the rows that are finished.
pub fn watched(work: impl FnOnce(Reporter<'_>) -> Result<Run, Error>) -> Result<Run> {
    catch_interrupts();
    let run = work(&mut bar())?;
    match run.rows().count() {
        0 if run.partial => {
            bail!("interrupted before the first row was finished; nothing was written")
        }
        rows if run.partial => {
            warn(format_args!("interrupted; the {rows} finished rows are kept, marked as partial"))
        }
        _ => {}
    }
    Ok(run)
}

pub fn measure(rows: &[Row], settings: Settings) -> Result<Run> {
    watched(|report| measure::run(rows, settings, report))
}
