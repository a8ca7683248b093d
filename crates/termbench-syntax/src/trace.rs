//! Traces: what a prover did to an index, one event a line.

use termbench_term::{Signature, Term};

use crate::collector::Collector;
use crate::parser::{Parsed, Parser};
use crate::{Format, Options, SyntaxError, Variables, detect};

/// One line of a trace. All but a deletion have a term.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event {
    /// `+`. Entries are numbered from 1, in the order of these.
    Insert,
    /// `-`, with the number of an entry that is there.
    Delete(u32),
    /// `g`.
    Generalizations,
    /// `G`, which stops at the first.
    FirstGeneralization,
    /// `i`.
    Instances,
    /// `u`.
    Unifiable,
}

impl Event {
    /// One of each kind.
    pub const KINDS: [Self; 6] = [
        Self::Insert,
        Self::Delete(0),
        Self::Generalizations,
        Self::FirstGeneralization,
        Self::Instances,
        Self::Unifiable,
    ];

    /// Its place in [`KINDS`](Self::KINDS).
    #[inline]
    pub fn kind(self) -> usize {
        match self {
            Self::Insert => 0,
            Self::Delete(_) => 1,
            Self::Generalizations => 2,
            Self::FirstGeneralization => 3,
            Self::Instances => 4,
            Self::Unifiable => 5,
        }
    }

    /// The character that starts its line.
    pub fn letter(self) -> char {
        ['+', '-', 'g', 'G', 'i', 'u'][self.kind()]
    }
}

/// What the text of a trace held.
#[derive(Debug, Default)]
pub struct TraceReading {
    /// The events, in order.
    pub events: Vec<Event>,
    /// Their terms, in order, each with its variables numbered by first occurrence.
    pub terms: Vec<Term>,
    /// The symbols of those.
    pub signature: Signature,
    /// What the user should know, each starting with the file's name.
    pub warnings: Vec<String>,
}

fn is_blank(line: &str) -> bool {
    matches!(line.trim_start().as_bytes(), [] | [b'%', ..])
}

/// A line's kind of event, and what follows that.
fn split(line: &str) -> Option<(Event, &str)> {
    let line = line.trim_start();
    let event = Event::KINDS.into_iter().find(|event| line.starts_with(event.letter()))?;
    line[1..].starts_with([' ', '\t']).then(|| (event, &line[1..]))
}

/// Whether a text starts as only a trace does.
pub fn is_trace(text: &str) -> bool {
    let lines = || text.lines().filter(|line| !is_blank(line)).take(50);
    let fits = |line: &str| match split(line) {
        Some((Event::Delete(_), rest)) => {
            rest.trim_start().starts_with(|c: char| c.is_ascii_digit())
        }
        // In `u = v`, the letter is a term.
        Some((_, rest)) => !rest
            .split_whitespace()
            .next()
            .is_some_and(|word| word.chars().all(crate::lexer::is_symbol_char)),
        None => false,
    };
    !detect::is_marked(text) && lines().next().is_some() && lines().all(fits)
}

struct Reader<'t, 's> {
    parser: Parser<'t>,
    collector: Collector<'s>,
    events: Vec<Event>,
    /// By entry number, less 1.
    is_live: Vec<bool>,
}

impl Reader<'_, '_> {
    /// Reads the line from `start` to the end of the parser's text.
    fn event(&mut self, start: usize) -> Parsed<()> {
        let parser = &mut self.parser;
        let (event, rest) = split(&parser.text[start..]).ok_or_else(|| {
            parser.error_at(start, "expected an event: one of + - g G i u, and then a space")
        })?;
        parser.at = parser.text.len() - rest.trim_start().len();
        if let Event::Delete(_) = event {
            let digits = rest.split('%').next().unwrap_or_default().trim();
            let number: u32 =
                digits.parse().map_err(|_| parser.expected("the number of an entry"))?;
            let inserted = self.is_live.len();
            match (number as usize).checked_sub(1).and_then(|at| self.is_live.get_mut(at)) {
                Some(is_live @ true) => *is_live = false,
                Some(_) => {
                    return Err(parser
                        .error_at(parser.at, format!("entry {number} has been deleted already")));
                }
                None => {
                    let cause = format!(
                        "there is no entry {number}: they count from 1, and {inserted} have been inserted"
                    );
                    return Err(parser.error_at(parser.at, cause));
                }
            }
            self.events.push(Event::Delete(number));
            return Ok(());
        }
        let root = parser.statement()?;
        if parser.peek()?.is_some() {
            return Err(parser.expected("the end of the line"));
        }
        // It is no literal: a prover may index signs, or have a minus at the root.
        self.collector.take(parser, root)?;
        self.is_live.extend((event == Event::Insert).then_some(true));
        self.events.push(event);
        Ok(())
    }
}

/// Reads a trace of at most 4 GiB. Unless `variables` says otherwise, they are capitals if the
/// trace has any such as `X0`, and else `u` to `z` if it has any such as `x`.
pub fn read_trace(
    file: &str,
    text: &str,
    variables: Option<Variables>,
) -> Result<TraceReading, SyntaxError> {
    if u32::try_from(text.len()).is_err() {
        return Err(SyntaxError::at(file, text, 0, "the text is longer than 4 GiB"));
    }
    let (mut signature, mut warnings) = (Signature::new(), Vec::new());
    let style = variables.unwrap_or(Variables::Prolog);
    let mut reader = Reader {
        parser: Parser::new(file, text, Format::Terms),
        collector: Collector::new(Options::default(), style, &mut signature),
        events: Vec::new(),
        is_live: Vec::new(),
    };
    let mut start = 0;
    for (number, line) in (1u64..).zip(text.split_inclusive('\n')) {
        let (from, is_whole) = (start, line.ends_with('\n'));
        start += line.len();
        if is_blank(line) {
            continue;
        }
        reader.parser.text = &text[..from + line.trim_end().len()];
        // What is left of `- 123` or of `G f12(a)` can be an event too, but another one.
        let may_be_whole = is_whole || line.trim_end().ends_with([')', '.']);
        match may_be_whole.then(|| reader.event(from)) {
            Some(Ok(())) => {}
            Some(Err(error)) if is_whole => return Err(error),
            _ => warnings.push(format!("{file}:{number}: the last line has no line end, so it is taken as cut off, and is left out")),
        }
    }
    let Reader { parser, collector: Collector { terms, .. }, events, .. } = reader;
    let typical =
        [Variables::Prolog, Variables::Otter].map(|style| detect::typical(&parser.names, style));
    match (variables, typical) {
        (None, [None, Some(name)]) => {
            drop(terms);
            let mut reading = read_trace(file, text, Some(Variables::Otter))?;
            reading.warnings.push(format!(
                "{file}: read `{name}` as a variable; if that is wrong, give --variables prolog, and to confirm it, --variables otter"
            ));
            return Ok(reading);
        }
        (None, [_, Some(_)] | [None, _]) => {
            warnings.extend(
                detect::doubt(&parser.names, style).map(|doubt| format!("{file}: {doubt}")),
            );
        }
        _ => {}
    }
    Ok(TraceReading { events, terms, signature, warnings })
}
