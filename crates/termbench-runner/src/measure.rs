//! Measuring rows.

use std::time::Duration;

use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::engine::{EngineFiles, EngineRuns};
use crate::op::Op;
use crate::plan::Row;
use crate::records::{Environment, Measurement, Run};
use crate::retrieval::Retrieval;
use crate::sampling::{Contender, sample_row};
use crate::{Error, oracle};

/// How cells are sampled.
#[derive(Clone, Copy, Debug)]
pub struct Settings {
    /// The number of rounds.
    pub samples: usize,
    /// How many threads share the queries of a pass.
    pub threads: usize,
    /// How long one process of an engine may run.
    pub timeout: Option<Duration>,
}

/// How far a run has come.
#[derive(Clone, Copy, Debug)]
pub struct Progress<'a> {
    /// What is being measured.
    pub label: &'a str,
    /// Steps done.
    pub done: usize,
    /// Steps in all.
    pub total: usize,
}

/// Measures the rows one after another. `report` is called only between timings.
pub fn run(
    rows: &[Row],
    settings: Settings,
    report: &mut dyn FnMut(Progress<'_>),
) -> Result<Run, Error> {
    if settings.threads > 1 && rows.iter().any(|row| !row.engines.is_empty()) {
        return Err(Error::Invalid(
            "an engine runs on one thread, so --threads would make the comparison unfair".into(),
        ));
    }
    let pool = (settings.threads > 1)
        .then(|| ThreadPoolBuilder::new().num_threads(settings.threads).build());
    let pool = pool
        .transpose()
        .map_err(|error| Error::Invalid(format!("cannot start the threads: {error}")))?;
    let total = rows
        .iter()
        .map(|row| (row.indexes.len() + row.engines.len()) * (settings.samples + 1))
        .sum();
    let (mut done, mut measurements) = (0, Vec::new());
    for row in rows {
        let label = &format!("{} {} {}", row.op, row.workload.set.name, row.workload.queries.name);
        report(Progress { label, done, total });
        let subjects = subjects_of(row, settings, pool.as_ref())?;
        measurements.extend(sample_row(subjects, settings.samples, &mut || {
            done += 1;
            report(Progress { label, done, total });
        }));
    }
    Ok(Run::here(measurements))
}

fn subjects_of<'a>(
    row: &'a Row,
    settings: Settings,
    pool: Option<&'a ThreadPool>,
) -> Result<Vec<Contender<'a>>, Error> {
    let Op::Retrieve(operation) = row.op;
    let expected = oracle::expected(&row.workload, operation)?;
    let mut contenders: Vec<Contender<'a>> = Vec::new();
    for &kind in &row.indexes {
        let subject = Retrieval::new(kind, &row.workload, operation, expected, pool);
        contenders.push((Box::new(subject), blank_cell(row, kind.to_string(), settings)));
    }
    if !row.engines.is_empty() {
        let files = EngineFiles::write(&row.workload)?;
        for engine in &row.engines {
            let subject =
                EngineRuns::new(engine, operation, files.clone(), expected, settings.timeout);
            contenders.push((Box::new(subject), blank_cell(row, engine.name.clone(), settings)));
        }
    }
    Ok(contenders)
}

fn blank_cell(row: &Row, index: String, settings: Settings) -> Measurement {
    let (set, queries) = (&row.workload.set, &row.workload.queries);
    Measurement {
        set: set.name.clone(),
        queries: queries.name.clone(),
        op: row.op.to_string(),
        index,
        n_terms: set.terms.len() as u64,
        n_queries: queries.terms.len() as u64,
        threads: settings.threads as u64,
        set_hash: set.hash.clone(),
        queries_hash: queries.hash.clone(),
        machine: Environment::current().machine.clone(),
        ..Measurement::default()
    }
}
