//! Tokens and layout. Each function takes the rest of the text, and says how long its token is.

pub mod prolog;

use nom::branch::alt;
use nom::bytes::complete::{
    tag, take, take_till, take_till1, take_until, take_while, take_while_m_n, take_while1,
};
use nom::character::complete::{char, digit1, none_of, one_of};
use nom::combinator::{opt, recognize};
use nom::multi::many0_count;
use nom::{IResult, Parser};

use crate::Format;

type Lexed<'a, T> = IResult<&'a str, T, ()>;

fn length<'a, T>(input: &'a str, lexed: Lexed<'a, T>) -> Option<usize> {
    lexed.ok().map(|(rest, _)| input.len() - rest.len())
}

#[inline]
pub fn is_word_byte(byte: u8) -> bool {
    const TABLE: [bool; 256] = {
        let (mut table, mut byte) = ([false; 256], 0u8);
        while byte < 128 {
            table[byte as usize] = byte.is_ascii_alphanumeric() || byte == b'_' || byte == b'$';
            byte += 1;
        }
        table
    };
    TABLE[byte as usize]
}

/// Letters and digits of any script, with the marks that combine with them.
pub fn is_word_char(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '_' | '$' | '\u{300}'..='\u{36f}' | '\u{900}'..='\u{e7f}')
}

pub fn is_symbol_char(c: char) -> bool {
    match c {
        '+' | '-' | '*' | '/' | '\\' | '^' | '<' | '>' | '=' | '~' | ':' | '?' | '@' | '&'
        | '|' => true,
        '!' | '#' | ';' | '`' | '¬' | '·' | '×' | '÷' => true,
        // Arrows, mathematical operators, and pictographs. Typographic punctuation is left out.
        _ => matches!(c, '\u{2190}'..='\u{2bff}' | '\u{1f300}'..='\u{1faff}'),
    }
}

#[inline(always)]
pub fn word(input: &str) -> usize {
    let ascii: IResult<&[u8], &[u8], ()> = take_while(is_word_byte).parse(input.as_bytes());
    match ascii {
        Ok(([] | [..=127, ..], word)) => word.len(),
        _ => unicode_word(input),
    }
}

#[inline(never)]
fn unicode_word(input: &str) -> usize {
    length(input, take_while1(is_word_char).parse(input)).unwrap_or(0)
}

/// A longer run of symbol characters is not one name. The limit keeps `-----p` linear.
pub const LONGEST_SYMBOLIC_NAME: usize = 64;

pub fn symbols(input: &str) -> usize {
    let run = length(input, take_while_m_n(1, LONGEST_SYMBOLIC_NAME, is_symbol_char).parse(input))
        .unwrap_or(0);
    if input.starts_with("=..") { 3 } else { run }
}

/// A number. OTTER and Prover9 have only whole ones, which are words, but OTTER's may have a sign.
pub fn number(input: &str, format: Format) -> Option<usize> {
    let fraction = (char('.'), digit1);
    let exponent = (one_of("eE"), opt(one_of("+-")), digit1);
    let lexed: Lexed<'_, &str> = match format {
        Format::Otter => recognize((one_of("+-"), digit1)).parse(input),
        Format::Prolog => take(input[..prolog::number(input)?].chars().count()).parse(input),
        Format::Terms | Format::Tptp | Format::Lop => {
            let (rational, real) =
                (recognize((char('/'), digit1)), recognize((opt(fraction), opt(exponent))));
            recognize((opt(one_of("+-")), digit1, alt((rational, real)))).parse(input)
        }
        Format::Prover9 | Format::Trs | Format::Ari => return None,
    };
    length(input, lexed).filter(|&length| !input[length..].starts_with(is_word_char))
}

/// A quoted name, which ends on its line. A backslash or a doubled quote escapes, except to OTTER
/// and Prover9.
pub fn quoted(input: &str, format: Format) -> Option<usize> {
    let quote = input.chars().next()?;
    if matches!(format, Format::Otter | Format::Prover9) {
        return length(
            input,
            (char(quote), take_till(|c| c == quote || c == '\n'), char(quote)).parse(input),
        );
    }
    let plain = take_till1(|c| c == quote || c == '\\' || c == '\n');
    let escape = recognize((char('\\'), none_of("\n")));
    let doubled = recognize((char(quote), char(quote)));
    length(
        input,
        (char(quote), many0_count(alt((plain, escape, doubled))), char(quote)).parse(input),
    )
}

/// Blanks and comments. An error gives the offset of a comment that never ends.
pub fn layout(input: &str, format: Format, at_line_start: bool) -> Result<usize, usize> {
    let has_blocks = !matches!(format, Format::Otter | Format::Prover9);
    let line = || take_till(|c| c == '\n');
    let (mut rest, mut at_line_start) = (input, at_line_start);
    loop {
        let skipped: Lexed<'_, &str> = match rest.as_bytes() {
            [b'%', ..] if format == Format::Prover9 && rest.starts_with("%BEGIN") => {
                recognize((take_until("END%"), tag("END%"))).parse(rest)
            }
            [b'%', ..] => line().parse(rest),
            // E writes its comments so.
            [b'#', ..] if matches!(format, Format::Tptp | Format::Lop) => line().parse(rest),
            [b'#', b'!', ..] if format == Format::Prolog && at_line_start => line().parse(rest),
            [b'#', ..]
                if format == Format::Terms
                    && at_line_start
                    && !rest[symbols(rest)..].starts_with('(') =>
            {
                line().parse(rest)
            }
            [b'/', b'*', ..] if has_blocks => {
                recognize((tag("/*"), take_until("*/"), tag("*/"))).parse(rest)
            }
            _ if rest.starts_with(char::is_whitespace) => {
                take_while1(char::is_whitespace).parse(rest)
            }
            _ => return Ok(input.len() - rest.len()),
        };
        let (after, text) = skipped.map_err(|_| input.len() - rest.len())?;
        (rest, at_line_start) = (after, text.ends_with('\n'));
    }
}
