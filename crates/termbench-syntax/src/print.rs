//! Terms as text, in prefix form.

use std::borrow::Cow;

use termbench_term::{Head, Signature, Term, TermRef, Var};

use crate::Variables;
use crate::detect::MARK;
use crate::names::spelled;

/// The name that OTTER gives a variable: `x`, `y`, `z`, `u`, `v`, `w`, `v6`, `v7` and so on.
pub fn otter_variable(var: Var) -> Cow<'static, str> {
    let usual = ["x", "y", "z", "u", "v", "w"].get(var.number());
    usual.map_or_else(|| format!("v{}", var.number()).into(), |&name| name.into())
}

/// A whole term set, which reads back as exactly these terms. `origin` goes into a comment.
pub fn print_term_set<'t>(
    origin: &str,
    terms: impl IntoIterator<Item = &'t Term>,
    signature: &Signature,
) -> String {
    let mut text = format!("% {}\n% {MARK}.\n", origin.replace(char::is_control, " "));
    for term in terms {
        text.extend([&print(term.view(), signature), ".\n"]);
    }
    text
}

/// A term as it stands in a term set, without the full stop.
pub fn print(term: TermRef<'_>, signature: &Signature) -> String {
    print_with(term, signature, otter_variable)
}

/// The same, with other names for the variables.
pub fn print_with<S: AsRef<str>>(
    term: TermRef<'_>,
    signature: &Signature,
    variable: impl Fn(Var) -> S,
) -> String {
    print_in(Variables::Otter, term, signature, variable)
}

/// The same, with quotes on the constants that this convention would take for variables.
pub fn print_in<S: AsRef<str>>(
    style: Variables,
    term: TermRef<'_>,
    signature: &Signature,
    variable: impl Fn(Var) -> S,
) -> String {
    let mut text = String::new();
    spell(term, &mut text, |subterm, text| match subterm.head().var() {
        Some(var) => text.push_str(variable(var).as_ref()),
        None => text.push_str(&print_head(style, subterm.head(), signature)),
    });
    text
}

/// The name of a symbol, as [`print_in`] spells it.
pub fn print_head(style: Variables, head: Head, signature: &Signature) -> Cow<'_, str> {
    let known = signature.lookup(head);
    known.map_or("?".into(), |(name, symbol)| spelled(name, symbol.arity() == 0, style))
}

/// A term with no names in it, such as `f3(X0,f7)`: the form of the engine protocol.
pub fn print_numbered(term: TermRef<'_>) -> String {
    term.to_string()
}

/// Writes the brackets and commas, and leaves the head of each subterm to `write_head`.
fn spell(term: TermRef<'_>, text: &mut String, write_head: impl Fn(TermRef<'_>, &mut String)) {
    let mut ends: Vec<usize> = Vec::new();
    for (position, subterm) in term.subterms().enumerate() {
        write_head(subterm, text);
        if subterm.size() > 1 {
            text.push('(');
            ends.push(position + subterm.size());
            continue;
        }
        while ends.pop_if(|end| *end == position + 1).is_some() {
            text.push(')');
        }
        if !ends.is_empty() {
            text.push(',');
        }
    }
}
