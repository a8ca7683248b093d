//! Timing an old and a new engine against each other.
//!
//! The protocol has no way to take turns within a pass, so whole processes alternate, on one core.
//! Each pair gives one ratio, of the two fastest passes, and pairs go on until there is a verdict.

use std::rc::Rc;
use std::time::{Duration, Instant};

use crate::Error;
use crate::judge::Ratio;
use crate::judge::comparison::{CellVerdict, Change, Comparison, Matched, trimmed_ratio};
use crate::measure::{
    EngineRuns, Progress, Reporter, Settings, Subject, Tasks, blank_cell, is_interrupted,
    key_or_fault, on_one_core,
};
use crate::plan::{Engine, Row};
use crate::record::{Measurement, Run, Status, median};

/// The warm passes of one process last about this long.
const TURN: Duration = Duration::from_millis(30);
const MOST_PASSES: f64 = 1000.0;
const FEWEST_PAIRS: usize = 8;
/// No further pair is started after this long, or after twice the time of the first pairs.
const PATIENCE: Duration = Duration::from_secs(40);
/// The name under which the two are compared.
const COLUMN: &str = "engine";

/// The two engines on one row.
struct EnginePair<'a> {
    engines: [EngineRuns<'a>; 2],
    records: [Measurement; 2],
    passes: usize,
    /// For each pair of processes so far, the old and the new time of a pass.
    times: Vec<[f64; 2]>,
}

impl<'a> EnginePair<'a> {
    /// Verifies both.
    fn new(row: &Row, engines: &'a [Engine; 2], timeout: Duration) -> Result<Self, Error> {
        let blank = Measurement { index: COLUMN.into(), ..blank_cell(row, Settings::rounds(0)) };
        let (key, blank) = key_or_fault(row, &blank, Some(timeout));
        let tasks = Rc::new(Tasks::write(row, &key)?);
        let engines = engines
            .each_ref()
            .map(|engine| EngineRuns::new(engine, Rc::clone(&tasks), Some(timeout)));
        let mut this =
            Self { engines, records: [blank.clone(), blank], passes: 1, times: Vec::new() };
        let mut longest = Duration::ZERO;
        for (engine, record) in this.engines.iter_mut().zip(&mut this.records) {
            if record.status == Status::Ok {
                match Subject::prepare(engine, record).and_then(|()| engine.warm_up()) {
                    Ok(pass) => longest = longest.max(pass),
                    Err(fault) => fault.mark(record),
                }
            }
        }
        this.passes = TURN.div_duration_f64(longest).ceil().clamp(1.0, MOST_PASSES) as usize;
        Ok(this)
    }

    fn is_sound(&self) -> bool {
        self.records.iter().all(|record| record.status == Status::Ok)
    }

    fn play(&mut self) {
        let (number, mut times) = (self.times.len(), [0.0; 2]);
        // Each goes first in turn, on each core.
        for side in [number % 2, 1 - number % 2] {
            match on_one_core(number / 2, || self.engines[side].warm_passes(self.passes)) {
                Ok(passes) => {
                    let timed = passes.into_iter().filter(|pass| !pass.is_zero());
                    times[side] = timed.min().unwrap_or_default().as_nanos() as f64;
                }
                Err(fault) => return fault.mark(&mut self.records[side]),
            }
        }
        self.times.push(times);
    }

    fn ratio(&self, cells: usize, looks: usize) -> Ratio {
        let logs: Vec<f64> = self.times.iter().map(|[old, new]| (new / old).ln()).collect();
        trimmed_ratio(&logs, cells, looks)
    }
}

/// Times an old and a new engine on the rows, in at most `most_pairs` pairs of processes for each.
pub fn between_engines(
    rows: &[Row],
    engines: &[Engine; 2],
    (most_pairs, timeout): (usize, Duration),
    threshold: f64,
    report: Reporter<'_>,
) -> Result<Comparison, Error> {
    let mut matches: Vec<EnginePair<'_>> = Vec::new();
    for row in rows {
        report(Progress { label: "verifying both engines", done: 0.0 });
        matches.push(EnginePair::new(row, engines, timeout)?);
    }
    let (start, most_pairs) = (Instant::now(), most_pairs.max(FEWEST_PAIRS));
    let cells = matches.iter().filter(|pair| pair.is_sound()).count();
    let ratio = |pair: &EnginePair<'_>| pair.ratio(cells, most_pairs + 1 - FEWEST_PAIRS);
    let mut patience = PATIENCE;
    for round in 0..most_pairs {
        let is_open = |pair: &&mut EnginePair<'_>| {
            let is_undecided =
                || CellVerdict::of(ratio(pair), threshold) == CellVerdict::Inconclusive;
            pair.is_sound()
                && (round < FEWEST_PAIRS || (start.elapsed() < patience && is_undecided()))
        };
        for pair in matches.iter_mut().filter(is_open) {
            let label = &format!("pair {} of processes", round + 1);
            report(Progress { label, done: round as f64 / (round + FEWEST_PAIRS) as f64 });
            pair.play();
        }
        if round + 1 == FEWEST_PAIRS {
            patience = patience.max(2 * start.elapsed());
        }
    }
    if is_interrupted() {
        return Err(Error::Invalid("interrupted".into()));
    }
    // An old engine that is wrong or broken is no baseline.
    if let Some(broken) =
        matches.iter().map(|pair| &pair.records[0]).find(|old| old.status.is_fault())
    {
        let cause = broken.error.as_deref().unwrap_or_default();
        return Err(Error::Invalid(format!(
            "the old engine is no baseline, on {}: {cause}",
            broken.row_label()
        )));
    }
    let [old, new] = [0, 1]
        .map(|side| Run::here(matches.iter().map(|pair| pair.records[side].clone()).collect()));
    let judged = |pair: &EnginePair<'_>| {
        let time =
            |side: usize| median(&pair.times.iter().map(|times| times[side]).collect::<Vec<f64>>());
        Change::judged(
            &pair.records[1],
            "min_ns",
            [0, 1].map(|side| time(side) as u64),
            ratio(pair),
            threshold,
        )
    };
    let changes = matches.iter().filter(|pair| pair.is_sound()).map(judged).collect();
    let pairs = matches.iter().map(|pair| pair.times.len()).max().unwrap_or(0);
    let method =
        format!("Times of two engines in turn, new over old, in up to {pairs} processes each.");
    Ok(Matched::new(&old, &new, |_| None)?.conclude(changes, method, threshold))
}
