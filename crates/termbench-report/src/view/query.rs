//! The answers to one query.

use termbench_runner::experiment::query::Found;

use crate::Document;
use crate::document::Sheet;

/// The result of `query`.
pub fn query(found: &[Found]) -> Document {
    let title = match found.len() {
        1 => "1 answer".to_owned(),
        count => format!("{count} answers"),
    };
    let mut sheet = Sheet::new(title, &["Position", "Term", "Substitution"], &[]);
    let row = |f: &Found| vec![f.position.to_string(), f.term.clone(), f.substitution.clone()];
    (sheet.rows, sheet.verbatim) = (found.iter().map(row).collect(), true);
    Document::of_rows("answers", found, vec![sheet])
}
