//! The work that a term index feeds: unification, detecting rules that loop, and ground completion.
//!
//! In this crate the terms of one problem share their variables, and nothing recurses on a term.

pub mod completion;
pub mod loops;
pub mod unification;

use termbench_term::TermRef;

/// Two terms that share their variables. As a rule, it rewrites the first to the second.
pub type Equation<'a> = [TermRef<'a>; 2];
