//! Formats that are recognised and not read, so that they are refused by name.

/// A format's name, with how a line of it can start.
const FOREIGN: &[(&str, &[&str])] = &[
    (
        "SMT-LIB",
        &[
            "(set-logic ",
            "(set-info ",
            "(set-option ",
            "(declare-fun ",
            "(declare-sort ",
            "(assert ",
            "(check-sat",
        ],
    ),
    ("DIMACS", &["p cnf ", "p wcnf "]),
    ("SPASS's DFG", &["begin_problem("]),
    ("XML, such as the TPDB's XTC", &["<?xml", "<problem"]),
    ("HTML", &["<!DOCTYPE", "<!doctype", "<html"]),
    ("Waldmeister's input", &["SIGNATURE ", "SIGNATURE\t", "ORDERING ", "ORDERING\t"]),
    ("TPTP's syntax of before 2004", &["input_clause(", "input_formula("]),
    ("Maude", &["fmod ", "endfm"]),
];

/// The name of the text's format, and the offset of the line that shows it.
pub fn recognise(text: &str) -> Option<(&'static str, usize)> {
    const LINES: usize = 2000;
    let mut offset = 0;
    for line in text.split_inclusive('\n').take(LINES) {
        let starts =
            |starts: &[&str]| starts.iter().any(|start| line.trim_start().starts_with(start));
        if let Some((name, _)) = FOREIGN.iter().find(|(_, marks)| starts(marks)) {
            return Some((name, offset));
        }
        offset += line.len();
    }
    None
}
