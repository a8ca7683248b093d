//! Vampire's proofs and logs. They mix clauses with the formulas that those were made from, and
//! with the names that AVATAR gives to components, which are in no index.

use rustc_hash::FxHashSet;

use super::statement::Statement;
use crate::collector::Collector;
use crate::parser::{Parsed, Parser};
use crate::skolem::Free;

/// The inferences that make clauses out of what is not one.
const SOURCES: [&str; 2] = ["cnf transformation", "avatar component clause"];

pub struct Reader {
    /// Whether the input was formulas. If not, whatever looks like a clause is one.
    was_clausified: bool,
    /// Whether the log shows which clauses were kept, and not only which were made.
    shows_kept: bool,
    has_log: bool,
    /// The names of the clauses so far.
    clauses: FxHashSet<String>,
}

pub fn is_sat_step(line: &str) -> bool {
    let name = line
        .strip_prefix("cnf(s")
        .map(|rest| rest.trim_start_matches(|c: char| c.is_ascii_digit()));
    name.is_some_and(|rest| rest.starts_with(',')) && line.contains("plain")
}

/// The number and the rest of a line such as `4. p(X0) [resolution 1,2]`.
pub fn numbered(line: &str) -> Option<(&str, &str)> {
    let (number, rest) = line.split_once(". ")?;
    (!number.is_empty() && number.bytes().all(|byte| byte.is_ascii_digit()))
        .then_some((number, rest))
}

/// Takes off the notes after a clause: its components, as in `<- (1, ~2)` or `{1}`, and its weights.
fn without_notes(mut clause: &str) -> &str {
    loop {
        clause = clause.trim_end();
        let Some(start) = [" <- (", " {", " ("].iter().filter_map(|open| clause.rfind(open)).max()
        else {
            return clause;
        };
        let note = &clause[start..];
        let is_note = note.ends_with([')', '}'])
            && note.bytes().all(|byte| byte.is_ascii_digit() || b" ,:~(){}<-G".contains(&byte));
        if !is_note {
            return clause;
        }
        clause = clause[..start].trim_end_matches(" <-");
    }
}

impl Reader {
    pub fn new(text: &str) -> Self {
        Self {
            was_clausified: text.contains(SOURCES[0]) || text.contains("cnf_transformation"),
            shows_kept: text.contains("[SA] active: ") || text.contains("[SA] passive: "),
            has_log: text.contains("[SA] "),
            clauses: FxHashSet::default(),
        }
    }

    /// Whether a step with this justification, which names its parents, can be a clause.
    fn follows_clauses(&self, justification: &str) -> bool {
        let mut words = justification.split(|c: char| !c.is_alphanumeric() && c != '_');
        !self.was_clausified
            || SOURCES.iter().any(|source| justification.replace('_', " ").contains(source))
            || words.any(|word| self.clauses.contains(word))
    }

    /// Takes the formula at `root` if it has the shape of a clause.
    fn take(
        &mut self,
        parser: &mut Parser<'_>,
        collector: &mut Collector<'_>,
        name: &str,
        root: usize,
    ) -> Parsed<()> {
        collector.split(parser, root, Free::Variables)?;
        if collector.splitter.beyond_closed_clause.is_some() {
            return Ok(());
        }
        let is_component = |atom: usize| {
            let (name, arity) = parser.functor(atom);
            let number = name.strip_prefix("spl").unwrap_or(name);
            arity == 0
                && !number.is_empty()
                && number.bytes().all(|byte| byte.is_ascii_digit() || byte == b'_')
        };
        collector.splitter.literals.retain(|literal| !is_component(literal.atom));
        self.clauses.insert(name.to_owned());
        collector.select(parser, 0)
    }

    /// Reads a step of a proof in TPTP.
    pub fn step(&mut self, parser: &mut Parser<'_>, collector: &mut Collector<'_>) -> Parsed<()> {
        let (statement, formula) = (Statement::begin(parser)?, parser.at);
        parser.skip_balanced(formula, b",)")?;
        let justification = parser.at;
        statement.end(parser)?;
        let end = parser.at;
        if !statement.is_conjecture() && self.follows_clauses(&parser.text[justification..end]) {
            parser.at = formula;
            if let Some(root) = statement.formula(parser)? {
                self.take(parser, collector, &statement.name, root)?;
            }
        }
        parser.at = end;
        Ok(())
    }

    /// Reads the next line of a log, or of a proof in Vampire's own notation. It may cut the text short.
    pub fn line(
        &mut self,
        parser: &mut Parser<'_>,
        collector: &mut Collector<'_>,
        line: &str,
    ) -> Parsed<()> {
        let stages: &[&str] =
            if self.shows_kept { &["[SA] active: ", "[SA] passive: "] } else { &["[SA] new: "] };
        let step = if self.has_log {
            stages.iter().find_map(|stage| line.strip_prefix(stage))
        } else {
            Some(line)
        };
        let Some((number, rest)) =
            step.and_then(numbered).filter(|(number, _)| !self.clauses.contains(*number))
        else {
            return Ok(());
        };
        parser.at += line.len() - rest.len();
        let Some((clause, justification)) =
            rest.rsplit_once(" [").filter(|(_, after)| after.contains(']'))
        else {
            return Err(parser.error_at(parser.at, "this clause has no `[inference]` after it"));
        };
        let is_clause = self.has_log || self.follows_clauses(justification);
        if !is_clause
            || justification.starts_with("avatar") && !justification.starts_with(SOURCES[1])
            || justification.starts_with("sat")
        {
            return Ok(());
        }
        parser.text = &parser.text[..parser.at + without_notes(clause).len()];
        let root = parser.expression()?;
        if parser.peek()?.is_some() {
            return Err(parser.expected("`|` or the end of the clause"));
        }
        self.take(parser, collector, number, root)
    }
}
