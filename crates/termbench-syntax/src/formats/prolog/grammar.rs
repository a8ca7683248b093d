//! Grammar rules, as SWI-Prolog translates them.
//!
//! A nonterminal gets two more arguments, the text before it and after it. Terminals become an
//! equation between those. Each atom is a term of its own, so two variables serve them all.

use super::clause::{Control, checked_head, control, goals};
use crate::lexer::prolog::unquoted;
use crate::literals::Literal;
use crate::parser::{Node, Parsed, Parser};

/// Sets the literals of the rule at `root`.
pub fn literals(parser: &mut Parser<'_>, root: usize, literals: &mut Vec<Literal>) -> Parsed<()> {
    let mut unsplit: Vec<(usize, bool)> =
        parser.args_reversed(root).map(|arg| (arg, false)).collect();
    let (mut head, _) = unsplit.pop().unwrap_or_default();
    // `Head, Pushback --> Body`
    if parser.functor(head) == (",", 2) {
        unsplit.insert(0, (head - 1, false));
        head = parser.subtree(head - 1).start() - 1;
    }
    literals.clear();
    literals.push(Literal::new(nonterminal(parser, checked_head(parser, head)?), true, false));
    // The text is unchanged after a cut, a negation or a plain goal. That step has no node.
    const UNCHANGED: usize = usize::MAX;
    while let Some((node, is_positive)) = unsplit.pop() {
        if node == UNCHANGED {
            literals.push(Literal::new(terminals(parser, root, &[], ""), is_positive, false));
            continue;
        }
        let atom = match (control(parser, node), parser.functor(node)) {
            (Control::Both, _) => {
                unsplit.extend(parser.args_reversed(node).map(|arg| (arg, is_positive)));
                continue;
            }
            (Control::Not, _) => {
                unsplit.extend([(UNCHANGED, is_positive), (node - 1, !is_positive)]);
                continue;
            }
            (_, ("{}", 1)) => {
                goals(parser, node - 1, is_positive, literals)?;
                terminals(parser, node, &[], "")
            }
            (_, ("{}", 0)) => continue,
            (Control::Cut, _) | (_, ("$nil", 0)) => terminals(parser, node, &[], ""),
            (_, ("$cons", 2)) => terminals(parser, node, &elements(parser, node)?, ""),
            (Control::Data, (text, _)) if text.starts_with('"') => {
                let text = unquoted(&parser.text[parser.nodes[node].offset as usize..]);
                terminals(parser, node, &[], &text)
            }
            (Control::Data, _) => return Err(parser.error_on(node, "this cannot be a nonterminal")),
            (Control::Variable, _) => {
                let (phrase, variable) = (parser.names.intern("phrase"), parser.nodes[node]);
                parser.nodes.push(variable);
                with_text(parser, Node { name: phrase, arity: 1, ..variable })
            }
            (Control::Goal, _) => nonterminal(parser, node),
        };
        literals.push(Literal::new(atom, is_positive, false));
    }
    Ok(())
}

fn elements(parser: &Parser<'_>, list: usize) -> Parsed<Vec<usize>> {
    let (mut elements, mut cell) = (Vec::new(), list);
    while parser.functor(cell) == ("$cons", 2) {
        elements.push(parser.subtree(cell - 1).start() - 1);
        cell -= 1;
    }
    match parser.functor(cell) {
        ("$nil", 0) => Ok(elements),
        _ => Err(parser.error_on(list, "a list of terminals must be complete")),
    }
}

/// Adds `Before = [..|After]`, with these elements or the codes of this text.
fn terminals(parser: &mut Parser<'_>, source: usize, elements: &[usize], text: &str) -> usize {
    let offset = parser.nodes[source].offset as usize;
    let [before, after] = [0, 1].map(|number| parser.names.variable(number));
    let [equals, cons] = ["=", "$cons"].map(|name| parser.names.intern(name));
    parser.leaf(before, offset);
    elements.iter().for_each(|&element| parser.nodes.extend_from_within(parser.subtree(element)));
    parser.code_list(text, offset, |parser| parser.leaf(after, offset));
    elements.iter().for_each(|_| parser.apply(cons, 2, offset));
    parser.apply(equals, 2, offset);
    parser.nodes.len() - 1
}

/// Adds a copy of a nonterminal with its two more arguments, inside any `Module:`.
fn nonterminal(parser: &mut Parser<'_>, root: usize) -> usize {
    let mut inner = root;
    while parser.functor(inner) == (":", 2) {
        inner -= 1;
    }
    parser.nodes.extend_from_within(*parser.subtree(root).start()..inner);
    with_text(parser, parser.nodes[inner]);
    for colon in inner + 1..=root {
        parser.apply(parser.nodes[colon].name, 2, parser.nodes[colon].offset as usize);
    }
    parser.nodes.len() - 1
}

/// Applies a node's symbol to its arguments, which were added last, and to the two variables.
fn with_text(parser: &mut Parser<'_>, Node { name, arity, offset, .. }: Node) -> usize {
    for number in [0, 1] {
        let variable = parser.names.variable(number);
        parser.leaf(variable, offset as usize);
    }
    parser.apply(name, arity + 2, offset as usize);
    parser.nodes.len() - 1
}
