//! What a trace looks like.

use rustc_hash::{FxHashMap, FxHashSet};
use serde::Serialize;
use termbench_syntax::{Event, Options};
use termbench_term::{Head, Term};

use crate::Error;
use crate::measure::Player;
use crate::workload::{Recording, Source, Trace};

/// The result of `stats` for one trace.
#[derive(Clone, Debug, Default, Serialize)]
#[allow(missing_docs, reason = "docs/traces.md defines each column")]
pub struct TraceShape {
    pub trace: String,
    pub events: u64,
    pub inserts: u64,
    pub deletes: u64,
    pub queries: u64,
    pub gen_queries: u64,
    pub first_gen_queries: u64,
    pub inst_queries: u64,
    pub unify_queries: u64,
    pub peak_live: u64,
    pub symbols: u64,
    pub entry_size_mean: f64,
    pub query_size_mean: f64,
    pub hits: u64,
    pub success_share: f64,
    pub repeat_share: f64,
}

fn shape_of(name: String, trace: &Trace) -> Result<TraceShape, Error> {
    let (mut player, entries) = (Player::new("fast".parse()?, trace)?, trace.entries());
    let mut live: FxHashMap<&Term, u32> = FxHashMap::default();
    let (mut successes, mut repeats) = (0, 0);
    for (event, term) in trace.steps() {
        let hits = player.totals.hits;
        player.play(event, None)?;
        successes += u64::from(player.totals.hits > hits);
        match (event, term) {
            (Event::Delete(number), _) => {
                *live.entry(entries[number as usize - 1]).or_default() -= 1
            }
            (Event::Insert, Some(term)) => {
                let copies = live.entry(term).or_default();
                repeats += u64::from(*copies > 0);
                *copies += 1;
            }
            _ => {}
        }
    }
    let heads = trace.terms.iter().flat_map(|term| term.cells()).map(|cell| cell.head());
    let all_cells = heads.clone().count() as u64;
    let entry_cells: u64 = entries.iter().map(|term| term.cells().len() as u64).sum();
    let share = |part: u64, whole: u64| part as f64 / whole.max(1) as f64;
    let [inserts, deletes, gen_queries, first_gen_queries, inst_queries, unify_queries] =
        trace.counts;
    Ok(TraceShape {
        trace: name,
        events: trace.events.len() as u64,
        inserts,
        deletes,
        queries: trace.queries(),
        gen_queries,
        first_gen_queries,
        inst_queries,
        unify_queries,
        peak_live: trace.sizes().max().unwrap_or(0),
        symbols: heads.filter(|head| !head.is_var()).collect::<FxHashSet<Head>>().len() as u64,
        entry_size_mean: share(entry_cells, inserts),
        query_size_mean: share(all_cells - entry_cells, trace.queries()),
        hits: player.totals.hits,
        success_share: share(successes, trace.queries()),
        repeat_share: share(repeats, inserts),
    })
}

/// Describes each trace. Also returns the warnings.
pub fn describe_traces(
    sources: &[Source],
    options: Options,
) -> Result<(Vec<TraceShape>, Vec<String>), Error> {
    let (all, mut shapes, mut warnings) =
        (sources.iter().collect::<Vec<&Source>>(), Vec::new(), Vec::new());
    for source in sources {
        let (recording, more) = Recording::load(source, options)?;
        shapes.push(shape_of(source.label(&all), &*recording.open()?)?);
        warnings.extend(more);
    }
    Ok((shapes, warnings))
}
