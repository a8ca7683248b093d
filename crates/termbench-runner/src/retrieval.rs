//! A built-in index answering queries, as the subject of a cell.

use std::ops::{ControlFlow, Range};
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, Instant};

use rayon::ThreadPool;
use rayon::prelude::*;
use termbench_index::{Answer, Counters, Index, IndexError, IndexKind, Operation, Scratch};
use termbench_term::Term;

use crate::oracle::Totals;
use crate::records::Measurement;
use crate::sampling::{Fault, Subject};
use crate::workload::Workload;

/// An index whose values are the 1-based positions of its terms.
pub type Positions = Index<u32>;

pub fn build(
    kind: IndexKind,
    operations: &[Operation],
    terms: &[Term],
) -> Result<Positions, IndexError> {
    let mut index = Index::of_kind(kind, operations)?;
    for (position, term) in (1..).zip(terms) {
        index.insert(term, position)?;
    }
    Ok(index)
}

#[inline]
fn count_into(totals: &mut Totals, query: usize) -> impl FnMut(Answer<'_, u32>) -> ControlFlow<()> {
    move |answer| {
        totals.count(query as u64 + 1, u64::from(*answer.value()));
        ControlFlow::Continue(())
    }
}

/// An untimed pass on all cores, with the counters on.
pub fn counted_pass(
    index: &Positions,
    workload: &Workload,
    operation: Operation,
) -> Result<(Totals, Counters), IndexError> {
    let one_query = |scratch: &mut Scratch, number: usize| {
        let (mut totals, mut counters) = (Totals::default(), Counters::default());
        let found = count_into(&mut totals, number);
        let _ = index.retrieve_counted(
            operation,
            workload.query(number),
            scratch,
            &mut counters,
            found,
        )?;
        Ok((totals, counters))
    };
    let queries = (0..workload.queries.terms.len()).into_par_iter();
    queries.map_init(Scratch::default, one_query).try_reduce(Default::default, |mut sum, part| {
        sum.1 += part.1;
        Ok((sum.0.plus(part.0), sum.1))
    })
}

/// Keeps one thread's working memory off the cache lines of the next.
#[derive(Default)]
#[repr(align(128))]
struct ThreadScratch(Mutex<Scratch>);

pub struct Retrieval<'a> {
    kind: IndexKind,
    workload: &'a Workload,
    operation: Operation,
    expected: Totals,
    /// With `None`, passes run on the calling thread.
    pool: Option<&'a ThreadPool>,
    index: Option<Positions>,
    scratches: Vec<ThreadScratch>,
}

impl<'a> Retrieval<'a> {
    pub fn new(
        kind: IndexKind,
        workload: &'a Workload,
        operation: Operation,
        expected: Totals,
        pool: Option<&'a ThreadPool>,
    ) -> Self {
        let threads = pool.map_or(1, ThreadPool::current_num_threads);
        let scratches = (0..threads).map(|_| ThreadScratch::default()).collect();
        Self { kind, workload, operation, expected, pool, index: None, scratches }
    }

    fn answer(
        &self,
        thread: usize,
        batches: impl Iterator<Item = Range<usize>>,
    ) -> Result<Totals, Fault> {
        let index = self.index.as_ref().ok_or_else(|| Fault::failed("the index was not built"))?;
        let scratch = &mut *self.scratches[thread].0.lock().map_err(Fault::failed)?;
        let mut totals = Totals::default();
        for batch in batches {
            for number in batch {
                let (query, found) = (self.workload.query(number), count_into(&mut totals, number));
                let _ =
                    index.retrieve(self.operation, query, scratch, found).map_err(Fault::failed)?;
            }
        }
        Ok(totals)
    }

    fn pass(&self) -> Result<(), Fault> {
        let queries = self.workload.queries.terms.len();
        let Some(pool) = self.pool else {
            return self.answer(0, std::iter::once(0..queries))?.must_be(self.expected);
        };
        // Threads take batches as they finish, because queries differ greatly in cost.
        let batch = queries.div_ceil(16 * pool.current_num_threads());
        let next = AtomicUsize::new(0);
        let take = || {
            let start = next.fetch_add(batch, Ordering::Relaxed);
            (start < queries).then(|| start..queries.min(start + batch))
        };
        let parts = pool.broadcast(|thread| self.answer(thread.index(), std::iter::from_fn(take)));
        let sum = parts.into_iter().try_fold(Totals::default(), |sum, part| Ok(sum.plus(part?)));
        sum?.must_be(self.expected)
    }
}

impl Subject for Retrieval<'_> {
    fn prepare(&mut self, cell: &mut Measurement) -> Result<Duration, Fault> {
        let start = Instant::now();
        let index =
            build(self.kind, &[self.operation], &self.workload.set.terms).map_err(Fault::failed)?;
        cell.build_ns = Some(start.elapsed().as_nanos() as u64);
        cell.index_bytes = Some(index.heap_bytes() as u64);
        let (totals, counters) =
            counted_pass(&index, self.workload, self.operation).map_err(Fault::failed)?;
        cell.record_counts(totals, Some(counters));
        self.index = Some(index);
        totals.must_be(self.expected)?;
        self.time(1, false)
    }

    fn time(&mut self, passes: u32, warm_up: bool) -> Result<Duration, Fault> {
        if warm_up {
            self.pass()?;
        }
        let start = Instant::now();
        (0..passes).try_for_each(|_| self.pass())?;
        Ok(start.elapsed())
    }
}

impl Measurement {
    pub(crate) fn record_counts(&mut self, totals: Totals, counters: Option<Counters>) {
        (self.hits, self.checksum) = (Some(totals.hits), Some(totals.checksum));
        self.candidates = counters.map(|counters| counters.candidates);
        self.nodes_visited = counters.map(|counters| counters.nodes_visited);
        self.bindings = counters.map(|counters| counters.bindings);
    }
}
