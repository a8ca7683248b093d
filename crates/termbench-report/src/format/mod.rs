//! The output formats, one file each.

mod csv;
mod markdown;
mod services;
mod table;

use crate::Document;

/// How a [`Document`] is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// Aligned text for a terminal of 100 columns.
    Table,
    /// GitHub-flavoured Markdown.
    Markdown,
    /// One record a line.
    Csv,
    /// Everything that was recorded.
    Json,
    /// Bencher Metric Format.
    Bencher,
    /// The `customSmallerIsBetter` input of github-action-benchmark.
    GithubActionBenchmark,
}

impl Format {
    /// The document as text, ending in a newline.
    pub fn render(self, document: &Document) -> String {
        match self {
            Self::Table => table::render(&document.sheets),
            Self::Markdown => markdown::render(&document.sheets),
            Self::Csv => csv::render(&document.tidy),
            Self::Json => format!("{:#}\n", document.json),
            Self::Bencher => format!("{:#}\n", services::bencher(&document.tidy)),
            Self::GithubActionBenchmark => {
                format!("{:#}\n", services::smaller_is_better(&document.tidy))
            }
        }
    }
}

/// Text from users, without the characters that would move a terminal's cursor or end a row.
pub(crate) fn printable(text: &str) -> String {
    text.replace(|c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'), "\u{fffd}")
}
