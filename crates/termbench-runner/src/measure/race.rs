//! One row, measured as `run` would but against a deadline, and with the cost of updates.

use std::rc::Rc;
use std::time::{Duration, Instant};

use super::index::IndexRuns;
use super::rows::{Settings, blank_cell, key_within};
use super::sampling::sample_row;
use super::subject::Contender;
use super::watch::Watch;
use crate::plan::Row;
use crate::record::Measurement;

/// A cell is cut off if one of its steps takes over `patience`, or if it goes on past the deadline.
pub(crate) fn race(
    row: &Row,
    samples: usize,
    (patience, deadline): (Duration, Instant),
    between: &mut dyn FnMut(f64),
) -> Vec<Measurement> {
    let blank = blank_cell(row, Settings::rounds(samples));
    let (key, blank) = key_within(row, &blank, Watch::default().until(Some(deadline)));
    let key = Rc::new(key);
    let contender = |&kind: &_| -> Contender<'_> {
        let runs = IndexRuns {
            deadline: Some(deadline),
            ..IndexRuns::new(row, kind, Some(patience), Rc::clone(&key))
        };
        (Box::new(runs), Measurement { index: kind.to_string(), ..blank.clone() })
    };
    sample_row(row.indexes.iter().map(contender).collect(), samples, between)
}
