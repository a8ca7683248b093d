//! The ways in which a request or its input can be bad.

use std::path::PathBuf;

use termbench_index::IndexError;
use termbench_syntax::SyntaxError;

/// Bad usage or bad input.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// A file could not be read.
    #[error("cannot read {}: {cause}", path.display())]
    Read {
        /// The file.
        path: PathBuf,
        /// Why not.
        cause: std::io::Error,
    },
    /// A file of terms is malformed.
    #[error(transparent)]
    Syntax(#[from] SyntaxError),
    /// An index is unknown, or cannot do what is asked.
    #[error(transparent)]
    Index(#[from] IndexError),
    /// Anything else, in words for the user.
    #[error("{0}")]
    Invalid(String),
}

impl Error {
    pub(crate) fn invalid(cause: impl ToString) -> Self {
        Self::Invalid(cause.to_string())
    }

    pub(crate) fn reading(path: impl Into<PathBuf>) -> impl FnOnce(std::io::Error) -> Self {
        |cause| Self::Read { path: path.into(), cause }
    }
}
