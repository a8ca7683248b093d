//! What a run on the user's own terms comes to, in one line for each operation.

use termbench_runner::judge::{Standing, standings};
use termbench_runner::plan::Op;
use termbench_runner::record::{Measurement, Run};
use termbench_runner::workload::BuiltInSet;

use super::table::{Table, tables};
use crate::units::{bytes, figure};

/// Which index won each operation, by how much, and at what memory.
pub fn winners(run: &Run) -> Vec<String> {
    tables(run).iter().filter_map(winner).collect()
}

pub(crate) fn winner(table: &Table<'_>) -> Option<String> {
    table.op.parse::<Op>().ok()?;
    let is_users =
        |row: &&[Measurement]| row[0].value.is_none() && BuiltInSet::named(&row[0].set).is_none();
    let rows: Vec<&[Measurement]> = table.rows.iter().copied().filter(is_users).collect();
    let (op, ranked) = (table.op, standings(&rows));
    let memory = |standing: &Standing| standing.bytes.map_or("unknown memory".into(), bytes);
    let best = ranked.first()?;
    let Some(next) = ranked.get(1) else {
        return Some(format!(
            "Winner for {op}: {}, the only index timed, at {}.",
            best.index,
            memory(best)
        ));
    };
    Some(format!(
        "Winner for {op}: {}, {}x as fast as {}{}, at {} against {}.",
        best.index,
        figure(next.ns / best.ns),
        next.index,
        if next.is_always_best { " (a tie)" } else { "" },
        memory(best),
        memory(next)
    ))
}
