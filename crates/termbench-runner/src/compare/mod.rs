//! Comparing two runs, or two builds, cell by cell.

mod builds;
mod counters;
mod editions;
mod lockstep;
mod saved;
pub mod worker;

use serde::Serialize;

pub use builds::Builds;
pub use counters::by_counters;
pub use lockstep::against;
pub use saved::by_times;

use crate::Error;
use crate::plan::distinct;
use crate::records::{Measurement, Run, Status};
use crate::stats::Ratio;

/// The change in time that counts, unless the user says otherwise.
pub const DEFAULT_THRESHOLD: f64 = 0.1;

/// The chance that any interval of a comparison misses the truth.
const FAMILY_ALPHA: f64 = 0.05;

/// What happened to a cell.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
pub enum Verdict {
    /// Its hits or checksum changed, or are wrong.
    #[serde(rename = "changed answers")]
    ChangedAnswers,
    /// It ran to the end before, and now does not.
    #[serde(rename = "failed")]
    Failed,
    /// The whole interval is beyond the threshold.
    #[serde(rename = "slower")]
    Slower,
    /// The whole interval is beyond the threshold, the other way.
    #[serde(rename = "faster")]
    Faster,
    /// The whole interval is within the threshold.
    #[serde(rename = "same")]
    Same,
    /// The interval straddles the threshold.
    #[default]
    #[serde(rename = "inconclusive")]
    Inconclusive,
    /// The two cells cannot be compared.
    #[serde(rename = "refused")]
    Refused,
    /// Only the new run has it.
    #[serde(rename = "added")]
    Added,
    /// Only the old run has it.
    #[serde(rename = "missing")]
    Missing,
}

impl Verdict {
    /// Whether it fails the gate.
    pub fn is_regression(self) -> bool {
        matches!(self, Self::ChangedAnswers | Self::Failed | Self::Slower)
    }

    fn of(ratio: Ratio, threshold: f64) -> Self {
        let (least, most) = (1.0 / (1.0 + threshold), 1.0 + threshold);
        if ratio.low > most {
            Self::Slower
        } else if ratio.high < least {
            Self::Faster
        } else if ratio.low >= least && ratio.high <= most {
            Self::Same
        } else {
            Self::Inconclusive
        }
    }
}

impl std::fmt::Display for Verdict {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.serialize(f)
    }
}

/// One figure of one cell, before and after.
#[derive(Clone, Debug, Default, Serialize)]
#[allow(missing_docs, reason = "docs/formats.md defines each column")]
pub struct Change {
    pub set: String,
    pub queries: String,
    pub op: String,
    pub index: String,
    pub metric: &'static str,
    pub old: Option<u64>,
    pub new: Option<u64>,
    pub ratio: Option<f64>,
    pub low: Option<f64>,
    pub high: Option<f64>,
    pub verdict: Verdict,
    pub note: String,
}

impl Change {
    fn new(cell: &Measurement, verdict: Verdict, note: impl Into<String>) -> Self {
        let Measurement { set, queries, op, index, .. } = cell.clone();
        Self { set, queries, op, index, verdict, note: note.into(), ..Self::default() }
    }

    fn judged(
        cell: &Measurement,
        metric: &'static str,
        [old, new]: [u64; 2],
        ratio: Ratio,
        threshold: f64,
    ) -> Self {
        let finite = |value: f64| value.is_finite().then_some(value);
        let (low, high) = (finite(ratio.low), finite(ratio.high));
        let change = Self::new(cell, Verdict::of(ratio, threshold), "");
        Self {
            metric,
            old: Some(old),
            new: Some(new),
            ratio: finite(ratio.value),
            low,
            high,
            ..change
        }
    }
}

/// The outcome of a comparison.
#[derive(Clone, Debug, Serialize)]
pub struct Comparison {
    /// How the figures were obtained, in a sentence.
    pub method: String,
    /// The relative change that counts, such as 0.1.
    pub threshold: f64,
    /// What the reader should know before trusting it.
    pub warnings: Vec<String>,
    /// The cells that were compared, and then the others.
    pub changes: Vec<Change>,
}

impl Comparison {
    /// Whether the gate fails.
    pub fn has_regression(&self) -> bool {
        self.changes.iter().any(|change| change.verdict.is_regression())
    }
}

/// The cells of two runs, sorted by whether their figures can be compared.
struct Matched<'a> {
    pairs: Vec<[&'a Measurement; 2]>,
    others: Vec<Change>,
    warnings: Vec<String>,
}

impl<'a> Matched<'a> {
    /// `lacking` says what a cell lacks for this kind of comparison, if anything.
    fn new(
        old: &'a Run,
        new: &'a Run,
        lacking: impl Fn([&Measurement; 2]) -> Option<&'static str>,
    ) -> Result<Self, Error> {
        let mut matched = Self { pairs: Vec::new(), others: Vec::new(), warnings: Vec::new() };
        for after in &new.measurements {
            let Some(before) = old.cell(after.row(), &after.index) else {
                let verdict = if after.status == Status::Wrong {
                    Verdict::ChangedAnswers
                } else {
                    Verdict::Added
                };
                matched.others.push(Change::new(
                    after,
                    verdict,
                    after.error.clone().unwrap_or_default(),
                ));
                continue;
            };
            let refusal = || lacking([before, after]).map(|why| (Verdict::Refused, why.to_owned()));
            match obstacle(before, after).or_else(refusal) {
                Some((verdict, note)) => matched.others.push(Change::new(after, verdict, note)),
                None => matched.pairs.push([before, after]),
            }
        }
        let missing =
            old.measurements.iter().filter(|cell| new.cell(cell.row(), &cell.index).is_none());
        matched.others.extend(missing.map(|cell| Change::new(cell, Verdict::Missing, "")));
        matched.warnings.extend(editions::mismatch(old, new));
        if matched.pairs.is_empty()
            && !matched.others.iter().any(|other| other.verdict.is_regression())
        {
            let refusals = matched.others.iter().filter(|other| other.verdict == Verdict::Refused);
            let reasons = refusals.map(|other| &other.note).chain(&matched.warnings);
            return Err(Error::Invalid(match distinct(reasons.map(String::as_str)).join("; ") {
                none if none.is_empty() => "the runs have no cell in common".into(),
                reasons => {
                    format!("the runs have no cell in common that can be compared: {reasons}")
                }
            }));
        }
        for (name, run) in [("old", old), ("new", new)] {
            if run.partial {
                matched.warnings.push(format!("the {name} run is partial"));
            }
            if run.measurements.iter().any(|cell| cell.slack("checksum") > 0) {
                matched.warnings.push(format!("a spreadsheet rounded the {name} run's checksums; only their first digits were compared"));
            }
        }
        Ok(matched)
    }

    fn conclude(self, mut changes: Vec<Change>, method: String, threshold: f64) -> Comparison {
        changes.extend(self.others);
        Comparison { method, threshold, warnings: self.warnings, changes }
    }
}

fn obstacle(old: &Measurement, new: &Measurement) -> Option<(Verdict, String)> {
    let error = |cell: &Measurement| cell.error.clone().unwrap_or_default();
    let answers = |cell: &Measurement| {
        format!("{} hits, checksum {}", cell.hits.unwrap_or(0), cell.checksum.unwrap_or(0))
    };
    Some(match (old.status, new.status) {
        (_, Status::Wrong) => (Verdict::ChangedAnswers, error(new)),
        _ if !old.has_same_terms(new) => (Verdict::Refused, "the term sets differ".into()),
        _ if old.answers_differ(new) => {
            (Verdict::ChangedAnswers, format!("{} before; {} now", answers(old), answers(new)))
        }
        (Status::Ok, Status::Ok) => return None,
        (Status::Ok, _) => (Verdict::Failed, error(new)),
        _ => (Verdict::Refused, format!("no old result: {}", error(old))),
    })
}
