//! External programs as the subjects of cells. `docs/engines.md` gives the protocol.

use std::io::{BufWriter, Write};
use std::rc::Rc;
use std::time::Duration;

use tempfile::NamedTempFile;
use termbench_term::Term;

use super::fault::Fault;
use super::key::Key;
use super::process;
use super::subject::Subject;
use super::watch::patience_for_checks;
use crate::Error;
use crate::plan::{Engine, Op, Row};
use crate::record::{Measurement, Status, Totals};
use crate::workload::{Trace, Workload};

const DEFAULT_TIMEOUT: Duration = Duration::from_secs(120);
const LACKS_THE_OPERATION: i32 = 3;
/// Every sample starts a process, whose first pass is cold. A pass this long hardly feels that.
const WARMS_ITSELF: Duration = Duration::from_secs(1);

/// The files of one call of an engine, and the totals that it must print.
struct Task {
    files: Vec<NamedTempFile>,
    expected: Totals,
}

/// What the engines of a row are given. The files last as long as this does.
pub(crate) struct Tasks {
    op: Op,
    /// `None` where the protocol lacks the operation.
    timed_and_probe: Option<[Task; 2]>,
}

fn write_file(
    fill: impl FnOnce(&mut BufWriter<NamedTempFile>) -> std::io::Result<()>,
) -> std::io::Result<NamedTempFile> {
    let mut file = BufWriter::new(NamedTempFile::with_prefix("termbench")?);
    fill(&mut file)?;
    Ok(file.into_inner()?)
}

fn write_terms<'t>(terms: impl IntoIterator<Item = &'t Term>) -> std::io::Result<NamedTempFile> {
    write_file(|file| terms.into_iter().try_for_each(|term| writeln!(file, "{}", term.view())))
}

impl Tasks {
    pub fn write(row: &Row, key: &Key<'_>) -> Result<Self, Error> {
        let write = || -> std::io::Result<Option<[Task; 2]>> {
            if let Some([own, probe]) = &key.spot_checks {
                let task = |trace: &Trace, expected: Totals| -> std::io::Result<Task> {
                    Ok(Task {
                        files: vec![write_file(|file| trace.write_numbered(file))?],
                        expected,
                    })
                };
                return Ok(Some([
                    task(&own.trace, key.totals)?,
                    task(&probe.trace, key.probe_totals)?,
                ]));
            }
            let (Op::Retrieve(_), [probe]) = (row.op, key.probes.as_slice()) else {
                return Ok(None);
            };
            let Workload { set, queries, .. } = &*row.workload;
            let timed = vec![write_terms(&set.terms)?, write_terms(&queries.terms)?];
            let probing = vec![write_terms(probe.entries())?, write_terms(&probe.queries)?];
            Ok(Some([
                Task { files: timed, expected: key.totals },
                Task { files: probing, expected: probe.totals() },
            ]))
        };
        write().map(|timed_and_probe| Self { op: row.op, timed_and_probe }).map_err(|error| {
            Error::Invalid(format!("cannot write the terms for the engines: {error}"))
        })
    }
}

pub(crate) struct EngineRuns<'a> {
    engine: &'a Engine,
    tasks: Rc<Tasks>,
    timeout: Duration,
    first_pass: Duration,
}

impl<'a> EngineRuns<'a> {
    pub fn new(engine: &'a Engine, tasks: Rc<Tasks>, timeout: Option<Duration>) -> Self {
        Self {
            engine,
            tasks,
            timeout: timeout.unwrap_or(DEFAULT_TIMEOUT),
            first_pass: Duration::ZERO,
        }
    }

    fn unsupported(&self) -> Fault {
        let message = match self.tasks.op {
            Op::Replay => {
                "the engine does not support `replay`, or an operation of the trace".into()
            }
            op => format!("the engine does not support `{op}`"),
        };
        Fault { status: Status::Unsupported, message }
    }

    fn tasks(&self) -> Result<&[Task; 2], Fault> {
        self.tasks.timed_and_probe.as_ref().ok_or_else(|| self.unsupported())
    }

    /// Runs one process, and returns exactly `count` passes.
    fn run(
        &self,
        task: &Task,
        count: usize,
        timeout: Duration,
    ) -> Result<Vec<(Duration, Totals)>, Fault> {
        let fail = |what: String| Fault::failed(format!("the engine {what}"));
        let mut command = self.engine.command();
        command.arg(self.tasks.op.to_string());
        command.args(task.files.iter().map(NamedTempFile::path)).arg(count.to_string());
        let finished = process::run(command, timeout, 4096 + 100 * count).map_err(fail)?;
        if finished.status.code() == Some(LACKS_THE_OPERATION) {
            return Err(self.unsupported());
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

    /// The times of so many verified passes in a fresh process, after a cold one if that matters.
    pub fn warm_passes(&self, count: usize) -> Result<Vec<Duration>, Fault> {
        let ([timed, _], cold) = (self.tasks()?, usize::from(self.first_pass < WARMS_ITSELF));
        let all = self.run(timed, cold + count, self.timeout)?;
        all.iter().try_for_each(|(_, totals)| totals.must_be(timed.expected))?;
        let times: Vec<Duration> = all[cold..].iter().map(|&(time, _)| time).collect();
        match times.iter().all(Duration::is_zero) {
            true => Err(Fault::failed("the engine reported a time of 0")),
            false => Ok(times),
        }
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
        let [timed, probe] = self.tasks()?;
        let (time, totals) = self.run(timed, 1, self.timeout)?[0];
        cell.record_totals(totals);
        totals.must_be(timed.expected)?;
        // An engine that can do the row may not turn the probe down.
        let probed = self.run(probe, 1, patience_for_checks(self.timeout));
        probed.and_then(|passes| passes[0].1.must_be(probe.expected)).map_err(
            |Fault { status, message }| Fault {
                status: if status == Status::Unsupported { Status::Failed } else { status },
                message: format!("{message}, on the probe"),
            },
        )?;
        self.first_pass = time;
        Ok(())
    }

    fn is_on_this_thread(&self) -> bool {
        false
    }

    fn warm_up(&mut self) -> Result<Duration, Fault> {
        Ok(self.first_pass)
    }

    fn time(&mut self, passes: u32, _: bool) -> Result<Duration, Fault> {
        Ok(self.warm_passes(passes as usize)?.iter().sum())
    }
}
