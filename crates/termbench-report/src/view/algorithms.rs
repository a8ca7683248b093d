//! The results of `unify`, `loops` and `complete` that are not measurements.

use termbench_runner::experiment::complete::{Completed, Line};
use termbench_runner::experiment::loops::{Explanation, Findings};
use termbench_runner::experiment::unify::Answer;

use crate::Document;
use crate::document::{Sheet, Tidy, to_json};

fn listing(
    title: impl Into<String>,
    header: &[&str],
    rows: impl Iterator<Item = Vec<String>>,
) -> Sheet {
    Sheet { rows: rows.collect(), verbatim: true, ..Sheet::new(title, header, &[]) }
}

/// The result of `unify S T`.
pub fn unifier(answer: &Answer) -> Document {
    let bindings = answer.unifier.as_deref().unwrap_or_default();
    let title = match &answer.unifier {
        Err(reason) => format!("No unifier, by {reason}"),
        Ok(_) if bindings.is_empty() => "The terms are identical, so the unifier is empty".into(),
        Ok(_) => "A most general unifier; a value may mention other bound variables".into(),
    };
    let rows = bindings
        .iter()
        .map(|binding| vec![binding.variable.clone(), "->".into(), binding.value.clone()]);
    let mut document = Document::of_rows(
        "bindings",
        bindings,
        vec![listing(title, &["Variable", "", "Value"], rows)],
    );
    let reason = answer.unifier.as_ref().err();
    (document.json["unifiable"], document.json["reason"]) =
        (reason.is_none().into(), to_json(&reason));
    // With no bindings to list, CSV still needs a row to say why.
    document.tidy.rows.extend(reason.map(|_| Default::default()));
    document.tidy.add_column("reason", std::iter::repeat(reason));
    document
}

fn explanations(title: &str, all: &[Explanation]) -> Sheet {
    let row = |Explanation { equation, rule, reason, position, unifier, matcher }: &Explanation| {
        let why = match position.is_empty() {
            true => reason.clone(),
            false => {
                format!("{reason} at {position}, with unifier {unifier} and matcher {matcher}")
            }
        };
        vec![equation.clone(), rule.clone(), why]
    };
    listing(format!("{title}: {}", all.len()), &["Equation", "Rule", "Why"], all.iter().map(row))
}

/// The result of `loops`. With `explain`, its CSV is the explanations.
pub fn loops(findings: &Findings, explain: bool) -> Document {
    let mut document = super::run::run(&findings.run);
    if explain {
        document.sheets.push(explanations("Rejected orientations", &findings.rejected));
        document.json["rejected"] = to_json(&findings.rejected);
        document.tidy = Tidy::of(
            &[findings.rejected.as_slice(), findings.cycles.as_deref().unwrap_or_default()]
                .concat(),
        );
    }
    if let Some(cycles) = &findings.cycles {
        document.sheets.push(explanations(
            "Cycles among the equations, each taken from left to right",
            cycles,
        ));
        document.json["cycles"] = to_json(cycles);
    }
    document
}

fn line(Line { kind, left, right }: &Line) -> String {
    format!("{left} {} {right}", if *kind == "rule" { "->" } else { ":=" })
}

/// The result of `complete FILE`. Its CSV is the system, and then any word problems.
pub fn completed(Completed { run, system, decisions, is_finished }: &Completed) -> Document {
    let mut document = super::run::run(run);
    if !is_finished {
        return document;
    }
    let title = format!(
        "The reduced canonical system (rules: {})",
        system.iter().filter(|line| line.kind == "rule").count()
    );
    document.sheets.insert(0, listing(title, &[""], system.iter().map(|entry| vec![line(entry)])));
    let mut lines = system.clone();
    for decision in decisions {
        let kind = if decision.holds { "holds" } else { "does not hold" };
        let normal = format!("Normal forms: {}", decision.normal_forms.join(" and "));
        let rows = decision.definitions.iter().map(line).chain([normal]).map(|text| vec![text]);
        document.sheets.push(listing(format!("{} {kind}", decision.equation), &[""], rows));
        lines.push(Line { kind, left: decision.equation.clone(), right: String::new() });
    }
    (document.json["system"], document.json["decisions"]) = (to_json(system), to_json(decisions));
    Document { tidy: Tidy::of(&lines), run: None, ..document }
}
