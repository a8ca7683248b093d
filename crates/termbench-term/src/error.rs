//! The limits on terms, and the errors that enforce them.

/// The most symbol and variable occurrences that one term may have. It bounds depth and arity too.
pub const MAX_TERM_SIZE: usize = 1 << 20;

/// Why a term could not be made.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum TermError {
    /// The term would pass [`MAX_TERM_SIZE`].
    #[error("a term may have at most {MAX_TERM_SIZE} symbols and variables")]
    TooLarge,
    /// A variable's number is too high.
    #[error("a variable's number must be below 2^30")]
    VarNumber,
    /// A symbol got the wrong number of arguments.
    #[error("a symbol of arity {expected} was given {found} arguments")]
    Arity {
        /// The symbol's arity.
        expected: usize,
        /// The number of arguments that it got.
        found: usize,
    },
    /// The calls to a [`TermBuilder`] do not spell exactly one term.
    #[error("the parts do not form exactly one term")]
    Unbalanced,
    /// A symbol's number is too high.
    #[error("a symbol's number must be below 2^27")]
    SymbolNumber,
}
