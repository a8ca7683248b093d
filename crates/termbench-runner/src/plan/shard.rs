//! Splitting a suite by whole rows.

use std::str::FromStr;

/// Part I of N: rows I, I + N, I + 2N and so on, which spreads the slow tables evenly.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shard {
    number: usize,
    count: usize,
}

impl Shard {
    /// All the rows.
    pub const WHOLE: Self = Self { number: 1, count: 1 };

    pub(crate) fn has(self, row: usize) -> bool {
        row % self.count + 1 == self.number
    }
}

impl FromStr for Shard {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let parse = |(number, count): (&str, &str)| {
            Some(Self { number: number.parse().ok()?, count: count.parse().ok()? })
        };
        let shard = text.split_once('/').and_then(parse);
        shard
            .filter(|shard| (1..=shard.count).contains(&shard.number))
            .ok_or("expected I/N, with I from 1 to N".into())
    }
}
