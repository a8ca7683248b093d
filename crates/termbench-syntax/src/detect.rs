//! Telling the format of a text, and its convention for variables, from its content.

use crate::names::Names;
use crate::parser::Parser;
use crate::{Format, Variables};

/// A comment with these words, before the first term, settles both questions.
pub const MARK: &str = "Variables start with u-z";

const TPTP_KEYWORDS: [&str; 6] = ["cnf", "fof", "tff", "tcf", "thf", "tpi"];

pub fn is_marked(text: &str) -> bool {
    let mut comments =
        text.lines().map(str::trim).take_while(|line| line.is_empty() || line.starts_with('%'));
    comments.any(|line| line.contains(MARK))
}

/// Which prover wrote this log, if it is one.
pub fn log_of(text: &str) -> Option<Format> {
    text.lines().find_map(|line| match line.as_bytes().first()? {
        b'-' if line.starts_with("----- Otter") || line.starts_with("----- OTTER") => {
            Some(Format::Otter)
        }
        b'*' if line.starts_with("** KEPT") => Some(Format::Otter),
        b'=' if line.contains("= Prover9 =") || line.contains("= prooftrans =") => {
            Some(Format::Prover9)
        }
        b'k' if line.starts_with("kept: ") => Some(Format::Prover9),
        _ => None,
    })
}

fn starts_like_tptp(text: &str) -> Option<bool> {
    let mut parser = Parser::new("", text, Format::Tptp);
    let keyword = parser.name_token().ok()??;
    parser.expect(b'(').ok()?;
    let name = parser.name_token().ok()??;
    if keyword == "include" {
        return Some(name.starts_with('\''));
    }
    parser.expect(b',').ok()?;
    parser.name_token().ok()??;
    Some(TPTP_KEYWORDS.contains(&keyword) && parser.eat(b',').ok()?)
}

pub fn format(file: &str, text: &str) -> Format {
    if is_marked(text) {
        return Format::Terms;
    }
    if starts_like_tptp(text) == Some(true) {
        return Format::Tptp;
    }
    let has_lists = text.contains("end_of_list");
    let of_line = |line: &str| match line.trim_start().as_bytes().first()? {
        b'f' | b'c'
            if has_lists
                && ["formulas(", "clauses("]
                    .iter()
                    .any(|start| line.trim_start().starts_with(start)) =>
        {
            Some(Format::Prover9)
        }
        b':' if line.starts_with(":-") => Some(Format::Prolog),
        _ => None,
    };
    let is_command = |line: &str| {
        line.starts_with("set(prolog_style_variables)")
            || (line.starts_with("op(")
                && line[3..].trim_start().starts_with(|c: char| c.is_ascii_digit())
                && ["fx", "fy", "xf", "yf", "fix"].iter().any(|kind| line.contains(kind)))
    };
    log_of(text).or_else(|| text.lines().find_map(of_line)).unwrap_or_else(|| {
        if has_lists || text.lines().any(is_command) {
            Format::Otter
        } else if file.ends_with(".pl") {
            Format::Prolog
        } else {
            Format::Terms
        }
    })
}

fn alone<'n>(names: &'n Names<'_>, style: Variables) -> impl Iterator<Item = &'n str> {
    names
        .iter()
        .filter(move |name| name.used_alone && name.is_variable[style as usize])
        .map(|name| &*name.text)
}

fn typical<'n>(names: &'n Names<'_>, style: Variables) -> Option<&'n str> {
    alone(names, style).find(|name| style.typically_include(name))
}

/// OTTER's convention, unless only Prolog's has any typical variables.
pub fn variables(names: &Names<'_>) -> Variables {
    match (typical(names, Variables::Otter), typical(names, Variables::Prolog)) {
        (None, Some(_)) => Variables::Prolog,
        _ => Variables::Otter,
    }
}

/// A warning, if some name may have been read the wrong way under a convention that nobody stated.
pub fn doubt(names: &Names<'_>, used: Variables) -> Option<String> {
    // Prolog has no symbols like `P(..)`, so with those, capitals are likely to be constants too.
    let has_capital_symbols = names
        .iter()
        .any(|name| name.used_with_args && name.is_variable[Variables::Prolog as usize]);
    let rest_are_constants =
        (used == Variables::Prolog || has_capital_symbols) && typical(names, used).is_some();
    let other = used.other();
    let as_constant = typical(names, other)
        .or_else(|| alone(names, other).next().filter(|_| !rest_are_constants));
    let as_variable = alone(names, used).find(|name| match used {
        Variables::Otter => !used.typically_include(name),
        Variables::Prolog => has_capital_symbols,
    });
    let readings = [
        as_variable.map(|name| format!("`{name}` as a variable")),
        as_constant.map(|name| format!("`{name}` as a constant")),
    ];
    let readings: Vec<String> = readings.into_iter().flatten().collect();
    (!readings.is_empty()).then(|| {
        format!("read {}; if that is wrong, give --variables {other}, and to confirm it, --variables {used}", readings.join(" and "))
    })
}
