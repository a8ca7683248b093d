//! One retrieved entry, with its substitution.

use termbench_term::{Cell, Side, Substitution, Term, TermError, TermRef, Var};

use crate::handle::Slot;
use crate::store::{Entry, Store};
use crate::{EntryId, Operation};

/// An entry that answers a query. Its substitution is complete, and is only read here.
///
/// Variables have the numbers that they had in the query and in the inserted term.
#[derive(Debug)]
pub struct Answer<'a, V> {
    pub(crate) operation: Operation,
    pub(crate) entry: Entry,
    pub(crate) slot: &'a Slot<V>,
    pub(crate) store: &'a Store,
    pub(crate) substitution: Substitution<'a>,
}

impl<'a, V> Answer<'a, V> {
    /// The entry's name, by which it can be removed once the query has ended.
    #[inline]
    pub fn id(&self) -> EntryId {
        EntryId { entry: self.entry, generation: self.slot.generation }
    }

    /// The entry's value.
    #[inline]
    pub fn value(&self) -> &'a V {
        self.slot.value.as_ref().expect("a structure returns only live entries")
    }

    /// The entry's term.
    pub fn term(&self) -> TermRef<'a> {
        self.store.original(self.entry).unwrap_or_else(|| self.store.term(self.entry))
    }

    /// The value of a side's variable, with the side that the value's variables belong to.
    ///
    /// After unification a value may mention other bound variables; [`apply`](Self::apply)
    /// follows them. This allocates nothing.
    pub fn binding(&self, side: Side, var: Var) -> Option<(Side, TermRef<'a>)> {
        let Some(original) = self.store.original(self.entry) else {
            return self.stored_binding(side, var);
        };
        // The stored term and the original differ in names only, so positions carry over.
        let stored = self.store.term(self.entry);
        let var = match side {
            Side::Query => var,
            Side::Entry => {
                let position = original.cells().iter().position(|&cell| cell == Cell::from(var))?;
                stored.cells()[position].head().var()?
            }
        };
        match self.stored_binding(side, var)? {
            (Side::Entry, value) => {
                let position = stored.subterms().position(|subterm| subterm == value)?;
                Some((Side::Entry, TermRef::at(original.cells(), position)))
            }
            in_query => Some(in_query),
        }
    }

    fn stored_binding(&self, side: Side, var: Var) -> Option<(Side, TermRef<'a>)> {
        // A structure without a trail leaves old values in the slots of absent variables.
        let absent = side == Side::Entry && var.number() >= self.store.var_count(self.entry);
        if absent { None } else { self.substitution.get(side, var) }
    }

    /// Instantiates a term whose variables belong to `side`, such as the right side of a rule.
    ///
    /// After a match, variables that remain keep their numbers. After unification they come from
    /// both sides, and are kept apart: the query's `n` becomes `2n`, and the entry's `2n + 1`.
    pub fn apply<'t>(&self, side: Side, term: impl Into<TermRef<'t>>) -> Result<Term, TermError> {
        let apart = self.operation == Operation::Unifiable;
        Substitution::instantiate(
            (side, term.into()),
            |side, var| self.binding(side, var),
            |side, var| if apart { Var::new(side.slot(var)) } else { Ok(var) },
        )
    }
}
