//! What all text for a terminal shares: its width, its lines and its colours.

pub mod colour;
mod lines;
mod screen;

pub use lines::{unwrapped, wrap};
pub use screen::Screen;
