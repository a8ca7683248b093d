//! `termbench compare`

use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Context, Result, bail};
use termbench_report::view;
use termbench_runner::experiment::gate::{Builds, against};
use termbench_runner::judge::comparison::{Comparison, DEFAULT_THRESHOLD, by_counters, by_times};
use termbench_runner::measure::Settings;
use termbench_runner::plan::Selection;
use termbench_runner::workload::{Edition, load_run};

use super::{Outcome, load_rows};
use crate::options::{SelectionArgs, seconds};
use crate::output::{OutputArgs, warn};
use crate::progress;

#[derive(clap::Args)]
pub struct Args {
    /// A saved run, as JSON or CSV
    #[arg(required_unless_present = "against")]
    old: Option<PathBuf>,
    /// The run to judge. With --counters it may be left out, and is then counted now
    new: Option<PathBuf>,
    /// Time this build against an older one, on this machine, now
    #[arg(long, value_name = "OLD_BINARY", conflicts_with = "old")]
    against: Option<PathBuf>,
    /// Compare the deterministic counts instead of the times
    #[arg(long)]
    counters: bool,
    /// The change that counts, in percent [default: 10, and 0 with --counters]
    #[arg(long, value_name = "PERCENT", value_parser = percent)]
    threshold: Option<f64>,
    #[command(flatten)]
    selection: SelectionArgs,
    /// With --against, the most processes of each build; at least 4 are run
    #[arg(long, value_name = "N", default_value_t = 16, value_parser = clap::value_parser!(u16).range(1..))]
    samples: u16,
    /// With --against, give up on a build that takes longer to answer
    #[arg(long, value_name = "SECONDS", default_value = "600", value_parser = seconds)]
    timeout: Duration,
    #[command(flatten)]
    output: OutputArgs,
}

fn percent(text: &str) -> Result<f64, String> {
    let value =
        text.trim_end_matches('%').parse().ok().filter(|value: &f64| (0.0..=1e6).contains(value));
    value.map(|value| value / 100.0).ok_or("expected a percentage, such as 10 or 2.5%".into())
}

pub fn main(args: Args) -> Result<Outcome> {
    let output = args.output.open()?;
    let comparison = comparison(&args)?;
    comparison.warnings.iter().for_each(warn);
    output.write(&view::compare(&comparison))?;
    Ok(if comparison.has_regression() { Outcome::Faulty } else { Outcome::Done })
}

fn comparison(args: &Args) -> Result<Comparison> {
    let threshold = args.threshold.unwrap_or(if args.counters { 0.0 } else { DEFAULT_THRESHOLD });
    let [old, new] = match (&args.against, &args.old, &args.new) {
        (Some(old), ..) => {
            // A bare name must not be looked up on the PATH, where it could be another build.
            let old = std::path::absolute(old).context("cannot find the old build")?;
            let new = std::env::current_exe().context("cannot find this build")?;
            progress::catch_interrupts();
            let builds = Builds {
                programs: [old, new],
                selection: args.selection.words()?,
                timeout: args.timeout,
            };
            if !args.counters {
                return Ok(against(&builds, args.samples.into(), threshold, &mut progress::bar())?);
            }
            builds.runs(&["--counters"])?
        }
        (None, Some(old), Some(new)) if args.selection.words()?.is_empty() => {
            [load_run(old)?, load_run(new)?]
        }
        (None, _, Some(_)) => {
            bail!("saved runs are compared whole; the selection options go with --against")
        }
        (None, Some(old), None) if args.counters => {
            let old = load_run(old)?;
            let edition = args.selection.edition.or(Edition::of_run(&old)).unwrap_or_default();
            let rows = load_rows(&Selection { edition, ..args.selection.selection() })?;
            [old, progress::measure(&rows, Settings::rounds(0))?]
        }
        _ => bail!("give two saved runs, or --against OLD_BINARY, or --counters and one saved run"),
    };
    Ok(if args.counters { by_counters } else { by_times }(&old, &new, threshold)?)
}
