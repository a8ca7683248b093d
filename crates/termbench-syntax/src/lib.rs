//! Reads and prints first-order terms.

mod decode;
mod error;
mod parse;
mod print;

pub use decode::{DecodeError, decode};
pub use error::SyntaxError;
pub use parse::{NamedTerm, parse_term, parse_term_set};
pub use print::{otter_variable, print, print_numbered, print_with};
