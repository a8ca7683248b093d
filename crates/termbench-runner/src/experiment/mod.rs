//! The commands' own procedures. Nothing here prints.

pub mod complete;
mod computation;
mod equations;
pub mod gate;
pub mod loops;
mod nodes;
pub mod query;
pub mod unify;

pub use equations::Equations;
