//! The lists of demodulators in a log: those of the input, or those left at the end of the run.

use rustc_hash::FxHashSet;

use super::ladr;
use crate::collector::Collector;
use crate::parser::{Parsed, Parser};
use crate::{Format, Select};

const FLIPPED: &str = "Flipping following input demodulator due to lrpo ordering: ";

/// The lists that a selection takes its rules from.
pub struct RuleLists<'a> {
    /// The offset just after the heading of each.
    starts: Vec<usize>,
    /// The numbers of the input rules that OTTER turned round after it had listed them.
    flipped: FxHashSet<&'a str>,
    /// How many of the collector's terms came from the lists.
    taken: usize,
}

/// The number that a printed clause starts with.
fn number(clause: &str) -> &str {
    &clause[..clause.find(|c: char| !c.is_ascii_digit()).unwrap_or(clause.len())]
}

impl<'a> RuleLists<'a> {
    /// Finds the lists, or says why the log cannot give every rule that `select` asks for.
    pub fn find(parser: &Parser<'a>, select: Select) -> Parsed<Self> {
        let is_otter: bool = parser.format == Format::Otter;
        let wants_final: bool = select == Select::FinalRuleLhs;
        let mut lists = Self { starts: Vec::new(), flipped: FxHashSet::default(), taken: 0 };
        let (mut end, mut searches): (usize, usize) = (0, 0);
        let (mut prints_new, mut processed, mut finished) = (is_otter, false, false);
        for line in parser.text.split_inclusive('\n') {
            end += line.len();
            match line.trim().trim_start_matches("dependent: ").trim_matches(['=', ' ']) {
                "end of search" => searches += 1,
                "list(demodulators)." if is_otter && wants_final == (searches > 0) => {
                    lists.starts.push(end);
                }
                // Prover9's earlier lists are not yet oriented.
                "CLAUSES FOR SEARCH" => processed = true,
                "formulas(demodulators)." if processed => lists.starts.push(end),
                "set(print_new_demod)." if is_otter => prints_new = true,
                "clear(print_new_demod)." if is_otter => prints_new = false,
                "set(print_kept)." if !is_otter => prints_new = true,
                line if line.starts_with("new demodulator") && !is_otter => prints_new = true,
                // OTTER prints these after its final lists.
                line if line.starts_with("Process ") || line.contains("-- statistics --") => {
                    finished = searches > 0;
                }
                line if !wants_final => {
                    lists.flipped.extend(line.strip_prefix(FLIPPED).map(number))
                }
                _ => {}
            }
        }
        let has_list: bool = !lists.starts.is_empty();
        let cause: &str = if wants_final && !is_otter {
            "Prover9 does not print the rules that are left at the end; --select all-rule-lhs takes all that it made"
        } else if searches == 0 || (wants_final && !has_list && !finished) {
            "the log stops before the end of the run; is it truncated, or did the prover fail?"
        } else if searches > 1 {
            "the log holds more than one search, and each has its own rules"
        } else if wants_final && !has_list {
            "the log has no final list of demodulators; run OTTER with set(print_lists_at_end)"
        } else if !wants_final && !prints_new && is_otter {
            "the log leaves out the new demodulators; run OTTER with set(print_new_demod), after any set(auto)"
        } else if !wants_final && !prints_new {
            "the log leaves out the new demodulators; run Prover9 with set(print_kept)"
        } else if !is_otter && !has_list {
            "the log does not list the input demodulators; Prover9 does so when its search starts, with set(print_initial_clauses)"
        } else {
            return Ok(lists);
        };
        Err(parser.error_at(parser.text.trim_end().len(), cause))
    }

    /// Takes the rules of the list that starts at `start`, if one does, and puts them before any
    /// new ones. Prover9 lists the new rules so far as well, which `is_new` tells by their numbers.
    pub fn read_at(
        &mut self,
        start: usize,
        parser: &mut Parser<'_>,
        collector: &mut Collector<'_>,
        is_new: impl Fn(&str) -> bool,
    ) -> Parsed<()> {
        if self.starts.binary_search(&start).is_err() {
            return Ok(());
        }
        parser.at = start;
        if !parser.rest().contains("end_of_list.") {
            return Err(ladr::unended(parser, start - 1));
        }
        let (before, new_rules): (usize, usize) = (self.taken, collector.terms.len() - self.taken);
        while parser.peek()?.is_some() && !parser.rest().starts_with("end_of_list.") {
            let (at, id): (usize, &str) = (parser.at, number(parser.rest()));
            ladr::skip_number(parser);
            let root: usize = parser.statement()?;
            // Prover9's justification fills the rest of the line.
            parser.at += parser.rest().find('\n').unwrap_or(0);
            if is_new(id) {
                continue;
            }
            ladr::demodulator(parser, collector, root, usize::from(self.flipped.contains(id)))?;
            self.taken += 1;
            if collector.terms.len() != new_rules + self.taken {
                return Err(parser.error_at(at, "this demodulator is not an equation"));
            }
            if parser.rest().trim_start().starts_with("% (lex-dep)") {
                collector.warnings.push(format!(
                    "input rule {id} is lex-dependent, and may rewrite either side; its left side is taken"
                ));
            }
        }
        collector.move_to_end(before, new_rules);
        Ok(())
    }
}
