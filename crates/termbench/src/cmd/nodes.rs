//! `termbench nodes`

use anyhow::Result;
use termbench_report::view;
use termbench_runner::nodes::NodeCounts;
use termbench_runner::sets::summarize;

use super::Outcome;
use crate::options::SetsArgs;
use crate::output::{OutputArgs, warn};

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    sets: SetsArgs,
    #[command(flatten)]
    output: OutputArgs,
}

pub fn main(Args { sets, output }: Args) -> Result<Outcome> {
    let output = output.open()?;
    let (counts, warnings) = summarize(&sets.set, sets.read.options(), NodeCounts::of)?;
    warnings.iter().for_each(warn);
    output.write(&view::nodes(&counts))?;
    Ok(Outcome::Done)
}
