//! Which index suits a file, found within a fixed time.
//!
//! The indexes run in *heats*. The first has all of them on a small part of the file. Each later one
//! has the best of the last on a larger part: as large as their times so far say that there is time
//! for. A part of a set is a seeded sample, and a part of a trace is its start. Every cell is verified
//! as in `run`.

use std::path::Path;
use std::sync::Arc;
use std::time::{Duration, Instant};

use termbench_index::IndexKind;
use termbench_syntax::Options;

use crate::Error;
use crate::judge::heats::{placings, survivors};
use crate::measure::{Progress, Reporter, is_interrupted, race};
use crate::plan::{Op, Row};
use crate::record::{Advice, Measurement, Status};
use crate::workload::{Material, Source};

const SAMPLES: usize = 5;
/// Reading a large file may not leave the heats less than this part of the time.
const LEAST_SHARE: f64 = 0.2;
/// What the first heat of an operation may take, at the least.
const FIRST_HEAT: Duration = Duration::from_secs(8);
/// A heat is at most so many times as large as the last, and is not run unless it is twice as large.
const GROWTH: f64 = 10.0;
/// For want of time the slowest are dropped too, down to this many. Only then is a heat made smaller.
const SMALLEST_FIELD: usize = 6;
/// The queries are so many that the slowest index takes about this long over them.
const PASS_SECONDS: f64 = 0.02;
const FEWEST_QUERIES: f64 = 32.0;
const MOST_QUERIES: f64 = 2000.0;
const FIRST_QUERIES: usize = 100;
/// With fewer terms or events, the times are mostly the fixed cost of a call.
const TELLING_TERMS: usize = 300;
const TELLING_EVENTS: usize = 5000;

/// What the user asked.
#[derive(Clone, Debug)]
pub struct Request {
    /// A set or a trace, by name or path.
    pub file: String,
    /// Another set, whose terms are the queries.
    pub queries: Option<String>,
    /// The retrievals. None means all four.
    pub ops: Vec<Op>,
    /// How files are read.
    pub reading: Options,
    /// How long it may all take.
    pub time: Duration,
}

/// Runs the heats.
pub fn advise(request: &Request, report: Reporter<'_>) -> Result<Advice, Error> {
    let start = Instant::now();
    let source = Source::one_named(&request.file, Path::new(""))?;
    let (material, mut advice) =
        Material::load(&source, request.queries.as_deref(), request.reading)?;
    let ops = match (advice.distinct, &request.ops[..]) {
        (None, [] | [Op::Replay]) => vec![Op::Replay],
        (Some(_), []) => Op::retrievals(),
        (Some(_), ops) if ops.iter().all(|op| matches!(op, Op::Retrieve(_))) => {
            crate::distinct(ops.iter().copied())
        }
        (None, _) => {
            return Err(Error::invalid("a trace has its own operations, and takes no --op"));
        }
        (Some(_), _) => {
            return Err(Error::invalid(
                "--op takes gen, inst, unify and variant; the cost of updates comes with each",
            ));
        }
    };
    let (noun, telling) = if advice.distinct.is_some() {
        ("distinct terms", TELLING_TERMS)
    } else {
        ("events", TELLING_EVENTS)
    };
    if material.size() < telling {
        advice.warnings.push(format!(
            "{} has only {} {noun}, too few to tell the indexes apart: any will do. For a choice that lasts, give {telling} or more, as from a longer run of your prover",
            advice.source,
            material.size()
        ));
    }
    let end = (start + request.time).max(Instant::now() + request.time.mul_f64(LEAST_SHARE));
    for (finished, &op) in ops.iter().enumerate() {
        let share = end.saturating_duration_since(Instant::now()) / (ops.len() - finished) as u32;
        let mut between = |label: &str, part: f64| {
            report(Progress { label, done: (finished as f64 + part) / ops.len() as f64 })
        };
        advice.placings.extend(placings(&heats(&material, op, share, &mut between)));
        if is_interrupted() {
            return Err(Error::invalid("interrupted; nothing was written"));
        }
    }
    Ok(advice)
}

/// Each heat of one operation, with its size.
fn heats(
    material: &Material,
    op: Op,
    time: Duration,
    between: &mut dyn FnMut(&str, f64),
) -> Vec<(usize, Vec<Measurement>)> {
    let (start, needs) = (Instant::now(), material.needs(op.needs()));
    let mut indexes = IndexKind::all();
    indexes.retain(|kind| needs.iter().all(|&operation| kind.supports(operation)));
    let (mut size, mut queries, mut heats) = (material.first_size(), FIRST_QUERIES, Vec::new());
    loop {
        let (began, workload) = (Instant::now(), Arc::new(material.part(size, queries)));
        let row = Row { workload, op, indexes, engines: Vec::new(), point: None };
        let label = format!("{op}: {} indexes on {size}", row.indexes.len());
        // The first heat is run however short the time, and no slow index may take that of the rest.
        let first = time.max(FIRST_HEAT);
        let limits =
            if heats.is_empty() { (first / 100, start + first) } else { (time / 4, start + time) };
        let mut tell = |_: f64| between(&label, start.elapsed().div_duration_f64(time).min(1.0));
        let heat = race(&row, SAMPLES, limits, &mut tell);
        let is_wrong = heat.iter().any(|cell| cell.status == Status::Wrong);
        let timed = heat.iter().filter(|cell| cell.median_ns.is_some()).count();
        // A heat that ran out of time says less than the one before it.
        if !heats.is_empty() && !is_wrong && 2 * timed <= heat.len() {
            return heats;
        }
        if timed < 2 && !is_wrong && size > 1 && start.elapsed() < time / 2 {
            (size, queries, indexes) =
                (size.div_ceil(GROWTH as usize), FEWEST_QUERIES as usize, row.indexes);
            continue;
        }
        let (mut field, last) = (survivors(&heat), began.elapsed().as_secs_f64());
        let left = time.saturating_sub(start.elapsed()).as_secs_f64();
        let next = next_heat(&mut field, (size, material.size()), last, left);
        indexes = field.iter().filter_map(|cell| cell.index.parse().ok()).collect();
        heats.push((size, heat));
        match next.filter(|_| !is_wrong && !indexes.is_empty()) {
            Some(next) => (size, queries) = next,
            None => return heats,
        }
    }
}

/// The size and the number of queries of the largest heat that should fit in so many seconds.
/// It may cut the field short.
fn next_heat(
    field: &mut Vec<&Measurement>,
    (size, whole): (usize, usize),
    last: f64,
    left: f64,
) -> Option<(usize, usize)> {
    /// A cell makes this many passes, or as good as, with its checks.
    const PASSES: f64 = SAMPLES as f64 + 5.0;
    /// Time grows faster than size, as the caches run out.
    const POWER: f64 = 1.25;
    let seconds = |ns: Option<u64>| ns.unwrap_or(0) as f64 / 1e9;
    let plan = |field: &[&Measurement], growth: f64| {
        let scale = growth.powf(POWER);
        let each =
            |cell: &&Measurement| seconds(cell.median_ns) / cell.n_queries.max(1) as f64 * growth;
        let queries = (PASS_SECONDS / field.iter().map(each).fold(0.0, f64::max))
            .clamp(FEWEST_QUERIES, MOST_QUERIES);
        let cost = |cell: &&Measurement| match cell.build_ns {
            // Verification builds an index or two, and freeing them takes time as well.
            Some(_) => 2.0 * seconds(cell.build_ns) * scale + PASSES * each(cell) * queries,
            None => PASSES * seconds(cell.median_ns) * scale,
        };
        (field.iter().map(cost).sum::<f64>() + last.min(left / 3.0), queries as usize)
    };
    let most = (whole as f64 / size as f64).min(GROWTH);
    // A heat that is not the last leaves most of the time to those after it.
    let share = if most < GROWTH { 0.8 } else { 0.4 };
    while field.len() > SMALLEST_FIELD && plan(field, most).0 > share * left {
        field.pop();
    }
    let growths = std::iter::successors(Some(most), |growth| Some(growth / 1.2));
    let growth = growths
        .take_while(|&growth| growth >= most.min(2.0) && size < whole)
        .find(|&growth| plan(field, growth).0 < 0.8 * left)?;
    Some((((size as f64 * growth).round() as usize).min(whole), plan(field, growth).1))
}
