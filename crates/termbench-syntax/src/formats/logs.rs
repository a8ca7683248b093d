//! The logs of OTTER and Prover9: the clauses that they kept, or the demodulators that they made.

use rustc_hash::FxHashMap;

use super::rule_lists::RuleLists;
use super::{declare_operators, ladr};
use crate::clause::Collector;
use crate::parser::{Parsed, Parser};
use crate::{Format, Select};

fn is_digit(c: char) -> bool {
    c.is_ascii_digit()
}

pub fn read(parser: &mut Parser<'_>, collector: &mut Collector<'_>) -> Parsed<()> {
    let (text, select): (&str, Select) = (parser.text, collector.options.select);
    let wants_rules: bool = select.takes_left_sides();
    let wants_new_rules: bool = wants_rules && select != Select::FinalRuleLhs;
    let mut lists: Option<RuleLists<'_>> =
        select.needs_log().then(|| RuleLists::find(parser, select)).transpose()?;
    // Where each kept clause of Prover9 stands, since a demodulator is given by its number.
    let mut kept: FxHashMap<&str, usize> = FxHashMap::default();
    let (mut end, mut searched, mut kept_in_search) = (0, false, false);
    // By default Prover9 does not print what it keeps. Its given clauses are the part that shows.
    let takes_given = lists.is_none() && !text.contains("\nkept:") && !text.contains("** KEPT");
    for line in text.split_inclusive('\n') {
        end += line.len();
        let offset = |tail: &str| end - tail.len();
        let after = |start: &str| line.trim_start().strip_prefix(start);
        let mut clause: Option<(usize, usize)> = None;
        if let Some(rest) = after("** KEPT")
            .filter(|_| !wants_rules)
            .or(after("---> New Demodulator").filter(|_| wants_new_rules))
        {
            parser.at = offset(
                rest.split_once(':')
                    .map_or(rest, |(_, rest)| rest)
                    .trim_start_matches(|c| !is_digit(c)),
            );
            ladr::skip_number(parser);
            clause = Some((parser.at, 0));
        } else if let Some((_, rest)) =
            after("given ").filter(|_| takes_given).and_then(|rest| rest.split_once(')'))
        {
            parser.at = offset(rest.trim_start_matches([':', ' ']));
            ladr::skip_number(parser);
            clause = Some((parser.at, 0));
        } else if let Some(rest) = after("kept:").map(str::trim_start) {
            let body = rest.trim_start_matches(is_digit);
            kept.insert(&rest[..rest.len() - body.len()], offset(body));
            clause = (!wants_rules).then_some((offset(body), 0));
        } else if let Some((kind, number)) = after("new demodulator")
            .filter(|_| wants_new_rules)
            .and_then(|rest| rest.split_once(": "))
        {
            let at = kept.get(number.trim_end().trim_end_matches('.'));
            let at = at
                .ok_or_else(|| parser.error_at(offset(number), "no kept clause has this number"))?;
            clause = Some((*at, usize::from(kind.contains("_rl"))));
        } else if after("set(prolog_style_variables)").is_some() {
            ladr::prolog_style(collector, true);
        } else if after("set(arithmetic)").is_some() {
            ladr::set_arithmetic(parser);
        } else if after("op(").is_some() {
            parser.at = offset(line);
            let root = parser.statement()?;
            declare_operators(parser, root)?;
        } else if let Some(lists) = &mut lists {
            lists.read_at(end, parser, collector, |number| kept.contains_key(number))?;
        }
        searched |= line.starts_with("given ");
        kept_in_search |= searched && (line.starts_with("kept:") || line.starts_with("** KEPT"));
        let Some((at, side)) = clause else { continue };
        parser.at = at;
        match parser.statement() {
            Ok(root) => collector.clause(parser, root, side)?,
            Err(_) if !line.ends_with('\n') => {
                collector.warnings.push("its last line is cut off, and is left out".into())
            }
            Err(error) => return Err(error),
        }
    }
    if searched && !kept_in_search && lists.is_none() {
        let prover = if parser.format == Format::Otter { "OTTER" } else { "Prover9" };
        let taken = if takes_given { "given" } else { "input" };
        collector.warnings.push(format!("only its {taken} clauses are taken; for all that are kept, run {prover} with set(print_kept)"));
    }
    Ok(())
}
