//! Sweeps: rows that differ in one parameter, and the points at which indexes change places.

use std::path::Path;

use serde::{Deserialize, Serialize};

use crate::Error;
use crate::generate::Recipe;
use crate::op::Op;
use crate::plan::{RowSpec, distinct, indexes_or_default};
use crate::records::{Measurement, Run, cell_of};
use crate::sets::{Queries, Source};
use crate::stats::Ratio;

/// Every point asks this many queries, the first terms of its set, so that only one thing varies.
const QUERIES: usize = 500;

/// The parameters, each with the values that it takes by default.
pub const PARAMETERS: [(&str, &[f64]); 7] = [
    ("count", &[100.0, 300.0, 1000.0, 3000.0, 10000.0]),
    ("size", &[4.0, 8.0, 16.0, 32.0, 64.0]),
    ("depth", &[1.0, 2.0, 3.0, 5.0, 8.0]),
    ("symbols", &[2.0, 4.0, 8.0, 32.0, 128.0]),
    ("arity", &[1.0, 2.0, 3.0, 5.0, 8.0]),
    ("var-frequency", &[0.0, 0.2, 0.4, 0.6, 0.8, 1.0]),
    ("var-repetition", &[0.0, 0.25, 0.5, 0.75, 1.0]),
];

/// One sweep, from the command line or a suite.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Sweep {
    /// One of [`PARAMETERS`].
    pub vary: String,
    /// Its values. None stands for its defaults.
    pub values: Vec<f64>,
    /// A real set, of which `count` takes growing prefixes.
    pub set: Option<String>,
    /// Otherwise, the shape of the generated sets.
    pub generate: Recipe,
    /// None stands for the four retrievals.
    pub ops: Vec<Op>,
    /// Left out, the usual columns of each operation.
    pub indexes: Option<Vec<String>>,
}

impl Sweep {
    pub(crate) fn rows(
        &self,
        folder: &Path,
        size_of: impl Fn(&Source) -> Result<usize, Error>,
    ) -> Result<Vec<RowSpec>, Error> {
        let Some(&(vary, defaults)) = PARAMETERS.iter().find(|(name, _)| *name == self.vary) else {
            let names = PARAMETERS.map(|(name, _)| name).join(", ");
            return Err(Error::Invalid(format!(
                "cannot vary `{}`; the parameters are {names}",
                self.vary
            )));
        };
        let real = self.set.as_deref().map(|name| Source::one_named(name, folder)).transpose()?;
        let real = real.map(|set| Ok::<_, Error>((size_of(&set)?, set))).transpose()?;
        let mut values = match (&real, self.values.is_empty()) {
            (_, false) => self.values.clone(),
            (None, true) => defaults.into(),
            (Some((size, _)), true) => {
                [16, 8, 4, 2, 1].map(|part| size.div_ceil(part) as f64).into()
            }
        };
        values.sort_by(f64::total_cmp);
        let mut points = Vec::new();
        for value in distinct(values) {
            points.push((value, self.sources(vary, value, real.as_ref())?));
        }
        let mut rows = Vec::new();
        for op in if self.ops.is_empty() { Op::retrievals() } else { self.ops.clone() } {
            let indexes = indexes_or_default(self.indexes.as_deref(), op)?;
            rows.extend(points.iter().cloned().map(|(value, [set, queries])| RowSpec {
                set,
                queries: Queries::Set(queries),
                op,
                indexes: indexes.clone(),
                point: Some((vary, value)),
            }));
        }
        Ok(rows)
    }

    /// The indexed set and the queries of one point.
    fn sources(
        &self,
        vary: &str,
        value: f64,
        real: Option<&(usize, Source)>,
    ) -> Result<[Source; 2], Error> {
        let whole = || match value.fract() == 0.0 && value >= 0.0 {
            true => Ok(value as usize),
            false => Err(Error::Invalid(format!("{vary} must be a whole number, not {value}"))),
        };
        if let Some((size, set)) = real {
            if vary != "count" || !(1..=*size).contains(&whole()?) {
                return Err(Error::Invalid(format!(
                    "of a real set only the count can vary, from 1 to its {size} terms"
                )));
            }
            return Ok([whole()?, QUERIES.min(*size)]
                .map(|count| Source::Prefix(Box::new(set.clone()), count)));
        }
        let mut recipe = self.generate;
        match vary {
            "count" => recipe.count = whole()?,
            "size" => recipe.size = whole()?,
            "depth" => recipe.depth = whole()?,
            "symbols" => recipe.symbols = whole()?,
            "arity" => recipe.arity = whole()?,
            "var-frequency" => recipe.var_frequency = value,
            _ => recipe.var_repetition = value,
        }
        let queries =
            Source::Generated(format!("first {QUERIES}"), Recipe { count: QUERIES, ..recipe });
        Ok([Source::Generated(format!("{vary}={value}"), recipe), queries])
    }
}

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

/// The break-even points of every sweep in a run. A lead that is within the noise does not count.
pub fn break_evens(run: &Run) -> Vec<BreakEven> {
    let mut found = Vec::new();
    let swept = run.measurements.iter().filter(|cell| cell.value.is_some());
    for (op, parameter) in distinct(swept.map(|cell| (&cell.op, &cell.parameter))) {
        let mut rows: Vec<&[Measurement]> =
            run.rows().filter(|row| (&row[0].op, &row[0].parameter) == (op, parameter)).collect();
        rows.sort_by(|a, b| a[0].value.unwrap_or(0.0).total_cmp(&b[0].value.unwrap_or(0.0)));
        let indexes = distinct(rows.iter().copied().flatten().map(|cell| &cell.index));
        for (first, second) in indexes
            .iter()
            .enumerate()
            .flat_map(|(n, a)| indexes[n + 1..].iter().map(move |b| (*a, *b)))
        {
            let leads: Vec<(f64, f64)> =
                rows.iter().filter_map(|row| clear_lead(row, first, second)).collect();
            for &[(below, lead_below), (above, lead_above)] in leads.array_windows() {
                if (lead_below < 0.0) != (lead_above < 0.0) {
                    let share = lead_below / (lead_below - lead_above);
                    // Sizes are swept by factors, and chances by steps.
                    let by_factors = below > 0.0 && !parameter.starts_with("var-");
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
    use crate::sampling::summarize;

    #[test]
    fn a_crossing_is_interpolated_and_a_wobble_is_not_one() {
        let mut cells = Vec::new();
        for (value, times) in [(10.0, [100, 400, 401]), (1000.0, [1600, 400, 399])] {
            cells.extend(["a", "b", "c"].into_iter().zip(times).map(|(index, time)| {
                let (set, index, parameter) = (format!("{value}"), index.into(), "count".into());
                summarize(Measurement {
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
