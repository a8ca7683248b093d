//! Timing an old and a new program against each other, on this machine, now.

mod builds;
mod engines;
mod first_release;
mod lockstep;
mod worker;

pub use builds::Builds;
pub use engines::between_engines;
pub use lockstep::against;
pub use worker::serve;
