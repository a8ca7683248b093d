//! `termbench query`

use anyhow::Result;
use termbench_index::IndexKind;
use termbench_report::view;
use termbench_runner::op::Op;
use termbench_runner::query;
use termbench_runner::sets::Source;

use super::Outcome;
use crate::output::OutputArgs;

#[derive(clap::Args)]
pub struct Args {
    /// A built-in set or a file
    #[arg(long, value_name = "S")]
    set: String,
    /// gen, inst, unify or variant
    #[arg(long)]
    op: Op,
    /// The index that answers
    #[arg(long, default_value = "linear")]
    index: IndexKind,
    /// The query, such as 'i(x,n(y))'
    #[arg(allow_hyphen_values = true)]
    term: String,
    #[command(flatten)]
    output: OutputArgs,
}

pub fn main(args: Args) -> Result<Outcome> {
    let Op::Retrieve(operation) = args.op;
    let set = Source::one_named(&args.set)?;
    let output = args.output.open()?;
    output.write(&view::query(&query::answers(&set, operation, args.index, &args.term)?))?;
    Ok(Outcome::Done)
}
