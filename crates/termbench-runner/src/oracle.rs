//! The answers that every cell of a row must give.

use termbench_index::IndexKind;
use termbench_term::Term;

use crate::op::{Op, Update};
use crate::paper;
use crate::records::Status;
use crate::retrieval::{Positions, build, counted_pass};
use crate::sampling::Fault;
use crate::updates::Updates;
use crate::watch::Watch;
use crate::workload::Workload;

/// All the answers of a pass, in two numbers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Totals {
    pub hits: u64,
    /// The sum of q * i mod 2^64, for the 1-based positions q of the query and i of the term.
    pub checksum: u64,
}

impl Totals {
    #[inline]
    pub fn count(&mut self, query: u64, term: u64) {
        self.hits += 1;
        self.checksum = self.checksum.wrapping_add(query.wrapping_mul(term));
    }

    pub fn plus(self, other: Self) -> Self {
        Self { hits: self.hits + other.hits, checksum: self.checksum.wrapping_add(other.checksum) }
    }

    pub fn must_be(self, expected: Self) -> Result<(), Fault> {
        if self == expected {
            return Ok(());
        }
        let message = format!(
            "wrong answer: {} hits with checksum {}, expected {} hits with checksum {}",
            self.hits, self.checksum, expected.hits, expected.checksum
        );
        Err(Fault { status: Status::Wrong, message })
    }
}

/// The most pairs of terms that verification tries one by one.
const MOST_PAIRS: usize = 16_000_000;
const FEWEST_SAMPLED_QUERIES: usize = 16;

/// The right totals for a row.
///
/// A row of the paper has reference answers, and a small row gets a linear scan. In a large one,
/// `fast` answers, once it has agreed with the scan on a sample. If it has not, the scan does it all.
pub fn expected(workload: &Workload, op: Op, watch: Watch) -> Result<Totals, Fault> {
    let (terms, queries) = (&workload.set.terms, workload.queries.terms.len());
    let (linear, fast): (IndexKind, IndexKind) = ("linear".parse()?, "fast".parse()?);
    match op {
        Op::Retrieve(operation) => {
            if let Some(totals) = paper::reference_answers(workload, operation) {
                return Ok(totals);
            }
            let pass = |index: &Positions, step: usize| {
                let numbers: Vec<usize> = (0..queries).step_by(step).collect();
                Ok::<_, Fault>(counted_pass(index, workload, operation, numbers, watch)?.0)
            };
            let step = queries.div_ceil((MOST_PAIRS / terms.len()).max(FEWEST_SAMPLED_QUERIES));
            let scan = build(linear, &[operation], terms, watch)?;
            if step == 1 {
                return pass(&scan, 1);
            }
            let index = build(fast, &[operation], terms, watch)?;
            pass(if pass(&index, step)? == pass(&scan, step)? { &index } else { &scan }, 1)
        }
        Op::Update(Update::Subsume) => {
            let pass = |kind: IndexKind, terms: &[Term]| {
                Updates::new(kind, Update::Subsume, terms).totals(watch)
            };
            let sample = &terms[..terms.len().min(MOST_PAIRS.isqrt())];
            let trusted =
                sample.len() < terms.len() && pass(fast, sample)? == pass(linear, sample)?;
            pass(if trusted { fast } else { linear }, terms)
        }
        // Each term is inserted or deleted once, with its own position as its value.
        Op::Update(_) => {
            let mut totals = Totals::default();
            (1..=terms.len() as u64).for_each(|position| totals.count(position, position));
            Ok(totals)
        }
    }
}
