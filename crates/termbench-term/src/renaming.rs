//! Numbering variables by first occurrence.

use rustc_hash::FxHashMap;

use crate::{Cell, Term, TermRef, Var};

/// Numbers variables from 0 by first occurrence, across all the terms that it is applied to.
#[derive(Debug, Default)]
pub struct Renaming(FxHashMap<Var, Var>);

impl Renaming {
    /// A renamed copy of the term.
    pub fn apply(&mut self, term: TermRef<'_>) -> Term {
        let rename = |&cell: &Cell| match cell.head().var() {
            Some(var) => {
                let fresh = Var(self.0.len() as u32);
                Cell::from(*self.0.entry(var).or_insert(fresh))
            }
            None => cell,
        };
        Term(term.cells().iter().map(rename).collect())
    }
}

impl TermRef<'_> {
    /// A copy whose variables are numbered from 0 by first occurrence.
    pub fn normalized(self) -> Term {
        Renaming::default().apply(self)
    }
}
