//! Arithmetic on cells, round by round, so that a ratio of any shape keeps its interval.

use crate::judge::estimate::{Estimate, Ratio, differences, logs};
use crate::record::Measurement;

/// The logarithm of a quantity in each round.
#[derive(Clone, Debug)]
pub(super) struct Rounds(Vec<f64>);

impl Rounds {
    /// A quantity with no noise.
    pub fn exact(value: f64) -> Self {
        Self(vec![value.ln(); 2])
    }

    pub fn of_times(cell: &Measurement) -> Option<Self> {
        if !cell.samples_ns.is_empty() {
            return Some(Self(logs(&cell.samples_ns)));
        }
        // CSV keeps no samples. One value gives the ratio, and no interval.
        Some(Self(logs(&[cell.median_ns?])))
    }

    pub fn ratio(&self) -> Ratio {
        Estimate::trimmed_mean(&self.0).ratio(0.05)
    }

    pub fn over(self, divisor: Option<Self>) -> Option<Self> {
        Some(Self(differences(&self.0, &divisor?.0)))
    }

    /// The series from least to greatest, or `None` if one is missing.
    pub fn ranked(all: impl IntoIterator<Item = Option<Self>>) -> Option<Vec<Self>> {
        let mut all: Vec<Self> = all.into_iter().collect::<Option<_>>()?;
        all.sort_by(|a, b| {
            Estimate::trimmed_mean(&a.0).value.total_cmp(&Estimate::trimmed_mean(&b.0).value)
        });
        Some(all)
    }

    pub fn least(all: impl IntoIterator<Item = Option<Self>>) -> Option<Self> {
        Self::ranked(all)?.into_iter().next()
    }

    pub fn greatest(all: impl IntoIterator<Item = Option<Self>>) -> Option<Self> {
        Self::ranked(all)?.pop()
    }

    /// The greatest value that more than half of the series reach.
    pub fn majority(all: impl IntoIterator<Item = Option<Self>>) -> Option<Self> {
        let ranked = Self::ranked(all)?;
        let position = ranked.len().checked_sub(1)? / 2;
        ranked.into_iter().nth(position)
    }

    pub fn geometric_mean(all: impl IntoIterator<Item = Option<Self>>) -> Option<Self> {
        let all: Vec<Self> = all.into_iter().collect::<Option<_>>()?;
        let rounds = all.iter().map(|series| series.0.len()).min()?;
        let mean = |round: usize| all.iter().map(|s| s.0[round]).sum::<f64>() / all.len() as f64;
        Some(Self((0..rounds).map(mean).collect()))
    }
}
