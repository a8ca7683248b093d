//! `termbench advise`

use std::time::Duration;

use anyhow::Result;
use termbench_report::view;
use termbench_runner::experiment::advise::{Request, advise};
use termbench_runner::plan::Op;
use termbench_runner::record::Status;

use super::Outcome;
use crate::options::{ReadArgs, seconds};
use crate::output::{OutputArgs, tell, warn};
use crate::progress;

#[derive(clap::Args)]
pub struct Args {
    /// A prover's file or log, a term set or a trace; a built-in name; or - for stdin
    file: String,
    /// The queries: a set, or `subterms` [default: a sample of the terms]
    #[arg(long, value_name = "S")]
    queries: Option<String>,
    /// gen, inst, unify or variant; commas separate [default: all four]
    #[arg(long, value_delimiter = ',')]
    op: Vec<Op>,
    /// Finish within about this long. With more time, more of a large file is used
    #[arg(long, value_name = "SECONDS", value_parser = seconds, default_value = "50")]
    time: Duration,
    #[command(flatten)]
    read: ReadArgs,
    #[command(flatten)]
    output: OutputArgs,
}

pub fn main(Args { file, queries, op, time, read, output }: Args) -> Result<Outcome> {
    let output = output.open()?;
    let request = Request { file, queries, ops: op, reading: read.options(), time };
    let advice = advise(&request, &mut progress::bar())?;
    output.write(&view::advice(&advice))?;
    advice.warnings.iter().for_each(warn);
    let mut outcome = match advice.placings.iter().any(|placing| placing.rank.is_some()) {
        true => Outcome::Done,
        false => Outcome::Incomplete,
    };
    for wrong in advice
        .placings
        .iter()
        .filter(|placing| matches!(placing.status, Status::Wrong | Status::Failed))
    {
        tell(format_args!(
            "error: {} for {}: {}",
            wrong.index,
            wrong.op,
            wrong.error.as_deref().unwrap_or_default()
        ));
        outcome = Outcome::Faulty;
    }
    Ok(outcome)
}
