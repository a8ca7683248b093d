//! `termbench run`

use anyhow::Result;
use termbench_report::view;

use super::Outcome;
use crate::options::{SamplingArgs, SelectionArgs};
use crate::output::OutputArgs;
use crate::progress;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    selection: SelectionArgs,
    #[command(flatten)]
    sampling: SamplingArgs,
    #[command(flatten)]
    output: OutputArgs,
}

pub fn main(args: Args) -> Result<Outcome> {
    let output = args.output.open()?;
    let rows = args.selection.selection().load()?;
    let run = progress::measure(&rows, args.sampling.settings())?;
    output.write(&view::run(&run))?;
    Ok(Outcome::of(&run))
}
