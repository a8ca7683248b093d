//! `termbench nodes`

use anyhow::Result;
use termbench_report::view;
use termbench_runner::nodes;

use super::Outcome;
use crate::output::OutputArgs;

#[derive(clap::Args)]
pub struct Args {
    /// A built-in set, a family or a file; repeatable [default: the paper's eight]
    #[arg(long, value_name = "S")]
    set: Vec<String>,
    #[command(flatten)]
    output: OutputArgs,
}

pub fn main(args: Args) -> Result<Outcome> {
    args.output.open()?.write(&view::nodes(&nodes::count(&args.set)?))?;
    Ok(Outcome::Done)
}
