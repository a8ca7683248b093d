//! External programs as the subjects of cells. `docs/engines.md` gives the protocol.

use std::io::{BufWriter, Write};
use std::rc::Rc;
use std::time::Duration;

use tempfile::NamedTempFile;
use termbench_syntax::print_numbered;
use termbench_term::Term;

use super::fault::Fault;
use super::process;
use super::subject::Subject;
use crate::Error;
use crate::plan::{Engine, Op};
use crate::record::{Measurement, Status, Totals};
use crate::workload::Workload;

const DEFAULT_TIMEOUT: Duration = Duration::from_secs(120);
const LACKS_THE_OPERATION: i32 = 3;
/// Every sample starts a process, whose first pass is cold. A pass this long hardly feels that.
const WARMS_ITSELF: Duration = Duration::from_secs(1);

/// A workload's indexed terms and queries on disk, until the last clone is dropped.
#[derive(Clone)]
pub(crate) struct EngineFiles(Rc<[NamedTempFile; 2]>);

impl EngineFiles {
    pub fn write(workload: &Workload) -> Result<Self, Error> {
        let write = |terms: &[Term]| -> std::io::Result<NamedTempFile> {
            let mut file = BufWriter::new(NamedTempFile::with_prefix("termbench")?);
            terms.iter().try_for_each(|term| writeln!(file, "{}", print_numbered(term.view())))?;
            Ok(file.into_inner()?)
        };
        let files = || Ok([write(&workload.set.terms)?, write(&workload.queries.terms)?]);
        files().map(|files| Self(Rc::new(files))).map_err(|error: std::io::Error| {
            Error::Invalid(format!("cannot write the terms for the engines: {error}"))
        })
    }
}

pub(crate) struct EngineRuns<'a> {
    engine: &'a Engine,
    operation: Op,
    files: EngineFiles,
    expected: Totals,
    timeout: Duration,
    first_pass: Duration,
}

impl<'a> EngineRuns<'a> {
    pub fn new(
        engine: &'a Engine,
        operation: Op,
        files: EngineFiles,
        expected: Totals,
        timeout: Option<Duration>,
    ) -> Self {
        let timeout = timeout.unwrap_or(DEFAULT_TIMEOUT);
        Self { engine, operation, files, expected, timeout, first_pass: Duration::ZERO }
    }

    /// Runs one process, and returns exactly `count` passes.
    fn passes(&self, count: usize) -> Result<Vec<(Duration, Totals)>, Fault> {
        let fail = |what: String| Fault::failed(format!("the engine {what}"));
        let unsupported = || Fault {
            status: Status::Unsupported,
            message: format!("the engine does not support `{}`", self.operation),
        };
        // The protocol has only retrievals.
        if let Op::Update(_) = self.operation {
            return Err(unsupported());
        }
        let mut command = self.engine.command();
        command.arg(self.operation.to_string());
        command.args(self.files.0.iter().map(NamedTempFile::path)).arg(count.to_string());
        let finished = process::run(command, self.timeout, 4096 + 100 * count).map_err(fail)?;
        if finished.status.code() == Some(LACKS_THE_OPERATION) {
            return Err(unsupported());
        }
        if !finished.status.success() {
            return Err(fail(finished.ending()));
        }
        let lines = finished.stdout.lines().filter(|line| !line.trim().is_empty());
        let passes: Vec<(Duration, Totals)> =
            lines.map(parse_pass).collect::<Result<_, _>>().map_err(fail)?;
        if passes.len() != count {
            return Err(fail(format!(
                "reported {} passes, and was asked for {count}",
                passes.len()
            )));
        }
        let claimed: Duration = passes.iter().map(|&(time, _)| time).sum();
        if claimed > finished.wall_time {
            return Err(fail(format!(
                "reported {claimed:?}, but ran for only {:?}",
                finished.wall_time
            )));
        }
        Ok(passes)
    }
}

pub(crate) fn parse_pass(line: &str) -> Result<(Duration, Totals), String> {
    let numbers: Result<Vec<u64>, _> = line.split_whitespace().map(str::parse).collect();
    match numbers.as_deref() {
        Ok(&[ns, hits, checksum]) => Ok((Duration::from_nanos(ns), Totals { hits, checksum })),
        _ => Err(format!("printed `{}`, not NANOSECONDS HITS CHECKSUM", process::shorten(line))),
    }
}

impl Subject for EngineRuns<'_> {
    fn prepare(&mut self, cell: &mut Measurement) -> Result<(), Fault> {
        let (time, totals) = self.passes(1)?[0];
        cell.record_totals(totals);
        self.first_pass = time;
        totals.must_be(self.expected)
    }

    fn warm_up(&mut self) -> Result<Duration, Fault> {
        Ok(self.first_pass)
    }

    fn time(&mut self, passes: u32, _: bool) -> Result<Duration, Fault> {
        let cold = usize::from(self.first_pass < WARMS_ITSELF);
        let all = self.passes(cold + passes as usize)?;
        all.iter().try_for_each(|(_, totals)| totals.must_be(self.expected))?;
        match all[cold..].iter().map(|&(time, _)| time).sum() {
            Duration::ZERO => Err(Fault::failed("the engine reported a time of 0")),
            time => Ok(time),
        }
    }
}
