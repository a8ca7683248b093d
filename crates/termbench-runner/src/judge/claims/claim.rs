//! A claim is a list of ratios, each of which must pass a bound.

use serde::Serialize;

use crate::judge::estimate::Ratio;

/// Our reading of "substantial", "significant" and "clear". McCune's note C rests on 1.27.
pub(super) const SUBSTANTIAL: f64 = 1.2;

/// What the measurements say of a claim. The first three go from worst to best.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize)]
pub enum ClaimVerdict {
    /// A ratio is clearly on the wrong side of its bound.
    #[serde(rename = "does not hold")]
    DoesNotHold,
    /// None is, but one is not clearly on the right side.
    #[default]
    #[serde(rename = "too close to call")]
    TooClose,
    /// Every ratio is clearly on the right side.
    #[serde(rename = "holds")]
    Holds,
    /// It holds for some sizes of set and not for others, and the publication names no size.
    #[serde(rename = "depends on the size")]
    Varies,
    /// The publication asks it, and the ratios are the answer.
    #[serde(rename = "a question")]
    Question,
    /// This program cannot test it as it is made.
    #[serde(rename = "not tested")]
    NotTested,
}

impl ClaimVerdict {
    fn of(ratio: Ratio, must_exceed: f64) -> Self {
        if ratio.is_above(must_exceed) {
            Self::Holds
        } else if ratio.is_below(must_exceed) {
            Self::DoesNotHold
        } else {
            Self::TooClose
        }
    }
}

impl std::fmt::Display for ClaimVerdict {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.serialize(f)
    }
}

/// One ratio on which a claim rests.
#[derive(Clone, Debug, Default, Serialize)]
pub struct Check {
    /// What is divided by what.
    pub check: String,
    /// The bound that the ratio must pass.
    pub must_exceed: f64,
    /// The ratio that the publication's own figures give, if it has any.
    pub paper_ratio: Option<f64>,
    /// The measured ratio.
    pub ratio: f64,
    /// The lower end of its 95% interval.
    pub low: f64,
    /// The upper end.
    pub high: f64,
    /// The verdict on this ratio alone.
    pub verdict: ClaimVerdict,
}

impl Check {
    pub(super) fn new(
        check: String,
        ratio: Ratio,
        must_exceed: f64,
        paper_ratio: Option<f64>,
    ) -> Self {
        let (Ratio { value, low, high }, verdict) = (ratio, ClaimVerdict::of(ratio, must_exceed));
        Self { check, must_exceed, paper_ratio, ratio: value, low, high, verdict }
    }
}

/// A claim, judged.
#[derive(Clone, Debug, Serialize)]
pub struct Claim {
    /// Where the publication makes it.
    pub source: &'static str,
    /// What it says.
    pub statement: &'static str,
    /// The worst of its checks' verdicts.
    pub verdict: ClaimVerdict,
    /// Why it is not tested, the answer to a question, or what limits the verdict.
    pub note: String,
    /// The evidence.
    pub checks: Vec<Check>,
}

impl Claim {
    /// `None` if a check could not be made, because the run lacks a cell.
    pub(super) fn new(
        source: &'static str,
        statement: &'static str,
        checks: impl IntoIterator<Item = Option<Check>>,
    ) -> Option<Self> {
        let checks: Vec<Check> = checks.into_iter().collect::<Option<_>>()?;
        let verdict = checks.iter().map(|check| check.verdict).min()?;
        Some(Self { source, statement, verdict, note: String::new(), checks })
    }

    pub(super) fn not_tested(source: &'static str, statement: &'static str, reason: &str) -> Self {
        Self {
            source,
            statement,
            verdict: ClaimVerdict::NotTested,
            note: reason.into(),
            checks: Vec::new(),
        }
    }
}
