//! One query's answers, in words.

use serde::Serialize;
use termbench_index::{IndexKind, Operation, Scratch};
use termbench_syntax::Options;

use super::named::NamedSet;
use super::pair::Pair;
use crate::Error;
use crate::measure::{Watch, build_index};
use crate::workload::Source;

/// An entry that answers the query.
#[derive(Clone, Debug, Default, Serialize)]
pub struct Found {
    /// Its place in the set, counted from 1.
    pub position: u32,
    /// The entry.
    pub term: String,
    /// The substitution. In a unifier, a variable of the entry is primed if the query has its name.
    pub substitution: String,
}

/// What a query found.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Findings {
    /// The answers, in the order of the set.
    pub found: Vec<Found>,
    /// How to read a name that the query shares with an entry, if that needs saying.
    pub note: Option<String>,
    /// What the user should know about how the terms were read.
    pub warnings: Vec<String>,
}

/// Asks a query, whose variables follow the set's convention.
pub fn ask(
    set: &Source,
    options: Options,
    operation: Operation,
    kind: IndexKind,
    query: &str,
) -> Result<Findings, Error> {
    let mut set = NamedSet::load(set, options)?;
    let index = build_index(kind, &[operation], &set.terms, Watch::default())?;
    let query = set.query(operation, query)?;
    let mut answers: Vec<(Found, Option<String>)> = Vec::new();
    let _ = index.retrieve(operation, &query.term, &mut Scratch::default(), |answer| {
        let position: u32 = *answer.value();
        let number = position as usize - 1;
        let pair = Pair::new(&set, &query, number);
        let (term, substitution) = (set.entry(number), pair.substitution(&answer));
        answers.push((Found { position, term, substitution }, pair.note()));
        std::ops::ControlFlow::<()>::Continue(())
    })?;
    answers.sort_by_key(|(found, _)| found.position);
    let note = answers.iter().find_map(|(_, note)| note.clone());
    let found = answers.into_iter().map(|(found, _)| found).collect();
    Ok(Findings { found, note, warnings: set.warnings })
}

/// The answers and the warnings of [`ask`].
pub fn answers(
    set: &Source,
    options: Options,
    operation: Operation,
    kind: IndexKind,
    query: &str,
) -> Result<(Vec<Found>, Vec<String>), Error> {
    ask(set, options, operation, kind, query).map(|all| (all.found, all.warnings))
}
