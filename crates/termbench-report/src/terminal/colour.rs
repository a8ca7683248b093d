//! Colour for a terminal. It is added after the layout, and changes no text.

use anstyle::{AnsiColor, Style};

pub const GOOD: Style = AnsiColor::Green.on_default().bold();
pub const BAD: Style = AnsiColor::Red.on_default().bold();
pub const ACTIVE: Style = AnsiColor::Cyan.on_default();
pub const FAINT: Style = Style::new().dimmed();
const DOUBTFUL: Style = AnsiColor::Yellow.on_default();

pub fn title(text: &str) -> String {
    painted(Style::new().bold(), text)
}

pub fn painted(style: Style, text: &str) -> String {
    format!("{style}{text}{style:#}")
}

/// Marks the best figures of a table, and its verdicts. Its cells stand two spaces apart or more.
pub fn table(text: &str) -> String {
    let cell = |cell: &str| match cell.trim() {
        boxed if boxed.starts_with('[') && boxed.ends_with(']') => painted(GOOD, cell),
        "holds" | "faster" => painted(GOOD, cell),
        "WRONG" | "error" | "does not hold" => painted(BAD, cell),
        "SLOWER" | "FAILED" | "CHANGED ANSWERS" => painted(BAD, cell),
        "timeout" | "inconclusive" | "missing" | "refused" => painted(DOUBTFUL, cell),
        _ => cell.to_owned(),
    };
    let line = |line: &str| line.split("  ").map(cell).collect::<Vec<String>>().join("  ");
    text.lines().map(line).collect::<Vec<String>>().join("\n")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_regression_is_red() {
        for verdict in ["SLOWER", "FAILED", "CHANGED ANSWERS"] {
            assert_eq!(table(&format!("dt  {verdict}")), format!("dt  {BAD}{verdict}{BAD:#}"));
        }
    }
}
