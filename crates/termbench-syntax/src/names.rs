//! The names of one text: what each may mean, and how it is spelled in a term set.

use std::borrow::Cow;

use rustc_hash::FxHashMap;
use termbench_term::{Symbol, Var};

use crate::lexer::{LONGEST_SYMBOLIC_NAME, is_symbol_char, is_word_char};
use crate::operators::{self, Operators};
use crate::{Format, Variables};

pub type NameId = u32;

pub struct Name<'a> {
    /// Its name in the signature.
    pub text: Cow<'a, str>,
    pub operators: Operators,
    /// By `Variables as usize`. A quoted name is never a variable.
    pub is_variable: [bool; 2],
    /// The symbol that it last stood for.
    pub symbol: Option<Symbol>,
    /// The variable that it is, and the number of the term in which it is that.
    pub var: Option<(u64, Var)>,
    pub used_alone: bool,
    pub used_with_args: bool,
}

pub struct Names<'a> {
    names: Vec<Name<'a>>,
    by_token: FxHashMap<&'a str, NameId>,
    /// Most tokens are one letter, and this saves hashing them.
    by_letter: [Option<NameId>; 128],
}

impl<'a> Names<'a> {
    pub fn new(format: Format) -> Self {
        let mut names =
            Self { names: Vec::new(), by_token: FxHashMap::default(), by_letter: [None; 128] };
        for (priority, kind, name) in operators::defaults(format) {
            let id = names.intern(name);
            names[id].operators.declare(priority, kind);
        }
        names
    }

    #[inline(always)]
    pub fn intern(&mut self, token: &'a str) -> NameId {
        self.find(token).unwrap_or_else(|| self.add(token))
    }

    #[inline(always)]
    pub fn find(&self, token: &str) -> Option<NameId> {
        match token.as_bytes() {
            &[letter] => self.by_letter[usize::from(letter) % 128],
            _ => self.by_token.get(token).copied(),
        }
    }

    #[cold]
    fn add(&mut self, token: &'a str) -> NameId {
        let id = self.names.len() as NameId;
        self.names.push(Name {
            text: canonical(token),
            operators: Operators::default(),
            is_variable: [Variables::Otter, Variables::Prolog].map(|style| style.include(token)),
            symbol: None,
            var: None,
            used_alone: false,
            used_with_args: false,
        });
        match token.as_bytes() {
            &[letter] => self.by_letter[usize::from(letter)] = Some(id),
            _ => _ = self.by_token.insert(token, id),
        }
        id
    }

    pub fn iter(&self) -> impl Iterator<Item = &Name<'a>> {
        self.names.iter()
    }
}

impl<'a> std::ops::Index<NameId> for Names<'a> {
    type Output = Name<'a>;

    #[inline]
    fn index(&self, id: NameId) -> &Name<'a> {
        &self.names[id as usize]
    }
}

impl std::ops::IndexMut<NameId> for Names<'_> {
    #[inline]
    fn index_mut(&mut self, id: NameId) -> &mut Self::Output {
        &mut self.names[id as usize]
    }
}

/// What a quoted token says. Escapes other than those of quotes and backslashes stay as written.
pub fn unquoted(token: &str) -> String {
    let mut characters = token.chars();
    let (quote, _) = (characters.next(), characters.next_back());
    let mut text = String::new();
    while let Some(c) = characters.next() {
        let next = characters.clone().next();
        let escapes = Some(c) == quote || (c == '\\' && matches!(next, Some('\\' | '\'' | '"')));
        text.push(if escapes { characters.next().unwrap_or(c) } else { c });
    }
    text
}

pub fn in_quotes(text: &str, quote: char) -> String {
    format!("{quote}{}{quote}", text.replace('\\', "\\\\").replace(quote, &format!("\\{quote}")))
}

/// One spelling for each name, so that `'plain'` is `plain`. Quotes stay where they matter: on a
/// string, on what would be a number, and on what would be several tokens.
fn canonical(token: &str) -> Cow<'_, str> {
    match token.as_bytes() {
        [b'"', _, ..] => in_quotes(&unquoted(token), '"').into(),
        [b'\'', _, ..] => {
            let text = unquoted(token);
            let is_word =
                text.chars().all(is_word_char) && !text.starts_with(|c: char| c.is_ascii_digit());
            let is_symbolic = text.chars().all(is_symbol_char)
                || ["'", ",", "=..", "{}"].contains(&text.as_str());
            let is_character = text.starts_with("0'")
                && crate::lexer::number(&text, Format::Prolog) == Some(text.len());
            let stands_bare = !text.is_empty() && (is_word || is_symbolic || is_character);
            if stands_bare { text } else { in_quotes(&text, '\'') }.into()
        }
        _ => token.into(),
    }
}

/// A name as a term set must spell it, to be read back as this symbol and nothing else.
pub fn spelled(name: &str, is_constant: bool) -> Cow<'_, str> {
    let needs_quotes = match name.as_bytes() {
        [b'\'' | b'"', _, ..] => false,
        [b'0', b'\'', ..] => true,
        [b'0'..=b'9', ..] | [b'+' | b'-', b'0'..=b'9', ..] => false,
        _ if name.starts_with(is_word_char) => is_constant && Variables::Otter.include(name),
        _ => {
            is_constant
                || !name.chars().all(is_symbol_char)
                || name.starts_with("/*")
                || name.len() > LONGEST_SYMBOLIC_NAME
        }
    };
    if needs_quotes { in_quotes(name, '\'').into() } else { name.into() }
}
