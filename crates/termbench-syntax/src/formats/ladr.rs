//! The input files of OTTER and Prover9: commands, and lists of clauses.

use super::declare_operators;
use crate::clause::Collector;
use crate::operators::ARITHMETIC;
use crate::parser::{Parsed, Parser};
use crate::{Format, Variables};

/// Commands that have no bearing on how clauses are read.
const IGNORED: &str = "set clear assign lex skolem special_unary lrpo_lr_status lrpo_multiset_status \
                       make_evaluable predicate_order function_order if end_if";

pub fn prolog_style(collector: &mut Collector<'_>, is_set: bool) {
    let style = if is_set { Variables::Prolog } else { Variables::Otter };
    collector.variables = collector.options.variables.unwrap_or(style);
}

pub fn set_arithmetic(parser: &mut Parser<'_>) {
    for (priority, kind, name) in ARITHMETIC {
        let name = parser.names.intern(name);
        parser.names[name].operators.declare(priority, kind);
    }
}

/// Returns whether the file stated its convention for variables.
pub fn read(parser: &mut Parser<'_>, collector: &mut Collector<'_>) -> Parsed<bool> {
    let (mut list_start, mut declared): (Option<usize>, bool) = (None, false);
    while parser.peek()?.is_some() {
        if list_start.is_some() {
            skip_number(parser);
        }
        let start = parser.at;
        let root = parser.statement()?;
        let argument = if root > 0 { parser.functor(root - 1).0 } else { "" };
        match (parser.functor(root), argument) {
            (("end_of_list", 0), _) => list_start = None,
            // The justification that Prover9 prints after a clause.
            (("$cons", 2) | ("$nil", 0), _) => {}
            _ if list_start.is_some() => collector.clause(parser, root, 0)?,
            ((flag @ ("set" | "clear"), 1), "prolog_style_variables") => {
                prolog_style(collector, flag == "set");
                declared = true;
            }
            (("set", 1), "arithmetic") => set_arithmetic(parser),
            (("op", 2 | 3), _) => declare_operators(parser, root)?,
            (("formulas" | "clauses", 1), "goals") => {
                collector
                    .warnings
                    .push("its goals are left out, since the prover would negate them".into());
                skip_list(parser, start)?;
            }
            (("list", 1), _) if parser.format == Format::Prover9 => skip_list(parser, start)?,
            (("weight_list" | "terms", 1), _) => skip_list(parser, start)?,
            (("list" | "formula_list" | "formulas" | "clauses", 1), _) => list_start = Some(start),
            ((command @ ("redeclare" | "include"), _), _) => {
                return Err(
                    parser.error_at(start, format!("the command `{command}` is not supported"))
                );
            }
            ((name, _), _) if IGNORED.split(' ').any(|command| command == name) => {}
            _ => collector.clause(parser, root, 0)?,
        }
    }
    list_start.map_or(Ok(declared), |start| Err(unended(parser, start)))
}

pub fn unended(parser: &Parser<'_>, start: usize) -> crate::SyntaxError {
    parser.error_at(start, "this list has no `end_of_list`; is the file truncated?")
}

/// Passes over a list that holds no clauses, and may have a syntax of its own.
fn skip_list(parser: &mut Parser<'_>, start: usize) -> Parsed<()> {
    let mut offset = 0;
    for line in parser.rest().split_inclusive('\n') {
        if let Some(found) = line.split('%').next().and_then(|code| code.find("end_of_list")) {
            parser.at += offset + found;
            return Ok(());
        }
        offset += line.len();
    }
    Err(unended(parser, start))
}

/// Passes over the `12 [ur,3,1]` or `12` with which the provers start a printed clause.
pub fn skip_number(parser: &mut Parser<'_>) {
    let digits = parser.rest().trim_start_matches(|c: char| c.is_ascii_digit());
    let after = digits.trim_start_matches(' ');
    if digits.len() == parser.rest().len() || after.len() == digits.len() {
        return;
    }
    let word = &after[..crate::lexer::word(after)];
    // In `0 + x = x` and `1 v x = 1`, the number is a term.
    let is_infix =
        parser.names.find(word).is_some_and(|name| parser.names[name].operators.infix.is_some());
    let clause = match parser.format {
        Format::Otter if after.starts_with('[') => {
            after.lines().next().and_then(|line| line.find(']')).map(|end| &after[end + 1..])
        }
        Format::Prover9
            if after.starts_with(['(', '-', '[', '"']) || (!word.is_empty() && !is_infix) =>
        {
            Some(after)
        }
        _ => None,
    };
    parser.at = parser.text.len() - clause.unwrap_or(parser.rest()).len();
}
