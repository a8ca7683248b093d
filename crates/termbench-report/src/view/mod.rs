//! The layout of each command's result.

mod claims;
mod list;
mod nodes;
mod query;
mod reproduce;
mod run;

pub use claims::claims;
pub use list::list;
pub use nodes::nodes;
pub use query::query;
pub use reproduce::reproduce;
pub use run::run;
