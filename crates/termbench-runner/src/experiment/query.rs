//! One query's answers, in words.

use std::ops::ControlFlow;

use serde::Serialize;
use termbench_index::{Answer, IndexKind, Operation, Scratch};
use termbench_syntax::{
    NamedTerms, Options, Reading, otter_variable, parse_terms, print, print_with,
};
use termbench_term::{Side, Signature, Term, TermRef, Var};

use crate::Error;
use crate::measure::{Watch, build_index};
use crate::workload::Source;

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

/// The answers to a query, in the order of the set, and any warnings. The query's variables follow
/// the set's convention.
pub fn answers(
    set: &Source,
    options: Options,
    operation: Operation,
    kind: IndexKind,
    query: &str,
) -> Result<(Vec<Found>, Vec<String>), Error> {
    let mut signature = Signature::new();
    let Reading { terms, variables, mut warnings, .. } = set.load(options, &mut signature)?;
    let index = build_index(kind, &[operation], &terms, Watch::default())?;
    let mut query =
        parse_terms("TERM", &[query], options.variables.or(Some(variables)), &mut signature)?;
    // Names that the set has are surely symbols. Only a guess about the others needs a warning.
    let is_known =
        |head| terms.iter().any(|term| term.cells().iter().any(|cell| cell.head() == head));
    let has_unknown =
        query.terms[0].cells().iter().any(|cell| !cell.head().is_var() && !is_known(cell.head()));
    warnings.extend(query.doubt.take().filter(|_| options.variables.is_none() && has_unknown));
    let speller = Speller { signature: &signature, query: &query, operation };
    let mut found = Vec::new();
    let _ = index.retrieve(operation, &query.terms[0], &mut Scratch::default(), |answer| {
        let (term, substitution) =
            (print(answer.term(), &signature), speller.substitution(&answer));
        found.push(Found { position: *answer.value(), term, substitution });
        ControlFlow::<()>::Continue(())
    })?;
    found.sort_by_key(|found| found.position);
    Ok((found, warnings))
}

struct Speller<'a> {
    signature: &'a Signature,
    query: &'a NamedTerms,
    operation: Operation,
}

impl Speller<'_> {
    fn variable(&self, side: Side, var: Var) -> String {
        match side {
            Side::Query => self.query.variables[var.number()].clone(),
            Side::Entry if self.operation == Operation::Unifiable => {
                format!("{}'", otter_variable(var))
            }
            Side::Entry => otter_variable(var).into(),
        }
    }

    fn substitution(&self, answer: &Answer<'_, u32>) -> String {
        let vars = |side: Side, term: TermRef<'_>| {
            (0..term.var_bound()).filter_map(move |number| Some((side, Var::new(number).ok()?)))
        };
        let bound: Vec<(Side, Var, (Side, TermRef<'_>))> =
            vars(Side::Query, self.query.terms[0].view())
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
