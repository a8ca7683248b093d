//! What a run on the user's own terms comes to, in one line for each operation.

use termbench_runner::op::Op;
use termbench_runner::records::{Measurement, Run, cell_of};
use termbench_runner::sets::BuiltIn;
use termbench_runner::stats::geometric_mean;

use super::run::{Table, is_best, tables};
use crate::units::{bytes, figure};

/// Which index won each operation, by how much, and at what memory.
pub fn winners(run: &Run) -> Vec<String> {
    tables(run).iter().filter_map(winner).collect()
}

pub(crate) fn winner(table: &Table<'_>) -> Option<String> {
    table.op.parse::<Op>().ok()?;
    let is_users =
        |row: &&[Measurement]| row[0].value.is_none() && BuiltIn::named(&row[0].set).is_none();
    let rows: Vec<&[Measurement]> = table.rows.iter().copied().filter(is_users).collect();
    let cells = |index: &str| -> Option<Vec<&Measurement>> {
        rows.iter().map(|row| cell_of(row, index).filter(|cell| cell.median_ns.is_some())).collect()
    };
    // Over several rows, a geometric mean.
    let mean = |cells: &[&Measurement], figure: fn(&Measurement) -> Option<u64>| {
        let figures = cells.iter().map(|cell| Some(figure(cell)? as f64));
        Some(geometric_mean(&figures.collect::<Option<Vec<f64>>>()?))
    };
    let timed =
        table.indexes.iter().filter_map(|index| cells(index)).filter(|cells| !cells.is_empty());
    let mut ranked: Vec<(f64, Vec<&Measurement>)> =
        timed.filter_map(|cells| Some((mean(&cells, |cell| cell.median_ns)?, cells))).collect();
    ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
    let memory = |cells: &[&Measurement]| {
        mean(cells, |cell| cell.index_bytes).map_or("unknown memory".into(), bytes)
    };
    let (best_time, best) = ranked.first()?;
    let (op, name) = (table.op, &best[0].index);
    let Some((next_time, next)) = ranked.get(1) else {
        return Some(format!(
            "Winner for {op}: {name}, the only index timed, at {}.",
            memory(best)
        ));
    };
    let tied =
        if next.iter().zip(&rows).all(|(cell, row)| is_best(cell, row)) { " (a tie)" } else { "" };
    let (lead, rival) = (figure(next_time / best_time), &next[0].index);
    Some(format!(
        "Winner for {op}: {name}, {lead}x as fast as {rival}{tied}, at {} against {}.",
        memory(best),
        memory(next)
    ))
}
