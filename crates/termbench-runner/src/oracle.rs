//! The answers that every cell of a row must give.

use crate::op::Op;
use crate::watch::Watch;

use crate::records::Status;
use crate::retrieval;
use crate::sampling::Fault;
use crate::workload::Workload;
use crate::{Error, paper};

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

/// The reference answers for a row of the paper, and otherwise those of a linear scan.
pub fn expected(workload: &Workload, op: Op) -> Result<Totals, Error> {
    let Op::Retrieve(operation) = op;
    if let Some(totals) = paper::reference_answers(workload, operation) {
        return Ok(totals);
    }
    let linear =
        retrieval::build("linear".parse()?, &[operation], &workload.set.terms, Watch::default())?;
    Ok(retrieval::counted_pass(
        &linear,
        workload,
        operation,
        0..workload.queries.terms.len(),
        Watch::default(),
    )?
    .0)
}
