//! Reading a text, and saying what must come of it.

#![allow(dead_code, reason = "each test file uses a part")]

use termbench_syntax::{Format, Options, Reading, Select, SyntaxError, print, read};
use termbench_term::Signature;

pub fn attempt(text: &str, options: Options) -> Result<(String, Reading), SyntaxError> {
    let mut signature = Signature::new();
    let reading = read("file", text, options, &mut signature, &|_| Err("no includes".into()))?;
    let terms: Vec<_> = reading.terms.iter().map(|term| print(term.view(), &signature)).collect();
    Ok((terms.join(" "), reading))
}

pub fn selected(text: &str, select: Select) -> String {
    attempt(text, Options { select, ..Options::default() })
        .unwrap_or_else(|error| panic!("{error}"))
        .0
}

/// Requires this format and these terms, with no warning.
pub fn reads(text: &str, format: Format, expected: &str) {
    let (terms, reading) =
        attempt(text, Options::default()).unwrap_or_else(|error| panic!("{error}"));
    assert_eq!((reading.format, &*terms, reading.warnings), (format, expected, vec![]), "{text}");
}

pub fn refuses(text: &str, place: (usize, usize), words: &str) {
    let error = attempt(text, Options::default()).unwrap_err();
    assert!(error.message().contains(words) && (error.line(), error.column()) == place, "{error}");
}
