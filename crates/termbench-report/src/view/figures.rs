//! The counts that the experiments on algorithms record beside their times.

use termbench_runner::record::{FIGURES, Measurement, Status};

use super::table::{Table, row_labels};
use crate::document::Sheet;

/// These differ from cell to cell. The others describe the row.
const OF_THE_CELL: [&str; 2] = ["steps", "step_bound"];

/// The name and heading of each figure that the table has, and that describes its rows.
pub(crate) fn of_the_row(table: &Table<'_>) -> Vec<(&'static str, &'static str)> {
    FIGURES
        .into_iter()
        .filter(|(name, _)| !OF_THE_CELL.contains(name) && has(table, name))
        .collect()
}

/// What those figures count.
pub(crate) fn title(table: &Table<'_>) -> &'static str {
    if table.op == "loops" {
        "equations, by how many orientations pass"
    } else {
        "pairs of terms, by outcome"
    }
}

fn has(table: &Table<'_>, name: &str) -> bool {
    table.cells().any(|cell| cell.figures.contains_key(name))
}

fn shown(cell: &Measurement, name: &str) -> String {
    match (cell.figures.get(name), cell.status) {
        (_, Status::OverBudget) if name == "steps" => "over budget".into(),
        (Some(count), _) => count.to_string(),
        (None, _) => "-".into(),
    }
}

pub(crate) fn sheets(table: &Table<'_>) -> Vec<Sheet> {
    let mut sheets = Vec::new();
    let mut add = |title: &str,
                   columns: &[&str],
                   figures: &dyn Fn(&[Measurement]) -> Vec<String>| {
        let mut sheet =
            Sheet::new(format!("{}: {title}", table.name()), &table.row_headings(), columns);
        let labels = |row: &[Measurement]| row_labels(&row[0]).into_iter().take(sheet.text_columns);
        let rows = table.rows.iter().map(|row| labels(row).chain(figures(row)).collect()).collect();
        sheet.rows = rows;
        sheets.push(sheet);
    };
    for (name, heading) in
        FIGURES.into_iter().filter(|(name, _)| OF_THE_CELL.contains(name) && has(table, name))
    {
        add(heading, &table.indexes, &|row| table.line(row, |cell| shown(cell, name)));
    }
    let (names, headings): (Vec<&str>, Vec<&str>) = of_the_row(table).into_iter().unzip();
    if !names.is_empty() {
        add(title(table), &headings, &|row| {
            names.iter().map(|name| shown(&row[0], name)).collect()
        });
    }
    sheets
}
