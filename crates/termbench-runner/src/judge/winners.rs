//! Which index is best: in one row, and over the rows of an operation.

use super::estimate::{MARGIN, Ratio, geometric_mean};
use crate::distinct::distinct;
use crate::record::{Measurement, cell_of};

/// The cell of a row with the least median time.
pub fn fastest(row: &[Measurement]) -> Option<&Measurement> {
    row.iter().filter(|cell| cell.median_ns.is_some()).min_by_key(|cell| cell.median_ns)
}

/// The cells of a row from the fastest, and then those with no time.
pub fn by_time(row: &[Measurement]) -> Vec<&Measurement> {
    let mut cells: Vec<&Measurement> = row.iter().collect();
    cells.sort_by_key(|cell| cell.median_ns.unwrap_or(u64::MAX));
    cells
}

/// Whether a cell is its row's fastest, or cannot be told from it.
pub fn is_best(cell: &Measurement, row: &[Measurement]) -> bool {
    const FEWEST_FOR_AN_INTERVAL: usize = 5;
    // A noisy cell has a wide interval, which must not make it a winner.
    const WIDEST_TIE: f64 = 1.1;
    let Some(best) = fastest(row) else { return false };
    let (Some(time), Some(best_time)) = (cell.median_ns, best.median_ns) else { return false };
    let behind = time as f64 / best_time as f64;
    behind <= MARGIN
        || (behind <= WIDEST_TIE
            && cell.samples_ns.len() >= FEWEST_FOR_AN_INTERVAL
            && !Ratio::paired(&cell.samples_ns, &best.samples_ns).is_above(1.0))
}

/// An index's figures over several rows, as geometric means.
#[derive(Clone, Debug, PartialEq)]
pub struct Standing {
    /// The index.
    pub index: String,
    /// Its time for a pass.
    pub ns: f64,
    /// Its memory, if that is known.
    pub bytes: Option<f64>,
    /// Whether it is best, or ties with the best, in every row.
    pub is_always_best: bool,
}

/// The indexes that were timed in every one of the rows, fastest first.
pub fn standings(rows: &[&[Measurement]]) -> Vec<Standing> {
    let standing = |index: &String| {
        let cells: Vec<&Measurement> =
            rows.iter().map(|row| cell_of(row, index)).collect::<Option<_>>()?;
        let mean = |figure: fn(&Measurement) -> Option<u64>| {
            let figures = cells.iter().map(|cell| Some(figure(cell)? as f64));
            Some(geometric_mean(&figures.collect::<Option<Vec<f64>>>()?))
        };
        Some(Standing {
            index: index.clone(),
            ns: mean(|cell| cell.median_ns)?,
            bytes: mean(|cell| cell.index_bytes),
            is_always_best: cells.iter().zip(rows).all(|(cell, row)| is_best(cell, row)),
        })
    };
    let indexes = distinct(rows.iter().copied().flatten().map(|cell| &cell.index));
    let mut ranked: Vec<Standing> = indexes.into_iter().filter_map(standing).collect();
    ranked.sort_by(|a, b| a.ns.total_cmp(&b.ns));
    ranked
}
