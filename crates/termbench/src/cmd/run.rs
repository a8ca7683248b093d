//! `termbench run`

use anyhow::Result;
use termbench_runner::measure::Settings;
use termbench_runner::plan::{Engine, Selection, Shard};

use super::{Outcome, finish, load_rows};
use crate::options::{SamplingArgs, SelectionArgs};
use crate::output::{FormatArg, OutputArgs};
use crate::progress;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    selection: SelectionArgs,
    #[command(flatten)]
    sampling: SamplingArgs,
    #[command(flatten)]
    measuring: MeasuringArgs,
}

/// What `run` and `replay` do alike, once they have a selection.
#[derive(clap::Args)]
pub struct MeasuringArgs {
    /// Measure an external program too, by the engine protocol; repeatable
    #[arg(long, value_name = "NAME=COMMAND")]
    engine: Vec<Engine>,
    /// Leave out the engines that the suite names
    #[arg(long, conflicts_with = "engine")]
    no_engines: bool,
    /// Verify and count, and time nothing: a baseline for `compare --counters`
    #[arg(long, conflicts_with = "samples")]
    counters: bool,
    /// Measure only part I of N of the rows, for `merge` to join
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
    #[command(flatten)]
    output: OutputArgs,
}

impl MeasuringArgs {
    pub fn measure(self, selection: Selection, sampling: &SamplingArgs) -> Result<Outcome> {
        let output = self.output.open_for_run(FormatArg::Table)?;
        let mut rows = load_rows(&Selection { engines: self.engine, ..selection })?;
        if self.no_engines {
            rows.iter_mut().for_each(|row| row.engines.clear());
        }
        let settings = sampling.settings();
        let samples = if self.counters { 0 } else { settings.samples };
        let settings = Settings { samples, shard: self.shard.unwrap_or(Shard::WHOLE), ..settings };
        finish(&sampling.labelled(progress::measure(&rows, settings)?), &output)
    }
}

pub fn main(args: Args) -> Result<Outcome> {
    args.measuring.measure(args.selection.selection(), &args.sampling)
}
