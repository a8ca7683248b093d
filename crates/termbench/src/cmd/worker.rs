//! `termbench worker`, which `compare --against` drives.

use anyhow::Result;
use termbench_runner::experiment::gate;

use super::Outcome;
use crate::options::SelectionArgs;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    selection: SelectionArgs,
}

pub fn main(args: Args) -> Result<Outcome> {
    gate::serve(
        &args.selection.selection().load()?,
        std::io::stdin().lock(),
        std::io::stdout().lock(),
    )?;
    Ok(Outcome::Done)
}
