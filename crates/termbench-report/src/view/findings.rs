//! What a run comes to, in a few lines at the top of its page.

use termbench_runner::judge::claims::judge_claims;
use termbench_runner::judge::{Fidelity, break_evens, fastest, standings};
use termbench_runner::record::{NodeCounts, Run};

use super::run::break_even;
use super::table::{Table, tables};
use super::{fidelity, winners};
use crate::document::Sheet;
use crate::units::figure;

pub(crate) fn sheets(run: &Run, counts: &[NodeCounts]) -> Vec<Sheet> {
    let (tables, mut sheets) = (tables(run), Vec::new());
    let to_paper = (!counts.is_empty()).then(|| Fidelity::of(run, counts));
    sheets.extend(to_paper.iter().map(|to_paper| fidelity::summary(to_paper, &judge_claims(run))));
    let mut fastest = Sheet::new("The fastest indexes", &[], &[]);
    fastest
        .notes
        .extend(tables.iter().filter_map(|table| winners::winner(table).or_else(|| leader(table))));
    fastest.notes.extend(
        break_evens(run).iter().map(|point| format!("For {}: {}", point.op, break_even(point))),
    );
    let mut faults = Sheet::new("Cells with no result", &[], &[]);
    faults.notes.extend(tables.iter().flat_map(Table::faults));
    sheets.extend([faults, fastest].into_iter().filter(|sheet| !sheet.notes.is_empty()));
    sheets.extend(to_paper.as_ref().and_then(fidelity::upsets));
    sheets
}

fn leader(table: &Table<'_>) -> Option<String> {
    let ranked = standings(&table.rows);
    let (best, next) = (ranked.first()?, ranked.get(1)?);
    let wins = table
        .rows
        .iter()
        .filter(|row| fastest(row).is_some_and(|cell| cell.index == best.index))
        .count();
    Some(format!(
        "{}: {} leads, {}x as fast as {} by the geometric mean, and is fastest in {wins} of {} rows.",
        table.name(),
        best.index,
        figure(next.ns / best.ns),
        next.index,
        table.rows.len()
    ))
}
