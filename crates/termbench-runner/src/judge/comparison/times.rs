//! Comparing the times of two runs that were taken apart.
//!
//! The spread of a run's samples says nothing of how the machine differed between the runs. So each
//! ratio is divided by that of the row's yardstick, and its interval has three parts: the spread of
//! the samples, the doubt about that correction, and the scatter between the runs.

use super::change::{Change, Comparison, FAMILY_ALPHA};
use super::matched::Matched;
use crate::Error;
use crate::distinct::distinct;
use crate::judge::estimate::{Estimate, MAD_TO_SIGMA};
use crate::record::{Measurement, Run, median};

/// The yardstick feels a change in the machine much as an index does, but not exactly.
const DOUBTFUL_SHARE_OF_DRIFT: f64 = 0.5;
/// No two processes agree more closely than this, whatever their samples say.
const LEAST_SCATTER: f64 = 0.01;
/// An index's typical change is known only from this many rows on.
const FEWEST_ROWS: usize = 3;

/// Judges each cell by its median time.
pub fn by_times(old: &Run, new: &Run, threshold: f64) -> Result<Comparison, Error> {
    let mut matched =
        Matched::new(old, new, |[old, new]| match old.median_ns.and(new.median_ns) {
            None => Some("no times"),
            Some(_) => (old.threads != new.threads).then_some("the numbers of threads differ"),
        })?;
    let pairs = &matched.pairs;
    let times = |pair: [&Measurement; 2]| pair.map(|cell| cell.median_ns.unwrap_or(1));
    let log_ratio = |[old, new]: [u64; 2]| (new.max(1) as f64 / old.max(1) as f64).ln();
    let drift =
        |[old, new]: [&Measurement; 2]| Some(log_ratio([old.yardstick_ns?, new.yardstick_ns?]));
    let corrected = |pair: [&Measurement; 2]| log_ratio(times(pair)) - drift(pair).unwrap_or(0.0);

    // A real change tends to follow an index through its rows. What is left over is noise.
    let mut residuals: Vec<f64> = Vec::new();
    for column in distinct(pairs.iter().map(|[cell, _]| (&cell.op, &cell.index))) {
        let of_column = pairs.iter().filter(|[cell, _]| (&cell.op, &cell.index) == column);
        let ratios: Vec<f64> = of_column.map(|&pair| corrected(pair)).collect();
        let typical = median(&ratios);
        residuals.extend(
            ratios
                .iter()
                .filter(|_| ratios.len() >= FEWEST_ROWS)
                .map(|ratio| (ratio - typical).abs()),
        );
    }
    let scatter = LEAST_SCATTER.max(MAD_TO_SIGMA * median(&residuals));

    let judge = |&pair: &[&Measurement; 2]| {
        let [before, after] = pair.map(Estimate::of_cell);
        let between = Estimate { value: 0.0, error: scatter, freedom: f64::INFINITY };
        let estimate = Estimate::with_errors_of(corrected(pair), &[before, after, between]);
        let doubt = DOUBTFUL_SHARE_OF_DRIFT * drift(pair).unwrap_or(0.0).abs();
        let mut ratio = estimate.ratio(FAMILY_ALPHA / pairs.len() as f64).widened(doubt);
        // When most of a cell's samples are disturbed, its median is wrong and its spread small.
        // Its fastest sample shows that, so the interval must allow for what those say.
        if let [Some(old), Some(new)] = pair.map(|cell| cell.min_ns) {
            let fastest = (log_ratio([old, new]) - drift(pair).unwrap_or(0.0)).exp();
            (ratio.low, ratio.high) = (ratio.low.min(fastest), ratio.high.max(fastest));
        }
        Change::judged(pair[1], "median_ns", times(pair), ratio, threshold)
    };
    let changes = pairs.iter().map(judge).collect();
    let drifts: Vec<f64> = pairs.iter().filter_map(|&pair| drift(pair)).collect();
    let method = match drifts.as_slice() {
        [] => "Times of saved runs, new over old. They have no yardstick, so drift is not allowed for.".into(),
        _ => format!(
            "Times of saved runs, new over old, less the machine's own change (typically {:+.1}%).",
            100.0 * median(&drifts).exp_m1()
        ),
    };
    let moves =
        pairs.iter().map(|[old, new]| (&old.machine, &new.machine)).filter(|(old, new)| old != new);
    let moves = distinct(moves)
        .into_iter()
        .map(|(old, new)| format!("the machines differ: `{old}` before, `{new}` now"));
    matched.warnings.extend(moves.collect::<Vec<String>>());
    matched.warn_of_profiles(old, new);
    Ok(matched.conclude(changes, method, threshold))
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};
    use rand_chacha::ChaCha8Rng;

    use super::*;
    use crate::judge::comparison::change::CellVerdict;

    /// Eight rows of seven indexes. Each row has its own machine speed, each cell its own luck in
    /// this process, and one sample in ten is disturbed.
    fn run(rng: &mut ChaCha8Rng, machine: f64, cost: impl Fn(usize) -> f64) -> Run {
        let mut cells = Vec::new();
        for row in 0..8 {
            let speed = machine * rng.random_range(0.97..1.03);
            for index in 0..7 {
                let time = 1e6 * speed * cost(index) * rng.random_range(0.985..1.015);
                let mut noise =
                    || rng.random_range(0.98..1.02) * if rng.random_bool(0.1) { 1.8 } else { 1.0 };
                cells.push(Measurement::summarized(Measurement {
                    set: format!("set{row}"),
                    index: format!("index{index}"),
                    yardstick_ns: Some((1e6 * speed) as u64),
                    samples_ns: (0..10).map(|_| (time * noise()) as u64).collect(),
                    ..Measurement::default()
                }));
            }
        }
        Run::here(cells)
    }

    /// Over 100 comparisons: for each, the indexes called slower, and the share called the same.
    fn trials(machine: f64, cost: fn(usize) -> f64) -> Vec<(Vec<String>, f64)> {
        let rng = &mut ChaCha8Rng::seed_from_u64(4);
        let trial = |_| {
            let changes =
                by_times(&run(rng, 1.0, |_| 1.0), &run(rng, machine, cost), 0.1).unwrap().changes;
            let with = |verdict| changes.iter().filter(move |change| change.verdict == verdict);
            let mut slower = distinct(with(CellVerdict::Slower).map(|change| change.index.clone()));
            slower.sort();
            (slower, with(CellVerdict::Same).count() as f64 / 56.0)
        };
        (0..100).map(trial).collect()
    }

    #[test]
    fn equal_code_is_the_same_and_drift_raises_no_alarm() {
        let steady = trials(1.0, |_| 1.0);
        assert!(steady.iter().map(|(_, same)| same).sum::<f64>() > 75.0);
        assert!(steady.iter().chain(&trials(1.6, |_| 1.0)).all(|(slower, _)| slower.is_empty()));
    }

    #[test]
    fn a_slow_index_is_blamed_alone() {
        let outcomes = trials(1.0, |index| if index == 3 { 1.2 } else { 1.0 });
        assert!(outcomes.iter().filter(|(slower, _)| slower == &["index3"]).count() >= 95);
    }

    #[test]
    fn a_slowdown_of_every_index_is_not_taken_for_drift() {
        assert!(trials(1.0, |_| 1.25).iter().all(|(slower, _)| slower.len() == 7));
        assert!(trials(0.8, |_| 1.5).iter().all(|(slower, _)| slower.len() == 7));
    }
}
