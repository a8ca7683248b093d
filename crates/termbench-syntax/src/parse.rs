//! Term sets: terms in prefix form, each with an optional sign and a full stop.

use nom::branch::alt;
use nom::bytes::complete::{take_till, take_while1};
use nom::character::complete::{char, multispace1};
use nom::multi::many0_count;
use nom::sequence::preceded;
use nom::{IResult, Parser};
use rustc_hash::FxHashMap;
use termbench_term::{Signature, Term, TermBuilder, TermError, Var};

use crate::SyntaxError;

/// A term, with the names that its variables had, by number.
#[derive(Clone, Debug)]
pub struct NamedTerm {
    /// The term. Its variables are numbered by first occurrence.
    pub term: Term,
    /// The name of each variable.
    pub variables: Vec<String>,
}

/// Reads every term of a file. Signs are dropped, and variables start with `u` to `z`.
pub fn parse_term_set(
    file: &str,
    text: &str,
    signature: &mut Signature,
) -> Result<Vec<Term>, SyntaxError> {
    let mut reader = Reader::new(file, text, signature);
    let mut terms = Vec::new();
    while !skip_layout(reader.rest).is_empty() {
        terms.push(reader.literal()?);
        if !reader.eat('.') {
            return Err(reader.error("expected `.` after the term"));
        }
    }
    Ok(terms)
}

/// Reads one term, with or without its full stop.
pub fn parse_term(
    origin: &str,
    text: &str,
    signature: &mut Signature,
) -> Result<NamedTerm, SyntaxError> {
    let mut reader = Reader::new(origin, text, signature);
    let term = reader.literal()?;
    reader.eat('.');
    if !skip_layout(reader.rest).is_empty() {
        return Err(reader.error("expected the end of the term"));
    }
    let mut variables: Vec<(&str, Var)> = reader.variables.into_iter().collect();
    variables.sort_by_key(|&(_, var)| var);
    Ok(NamedTerm { term, variables: variables.into_iter().map(|(name, _)| name.into()).collect() })
}

fn skip_layout(input: &str) -> &str {
    let comment = preceded(char('%'), take_till(|c| c == '\n'));
    let skipped: IResult<&str, usize> = many0_count(alt((multispace1, comment))).parse(input);
    skipped.map_or(input, |(rest, _)| rest)
}

fn name(input: &str) -> IResult<&str, &str> {
    let word = take_while1(|c: char| c.is_alphanumeric() || c == '_' || c == '$');
    alt((word, take_while1(|c| "+-*/\\^<>=~:?@&|!#;".contains(c)))).parse(input)
}

struct Reader<'a> {
    file: &'a str,
    text: &'a str,
    rest: &'a str,
    signature: &'a mut Signature,
    builder: TermBuilder,
    variables: FxHashMap<&'a str, Var>,
}

impl<'a> Reader<'a> {
    fn new(file: &'a str, text: &'a str, signature: &'a mut Signature) -> Self {
        let (builder, variables) = Default::default();
        Self { file, text, rest: text, signature, builder, variables }
    }

    fn error(&self, message: impl Into<String>) -> SyntaxError {
        let rest = self.rest.trim_start_matches([' ', '\t']);
        SyntaxError::at(self.file, self.text, self.text.len() - rest.len(), message)
    }

    fn eat(&mut self, wanted: char) -> bool {
        skip_layout(self.rest).strip_prefix(wanted).inspect(|rest| self.rest = rest).is_some()
    }

    fn built<T>(&self, result: Result<T, TermError>) -> Result<T, SyntaxError> {
        result.map_err(|error| self.error(error.to_string()))
    }

    fn literal(&mut self) -> Result<Term, SyntaxError> {
        self.rest = skip_layout(self.rest);
        if let Some(atom) = self.rest.strip_prefix('-').filter(|atom| !atom.starts_with('(')) {
            self.rest = atom;
        }
        self.variables.clear();
        let mut open: Vec<(&str, usize)> = Vec::new();
        loop {
            self.rest = skip_layout(self.rest);
            let (rest, word) = name(self.rest).map_err(|_| self.error("expected a term"))?;
            self.rest = rest;
            if self.eat('(') {
                self.builder.open();
                open.push((word, 1));
                continue;
            }
            let pushed = self.leaf(word);
            self.built(pushed)?;
            loop {
                let Some((word, arity)) = open.last_mut() else {
                    let term = self.builder.finish();
                    return self.built(term);
                };
                if self.eat(',') {
                    *arity += 1;
                    break;
                }
                if !self.eat(')') {
                    return Err(self.error("expected `,` or `)`"));
                }
                let closed = self.builder.close(self.signature.symbol(word, *arity));
                self.built(closed)?;
                open.pop();
            }
        }
    }

    fn leaf(&mut self, word: &'a str) -> Result<(), TermError> {
        if word.starts_with(|c| matches!(c, 'u'..='z')) {
            let fresh = Var::new(self.variables.len())?;
            return self.builder.push_var(*self.variables.entry(word).or_insert(fresh));
        }
        self.builder.open();
        self.builder.close(self.signature.symbol(word, 0))
    }
}
