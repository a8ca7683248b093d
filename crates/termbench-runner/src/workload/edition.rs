//! The two editions of the built-in sets.
//!
//! Six of the eight names once meant other terms, which are now `NAME-v1`.

use std::fmt;
use std::str::FromStr;

use super::catalog::{BuiltInSet, REPLACED};
use super::source::Source;
use crate::distinct::distinct;
use crate::record::Run;

const SUFFIX: &str = "-v1";

/// What the plain names of the built-in sets mean.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Edition {
    /// The `-v1` sets, and the two EC sets, which have not changed.
    V1,
    /// The sets that match the paper's counts.
    #[default]
    V2,
}

/// A label, as the name of a set and what follows it in a sweep's `NAME[..COUNT]`.
pub(super) fn split_label(label: &str) -> (&str, &str) {
    label.split_at(label.find("[..").unwrap_or(label.len()))
}

/// The set that a plain name meant in the first edition, if that has been replaced.
pub(super) fn replaced_set(name: &str) -> Option<&'static BuiltInSet> {
    REPLACED.iter().find(|set| set.name.strip_suffix(SUFFIX) == Some(name))
}

impl Edition {
    /// The edition that a label belongs to, unless it is the same in both.
    pub fn of_label(label: &str) -> Option<Self> {
        let name = split_label(label).0;
        let is_replaced = REPLACED.iter().any(|set| set.name == name);
        is_replaced.then_some(Self::V1).or(replaced_set(name).map(|_| Self::V2))
    }

    /// The edition of a run's sets, unless it has sets of both or of neither.
    pub fn of_run(run: &Run) -> Option<Self> {
        let labels = run.measurements.iter().flat_map(|cell| [&cell.set, &cell.queries]);
        match distinct(labels.filter_map(|label| Self::of_label(label)))[..] {
            [only] => Some(only),
            _ => None,
        }
    }

    /// The label of this edition's counterpart of a set. Other labels stay as they are.
    pub fn label(self, label: &str) -> String {
        let (name, rest) = split_label(label);
        match (Self::of_label(label), self) {
            (Some(Self::V2), Self::V1) => format!("{name}{SUFFIX}{rest}"),
            (Some(Self::V1), Self::V2) => format!("{}{rest}", name.trim_end_matches(SUFFIX)),
            _ => label.to_owned(),
        }
    }

    /// What a source stands for when plain names mean this edition.
    pub(crate) fn source(self, source: &Source) -> Source {
        match (self, source) {
            (Self::V1, Source::BuiltIn(set)) => {
                Source::BuiltIn(replaced_set(set.name).unwrap_or(set))
            }
            (_, Source::Prefix(whole, count)) => Source::Prefix(self.source(whole).into(), *count),
            _ => source.clone(),
        }
    }
}

impl FromStr for Edition {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match text.trim_start_matches(['v', 'V']) {
            "1" => Ok(Self::V1),
            "2" => Ok(Self::V2),
            _ => Err("expected v1 or v2".into()),
        }
    }
}

impl fmt::Display for Edition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if *self == Self::V1 { "v1" } else { "v2" })
    }
}

/// A label as it goes into the hash of a suite. The first edition's rows hash as they always have,
/// and the second's differently, so that shards merge whole only within an edition.
pub(crate) fn lasting_label(label: &str) -> String {
    match Edition::of_label(label) {
        Some(Edition::V2) => format!("{label} v2"),
        _ => Edition::V2.label(label),
    }
}
