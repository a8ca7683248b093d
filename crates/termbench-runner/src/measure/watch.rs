//! Stopping early: at the user's signal, or when a cell runs out of time.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use super::fault::Fault;
use crate::record::Status;

static INTERRUPTED: AtomicBool = AtomicBool::new(false);

/// Asks all measuring to stop. Returns whether that had been asked before.
pub fn interrupt() -> bool {
    INTERRUPTED.swap(true, Ordering::Relaxed)
}

/// Whether measuring has been asked to stop.
pub fn is_interrupted() -> bool {
    INTERRUPTED.load(Ordering::Relaxed)
}

/// Long work consults this now and then.
#[derive(Clone, Copy, Default)]
pub(crate) struct Watch {
    limit: Option<(Instant, Duration)>,
}

impl Watch {
    pub fn start(timeout: Option<Duration>) -> Self {
        Self { limit: timeout.map(|timeout| (Instant::now(), timeout)) }
    }

    /// The same, but with no time beyond a deadline.
    pub fn until(self, deadline: Option<Instant>) -> Self {
        let Some(deadline) = deadline else { return self };
        let (start, timeout) = self.limit.unwrap_or((Instant::now(), Duration::MAX));
        Self { limit: Some((start, timeout.min(deadline.saturating_duration_since(start)))) }
    }

    #[inline]
    pub fn check(&self) -> Result<(), Fault> {
        match self.limit {
            _ if is_interrupted() => Err(Fault::failed("interrupted")),
            Some((start, timeout)) if start.elapsed() > timeout => {
                let message =
                    format!("cut off after {} s", (timeout.as_secs_f64() * 1e6).round() / 1e6);
                Err(Fault { status: Status::Timeout, message })
            }
            _ => Ok(()),
        }
    }
}

/// Verification gets longer than a cell does, since without it nothing can be timed.
pub(super) fn patience_for_checks(timeout: Duration) -> Duration {
    (10 * timeout).max(Duration::from_secs(30))
}
