//! Keeping a spreadsheet from running a CSV field as a formula.

/// What a spreadsheet would take as the start of a formula, and the guard itself.
const GUARDED: [char; 7] = ['=', '+', '-', '@', '\t', '\r', '\''];

/// Text for a CSV field, with an apostrophe in front if a spreadsheet would otherwise run it.
pub fn guard(text: &str) -> String {
    if text.trim_start_matches(' ').starts_with(GUARDED) {
        format!("'{text}")
    } else {
        text.to_owned()
    }
}

pub(crate) fn unguard(field: &str) -> &str {
    field
        .strip_prefix('\'')
        .filter(|text| text.trim_start_matches(' ').starts_with(GUARDED))
        .unwrap_or(field)
}
