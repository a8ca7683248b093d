//! Making terms from left to right.

use crate::{Cell, Head, MAX_TERM_SIZE, Symbol, Term, TermError, TermRef, Var};

/// An application whose arguments are still arriving.
#[derive(Clone, Copy, Debug)]
struct Open {
    position: usize,
    args: usize,
    ground: bool,
}

/// Builds a term in the order in which it is written, in time linear in its size.
///
/// An application's symbol is given when it closes, because a parser knows the arity only then.
#[derive(Debug, Default)]
pub struct TermBuilder {
    cells: Vec<Cell>,
    open: Vec<Open>,
}

impl TermBuilder {
    /// Starts an application. Its arguments follow, and then [`close`](Self::close).
    #[inline]
    pub fn open(&mut self) {
        self.open.push(Open { position: self.cells.len(), args: 0, ground: true });
        self.cells.push(Var(0).into());
    }

    /// Ends the innermost open application.
    #[inline]
    pub fn close(&mut self, symbol: Symbol) -> Result<(), TermError> {
        self.close_as(symbol.head(), symbol.arity())
    }

    /// Ends the innermost open application with the symbol that `model`, an application, starts with.
    pub fn close_like(&mut self, model: TermRef<'_>) -> Result<(), TermError> {
        if model.head().is_var() {
            return Err(TermError::Unbalanced);
        }
        self.close_as(model.head(), model.args().count())
    }

    #[inline]
    fn close_as(&mut self, head: Head, arity: usize) -> Result<(), TermError> {
        let Open { position, args, ground } = self.open.pop().ok_or(TermError::Unbalanced)?;
        if args != arity {
            return Err(TermError::Arity { expected: arity, found: args });
        }
        self.cells[position] = Cell::new(head, self.cells.len() - position, ground);
        self.completed(ground)
    }

    /// Adds a variable.
    #[inline]
    pub fn push_var(&mut self, var: Var) -> Result<(), TermError> {
        self.cells.push(var.into());
        self.completed(false)
    }

    /// Adds a copy of a whole term.
    pub fn push_term(&mut self, term: TermRef<'_>) -> Result<(), TermError> {
        self.cells.extend_from_slice(term.cells());
        self.completed(term.cells()[0].is_ground())
    }

    #[inline]
    fn completed(&mut self, ground: bool) -> Result<(), TermError> {
        if let Some(parent) = self.open.last_mut() {
            parent.args += 1;
            parent.ground &= ground;
        }
        if self.cells.len() > MAX_TERM_SIZE { Err(TermError::TooLarge) } else { Ok(()) }
    }

    /// Takes the term. The builder is then empty, even after an error, and keeps its memory.
    pub fn finish(&mut self) -> Result<Term, TermError> {
        let whole = self.cells.first().is_some_and(|cell| cell.size() == self.cells.len());
        let term = if self.cells.len() > MAX_TERM_SIZE {
            Err(TermError::TooLarge)
        } else if whole && self.open.is_empty() {
            Ok(Term(self.cells.as_slice().into()))
        } else {
            Err(TermError::Unbalanced)
        };
        self.cells.clear();
        self.open.clear();
        term
    }
}

impl Term {
    /// A symbol applied to arguments, which are copied. [`TermBuilder`] is linear for deep terms.
    pub fn app(symbol: Symbol, args: &[TermRef<'_>]) -> Result<Self, TermError> {
        let mut builder = TermBuilder::default();
        builder.open();
        for &arg in args {
            builder.push_term(arg)?;
        }
        builder.close(symbol)?;
        builder.finish()
    }
}
