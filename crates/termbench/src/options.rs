//! Options that several subcommands share.

use std::path::PathBuf;
use std::time::Duration;

use clap::value_parser;
use termbench_runner::engine::Engine;
use termbench_runner::measure::Settings;
use termbench_runner::op::Op;
use termbench_runner::plan::Selection;

#[derive(clap::Args)]
pub struct SelectionArgs {
    /// The indexed set: a built-in name, a family (cl, ec, bool) or a file; repeatable [default: all]
    #[arg(long, value_name = "S")]
    set: Vec<String>,
    /// The queries: a set, or `subterms` [default: the paper's rows, else the set itself]
    #[arg(long, value_name = "S")]
    queries: Option<String>,
    /// gen, inst, unify or variant; a comma separates several [default: all four]
    #[arg(long, value_delimiter = ',')]
    op: Vec<Op>,
    /// Indexes from `termbench list`, or `all` [default: the paper's columns]
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    index: Vec<String>,
    /// A suite: a file, or a name from `termbench list`
    #[arg(long, value_name = "FILE")]
    config: Option<PathBuf>,
    /// Measure an external program too, by the engine protocol; repeatable
    #[arg(long, value_name = "NAME=COMMAND")]
    engine: Vec<Engine>,
}

impl SelectionArgs {
    pub fn selection(self) -> Selection {
        let Self { set, queries, op, index, config, engine } = self;
        Selection { sets: set, queries, ops: op, indexes: index, config, engines: engine }
    }
}

#[derive(clap::Args)]
pub struct SamplingArgs {
    /// Samples of each cell, taken in interleaved rounds
    #[arg(long, value_name = "N", default_value_t = 10, value_parser = value_parser!(u32).range(1..=100_000))]
    samples: u32,
    /// Threads that share the queries of a pass, on one index
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = value_parser!(u32).range(1..=1024))]
    threads: u32,
    /// Give up on an engine whose process runs longer [default: 120]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    timeout: Option<Duration>,
}

fn seconds(text: &str) -> Result<Duration, String> {
    let value =
        text.trim_end_matches('s').parse().ok().filter(|value| (1e-6..=1e7).contains(value));
    value
        .map(Duration::from_secs_f64)
        .ok_or("expected a positive number of seconds, up to 10000000".into())
}

impl SamplingArgs {
    pub fn settings(&self) -> Settings {
        Settings {
            samples: self.samples as usize,
            threads: self.threads as usize,
            timeout: self.timeout,
        }
    }
}
