//! Aligned text for a terminal.

use comfy_table::{CellAlignment, ContentArrangement, LineStyle, Table, TableStyle, presets};

use super::{Screen, colour};
use crate::document::Sheet;
use crate::printable::printable;

const GAP: usize = 2;
/// Prose is hard to read in longer lines.
const WIDEST_PROSE: usize = 100;

pub fn render(sheets: &[Sheet], screen: Screen) -> String {
    let screen = screen.within_reason();
    let block = |sheet: &Sheet| {
        let is_too_wide = (0..sheet.header.len()).map(|column| width(sheet, column)).sum::<usize>()
            > screen.width + GAP;
        let mut parts: Vec<String> = match &sheet.narrow[..] {
            lists @ [_, ..] if is_too_wide => {
                lists.iter().flat_map(|list| titled(list, screen)).collect()
            }
            _ => titled(sheet, screen),
        };
        if !sheet.notes.is_empty() {
            parts.push(
                sheet
                    .notes
                    .iter()
                    .map(|note| wrap(note, screen))
                    .collect::<Vec<String>>()
                    .join("\n"),
            );
        }
        parts.join("\n\n")
    };
    sheets.iter().map(block).collect::<Vec<String>>().join("\n\n\n") + "\n"
}

/// A sheet's title, and its table in as many parts as it takes.
fn titled(sheet: &Sheet, screen: Screen) -> Vec<String> {
    let mut parts = vec![wrap(&sheet.title, screen)];
    if sheet.verbatim && !sheet.rows.is_empty() {
        parts.push(unwrapped(sheet, screen));
    } else if !sheet.rows.is_empty() {
        parts.extend(column_groups(sheet, screen).iter().map(|group| table(sheet, group, screen)));
    }
    if screen.has_colour {
        parts[0] = colour::title(&parts[0]);
        parts
            .iter_mut()
            .skip(1)
            .filter(|_| !sheet.verbatim)
            .for_each(|part| *part = colour::table(part));
    }
    parts
}

/// Breaks lines only at spaces, so that a name or a path stays whole.
pub fn wrap(text: &str, screen: Screen) -> String {
    let options = textwrap::Options::new(screen.width.min(WIDEST_PROSE)).break_words(false);
    textwrap::fill(&printable(text), options.word_splitter(textwrap::WordSplitter::NoHyphenation))
}

/// With the gap before it.
fn width(sheet: &Sheet, column: usize) -> usize {
    let cells = sheet.rows.iter().chain([&sheet.header]);
    cells.map(|row| row[column].chars().count()).max().unwrap_or(0) + GAP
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

/// Splits a sheet that is too wide into several, each of which repeats the text columns.
fn column_groups(sheet: &Sheet, screen: Screen) -> Vec<Vec<usize>> {
    let width = |column: usize| width(sheet, column);
    let text: Vec<usize> = (0..sheet.text_columns).collect();
    // Long text wraps, so it can be given less than it would like.
    let room = screen.width + GAP
        - text.iter().map(|&column| width(column)).sum::<usize>().min(screen.width * 3 / 5);
    let (mut groups, mut used) = (vec![text.clone()], 0);
    for column in sheet.text_columns..sheet.header.len() {
        if used > 0 && used + width(column) > room {
            groups.push(text.clone());
            used = 0;
        }
        used += width(column);
        groups.last_mut().into_iter().for_each(|group| group.push(column));
    }
    groups
}

fn table(sheet: &Sheet, columns: &[usize], screen: Screen) -> String {
    const STYLE: TableStyle = presets::NOTHING.header_separator(LineStyle::none().fill('─'));
    let pick = |row: &Vec<String>| -> Vec<String> {
        columns.iter().map(|&column| printable(&row[column])).collect()
    };
    let mut table = Table::new();
    table.load_style(STYLE).set_content_arrangement(ContentArrangement::Dynamic);
    table.set_width(screen.width as u16).set_header(pick(&sheet.header));
    table.add_rows(sheet.rows.iter().map(pick));
    for (position, column) in table.column_iter_mut().enumerate() {
        column.set_padding((if position == 0 { 0 } else { GAP as u16 }, 0));
        if position >= sheet.text_columns {
            column.set_cell_alignment(CellAlignment::Right);
            column.set_constraint(comfy_table::ColumnConstraint::ContentWidth);
        }
    }
    table.trim_fmt()
}
