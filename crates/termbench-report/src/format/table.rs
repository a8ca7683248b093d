//! Aligned text for a terminal.

use comfy_table::{CellAlignment, ContentArrangement, LineStyle, Table, TableStyle, presets};

use super::printable;
use crate::document::Sheet;

const WIDTH: usize = 100;
const GAP: usize = 2;

pub fn render(sheets: &[Sheet]) -> String {
    let mut blocks: Vec<String> = Vec::new();
    for sheet in sheets {
        let mut parts = vec![wrap(&sheet.title)];
        if sheet.verbatim && !sheet.rows.is_empty() {
            parts.push(unwrapped(sheet));
        } else if !sheet.rows.is_empty() {
            let tables: Vec<String> =
                column_groups(sheet).iter().map(|g| table(sheet, g)).collect();
            parts.push(tables.join("\n\n"));
        }
        if !sheet.notes.is_empty() {
            parts.push(
                sheet.notes.iter().map(|note| wrap(note)).collect::<Vec<String>>().join("\n"),
            );
        }
        blocks.push(parts.join("\n\n"));
    }
    blocks.join("\n\n\n") + "\n"
}

fn wrap(text: &str) -> String {
    textwrap::fill(&printable(text), textwrap::Options::new(WIDTH).break_words(false))
}

/// Aligns the cells that are of a reasonable length, and lets the others run on.
fn unwrapped(sheet: &Sheet) -> String {
    let header = sheet.header.iter().any(|name| !name.is_empty()).then_some(&sheet.header);
    let rows = || header.into_iter().chain(&sheet.rows);
    let width = |column: usize| {
        let lengths = rows().map(|row| row[column].chars().count());
        lengths.filter(|&length| length <= WIDTH / 2).max().unwrap_or(0)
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
fn column_groups(sheet: &Sheet) -> Vec<Vec<usize>> {
    let width = |column: usize| {
        let cells = sheet.rows.iter().chain([&sheet.header]);
        cells.map(|row| row[column].chars().count()).max().unwrap_or(0) + GAP
    };
    let text: Vec<usize> = (0..sheet.text_columns).collect();
    // Long text wraps, so it can be given less than it would like.
    let room = WIDTH + GAP - text.iter().map(|&column| width(column)).sum::<usize>().min(WIDTH / 2);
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

fn table(sheet: &Sheet, columns: &[usize]) -> String {
    const STYLE: TableStyle = presets::NOTHING.header_separator(LineStyle::none().fill('─'));
    let pick = |row: &Vec<String>| -> Vec<String> {
        columns.iter().map(|&column| printable(&row[column])).collect()
    };
    let mut table = Table::new();
    table.load_style(STYLE).set_content_arrangement(ContentArrangement::Dynamic);
    table.set_width(WIDTH as u16).set_header(pick(&sheet.header));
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
