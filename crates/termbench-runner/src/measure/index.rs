//! One of our own indexes as the subject of a cell: built, counted, and verified on every pass.

use std::rc::Rc;
use std::time::{Duration, Instant};

use rayon::ThreadPool;
use termbench_index::IndexKind;

use super::fault::Fault;
use super::key::Key;
use super::replay::Replay;
use super::retrieval::Retrieval;
use super::subject::{Passes, Subject};
use super::updates::Updates;
use super::watch::{Watch, patience_for_checks};
use crate::plan::{Op, Row};
use crate::record::{Measurement, Status};

pub(crate) fn ready_index<'a>(
    row: &'a Row,
    kind: IndexKind,
    pool: Option<&'a ThreadPool>,
    watch: Watch,
) -> Result<Box<dyn Passes + 'a>, Fault> {
    Ok(match row.op {
        Op::Retrieve(operation) => {
            Box::new(Retrieval::new(kind, &row.workload, operation, pool, watch)?)
        }
        Op::Update(update) => Box::new(Updates::new(kind, update, &row.workload.set.terms)),
        Op::Replay => {
            Box::new(Replay { kind, trace: row.workload.trace().map_err(Fault::failed)? })
        }
    })
}

pub(crate) struct IndexRuns<'a> {
    pub row: &'a Row,
    pub kind: IndexKind,
    pub pool: Option<&'a ThreadPool>,
    pub timeout: Option<Duration>,
    pub key: Rc<Key<'a>>,
    /// `None` until the cell is prepared.
    pub passes: Option<Box<dyn Passes + 'a>>,
    /// How long the counted pass took.
    pub counted_pass: Duration,
    /// Only in a race, which also wants the cost of updates.
    pub deadline: Option<Instant>,
}

impl<'a> IndexRuns<'a> {
    pub fn new(row: &'a Row, kind: IndexKind, timeout: Option<Duration>, key: Rc<Key<'a>>) -> Self {
        Self {
            row,
            kind,
            pool: None,
            timeout,
            key,
            passes: None,
            counted_pass: Duration::ZERO,
            deadline: None,
        }
    }

    fn watch(&self, timeout: Option<Duration>) -> Watch {
        Watch::start(timeout).until(self.deadline)
    }
}

impl Subject for IndexRuns<'_> {
    fn prepare(&mut self, cell: &mut Measurement) -> Result<(), Fault> {
        let mut passes = ready_index(self.row, self.kind, self.pool, self.watch(self.timeout))?;
        let start = Instant::now();
        let totals = passes.count(cell, self.watch(self.timeout))?;
        self.counted_pass = start.elapsed();
        cell.record_totals(totals);
        // The probe comes first, because it can say which answer is wrong.
        passes.probe(&self.key, self.watch(self.timeout.map(patience_for_checks)))?;
        self.passes = Some(passes);
        totals.must_be(self.key.totals)
    }

    fn is_on_this_thread(&self) -> bool {
        self.pool.is_none() || !matches!(self.row.op, Op::Retrieve(_))
    }

    fn warm_up(&mut self) -> Result<Duration, Fault> {
        // Each replay builds its own index, so the counted one has warmed all that can be.
        const LONG: Duration = Duration::from_millis(100);
        match self.row.op {
            Op::Replay if self.counted_pass > LONG => Ok(self.counted_pass),
            _ => self.time(1, false),
        }
    }

    fn conclude(&mut self, cell: &mut Measurement) -> Result<(), Fault> {
        let watch = self.watch(self.timeout);
        let Some(passes) = &mut self.passes else { return Ok(()) };
        // A late cell keeps its samples, and goes without the rest.
        if self.deadline.is_some() {
            match watch.check().and_then(|()| passes.time_updates(cell, watch)) {
                Err(Fault { status: Status::Timeout, .. }) => return Ok(()),
                outcome => outcome?,
            }
        }
        passes.profile(cell, self.key.totals)
    }

    fn time(&mut self, count: u32, warm_up: bool) -> Result<Duration, Fault> {
        self.watch(None).check()?;
        let passes =
            self.passes.as_mut().ok_or_else(|| Fault::failed("the index was not built"))?;
        let mut pass = || {
            let (time, totals) = passes.time_slice(0, 1)?;
            totals.must_be(self.key.totals).map(|()| time)
        };
        if warm_up {
            pass()?;
        }
        (0..count).map(|_| pass()).sum()
    }
}
