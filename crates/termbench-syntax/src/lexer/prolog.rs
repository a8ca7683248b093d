//! Prolog's tokens, after the ISO standard and SWI-Prolog.

use nom::Parser;
use nom::branch::alt;
use nom::bytes::complete::{tag, take, take_while_m_n, take_while1};
use nom::character::complete::{char, digit1, one_of};
use nom::combinator::{opt, recognize};
use nom::multi::many0_count;

use super::{LONGEST_SYMBOLIC_NAME, Lexed, is_symbol_char, length};

/// A solo character, or a run of the others. A full stop belongs to a run, unless it ends the clause.
pub fn symbols(input: &str) -> usize {
    let joins = |c: char| matches!(c, '.' | '$') || (is_symbol_char(c) && !"!;|`".contains(c));
    if input.starts_with(['!', ';', '|']) {
        return 1;
    }
    let run =
        length(input, take_while_m_n(1, LONGEST_SYMBOLIC_NAME, joins).parse(input)).unwrap_or(0);
    let has_end =
        input[..run].ends_with('.') && !input[..run].ends_with("..") && is_end(&input[run - 1..]);
    run - usize::from(has_end)
}

/// Whether the text starts with the full stop that ends a clause.
pub fn is_end(input: &str) -> bool {
    let next = input.strip_prefix('.').map(|rest| rest.chars().next());
    next.is_some_and(|next| next.is_none_or(|next| next.is_whitespace() || next == '%'))
}

pub fn number(input: &str) -> Option<usize> {
    let group = || alt((recognize((char('_'), digit1)), recognize((char(' '), digit1))));
    let digits = || (digit1, many0_count(group()));
    let exponent = (one_of("eE"), opt(one_of("+-")), digit1);
    let fraction = (char('.'), digit1, opt(alt((tag("Inf"), tag("NaN")))));
    let alphanumeric = || take_while1(|c: char| c.is_ascii_alphanumeric());
    if let Some(rest) = input.strip_prefix('-').unwrap_or(input).strip_prefix("0'") {
        let character: Lexed<'_, &str> = alt((tag("''"), take(1u8))).parse(rest);
        let taken = if rest.starts_with('\\') { escape(rest)?.0 } else { length(rest, character)? };
        return Some(input.len() - rest.len() + taken);
    }
    let unsigned = alt((
        recognize((char('0'), one_of("xob"), alphanumeric())),
        recognize((digit1, char('\''), alphanumeric())),
        recognize((digits(), char('r'), digit1)),
        recognize((digits(), opt(fraction), opt(exponent))),
    ));
    let lexed: Lexed<'_, &str> = recognize((opt(char('-')), unsigned)).parse(input);
    length(input, lexed)
}

/// The length of the escape that the text starts with, and its character, if it stands for one.
fn escape(input: &str) -> Option<(usize, Option<char>)> {
    let rest = &input[1..];
    let code = |skip: usize, radix: u32, most: usize| {
        let digits = rest[skip..].chars().take(most).take_while(|c| c.is_digit(radix)).count();
        let code = u32::from_str_radix(&rest[skip..skip + digits], radix).ok()?;
        let is_closed = most == usize::MAX && rest[skip + digits..].starts_with('\\');
        Some((1 + skip + digits + usize::from(is_closed), Some(char::from_u32(code)?)))
    };
    let blanks = |skip: usize| Some((input.len() - rest[skip..].trim_start().len(), None));
    match rest.chars().next()? {
        '\n' => Some((2, None)),
        'c' => blanks(1),
        'x' => code(1, 16, usize::MAX),
        'u' => code(1, 16, 4),
        'U' => code(1, 16, 8),
        '0'..='7' => code(0, 8, usize::MAX),
        letter => {
            let meaning = "abefnrstv\\'\"`".find(letter)?;
            Some((2, "\x07\x08\x1b\x0c\n\r \t\x0b\\'\"`".chars().nth(meaning)))
        }
    }
}

/// Passes each character of a quoted token to `take`, and returns its length. An error gives the
/// offset of an unknown escape, or 0 if the quote is never closed.
pub fn quoted(input: &str, mut take: impl FnMut(char)) -> Result<usize, usize> {
    /// More suggest a quote that was not meant to be one.
    const MOST_LINES: usize = 100;
    let (quote, mut at, mut lines) = (input.chars().next().ok_or(0usize)?, 1, 0);
    while lines <= MOST_LINES {
        let (length, meaning) = match input[at..].chars().next().ok_or(0usize)? {
            '\\' => escape(&input[at..]).ok_or(at)?,
            next if next == quote && input[at + 1..].starts_with(quote) => (2, Some(quote)),
            next if next == quote => return Ok(at + 1),
            next => (next.len_utf8(), Some(next)),
        };
        lines += usize::from(input[at..].starts_with('\n'));
        meaning.into_iter().for_each(&mut take);
        at += length;
    }
    Err(0)
}

/// What a quoted token says.
pub fn unquoted(token: &str) -> String {
    let mut text = String::new();
    let _ = quoted(token, |c| text.push(c));
    text
}
