//! From a parsed clause to the terms that are wanted from it.

use termbench_term::{Signature, Term, TermBuilder, TermError, Var};

use crate::parser::{NOT_A_CLAUSE, Parsed, Parser};
use crate::{Format, Options, Select, Variables};

/// Gathers the terms of a file and of those that it includes.
pub struct Collector<'s> {
    pub options: Options,
    /// The convention in force.
    pub variables: Variables,
    pub terms: Vec<Term>,
    pub warnings: Vec<String>,
    /// Clauses that were passed over because they are not equations.
    pub not_equations: usize,
    /// The names of the variables of the last scope, by number.
    pub variable_names: Option<Vec<String>>,
    signature: &'s mut Signature,
    builder: TermBuilder,
    /// Counts the scopes of variables, and the variables in this one.
    scope: (u64, usize),
    unsplit: Vec<(usize, bool)>,
    literals: Vec<(usize, bool)>,
    opens: Vec<u32>,
}

/// A node's part in a clause.
enum Role {
    Or,
    Not,
    /// `clause # attribute`
    Attributed,
    /// `head :- body`
    Rule,
    /// `$false` and the like, which are no atoms.
    Truth,
    Connective,
    Atom,
}

fn role(parser: &Parser<'_>, node: usize, positive: bool) -> Role {
    let is_operator = parser.nodes[node].is_operator;
    match (parser.format, parser.functor(node)) {
        // A term set can hold any term, so there only operators are logical, and `-(s = t)`.
        (Format::Terms, ("-" | "~", 1))
            if parser.nodes[node - 1].is_operator && parser.functor(node - 1) == ("=", 2) =>
        {
            Role::Not
        }
        (Format::Terms, _) if !is_operator => Role::Atom,
        (Format::Prolog, (":-", 2)) => Role::Rule,
        (Format::Prolog, ("," | ";" | "->", 2)) if !positive => Role::Or,
        (Format::Prolog, ("\\+", 1)) => Role::Not,
        (Format::Prolog, ("!", 0)) => Role::Truth,
        (_, ("|", 2)) if positive => Role::Or,
        (_, ("-" | "~", 1)) => Role::Not,
        (Format::Terms | Format::Otter | Format::Prover9, ("#", 2)) => Role::Attributed,
        (Format::Tptp, ("$false" | "$true", 0))
        | (Format::Otter | Format::Prover9, ("$F" | "$T", 0)) => Role::Truth,
        (Format::Otter | Format::Prover9, ("&" | "->" | "<-" | "<->", 2)) | (_, ("|", 2)) => {
            Role::Connective
        }
        _ => Role::Atom,
    }
}

/// Whether a node is `s != t`, whose atom is that of `s = t`.
fn is_inequation(parser: &Parser<'_>, node: usize) -> bool {
    parser.functor(node) == ("!=", 2)
        && (parser.nodes[node].is_operator || parser.format != Format::Terms)
}

fn is_equality(parser: &Parser<'_>, node: usize) -> bool {
    match parser.functor(node) {
        ("=" | "EQ" | "Eq" | "eq" | "EQUAL" | "Equal" | "equal", 2) => true,
        // OTTER takes any such name for equality.
        (name, 2) if parser.format == Format::Otter => {
            ["EQ", "Eq", "eq"].iter().any(|eq| name.starts_with(eq))
        }
        (name, arity) => parser.format == Format::Terms && (name, arity) == ("->", 2),
    }
}

impl<'s> Collector<'s> {
    pub fn new(options: Options, variables: Variables, signature: &'s mut Signature) -> Self {
        let (terms, warnings, builder, unsplit, literals, opens) = Default::default();
        let (not_equations, variable_names, scope) = (0, None, (0, 0));
        Self {
            options,
            variables,
            terms,
            warnings,
            not_equations,
            variable_names,
            signature,
            builder,
            scope,
            unsplit,
            literals,
            opens,
        }
    }

    /// Takes what is selected from the clause at `root`. A rule's left side is argument `side`.
    pub fn clause(&mut self, parser: &mut Parser<'_>, root: usize, side: usize) -> Parsed<()> {
        self.split(parser, root)?;
        let wanted: fn(bool) -> bool = match (self.options.select, self.literals.as_slice()) {
            (Select::Literals, _) => |_| true,
            (Select::Positive, _) => |positive| positive,
            (Select::Negative, _) => |positive| !positive,
            (select, &[(atom, true)]) if is_equality(parser, atom) => {
                let lhs =
                    parser.args_reversed(atom).nth(1 - side).filter(|_| select.takes_left_sides());
                return self.take(parser, lhs.unwrap_or(atom));
            }
            _ => {
                self.not_equations += 1;
                return Ok(());
            }
        };
        for number in 0..self.literals.len() {
            let (atom, positive) = self.literals[number];
            if wanted(positive) {
                self.take(parser, atom)?;
            }
        }
        Ok(())
    }

    /// Finds the literals, from left to right, each as its atom and sign.
    fn split(&mut self, parser: &mut Parser<'_>, root: usize) -> Parsed<()> {
        self.literals.clear();
        self.unsplit.clear();
        self.unsplit.push((root, true));
        while let Some((node, positive)) = self.unsplit.pop() {
            let (role, args) = (role(parser, node, positive), parser.args_reversed(node));
            match role {
                Role::Or => self.unsplit.extend(args.map(|arg| (arg, positive))),
                Role::Not => self.unsplit.extend(args.map(|arg| (arg, !positive))),
                Role::Attributed => self.unsplit.extend(args.skip(1).map(|arg| (arg, positive))),
                Role::Rule => self.unsplit.extend(args.zip([false, true])),
                Role::Truth => {}
                Role::Connective => {
                    return Err(parser.error_at(parser.nodes[node].offset as usize, NOT_A_CLAUSE));
                }
                Role::Atom => self.literals.push((node, positive != is_inequation(parser, node))),
            }
        }
        for &(atom, _) in &self.literals {
            if is_inequation(parser, atom) {
                parser.nodes[atom].name = parser.names.intern("=");
            }
        }
        Ok(())
    }

    /// The atom and sign of a statement that must be a single literal.
    pub fn only_literal(&mut self, parser: &mut Parser<'_>, root: usize) -> Parsed<(usize, bool)> {
        self.split(parser, root)?;
        match self.literals.as_slice() {
            &[literal] => Ok(literal),
            _ => Err(parser
                .error_at(parser.nodes[root].offset as usize, "expected one term, not a clause")),
        }
    }

    pub fn take(&mut self, parser: &mut Parser<'_>, root: usize) -> Parsed<()> {
        self.scope = (self.scope.0 + 1, 0);
        self.take_in_scope(parser, root)
    }

    /// Adds the term at `root`, sharing variables with the term before.
    pub fn take_in_scope(&mut self, parser: &mut Parser<'_>, root: usize) -> Parsed<()> {
        let first = root + 1 - parser.nodes[root].size as usize;
        // In postorder an application comes after its arguments, and must be opened before them.
        self.opens.clear();
        self.opens.resize(root + 1 - first, 0);
        for (last, node) in parser.nodes[first..=root].iter().enumerate() {
            self.opens[last + 1 - node.size as usize] += u32::from(node.arity > 0);
        }
        for node in first..=root {
            let offset = parser.nodes[node].offset as usize;
            self.add(parser, node, self.opens[node - first])
                .map_err(|message| parser.error_at(offset, message))?;
        }
        let term =
            self.builder.finish().map_err(|error| parser.error_at(parser.at, error.to_string()))?;
        self.terms.push(term);
        Ok(())
    }

    #[inline]
    fn add(&mut self, parser: &mut Parser<'_>, node: usize, opens: u32) -> Result<(), String> {
        let text = |error: TermError| error.to_string();
        let (node, format) = (parser.nodes[node], parser.format);
        let name = &mut parser.names[node.name];
        let is_variable = name.is_variable[self.variables as usize];
        if node.arity == 0 {
            name.used_alone = true;
            (0..opens).for_each(|_| self.builder.open());
            if is_variable {
                if self.options.ground {
                    return Err(format!(
                        "`{}` is a variable, and the equations must be ground",
                        name.text
                    ));
                }
                let var = match name.var {
                    Some((scope, var)) if scope == self.scope.0 => var,
                    _ => {
                        let var = Var::new(self.scope.1).map_err(text)?;
                        self.scope.1 += 1;
                        name.var = (name.text != "_").then_some((self.scope.0, var));
                        self.variable_names
                            .iter_mut()
                            .for_each(|names| names.push(name.text.to_string()));
                        var
                    }
                };
                return self.builder.push_var(var).map_err(text);
            }
            self.builder.open();
        } else {
            name.used_with_args = true;
            if is_variable
                && matches!(format, Format::Tptp | Format::Prolog)
                && self.variables == Variables::Prolog
            {
                return Err(format!("`{}` is a variable, and cannot take arguments", name.text));
            }
        }
        let symbol = match name.symbol {
            Some(symbol) if symbol.arity() == node.arity as usize => symbol,
            _ => *name.symbol.insert(self.signature.symbol(&name.text, node.arity as usize)),
        };
        self.builder.close(symbol).map_err(text)
    }
}
