//! The head and the goals of a Prolog clause, through its control constructs.

use crate::Variables;
use crate::literals::Literal;
use crate::parser::{Parsed, Parser};

/// What a node is in a body, or in that of a grammar rule.
#[derive(PartialEq, Eq)]
pub enum Control {
    /// A conjunction, a disjunction or a conditional: its arguments are bodies too.
    Both,
    Not,
    Cut,
    Variable,
    /// A number or a string.
    Data,
    Goal,
}

pub fn control(parser: &Parser<'_>, node: usize) -> Control {
    let name = &parser.names[parser.nodes[node].name];
    let written = &parser.text[parser.nodes[node].offset as usize..];
    match parser.functor(node) {
        ("," | ";" | "|" | "->" | "*->", 2) => Control::Both,
        ("\\+", 1) => Control::Not,
        ("!", 0) => Control::Cut,
        (_, 0) if name.is_variable[Variables::Prolog as usize] => Control::Variable,
        (_, 0)
            if written
                .trim_start_matches('-')
                .starts_with(|c: char| c.is_ascii_digit() || c == '"') =>
        {
            Control::Data
        }
        _ => Control::Goal,
    }
}

pub fn checked_head(parser: &Parser<'_>, head: usize) -> Parsed<usize> {
    match control(parser, head) {
        Control::Goal if !matches!(parser.functor(head), (":-" | "-->", 2)) => Ok(head),
        _ => Err(parser.error_on(head, "this cannot be the head of a Prolog clause")),
    }
}

/// Sets the literals of a fact or a rule.
pub fn literals(parser: &mut Parser<'_>, root: usize, literals: &mut Vec<Literal>) -> Parsed<()> {
    let (mut head, mut bodies) = (root, Vec::new());
    if let (neck @ (":-" | "=>"), 2) = parser.functor(root) {
        bodies.extend(parser.args_reversed(root));
        head = bodies.pop().unwrap_or(root);
        // `Head, Guard => Body`
        if neck == "=>" && parser.functor(head) == (",", 2) {
            bodies.extend(parser.args_reversed(head));
            head = bodies.pop().unwrap_or(head);
        }
    }
    literals.clear();
    literals.push(Literal::new(checked_head(parser, head)?, true, false));
    bodies.into_iter().rev().try_for_each(|body| goals(parser, body, false, literals))
}

/// Adds the goals of a body.
pub fn goals(
    parser: &mut Parser<'_>,
    body: usize,
    is_positive: bool,
    literals: &mut Vec<Literal>,
) -> Parsed<()> {
    let mut unsplit: Vec<(usize, bool)> = vec![(body, is_positive)];
    while let Some((node, is_positive)) = unsplit.pop() {
        match control(parser, node) {
            Control::Both => {
                unsplit.extend(parser.args_reversed(node).map(|arg| (arg, is_positive)))
            }
            Control::Not => unsplit.push((node - 1, !is_positive)),
            Control::Cut => {}
            Control::Data => return Err(parser.error_on(node, "this cannot be a goal")),
            Control::Goal => literals.push(Literal::new(node, is_positive, false)),
            Control::Variable => {
                let (call, variable) = (parser.names.intern("call"), parser.nodes[node]);
                parser.nodes.push(variable);
                parser.apply(call, 1, variable.offset as usize);
                literals.push(Literal::new(parser.nodes.len() - 1, is_positive, false));
            }
        }
    }
    Ok(())
}
