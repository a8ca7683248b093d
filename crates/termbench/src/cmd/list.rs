//! `termbench list`

use anyhow::Result;
use termbench_report::view;

use super::Outcome;
use crate::output::OutputArgs;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    output: OutputArgs,
}

pub fn main(args: Args) -> Result<Outcome> {
    args.output.open()?.write(&view::list())?;
    Ok(Outcome::Done)
}
