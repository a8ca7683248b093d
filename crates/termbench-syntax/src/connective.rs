//! What each format's logical symbols mean.

use crate::Format::{Lop, Otter, Prolog, Prover9, Terms, Tptp};
use crate::parser::{Parser, Shape};

/// A node's part in a formula.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// A disjunction, once the flagged arguments are negated, and then perhaps the whole.
    Or {
        negates_args: [bool; 2],
        negates_whole: bool,
    },
    /// Or its negation: each side counts with both signs.
    Equivalence,
    Not,
    All,
    Exists,
    /// `formula # attribute`
    Attributed,
    /// `$false` and the like, which are no atoms.
    Truth,
    Atom,
}

pub const OR: Role = or([false, false], false);

const fn or(negates_args: [bool; 2], negates_whole: bool) -> Role {
    Role::Or { negates_args, negates_whole }
}

pub fn role(parser: &Parser<'_>, node: usize) -> Role {
    let shape = parser.nodes[node].shape;
    match (parser.format, parser.functor(node)) {
        (_, ("!" | "all", _)) if shape == Shape::Quantifier => Role::All,
        _ if shape == Shape::Quantifier => Role::Exists,
        // A term set can hold any term, so there only operators are logical, and `-(s = t)`.
        (Terms, ("-" | "~", 1))
            if parser.nodes[node - 1].shape == Shape::Operator
                && parser.functor(node - 1) == ("=", 2) =>
        {
            Role::Not
        }
        (Terms, _) if shape != Shape::Operator => Role::Atom,
        _ if parser.is_quoted(node) => Role::Atom,
        (_, ("|", 2)) => OR,
        (Terms | Prolog, ("-" | "~", 1)) | (Tptp | Lop, ("~", 1)) | (Otter | Prover9, ("-", 1)) => {
            Role::Not
        }
        (Terms | Otter | Prover9, ("#", 2)) => Role::Attributed,
        (Tptp, ("$false" | "$true", 0)) | (Otter | Prover9, ("$F" | "$T", 0)) => Role::Truth,
        (Tptp | Otter | Prover9, ("&", 2)) => or([true, true], true),
        (Tptp, ("=>", 2)) | (Otter | Prover9, ("->", 2)) => or([true, false], false),
        (Tptp, ("<=", 2)) | (Otter | Prover9, ("<-", 2)) => or([false, true], false),
        (Tptp, ("~|", 2)) => or([false, false], true),
        (Tptp, ("~&", 2)) => or([true, true], false),
        (Tptp, ("<=>" | "<~>", 2)) | (Otter | Prover9, ("<->", 2)) => Role::Equivalence,
        _ => Role::Atom,
    }
}

/// Whether a node is `s != t`, whose atom is that of `s = t`.
pub fn is_inequation(parser: &Parser<'_>, node: usize) -> bool {
    parser.functor(node) == ("!=", 2)
        && !parser.is_quoted(node)
        && (parser.nodes[node].shape == Shape::Operator || parser.format != Terms)
}

pub fn is_equality(parser: &Parser<'_>, node: usize) -> bool {
    match parser.functor(node) {
        ("=" | "EQ" | "Eq" | "eq" | "EQUAL" | "Equal" | "equal", 2) => true,
        // OTTER takes any such name for equality.
        (name, 2) if parser.format == Otter => {
            ["EQ", "Eq", "eq"].iter().any(|eq| name.starts_with(eq))
        }
        (name, arity) => parser.format == Terms && (name, arity) == ("->", 2),
    }
}
