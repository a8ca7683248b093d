//! Which indexes go on from a heat of `advise`, and how they are placed in the end.

use super::winners::{by_time, fastest, is_best};
use crate::record::{EVENT_FIGURES, Measurement, Placing};

/// Rankings shift with size, so an index goes on unless it is this far behind the best classical one.
const HOPELESS: f64 = 5.0;

/// Whether an index is a published method, which a prover's author could write from its paper.
fn is_classical(cell: &Measurement) -> bool {
    !matches!(&*cell.index, "fast" | "path-table")
}

/// The indexes that are not hopeless, from the fastest.
pub(crate) fn survivors(heat: &[Measurement]) -> Vec<&Measurement> {
    let cells = by_time(heat);
    let bar = cells.iter().find(|cell| is_classical(cell)).and_then(|cell| cell.median_ns);
    let has_hope = |ns: u64| bar.is_none_or(|bar| ns as f64 <= HOPELESS * bar as f64);
    cells.into_iter().filter(|cell| cell.median_ns.is_some_and(has_hope)).collect()
}

/// Every index of the heats, each of which has its size, as it did in its last.
pub(crate) fn placings(heats: &[(usize, Vec<Measurement>)]) -> Vec<Placing> {
    let mut placings: Vec<Placing> = Vec::new();
    for (number, (size, heat)) in heats.iter().rev().enumerate() {
        let best = fastest(heat).and_then(|cell| cell.median_ns);
        let cells = by_time(heat);
        let best_classical = cells.iter().copied().find(|cell| is_classical(cell));
        for (rank, cell) in (1..).zip(cells) {
            let is_finalist = number == 0 && cell.median_ns.is_some();
            let for_one = |[count, ns]: [&str; 2]| {
                let count = cell.figures.get(count).filter(|&&count| count > 0)?;
                Some(*cell.figures.get(ns)? as f64 / *count as f64)
            };
            if placings.iter().all(|known| known.index != cell.index) {
                placings.push(Placing {
                    op: cell.op.clone(),
                    index: cell.index.clone(),
                    rank: is_finalist.then_some(rank),
                    is_best_classical: is_finalist
                        && best_classical.is_some_and(|best| best.index == cell.index),
                    ties_with_best: is_best(cell, heat),
                    size: *size,
                    n_queries: cell.n_queries,
                    ns: cell.median_ns.map(|ns| ns as f64 / cell.items() as f64),
                    ratio: cell.median_ns.zip(best).map(|(ns, best)| ns as f64 / best as f64),
                    index_bytes: cell.index_bytes.filter(|_| cell.median_ns.is_some()),
                    insert_ns: for_one(EVENT_FIGURES[0]),
                    delete_ns: for_one(EVENT_FIGURES[1]),
                    status: cell.status,
                    error: cell.error.clone(),
                });
            }
        }
    }
    placings
}

#[cfg(test)]
mod tests {
    use super::*;

    fn heat(times: &[(&str, Option<u64>)]) -> Vec<Measurement> {
        let cell = |&(index, median_ns): &(&str, Option<u64>)| Measurement {
            index: index.into(),
            median_ns,
            n_queries: 10,
            ..Measurement::default()
        };
        times.iter().map(cell).collect()
    }

    #[test]
    fn the_bar_is_set_by_the_best_classical_index_and_dropped_ones_keep_their_heat() {
        let first = heat(&[
            ("linear", Some(5100)),
            ("dt", Some(1000)),
            ("fast", Some(10)),
            ("path", Some(4900)),
            ("dt-1", None),
        ]);
        let names: Vec<_> = survivors(&first).iter().map(|cell| &*cell.index).collect();
        assert_eq!(names, ["fast", "dt", "path"]);

        let last = heat(&[("fast", Some(100)), ("dt", Some(900)), ("path", Some(300))]);
        let found = placings(&[(5, first), (50, last)]);
        let found: Vec<_> = found
            .iter()
            .map(|p| (&*p.index, p.rank, p.size, p.ratio, p.is_best_classical))
            .collect();
        assert_eq!(
            found,
            [
                ("fast", Some(1), 50, Some(1.0), false),
                ("path", Some(2), 50, Some(3.0), true),
                ("dt", Some(3), 50, Some(9.0), false),
                ("linear", None, 5, Some(510.0), false),
                ("dt-1", None, 5, None, false),
            ]
        );
    }
}
