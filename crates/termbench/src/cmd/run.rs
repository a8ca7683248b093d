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
    /// Measure an external program too, by the engine protocol; repeatable
    #[arg(long, value_name = "NAME=COMMAND")]
    engine: Vec<Engine>,
    /// Leave out the engines that the suite names
    #[arg(long, conflicts_with = "engine")]
    no_engines: bool,
    #[command(flatten)]
    sampling: SamplingArgs,
    /// Verify and count, and time nothing: a baseline for `compare --counters`
    #[arg(long, conflicts_with = "samples")]
    counters: bool,
    /// Measure only part I of N of the rows, for `merge` to join
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
    #[command(flatten)]
    output: OutputArgs,
}

pub fn main(args: Args) -> Result<Outcome> {
    let output = args.output.open_for_run(FormatArg::Table)?;
    let mut rows = load_rows(&Selection { engines: args.engine, ..args.selection.selection() })?;
    if args.no_engines {
        rows.iter_mut().for_each(|row| row.engines.clear());
    }
    let settings = args.sampling.settings();
    let samples = if args.counters { 0 } else { settings.samples };
    let settings = Settings { samples, shard: args.shard.unwrap_or(Shard::WHOLE), ..settings };
    finish(&args.sampling.labelled(progress::measure(&rows, settings)?), &output)
}
