//! Watching a long job: the progress bar, and Ctrl-C.
//!
//! A thread keeps the bar's clock going. It draws nothing while a short sample is timed.

use std::io::IsTerminal;
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread::JoinHandle;
use std::time::Duration;

use anyhow::{Result, bail};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use termbench_runner::Error;
use termbench_runner::activity::{self, Activity};
use termbench_runner::measure::{self, Progress, Reporter, Settings};
use termbench_runner::plan::Row;
use termbench_runner::record::Run;

use crate::output::warn;

/// The exit status after Ctrl-C, by the shells' convention.
pub const INTERRUPTED: u8 = 130;

const TICK: Duration = Duration::from_millis(500);
/// A sample that has run this long does not feel a line being drawn.
const LONG_SAMPLE: Duration = Duration::from_secs(2);

/// A bar on stderr, if that is a terminal. It is cleared when dropped.
struct Display {
    bar: ProgressBar,
    ticker: Option<(Sender<()>, JoinHandle<()>)>,
}

impl Display {
    fn new(template: &str) -> Self {
        let style =
            ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar());
        let bar = ProgressBar::new(1000).with_style(style).with_finish(ProgressFinish::AndClear);
        let ticker = std::io::stderr().is_terminal().then(|| {
            let ((stop, stopped), bar) = (mpsc::channel(), bar.clone());
            let tick = move || {
                while stopped.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
                    match activity::current() {
                        Some(Activity::Working(what, done)) => {
                            bar.set_prefix(format!("{what} {:.0}% ", 100.0 * done))
                        }
                        Some(Activity::Timing(since)) if since.elapsed() < LONG_SAMPLE => {}
                        _ => bar.set_prefix(""),
                    }
                }
            };
            (stop, std::thread::spawn(tick))
        });
        Self { bar, ticker }
    }
}

impl Drop for Display {
    fn drop(&mut self) {
        if let Some((stop, thread)) = self.ticker.take() {
            drop(stop);
            let _ = thread.join();
        }
    }
}

/// Shows the progress of a measurement.
pub fn bar() -> impl FnMut(Progress<'_>) {
    let display = Display::new("{bar:20} {percent:>3}% {elapsed_precise} {prefix}{wide_msg}");
    move |Progress { label, done }| {
        let Display { bar, .. } = &display;
        bar.set_position((done * 1000.0) as u64);
        bar.set_prefix("");
        bar.set_message(label.to_owned());
    }
}

/// Shows a clock while something untimed is done, if that takes a while.
pub fn during<T>(what: &str, work: impl FnOnce() -> T) -> T {
    let _display = Display::new(&format!("{{elapsed_precise}} {{prefix}}{what}"));
    work()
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
