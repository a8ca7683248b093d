//! Interleaved sampling: how the cells of a row are timed.

use std::time::Duration;

use super::cpu::with_cpu_share;
use super::fault::Fault;
use super::heap;
use super::subject::{Contender, Subject};
use super::watch::is_interrupted;
use super::yardstick::Yardstick;
use crate::activity::Task;
use crate::record::{Measurement, Status, median};

/// A short pass is repeated until a sample lasts this long.
const SAMPLE_TIME: Duration = Duration::from_millis(10);

struct Sampled<'a> {
    subject: Box<dyn Subject + 'a>,
    record: Measurement,
    passes: u32,
    /// Its samples, each without the time for which another process had the processor.
    on_cpu_ns: Vec<f64>,
}

impl Sampled<'_> {
    /// Runs a step, unless the cell has failed. A fault discards the cell's times.
    fn attempt(&mut self, step: impl FnOnce(&mut Self) -> Result<(), Fault>) {
        if self.record.status == Status::Ok
            && !is_interrupted()
            && let Err(fault) = step(self)
        {
            fault.mark(&mut self.record);
        }
    }

    /// Warms the cell up, and finds how many passes make a sample.
    fn calibrate(&mut self) -> Result<(), Fault> {
        const MOST_PASSES: f64 = 1e5;
        let _quiet = Task::timing();
        let mut pass = self.subject.warm_up()?;
        if pass < SAMPLE_TIME / 4 {
            pass = self.subject.time(3, true)? / 3;
        }
        self.passes = SAMPLE_TIME.div_duration_f64(pass).ceil().clamp(1.0, MOST_PASSES) as u32;
        Ok(())
    }

    fn sample(&mut self) -> Result<(), Fault> {
        let _quiet = Task::timing();
        // The other cells have emptied the caches, which a short pass would feel.
        let (time, share) = with_cpu_share(|| self.subject.time(self.passes, self.passes > 1));
        let ns = ((time? / self.passes).as_nanos() as u64).max(1);
        self.record.samples_ns.push(ns);
        let share = share.filter(|_| self.subject.is_on_this_thread());
        self.on_cpu_ns.extend(share.map(|share| share * ns as f64));
        Ok(())
    }

    fn finish(mut self) -> Measurement {
        self.record = self.record.summarized();
        if self.record.samples > 0 {
            let _quiet = Task::timing();
            self.attempt(|cell| cell.subject.conclude(&mut cell.record));
        }
        // Again, in case that went wrong, and the samples are gone.
        let record = self.record.summarized();
        let permille = |wall: u64| (1000.0 * median(&self.on_cpu_ns) / wall as f64).round() as u64;
        let on_cpu_permille = record.median_ns.filter(|_| !self.on_cpu_ns.is_empty()).map(permille);
        Measurement { on_cpu_permille, ..record }
    }
}

/// Samples each subject, and the yardstick, once a round. `between` is told what part is done,
/// whenever nothing is being timed.
pub(crate) fn sample_row(
    mut subjects: Vec<Contender<'_>>,
    rounds: usize,
    between: &mut dyn FnMut(f64),
) -> Vec<Measurement> {
    heap::keep_here();
    subjects.push((Box::new(Yardstick::default()), Measurement::default()));
    let mut cells: Vec<Sampled<'_>> = subjects
        .into_iter()
        .map(|(subject, record)| Sampled { subject, record, passes: 1, on_cpu_ns: Vec::new() })
        .collect();
    let count = cells.len();
    for step in 0..count * (rounds + 1) {
        let (round, turn) = (step / count, step % count);
        if round > 0 {
            // Each round starts one cell further on, so that none is always first.
            cells[(round - 1 + turn) % count].attempt(Sampled::sample);
        } else {
            cells[turn].attempt(|cell| cell.subject.prepare(&mut cell.record));
            match rounds {
                0 => cells[turn].record.build_ns = None,
                _ => cells[turn].attempt(Sampled::calibrate),
            }
        }
        between((step + 1) as f64 / (count * (rounds + 1)) as f64);
    }
    let yardstick = cells.pop().map(Sampled::finish).unwrap_or_default();
    let (yardstick_ns, yardstick_on_cpu_permille) =
        (yardstick.median_ns, yardstick.on_cpu_permille);
    let finish = |cell: Sampled<'_>| {
        between(1.0);
        Measurement { yardstick_ns, yardstick_on_cpu_permille, ..cell.finish() }
    };
    cells.into_iter().map(finish).collect()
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
