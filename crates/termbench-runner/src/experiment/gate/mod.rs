//! Timing an old and a new program against each other, on this machine, now.

mod builds;
mod lockstep;
mod worker;

pub use builds::Builds;
pub use lockstep::against;
pub use worker::serve;
