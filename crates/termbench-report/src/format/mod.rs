//! The output formats, one file each.

mod csv;
mod markdown;
mod services;
mod table;

use crate::{Document, Page, Screen};

/// How a [`Document`] is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// Aligned text for a terminal.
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
    /// One page that needs no other file.
    Html,
}

impl Format {
    /// The document as text, ending in a newline.
    pub fn render(self, document: &Document) -> String {
        self.render_for(Screen::default(), document)
    }

    /// The same, with a table laid out for a screen.
    pub fn render_for(self, screen: Screen, document: &Document) -> String {
        match self {
            Self::Table => table::render(&document.sheets, screen),
            Self::Html => Page::of_document(document).html(),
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
