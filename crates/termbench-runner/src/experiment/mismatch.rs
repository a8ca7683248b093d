//! Why an entry does not answer a query: the three failures of McCune's Table 1.

use std::cell::Cell;

use termbench_index::Operation;
use termbench_rewrite::unification::{Algorithm, Budget, Failure, Solver, subterm_at};
use termbench_term::{Operands, Place, Side, Substitution, Term, TermRef, Unifier, Var};

use super::pair::Pair;
use crate::Error;

pub const NO_LIMIT: Budget = Budget { steps: u64::MAX, nodes: usize::MAX };

/// A kind of failure.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    /// The terms differ at some position, whatever the values of their variables.
    DirectClash,
    /// They differ once variables have values.
    IndirectClash,
    /// A variable would have to contain itself, and nothing clashes.
    OccursCheck,
}

impl std::fmt::Display for Cause {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(match self {
            Self::DirectClash => "direct clash",
            Self::IndirectClash => "indirect clash",
            Self::OccursCheck => "occurs check",
        })
    }
}

/// Why an entry is no answer.
#[derive(Clone, Debug)]
pub struct Mismatch {
    /// The kind of failure.
    pub cause: Cause,
    /// The subterms or the variable at fault, in words.
    pub detail: String,
}

impl std::fmt::Display for Mismatch {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}: {}", self.cause, self.detail)
    }
}

/// A term with the variables of its side kept apart from the other's, by [`Side::slot`].
pub fn apart(side: Side, term: TermRef<'_>) -> Result<Term, Error> {
    Substitution::new(Operands::new(&[], &[]), &[]).apply(side, term).map_err(Error::invalid)
}

/// The first position, in the query and in the entry, at which their heads cannot agree.
#[inline]
pub fn direct_clash(
    operation: Operation,
    query: TermRef<'_>,
    entry: TermRef<'_>,
) -> Option<[usize; 2]> {
    let binds_query = matches!(operation, Operation::Instances | Operation::Unifiable);
    let binds_entry = matches!(operation, Operation::Generalizations | Operation::Unifiable);
    let (mut i, mut j) = (0, 0);
    while let (Some(a), Some(b)) = (query.cells().get(i), entry.cells().get(j)) {
        if (binds_query && a.head().is_var()) || (binds_entry && b.head().is_var()) {
            (i, j) = (i + a.size(), j + b.size());
        } else if a.head().starred() == b.head().starred() {
            (i, j) = (i + 1, j + 1);
        } else {
            return Some([i, j]);
        }
    }
    None
}

/// Why the entry is no answer, or `None` if it is one. No index is consulted.
pub fn mismatch(pair: &Pair<'_>) -> Result<Option<Mismatch>, Error> {
    let (operation, query) = (pair.query.operation, pair.query.term.view());
    if let Some([i, j]) = direct_clash(operation, query, pair.entry) {
        let detail = format!(
            "the query has {} where the entry has {}",
            pair.spell(Side::Query, TermRef::at(query.cells(), i)),
            pair.spell(Side::Entry, TermRef::at(pair.entry.cells(), j)),
        );
        return Ok(Some(Mismatch { cause: Cause::DirectClash, detail }));
    }
    Ok(match operation {
        Operation::Generalizations => two_values(pair, Side::Entry),
        Operation::Instances => two_values(pair, Side::Query),
        Operation::Variants => {
            two_values(pair, Side::Entry).or_else(|| two_values(pair, Side::Query))
        }
        Operation::Unifiable => no_unifier(pair)?,
    })
}

/// A variable of one side that meets two different subterms of the other. There is no direct clash.
fn two_values(pair: &Pair<'_>, side: Side) -> Option<Mismatch> {
    let (whose, pattern, other, target) = match side {
        Side::Query => ("query", pair.query.term.view(), Side::Entry, pair.entry),
        Side::Entry => ("entry", pair.entry, Side::Query, pair.query.term.view()),
    };
    let (mut values, mut at) = (vec![None::<TermRef<'_>>; pattern.var_bound()], 0);
    for cell in pattern.cells() {
        let met = TermRef::at(target.cells(), at);
        let Some(var) = cell.head().var() else {
            at += 1;
            continue;
        };
        at += met.size();
        let first = *values[var.number()].get_or_insert(met);
        if first != met {
            let (name, [first, met]) =
                (pair.variable(side, var), [first, met].map(|value| pair.spell(other, value)));
            let detail = format!("the {whose}'s {name} would have to be both {first} and {met}");
            return Some(Mismatch { cause: Cause::IndirectClash, detail });
        }
    }
    None
}

/// Terms that have both a clash and a cycle count as clashing, whichever would be met first.
fn no_unifier(pair: &Pair<'_>) -> Result<Option<Mismatch>, Error> {
    let (query, entry) = (pair.query.term.view(), pair.entry);
    let sides: [Term; 2] = [apart(Side::Query, query)?, apart(Side::Entry, entry)?];
    let equation = [sides[0].view(), sides[1].view()];
    let (cause, detail) = match Solver::default().unify(Algorithm::AlmostLinear, equation, NO_LIMIT)
    {
        Ok(_) => return Ok(None),
        Err(Failure::Clash(mut positions)) => {
            positions.sort_unstable();
            let [a, b] = positions.map(|position| pair.spell_apart(subterm_at(equation, position)));
            (Cause::IndirectClash, format!("{a} would have to equal {b}"))
        }
        Err(_) => {
            let name =
                cyclic(query, entry).map_or("a variable", |(side, var)| pair.variable(side, var));
            (Cause::OccursCheck, format!("{name} would have to contain itself"))
        }
    };
    Ok(Some(Mismatch { cause, detail }))
}

/// The variable that unification was about to bind when it failed.
fn cyclic(query: TermRef<'_>, entry: TermRef<'_>) -> Option<(Side, Var)> {
    let (terms, last) = (Operands::new(query.cells(), entry.cells()), Cell::new(None));
    let [left, right] = [Side::Query, Side::Entry].map(|side| Place::new(side, 0));
    let may_bind = |side: Side, var: Var| {
        last.set(Some((side, var)));
        true
    };
    Unifier::default().unify_where(terms, left, right, may_bind).err().and(last.get())
}
