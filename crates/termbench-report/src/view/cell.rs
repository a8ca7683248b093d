//! One cell of a table of times.

use termbench_runner::judge::is_best;
use termbench_runner::record::{Measurement, Status};

use crate::units::TimeUnit;

/// The paper draws a box around the best times.
pub(crate) fn boxed(figure: String, is_best: bool) -> String {
    if is_best { format!("[{figure}]") } else { format!("{figure} ") }
}

pub(crate) fn time(cell: &Measurement, row: &[Measurement], unit: TimeUnit) -> String {
    match (cell.median_ns, cell.status) {
        (Some(ns), Status::Ok) => boxed(unit.show_for(ns, cell), is_best(cell, row)),
        (_, Status::Wrong) => "WRONG".into(),
        (_, Status::Unsupported) => "n/a ".into(),
        (_, Status::Timeout) => "timeout".into(),
        (_, Status::OverBudget) => "over budget".into(),
        (None, Status::Ok) => "verified".into(),
        _ => "error".into(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_best_cell_and_its_ties_are_boxed() {
        let cell = |samples: [u64; 5]| Measurement {
            median_ns: Some(samples[2]),
            samples_ns: samples.into(),
            ..Measurement::default()
        };
        let row = [
            cell([1000; 5]),
            cell([1020; 5]),
            cell([1080; 5]),
            cell([800, 900, 1080, 1200, 1300]),
            cell([500, 600, 2000, 9000, 9000]),
            Measurement { status: Status::Wrong, ..Measurement::default() },
        ];
        let shown: Vec<_> = row.iter().map(|c| time(c, &row, TimeUnit::for_least(1000))).collect();
        assert_eq!(shown, ["[1.00]", "[1.02]", "1.08 ", "[1.08]", "2.00 ", "WRONG"]);
    }
}
