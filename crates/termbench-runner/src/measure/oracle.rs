//! The answers that every cell of a row must give.

use termbench_index::IndexKind;
use termbench_term::Term;

use super::fault::Fault;
use super::retrieval::{Positions, build_index, counted_pass};
use super::updates::Updates;
use super::watch::Watch;
use crate::plan::{Op, Update};
use crate::record::Totals;
use crate::workload::{Workload, paper};

/// The most pairs of terms that verification tries one by one.
const MOST_PAIRS: usize = 16_000_000;
const FEWEST_SAMPLED_QUERIES: usize = 16;

/// The right totals for a row.
///
/// A row of the paper has reference answers, and a small row gets a linear scan. In a large one,
/// `fast` answers, once it has agreed with the scan on a sample. If it has not, the scan does it all.
pub(crate) fn expected(workload: &Workload, op: Op, watch: Watch) -> Result<Totals, Fault> {
    let (terms, queries) = (&workload.set.terms, workload.queries.terms.len());
    let (linear, fast): (IndexKind, IndexKind) = ("linear".parse()?, "fast".parse()?);
    match op {
        Op::Retrieve(operation) => {
            if let Some(totals) = paper::reference_answers(workload, &op.to_string()) {
                return Ok(totals);
            }
            let pass = |index: &Positions, step: usize| {
                let numbers: Vec<usize> = (0..queries).step_by(step).collect();
                Ok::<_, Fault>(counted_pass(index, workload, operation, numbers, watch)?.0)
            };
            let step = queries.div_ceil((MOST_PAIRS / terms.len()).max(FEWEST_SAMPLED_QUERIES));
            let scan = build_index(linear, &[operation], terms, watch)?;
            if step == 1 {
                return pass(&scan, 1);
            }
            let index = build_index(fast, &[operation], terms, watch)?;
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
