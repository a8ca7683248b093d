//! Numbering variables by first occurrence.

use rustc_hash::FxHashMap;

use crate::cell::Qualities;
use crate::{Cell, MAX_TERM_SIZE, Term, TermRef, Var};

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
        let mut cells: Box<[Cell]> = term.cells().iter().map(rename).collect();
        // A cell says whether there are far variables below it, and that may have changed.
        if !cells[0].is_ordinary() || self.0.len() > MAX_TERM_SIZE {
            for at in (0..cells.len()).rev() {
                let subterm = TermRef::at(&cells, at);
                let of_args =
                    subterm.args().fold(Qualities::ALL, |all, arg| all.and(arg.cells()[0]));
                cells[at] = Cell::new(subterm.head(), subterm.size(), of_args);
            }
        }
        Term(cells)
    }
}

impl TermRef<'_> {
    /// A copy whose variables are numbered from 0 by first occurrence.
    pub fn normalized(self) -> Term {
        Renaming::default().apply(self)
    }
}
