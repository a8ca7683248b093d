#![doc = include_str!("../README.md")]

mod abi;
mod bindings;
mod boundary;
mod codes;
mod exports;
mod handles;
mod levels;
mod queries;
mod reader;
mod status;
mod value;
mod writer;

pub use abi::*;
pub use exports::*;
pub use status::Status;
