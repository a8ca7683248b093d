//! One query's answers, in words.

use std::ops::ControlFlow;

use serde::Serialize;
use termbench_index::{Answer, IndexKind, Operation, Scratch};
use termbench_syntax::{NamedTerm, otter_variable, parse_term, print, print_with};
use termbench_term::{Side, Signature, Term, TermRef, Var};

use crate::sets::Source;
use crate::watch::Watch;
use crate::{Error, retrieval};

/// Past this size, a variable's value is shown in terms of other bound variables.
const MOST_EXPANDED: usize = 10_000;

/// An entry that answers the query.
#[derive(Clone, Debug, Default, Serialize)]
pub struct Found {
    /// Its place in the set, counted from 1.
    pub position: u32,
    /// The entry.
    pub term: String,
    /// The substitution. In a unifier, the entry's variables are primed.
    pub substitution: String,
}

/// The answers to a query, in the order of the set.
pub fn answers(
    set: &Source,
    operation: Operation,
    kind: IndexKind,
    query: &str,
) -> Result<Vec<Found>, Error> {
    let mut signature = Signature::new();
    let index = retrieval::build(kind, &[operation], &set.load(&mut signature)?, Watch::default())?;
    let query = parse_term("TERM", query, &mut signature)?;
    let speller = Speller { signature: &signature, query: &query, operation };
    let mut found = Vec::new();
    let _ = index.retrieve(operation, &query.term, &mut Scratch::default(), |answer| {
        let (term, substitution) =
            (print(answer.term(), &signature), speller.substitution(&answer));
        found.push(Found { position: *answer.value(), term, substitution });
        ControlFlow::<()>::Continue(())
    })?;
    found.sort_by_key(|found| found.position);
    Ok(found)
}

struct Speller<'a> {
    signature: &'a Signature,
    query: &'a NamedTerm,
    operation: Operation,
}

impl Speller<'_> {
    fn variable(&self, side: Side, var: Var) -> String {
        match side {
            Side::Query => self.query.variables[var.number()].clone(),
            Side::Entry if self.operation == Operation::Unifiable => otter_variable(var) + "'",
            Side::Entry => otter_variable(var),
        }
    }

    fn substitution(&self, answer: &Answer<'_, u32>) -> String {
        let vars = |side: Side, term: TermRef<'_>| {
            (0..term.var_bound()).filter_map(move |number| Some((side, Var::new(number).ok()?)))
        };
        let bound: Vec<(Side, Var, (Side, TermRef<'_>))> =
            vars(Side::Query, self.query.term.view())
                .chain(vars(Side::Entry, answer.term()))
                .filter_map(|(side, var)| Some((side, var, answer.binding(side, var)?)))
                .collect();
        let expand = |&(side, var, _): &(Side, Var, _)| self.expanded(answer, side, var);
        let values: Vec<String> =
            bound.iter().map(expand).collect::<Option<_>>().unwrap_or_else(|| {
                let spell =
                    |(side, value)| print_with(value, self.signature, |v| self.variable(side, v));
                bound.iter().map(|&(_, _, value)| spell(value)).collect()
            });
        let pairs = bound.iter().zip(values);
        let pairs = pairs
            .map(|(&(side, var, _), value)| format!("{} -> {value}", self.variable(side, var)));
        format!("{{{}}}", pairs.collect::<Vec<String>>().join(", "))
    }

    /// A unifier's value for a variable, with no bound variable left in it.
    fn expanded(&self, answer: &Answer<'_, u32>, side: Side, var: Var) -> Option<String> {
        if self.operation != Operation::Unifiable {
            return None;
        }
        let value = answer.apply(side, &Term::var(var)).ok()?;
        let name = |var: Var| {
            let side = if var.number().is_multiple_of(2) { Side::Query } else { Side::Entry };
            Var::new(var.number() / 2)
                .map_or_else(|_| String::new(), |var| self.variable(side, var))
        };
        (value.cells().len() <= MOST_EXPANDED)
            .then(|| print_with(value.view(), self.signature, name))
    }
}
