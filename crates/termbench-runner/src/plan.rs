//! From what the user asked for to the rows that will be measured.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rayon::prelude::*;
use termbench_index::{IndexError, IndexKind};
use termbench_syntax::Options;
use termbench_term::Signature;

use crate::Error;
use crate::edition::Edition;
use crate::engine::Engine;
use crate::op::Op;
use crate::records::{Measurement, Run};
use crate::sets::{Queries, Source};
use crate::suite::{Benchmark, Suite};
use crate::sweep::Sweep;
use crate::workload::Workload;

/// The options of `run` that choose what is measured. An empty list means the default.
#[derive(Clone, Debug, Default)]
pub struct Selection {
    /// Built-in names, families or files.
    pub sets: Vec<String>,
    /// The same, or `subterms`.
    pub queries: Option<String>,
    /// The operations.
    pub ops: Vec<Op>,
    /// Names of indexes, or `all`.
    pub indexes: Vec<String>,
    /// A suite. `sets` and `ops` then pick from its rows, and the other options replace its own.
    pub config: Option<PathBuf>,
    /// External programs. One replaces a suite's engine of the same name.
    pub engines: Vec<Engine>,
    /// Rows that differ in one parameter, in place of `sets`.
    pub sweep: Option<Sweep>,
    /// How files are read.
    pub reading: Options,
    /// What the plain names of built-in sets mean, in suites too.
    pub edition: Edition,
}

/// One row of a table, not yet read.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct RowSpec {
    pub set: Source,
    pub queries: Queries,
    pub op: Op,
    pub indexes: Vec<IndexKind>,
    pub point: Option<(&'static str, f64)>,
}

impl RowSpec {
    fn in_edition(&self, edition: Edition) -> Self {
        let queries = match &self.queries {
            Queries::Set(source) => Queries::Set(edition.source(source)),
            Queries::Subterms => Queries::Subterms,
        };
        Self { set: edition.source(&self.set), queries, ..self.clone() }
    }

    fn is_row_of(&self, cell: &Measurement) -> bool {
        let queries = match &self.queries {
            Queries::Set(source) => source.label(&[]),
            Queries::Subterms => "subterms".into(),
        };
        cell.row() == (&self.set.label(&[]), &queries, &self.op.to_string())
    }

    /// This row if its set is `set`, or its twin if `set` is the first edition of that.
    fn on(&self, set: &Source) -> Option<Self> {
        [self.clone(), self.in_edition(Edition::V1)].into_iter().find(|row| row.set == *set)
    }
}

/// One row of a table: cells that are measured together and compared.
#[derive(Clone, Debug)]
pub struct Row {
    /// Its terms.
    pub workload: Arc<Workload>,
    /// What is timed.
    pub op: Op,
    /// Its first columns.
    pub indexes: Vec<IndexKind>,
    /// The rest of its columns.
    pub engines: Vec<Engine>,
    /// In a sweep, the parameter and its value.
    pub point: Option<(&'static str, f64)>,
}

impl Selection {
    /// The rows of the paper's Tables 3-5.
    pub fn paper() -> Self {
        Self { ops: Op::retrievals()[..3].into(), ..Self::default() }
    }

    /// Reads everything that the run needs, so that bad input stops it before any timing.
    pub fn load(&self) -> Result<Vec<Row>, Error> {
        let suite = self.config.as_deref().map(Suite::load).transpose()?;
        let (specs, engines) = (self.rows(suite.as_ref())?, self.all_engines(suite.as_ref())?);
        let pairs = distinct(specs.iter().map(|spec| (&spec.set, &spec.queries)));
        let mut sources: Vec<&Source> = Vec::new();
        for &(set, queries) in &pairs {
            sources.push(set);
            sources.extend(if let Queries::Set(source) = queries { Some(source) } else { None });
        }
        let loaded: Vec<Result<Workload, Error>> = pairs
            .par_iter()
            .map(|(set, queries)| Workload::load(set, queries, &sources, self.reading))
            .collect();
        let workloads: Vec<Arc<Workload>> =
            loaded.into_iter().map(|workload| workload.map(Arc::new)).collect::<Result<_, _>>()?;
        let row = |spec: &RowSpec| {
            let position = pairs.iter().position(|&pair| pair == (&spec.set, &spec.queries))?;
            let workload = Arc::clone(&workloads[position]);
            Some(Row {
                workload,
                op: spec.op,
                indexes: spec.indexes.clone(),
                engines: engines.clone(),
                point: spec.point,
            })
        };
        Ok(specs.iter().filter_map(row).collect())
    }

    /// Whether it has every row of a run, going by their names.
    pub(crate) fn covers(&self, run: &Run) -> bool {
        let specs = self.rows(None).unwrap_or_default();
        run.rows().all(|row| specs.iter().any(|spec| spec.is_row_of(&row[0])))
    }

    /// Whether it has every cell of the run's built-in indexes.
    pub(crate) fn has_indexes_of(&self, run: &Run) -> bool {
        let specs = self.rows(None).unwrap_or_default();
        run.measurements.iter().all(|cell| {
            let Ok(kind) = cell.index.parse() else { return true };
            specs.iter().any(|spec| spec.is_row_of(cell) && spec.indexes.contains(&kind))
        })
    }

    fn all_engines(&self, suite: Option<&Suite>) -> Result<Vec<Engine>, Error> {
        let mut engines: Vec<Engine> = Vec::new();
        for engine in &self.engines {
            if engines.iter().any(|other| other.name == engine.name) {
                return Err(Error::Invalid(format!("two engines are named `{}`", engine.name)));
            }
            engines.push(engine.clone());
        }
        let Some(suite) = suite else { return Ok(engines) };
        for (name, command) in &suite.engines {
            if self.engines.iter().all(|given| given.name != *name) {
                engines.push(Engine::new(name, command, &suite.folder).map_err(Error::Invalid)?);
            }
        }
        Ok(engines)
    }

    fn rows(&self, suite: Option<&Suite>) -> Result<Vec<RowSpec>, Error> {
        let mut rows = match (suite, &self.sweep) {
            (Some(suite), _) => self.rows_of_suite(suite)?,
            (None, Some(sweep)) => self.rows_of_sweep(sweep, Path::new(""))?,
            (None, None) => self.rows_without_suite()?,
        };
        if let Some(name) = &self.queries {
            let all = Queries::named(name, Path::new(""))?;
            let with = |row: &RowSpec, queries: &Queries| RowSpec {
                queries: queries.clone(),
                ..row.clone()
            };
            rows = rows.iter().flat_map(|row| all.iter().map(|q| with(row, q))).collect();
        }
        rows = rows.iter().map(|row| row.in_edition(self.edition)).collect();
        if self.queries.is_some() && rows.iter().all(|row| matches!(row.op, Op::Update(_))) {
            return Err(Error::Invalid("insert, delete and subsume take no --queries".into()));
        }
        for row in rows.iter_mut().filter(|row| matches!(row.op, Op::Update(_))) {
            row.queries = Queries::Set(row.set.clone());
        }
        if !self.indexes.is_empty() {
            let ops = distinct(rows.iter().map(|row| row.op));
            for row in &mut rows {
                row.indexes = resolve_indexes(&self.indexes, row.op, &ops)?;
            }
            rows.retain(|row| !row.indexes.is_empty());
            // An operation that was asked for by name may not be dropped in silence.
            if let Some(&op) = self.ops.iter().find(|&&op| rows.iter().all(|row| row.op != op)) {
                resolve_indexes(&self.indexes, op, &[op])?;
            }
        }
        if rows.is_empty() {
            return Err(Error::Invalid("nothing to run: no row fits the selection".into()));
        }
        let sweeps = distinct(
            rows.iter().filter_map(|row| Some((row.op, row.point?.0, &row.set, row.point?.1))),
        );
        if let Some((op, parameter, ..)) = sweeps
            .iter()
            .find(|a| sweeps.iter().any(|b| (a.0, a.1, a.3) == (b.0, b.1, b.3) && a.2 != b.2))
        {
            return Err(Error::Invalid(format!(
                "two sweeps vary {parameter} for {op}; put them in separate suites"
            )));
        }
        Ok(merge_equal_rows(rows))
    }

    fn rows_of_sweep(&self, sweep: &Sweep, folder: &Path) -> Result<Vec<RowSpec>, Error> {
        sweep.rows(folder, |set| Ok(set.load(self.reading, &mut Signature::new())?.terms.len()))
    }

    fn rows_of_suite(&self, suite: &Suite) -> Result<Vec<RowSpec>, Error> {
        let sets = Source::all_named(&self.sets)?;
        let mut rows = Vec::new();
        for benchmark in &suite.benchmarks {
            rows.extend(expand(benchmark, &suite.folder)?);
        }
        for sweep in &suite.sweeps {
            rows.extend(self.rows_of_sweep(sweep, &suite.folder)?);
        }
        rows.retain(|row| self.ops.is_empty() || self.ops.contains(&row.op));
        if !self.sets.is_empty() {
            rows = rows.iter().flat_map(|row| sets.iter().filter_map(|set| row.on(set))).collect();
        }
        Ok(rows)
    }

    fn rows_without_suite(&self) -> Result<Vec<RowSpec>, Error> {
        let sets = Source::all_named(&self.sets)?;
        let mut rows = Vec::new();
        for op in if self.ops.is_empty() { Op::retrievals() } else { self.ops.clone() } {
            let paper = Suite::paper_benchmark(op).map(|table| expand(&table, Path::new("")));
            let paper = paper.transpose()?.unwrap_or_default();
            let whole_table = self.sets.is_empty() && self.queries.is_none() && !paper.is_empty();
            for set in &sets {
                let before = rows.len();
                rows.extend(paper.iter().filter_map(|row| row.on(set)));
                if rows.len() == before && !whole_table {
                    let (queries, indexes) =
                        (Queries::Set(set.clone()), indexes_or_default(None, op)?);
                    rows.push(RowSpec { set: set.clone(), queries, op, indexes, point: None });
                }
            }
        }
        Ok(rows)
    }
}

fn expand(benchmark: &Benchmark, folder: &Path) -> Result<Vec<RowSpec>, Error> {
    let op = benchmark.op;
    let indexes = indexes_or_default(benchmark.indexes.as_deref(), op)?;
    let mut rows = Vec::new();
    for names in &benchmark.rows {
        for set in Source::named(&names.set, folder)? {
            let all_queries = match &names.queries {
                Some(name) => Queries::named(name, folder)?,
                None => vec![Queries::Set(set.clone())],
            };
            let row = |queries| RowSpec {
                set: set.clone(),
                queries,
                op,
                indexes: indexes.clone(),
                point: None,
            };
            rows.extend(all_queries.into_iter().map(row));
        }
    }
    Ok(rows)
}

/// The named indexes, or else the paper's columns. For updates, which the paper does not time, the
/// default is the main indexes that can do everything.
pub(crate) fn indexes_or_default(
    names: Option<&[String]>,
    op: Op,
) -> Result<Vec<IndexKind>, Error> {
    const FOR_UPDATES: [&str; 8] =
        ["path", "path-6", "path-table", "dt", "dt-1", "subst-tree", "fingerprint", "fast"];
    let paper = || Suite::paper_benchmark(op).and_then(|benchmark| benchmark.indexes);
    let names =
        names.map(Vec::from).or_else(paper).unwrap_or_else(|| FOR_UPDATES.map(String::from).into());
    resolve_indexes(&names, op, &[op])
}

/// Those of the named indexes that can do `op`. One that can do none of `ops` is an error.
pub(crate) fn resolve_indexes(
    names: &[String],
    op: Op,
    ops: &[Op],
) -> Result<Vec<IndexKind>, Error> {
    let lacking = |kind: IndexKind, op: Op| op.needs().into_iter().find(|&o| !kind.supports(o));
    let mut kinds = Vec::new();
    for name in names {
        if name.eq_ignore_ascii_case("all") {
            kinds.extend(IndexKind::all());
            continue;
        }
        let kind: IndexKind = name.parse()?;
        match lacking(kind, op) {
            Some(operation) if ops.iter().all(|&op| lacking(kind, op).is_some()) => {
                return Err(IndexError::Unsupported(kind, operation).into());
            }
            _ => kinds.push(kind),
        }
    }
    Ok(distinct(kinds.into_iter().filter(|&kind| lacking(kind, op).is_none())))
}

/// A cell must be measured once, or the results could not be told apart.
fn merge_equal_rows(rows: Vec<RowSpec>) -> Vec<RowSpec> {
    let mut merged: Vec<RowSpec> = Vec::new();
    for row in rows {
        let same = |old: &&mut RowSpec| {
            (&old.set, &old.queries, old.op) == (&row.set, &row.queries, row.op)
        };
        match merged.iter_mut().find(same) {
            Some(old) => old.indexes = distinct(old.indexes.iter().chain(&row.indexes).cloned()),
            None => merged.push(row),
        }
    }
    merged
}

/// The items in their order, without repeats.
pub fn distinct<T: PartialEq>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut kept = Vec::new();
    for item in items {
        if !kept.contains(&item) {
            kept.push(item);
        }
    }
    kept
}
