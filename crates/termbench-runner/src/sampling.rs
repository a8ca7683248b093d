//! Interleaved sampling: how the cells of a row are timed.

use std::time::Duration;

use termbench_index::IndexError;

use crate::Error;
use crate::records::{Measurement, Status};
use crate::stats::{mad, median};
use crate::watch::is_interrupted;
use crate::yardstick::Yardstick;

/// A short pass is repeated until a sample lasts this long.
const SAMPLE_TIME: Duration = Duration::from_millis(10);

/// Why a cell has no time.
#[derive(Clone, Debug)]
pub struct Fault {
    pub status: Status,
    pub message: String,
}

impl Fault {
    pub fn failed(message: impl ToString) -> Self {
        Self { status: Status::Failed, message: message.to_string() }
    }
}

impl From<IndexError> for Fault {
    fn from(error: IndexError) -> Self {
        Self::failed(error)
    }
}

impl From<Fault> for Error {
    fn from(fault: Fault) -> Self {
        Self::Invalid(fault.message)
    }
}

/// Something that can be timed in a cell.
pub trait Subject {
    /// Builds what it needs, verifies its answers, and fills in the cell's counts.
    fn prepare(&mut self, cell: &mut Measurement) -> Result<(), Fault>;

    /// Warms it up, and returns roughly the time of a pass.
    fn warm_up(&mut self) -> Result<Duration, Fault> {
        self.time(1, false)
    }

    /// The time of `passes` verified passes. With `warm_up`, an untimed one comes first.
    fn time(&mut self, passes: u32, warm_up: bool) -> Result<Duration, Fault>;
}

/// A subject, with the record that its results go into.
pub type Contender<'a> = (Box<dyn Subject + 'a>, Measurement);

struct Cell<'a> {
    subject: Box<dyn Subject + 'a>,
    record: Measurement,
    passes: u32,
}

impl Cell<'_> {
    /// Runs a step, unless the cell has failed. A fault discards the cell's times.
    fn attempt(&mut self, step: impl FnOnce(&mut Self) -> Result<(), Fault>) {
        if self.record.status == Status::Ok
            && !is_interrupted()
            && let Err(Fault { status, message }) = step(self)
        {
            (self.record.status, self.record.error) = (status, Some(message));
            self.record.samples_ns.clear();
            self.record.build_ns = None;
        }
    }

    /// Warms the cell up, and finds how many passes make a sample.
    fn calibrate(&mut self) -> Result<(), Fault> {
        const MOST_PASSES: f64 = 1e5;
        let mut pass = self.subject.warm_up()?;
        if pass < SAMPLE_TIME / 4 {
            pass = self.subject.time(3, true)? / 3;
        }
        self.passes = SAMPLE_TIME.div_duration_f64(pass).ceil().clamp(1.0, MOST_PASSES) as u32;
        Ok(())
    }

    fn sample(&mut self) -> Result<(), Fault> {
        // The other cells have emptied the caches, which a short pass would feel.
        let time = self.subject.time(self.passes, self.passes > 1)?;
        self.record.samples_ns.push(((time / self.passes).as_nanos() as u64).max(1));
        Ok(())
    }
}

/// Samples each subject, and the yardstick, once a round. `between` is told what part is done,
/// whenever nothing is being timed.
pub fn sample_row(
    mut subjects: Vec<Contender<'_>>,
    rounds: usize,
    between: &mut dyn FnMut(f64),
) -> Vec<Measurement> {
    subjects.push((Box::new(Yardstick::default()), Measurement::default()));
    let mut cells: Vec<Cell<'_>> =
        subjects.into_iter().map(|(subject, record)| Cell { subject, record, passes: 1 }).collect();
    let count = cells.len();
    for step in 0..count * (rounds + 1) {
        let (round, turn) = (step / count, step % count);
        if round > 0 {
            // Each round starts one cell further on, so that none is always first.
            cells[(round - 1 + turn) % count].attempt(Cell::sample);
        } else {
            cells[turn].attempt(|cell| cell.subject.prepare(&mut cell.record));
            match rounds {
                0 => cells[turn].record.build_ns = None,
                _ => cells[turn].attempt(Cell::calibrate),
            }
        }
        between((step + 1) as f64 / (count * (rounds + 1)) as f64);
    }
    let yardstick_ns = cells.pop().and_then(|yardstick| summarize(yardstick.record).median_ns);
    cells.into_iter().map(|cell| summarize(Measurement { yardstick_ns, ..cell.record })).collect()
}

/// Fills in the statistics of a cell's samples.
pub fn summarize(mut cell: Measurement) -> Measurement {
    let samples: Vec<f64> = cell.samples_ns.iter().map(|&sample| sample as f64).collect();
    cell.samples = samples.len() as u64;
    cell.min_ns = cell.samples_ns.iter().copied().min();
    cell.median_ns = cell.min_ns.map(|_| median(&samples).round() as u64);
    cell.mad_ns = cell.min_ns.map(|_| mad(&samples).round() as u64);
    cell
}

#[cfg(test)]
mod tests {
    use std::cell::RefCell;

    use super::*;

    struct Scripted<'a> {
        name: char,
        pass: Duration,
        right_for: usize,
        log: &'a RefCell<String>,
    }

    impl Subject for Scripted<'_> {
        fn prepare(&mut self, _: &mut Measurement) -> Result<(), Fault> {
            Ok(())
        }

        fn time(&mut self, passes: u32, _: bool) -> Result<Duration, Fault> {
            self.log.borrow_mut().push(self.name);
            let wrong = Fault { status: Status::Wrong, message: "wrong".into() };
            self.right_for = self.right_for.checked_sub(1).ok_or(wrong)?;
            Ok(self.pass * passes)
        }
    }

    #[test]
    fn rounds_interleave_and_a_late_wrong_answer_erases_the_times() {
        let log = &RefCell::new(String::new());
        let subject = |(name, millis, right_for)| {
            let scripted = Scripted { name, pass: Duration::from_millis(millis), right_for, log };
            (Box::new(scripted) as Box<dyn Subject>, Measurement::default())
        };
        let subjects = [('a', 4, 9), ('b', 30, 9), ('c', 30, 2)].map(subject);
        let cells = sample_row(subjects.into(), 3, &mut |_| ());
        assert_eq!(*log.borrow(), ["abc", "abc", "bca", "ab"].concat());
        assert_eq!(cells[0].samples_ns, [4_000_000; 3]);
        assert_eq!(
            (cells[2].status, cells[2].median_ns, cells[2].samples),
            (Status::Wrong, None, 0)
        );
    }
}
