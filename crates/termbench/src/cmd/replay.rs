//! `termbench replay`

use anyhow::Result;
use termbench_runner::plan::{Op, Selection};
use termbench_syntax::{Options, Variables};

use super::Outcome;
use super::run::MeasuringArgs;
use crate::options::SamplingArgs;

#[derive(clap::Args)]
#[command(
    mut_arg("samples", |samples| samples.default_value("3")),
    mut_arg("threads", |threads| threads.hide(true)),
    mut_arg("no_engines", |flag| flag.hide(true))
)]
pub struct Args {
    /// A name from `termbench list`, a file (plain, gzip or xz), or - for stdin [default: all twelve]
    #[arg(value_name = "TRACE")]
    traces: Vec<String>,
    /// Indexes from `termbench list`, or `all` [default: one of each family, and fast]
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    index: Vec<String>,
    /// Which names are variables: prolog (capitals) or otter (u to z) [default: detected]
    #[arg(long, value_name = "STYLE")]
    variables: Option<Variables>,
    #[command(flatten)]
    sampling: SamplingArgs,
    #[command(flatten)]
    measuring: MeasuringArgs,
}

pub fn main(Args { traces, index, variables, sampling, measuring }: Args) -> Result<Outcome> {
    let reading = Options { variables, ..Options::default() };
    let selection = Selection {
        sets: traces,
        ops: vec![Op::Replay],
        indexes: index,
        reading,
        ..Selection::default()
    };
    measuring.measure(selection, usize::MAX, &sampling)
}
