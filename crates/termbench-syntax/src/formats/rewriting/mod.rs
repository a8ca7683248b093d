//! Rewrite systems of the Termination Problem Database. A rule is a positive equation, and each of
//! its conditions a negative one.

pub mod ari;
mod rule;
pub mod trs;
