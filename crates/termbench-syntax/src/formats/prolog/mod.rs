//! Prolog. A fact or a rule's head is a positive literal, and each goal of a body a negative one.

mod clause;
mod grammar;

use super::declare_operators;
use crate::collector::Collector;
use crate::operators::PROLOG_LIBRARIES;
use crate::parser::{Parsed, Parser};

/// How sure it is that a text is Prolog.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Certainty {
    Known,
    /// It may be a prover's clauses with capitals for variables, so `-` and `|` are logical too.
    Guessed,
}

/// Reads until there are `most` terms.
pub fn read(
    parser: &mut Parser<'_>,
    collector: &mut Collector<'_>,
    certainty: Certainty,
    most: usize,
) -> Parsed<()> {
    let mut skipped: Vec<usize> = Vec::new();
    while collector.terms.len() < most && parser.peek()?.is_some() {
        let start = parser.at;
        let is_directive = [":-", "?-"].iter().any(|neck| parser.rest().starts_with(neck));
        parser.is_trying = is_directive;
        let root = match parser.statement() {
            Ok(root) => root,
            // It may use the operators of a library, and it holds no terms.
            Err(_) if is_directive => {
                (parser.at, parser.is_trying) = (start, false);
                skipped.push(start);
                parser.skip_clause()?;
                continue;
            }
            Err(error) => return Err(error),
        };
        let literals = &mut collector.splitter.literals;
        match parser.functor(root) {
            ("end_of_file", 0) => break,
            (":-" | "?-", 1) => {
                directive(parser, root);
                parser.is_trying = false;
                continue;
            }
            ("-->", 2) => grammar::literals(parser, root, literals)?,
            (":-" | "=>", 2) => clause::literals(parser, root, literals)?,
            _ if certainty == Certainty::Known => clause::literals(parser, root, literals)?,
            _ => {
                collector.clause(parser, root, 0)?;
                continue;
            }
        }
        collector.select(parser, 0)?;
    }
    if let Some(&first) = skipped.first() {
        let (count, line) = (skipped.len(), parser.text[..first].matches('\n').count() + 1);
        collector.warnings.push(format!("directives that cannot be parsed are skipped, each up to the next full stop: {count}, from line {line}"));
    }
    Ok(())
}

/// Declares the operators that a directive names or imports. Prolog too goes on after a bad one.
fn directive(parser: &mut Parser<'_>, root: usize) {
    for node in 0..root {
        match parser.functor(node) {
            ("op", 3) => _ = declare_operators(parser, node),
            ("library", 1) => {
                let library = parser.functor(node - 1).0;
                let table = PROLOG_LIBRARIES.iter().find(|(name, _)| *name == library);
                table.into_iter().for_each(|(_, table)| parser.names.declare(table));
            }
            _ => {}
        }
    }
}
