//! The points of a sweep at which indexes change places.

use serde::Serialize;

use super::estimate::Ratio;
use crate::distinct::distinct;
use crate::record::{Measurement, Run, cell_of};

/// Where one index overtakes another.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct BreakEven {
    /// The operation.
    pub op: String,
    /// What varies.
    pub parameter: String,
    /// The index that is faster below the point.
    pub faster_below: String,
    /// The index that is faster above it.
    pub faster_above: String,
    /// The point, interpolated.
    pub at: f64,
    /// The measured values on either side, at which the lead was clear.
    pub between: [f64; 2],
}

/// Whether a sweep's values are on a logarithmic scale. Sizes are, unless one is 0; chances are not.
pub fn goes_by_factors(rows: &[&[Measurement]]) -> bool {
    rows.iter().all(|row| !row[0].parameter.starts_with("var-") && row[0].value > Some(0.0))
}

/// The break-even points of every sweep in a run. A lead that is within the noise does not count.
pub fn break_evens(run: &Run) -> Vec<BreakEven> {
    let mut found = Vec::new();
    let swept = run.measurements.iter().filter(|cell| cell.value.is_some());
    for (op, parameter) in distinct(swept.map(|cell| (&cell.op, &cell.parameter))) {
        let mut rows: Vec<&[Measurement]> =
            run.rows().filter(|row| (&row[0].op, &row[0].parameter) == (op, parameter)).collect();
        rows.sort_by(|a, b| a[0].value.unwrap_or(0.0).total_cmp(&b[0].value.unwrap_or(0.0)));
        let by_factors = goes_by_factors(&rows);
        let indexes = distinct(rows.iter().copied().flatten().map(|cell| &cell.index));
        for (first, second) in indexes
            .iter()
            .enumerate()
            .flat_map(|(n, a)| indexes[n + 1..].iter().map(move |b| (*a, *b)))
        {
            let leads: Vec<(f64, f64)> =
                rows.iter().filter_map(|row| clear_lead(row, first, second)).collect();
            for (&(below, lead_below), &(above, lead_above)) in
                leads.iter().zip(leads.iter().skip(1))
            {
                if (lead_below < 0.0) != (lead_above < 0.0) {
                    let share = lead_below / (lead_below - lead_above);
                    let at = if by_factors {
                        below * (above / below).powf(share)
                    } else {
                        below + share * (above - below)
                    };
                    let (faster_below, faster_above) =
                        if lead_below < 0.0 { (first, second) } else { (second, first) };
                    let [op, parameter, faster_below, faster_above] =
                        [op, parameter, faster_below, faster_above].map(String::clone);
                    found.push(BreakEven {
                        op,
                        parameter,
                        faster_below,
                        faster_above,
                        at,
                        between: [below, above],
                    });
                }
            }
        }
    }
    found
}

/// A row's value, and the logarithm of the first index's time over the second's, if that is clear.
fn clear_lead(row: &[Measurement], first: &str, second: &str) -> Option<(f64, f64)> {
    let ratio = Ratio::of_cells(cell_of(row, first)?, cell_of(row, second)?)?;
    (ratio.is_above(1.0) || ratio.is_below(1.0)).then_some((row[0].value?, ratio.value.ln()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_crossing_is_interpolated_and_a_wobble_is_not_one() {
        let mut cells = Vec::new();
        for (value, times) in [(10.0, [100, 400, 401]), (1000.0, [1600, 400, 399])] {
            cells.extend(["a", "b", "c"].into_iter().zip(times).map(|(index, time)| {
                let (set, index, parameter) = (format!("{value}"), index.into(), "count".into());
                Measurement::summarized(Measurement {
                    set,
                    index,
                    parameter,
                    value: Some(value),
                    samples_ns: vec![time; 5],
                    ..Measurement::default()
                })
            }));
        }
        let found = break_evens(&Run::here(cells));
        let found: Vec<_> =
            found.iter().map(|b| (&*b.faster_below, &*b.faster_above, b.at.round())).collect();
        assert_eq!(found, [("a", "b", 100.0), ("a", "c", 100.0)]);
    }
}
