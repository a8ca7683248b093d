//! The processor that a thread runs on: how much of it the thread gets, and which core it is.

use std::time::{Duration, Instant};

/// The time for which this thread has run, where the system tells.
fn thread_time() -> Option<Duration> {
    #[cfg(any(target_os = "linux", target_os = "macos"))]
    return rustix::time::clock_gettime(rustix::time::ClockId::ThreadCPUTime).try_into().ok();
    #[cfg(not(any(target_os = "linux", target_os = "macos")))]
    None
}

/// Does the work, and says for what share of that time this thread had a processor.
pub(super) fn with_cpu_share<T>(work: impl FnOnce() -> T) -> (T, Option<f64>) {
    let (before, start) = (thread_time(), Instant::now());
    let result = work();
    let wall = start.elapsed();
    let used = thread_time().zip(before).map(|(after, before)| after.saturating_sub(before));
    (result, used.map(|used| used.div_duration_f64(wall).min(1.0)))
}

/// Runs `work` with this thread, and so the processes that it starts, on the core that a number
/// picks. Each core has noise of its own, which cancels only between programs that share it.
#[cfg(target_os = "linux")]
pub(crate) fn on_one_core<T>(pick: usize, work: impl FnOnce() -> T) -> T {
    use rustix::thread::{CpuSet, sched_getaffinity, sched_setaffinity};
    let Ok(allowed) = sched_getaffinity(None) else { return work() };
    let cores: Vec<usize> = (0..CpuSet::MAX_CPU).filter(|&core| allowed.is_set(core)).collect();
    let mut one = CpuSet::new();
    one.set(cores[pick % cores.len()]);
    let _ = sched_setaffinity(None, &one);
    let result = work();
    let _ = sched_setaffinity(None, &allowed);
    result
}

#[cfg(not(target_os = "linux"))]
pub(crate) fn on_one_core<T>(_: usize, work: impl FnOnce() -> T) -> T {
    work()
}
