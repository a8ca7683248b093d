//! Prolog. A fact or a rule's head is a positive literal, and each goal of a body a negative one.

use super::declare_operators;
use crate::clause::Collector;
use crate::parser::{Parsed, Parser};

/// Reads until there are `most` terms. Of directives, only `op` has an effect.
pub fn read(parser: &mut Parser<'_>, collector: &mut Collector<'_>, most: usize) -> Parsed<()> {
    while collector.terms.len() < most && parser.peek()?.is_some() {
        let root = parser.statement()?;
        if !matches!(parser.functor(root), (":-" | "?-", 1)) {
            collector.clause(parser, root, 0)?;
            continue;
        }
        for node in 0..root {
            if parser.functor(node) == ("op", 3) {
                declare_operators(parser, node)?;
            }
        }
    }
    Ok(())
}
