//! Prose and verbatim tables, as lines of text.

use super::screen::Screen;
use crate::document::Sheet;
use crate::printable::printable;

/// Prose is hard to read in longer lines.
const WIDEST_PROSE: usize = 100;

/// Breaks lines only at spaces, so that a name or a path stays whole.
pub fn wrap(text: &str, screen: Screen) -> String {
    let options = textwrap::Options::new(screen.width.min(WIDEST_PROSE)).break_words(false);
    textwrap::fill(&printable(text), options.word_splitter(textwrap::WordSplitter::NoHyphenation))
}

/// Aligns the cells that are of a reasonable length, and lets the others run on.
pub fn unwrapped(sheet: &Sheet, screen: Screen) -> String {
    let header = sheet.header.iter().any(|name| !name.is_empty()).then_some(&sheet.header);
    let rows = || header.into_iter().chain(&sheet.rows);
    let width = |column: usize| {
        let lengths = rows().map(|row| row[column].chars().count());
        lengths.filter(|&length| length <= screen.width / 2).max().unwrap_or(0)
    };
    let widths: Vec<usize> = (0..sheet.header.len()).map(width).collect();
    let line = |row: &Vec<String>| {
        let cells =
            row.iter().zip(&widths).map(|(cell, &width)| format!("{:width$}  ", printable(cell)));
        cells.collect::<String>().trim_end().to_owned()
    };
    rows().map(line).collect::<Vec<String>>().join("\n")
}
