//! The claims of Chapter 5 of the thesis on path indexing in Isabelle, judged on the suite `thesis`.
//!
//! The chapter is an outline with no figures. Its PITT is `path-table`, its DT is `dt`, and its PI,
//! a path index with no term table, is `path`.

use super::claim::{Check, Claim, SUBSTANTIAL};
use super::rounds::Rounds;
use crate::plan::thesis_rows;
use crate::record::{Measurement, Run, cell_of};

const PITT: &str = "path-table";

struct Curves<'a>(&'a Run);

impl Curves<'_> {
    /// One index's time over another's, for each point of a sweep, from the least value up.
    fn curve(&self, op: &str, parameter: &str, [slow, quick]: [&str; 2]) -> Vec<Option<Rounds>> {
        let ratio = |row: &[Measurement]| {
            let times = |index: &str| Rounds::of_times(cell_of(row, index)?);
            times(slow)?.over(times(quick))
        };
        self.0
            .rows()
            .filter(|row| row[0].op == op && row[0].parameter == parameter)
            .map(ratio)
            .collect()
    }

    fn on_average(&self, op: &str, pair: [&str; 2], bound: f64) -> Option<Check> {
        let mean = Rounds::geometric_mean(self.curve(op, "var-frequency", pair))?;
        Some(Check::new(format!("{} / {}, {op}", pair[0], pair[1]), mean.ratio(), bound, None))
    }

    /// How much `path-table` gains on `dt` from the first point of a sweep to the last.
    fn gain(&self, op: &str, parameter: &str) -> Option<Check> {
        let curve = self.curve(op, parameter, ["dt", PITT]);
        let gain = curve.last()?.clone()?.over(curve.first()?.clone())?;
        Some(Check::new(
            format!("dt / {PITT}, {op}, gain over {parameter}"),
            gain.ratio(),
            1.0,
            None,
        ))
    }
}

pub(super) fn thesis_claims(run: &Run) -> Vec<Claim> {
    // Other sweeps over the same parameters are not the experiment that these verdicts are about.
    let rows = thesis_rows();
    if rows.len() != run.rows().count()
        || rows
            .iter()
            .zip(run.rows())
            .any(|((set, op), row)| (set, op) != (&row[0].set, &row[0].op))
    {
        return Vec::new();
    }
    let judge = Curves(run);
    let about_equal = (100.0 / SUBSTANTIAL).round() / 100.0;
    let better = |source, statement, op: &str, pair, bound| {
        Claim::new(source, statement, [judge.on_average(op, pair, bound)])
    };
    let gains = |parameter: &str| ["gen", "inst", "unify"].map(|op| judge.gain(op, parameter));
    [
        better(
            "5.3.1",
            "The path index is a bit better for variants.",
            "variant",
            ["dt", PITT],
            1.0,
        ),
        better(
            "5.3.2",
            "It is significantly better for instances.",
            "inst",
            ["dt", PITT],
            SUBSTANTIAL,
        ),
        better(
            "5.3.3",
            "The tree is significantly better for generalizations.",
            "gen",
            [PITT, "dt"],
            SUBSTANTIAL,
        ),
        better(
            "5.3.4",
            "The path index is significantly better for unifiable terms.",
            "unify",
            ["dt", PITT],
            SUBSTANTIAL,
        ),
        Claim::new(
            "5.3.5",
            "The two are about equal at insertion.",
            [["dt", PITT], [PITT, "dt"]].map(|pair| judge.on_average("insert", pair, about_equal)),
        ),
        better(
            "5.3.5",
            "The path index is significantly better at deletion.",
            "delete",
            ["dt", PITT],
            SUBSTANTIAL,
        ),
        Claim::new("5.3.6, 5.5", "More variables favour the path index.", gains("var-frequency")),
        Claim::new(
            "5.3.7",
            "The path index scales better with the number of terms.",
            gains("count"),
        ),
        better(
            "5.4.1",
            "The term table makes insertion significantly faster.",
            "insert",
            ["path", PITT],
            SUBSTANTIAL,
        ),
        better(
            "5.4.2",
            "The term table makes deletion significantly faster.",
            "delete",
            ["path", PITT],
            SUBSTANTIAL,
        ),
    ]
    .into_iter()
    .flatten()
    .collect()
}
