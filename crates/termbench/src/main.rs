//! The `termbench` command.

mod cmd;
mod options;
mod output;
mod progress;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

/// Benchmarks term indexes, and reproduces McCune's experiments with them.
///
/// Exit status: 0 done, 1 a wrong answer or a regression, 2 bad usage or input.
#[derive(Parser)]
#[command(version, max_term_width = 100)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Measure Tables 3-8 of the paper, and judge its claims
    Reproduce(cmd::reproduce::Args),
    /// Time indexes on term sets
    Run(cmd::run::Args),
    /// Count the nodes of the paper's structures (Tables 6-8)
    Nodes(cmd::nodes::Args),
    /// Show the answers to one query, with their substitutions
    Query(cmd::query::Args),
    /// List the built-in sets, indexes and suites
    List(cmd::list::Args),
}

fn main() -> ExitCode {
    let outcome = match Cli::parse().command {
        Command::Reproduce(args) => cmd::reproduce::main(args),
        Command::Run(args) => cmd::run::main(args),
        Command::Nodes(args) => cmd::nodes::main(args),
        Command::Query(args) => cmd::query::main(args),
        Command::List(args) => cmd::list::main(args),
    };
    match outcome {
        Ok(outcome) => ExitCode::from(outcome as u8),
        Err(error) => {
            output::tell(format_args!("error: {error:#}"));
            ExitCode::from(2)
        }
    }
}
