//! The bits of a cell, whose low half is its head. The C interface makes cells in bulk from these.

/// Heads below this are variables, and the rest are symbols.
pub const FIRST_SYMBOL: u32 = 1 << 30;
/// A symbol's head ends in its arity, so that namesakes from two signatures cannot be confused.
pub const ARITY_BITS: u32 = 4;
/// What the head says of this arity and of every higher one.
pub const WIDE: usize = (1 << ARITY_BITS) - 1;

pub const GROUND: u64 = 1 << 32;
pub const ORDINARY: u64 = 1 << 33;
pub const SIZE_SHIFT: u32 = 34;
