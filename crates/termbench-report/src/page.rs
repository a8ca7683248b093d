//! The report: one HTML page that needs no other file.

use minijinja::value::Serde;
use minijinja::{Environment, context};
use serde::Serialize;
use termbench_runner::judge::break_evens;
use termbench_runner::judge::claims::judge_claims;
use termbench_runner::judge::comparison::{DEFAULT_THRESHOLD, by_times};
use termbench_runner::record::{NodeCounts, Run};

use crate::chart::Chart;
use crate::document::{Document, Sheet};
use crate::view::{charts, claims, compare, findings, history, nodes, reproduce, run, table};

/// Tables and charts of one or more runs.
#[derive(Debug)]
pub struct Page {
    sections: Vec<Section>,
}

#[derive(Debug, Default)]
struct Section {
    title: String,
    notes: Vec<String>,
    sheets: Vec<Sheet>,
    charts: Vec<Chart>,
}

impl Section {
    fn of_sheets(title: String, sheets: Vec<Sheet>) -> Option<Self> {
        (!sheets.is_empty()).then(|| Self { title, sheets, ..Self::default() })
    }
}

impl Page {
    /// The page for named runs, oldest first, and for node counts if there are any.
    pub fn new(runs: &[(String, Run)], counts: &[NodeCounts]) -> Self {
        let mut sections: Vec<Section> = Vec::new();
        let runs = history::oldest_first(runs);
        if let Some((_, latest)) = runs.last() {
            let sheets = findings::sheets(latest, counts);
            sections.extend(Section::of_sheets("Findings".into(), sheets));
        }
        let over_time = history::over_time(&runs);
        let has_history = !over_time.is_empty();
        if has_history {
            let sheets = vec![history::list_of_runs(&runs)];
            sections.push(Section {
                title: "History".into(),
                sheets,
                charts: over_time,
                notes: Vec::new(),
            });
        }
        for (number, (name, saved)) in (1..).zip(&runs) {
            if has_history && history::is_superseded(saved, &runs[number..]) {
                continue;
            }
            let titled = |title: &str| {
                if runs.len() > 1 { format!("{title} ({name})") } else { title.to_owned() }
            };
            let break_evens = break_evens(saved);
            for table in table::tables(saved) {
                let mut charts = charts::of_table(&table, &break_evens);
                if runs.len() > 1 {
                    charts
                        .iter_mut()
                        .for_each(|chart| chart.name = format!("run{number}-{}", chart.name));
                }
                let (mut sheets, mut notes) = (table.sheets(&break_evens), run::footer(saved));
                if let Some(beside) = reproduce::beside_paper(&table)
                    .filter(|_| table.cells().any(|cell| cell.samples > 0))
                {
                    sheets = vec![beside];
                    notes.insert(0, reproduce::LEGEND.replace('`', ""));
                }
                sections.push(Section { title: titled(&table.name()), notes, sheets, charts });
            }
            sections.extend(Section::of_sheets(
                titled("The claims"),
                claims::sheets(&judge_claims(saved)),
            ));
        }
        if !counts.is_empty() {
            sections.extend(Section::of_sheets("Memory".into(), nodes::sheets(counts, true)));
        }
        // Runs with no cell in common are simply shown one after another.
        if let [(first, old), .., (last, new)] = runs[..]
            && let Ok(comparison) = by_times(old, new, DEFAULT_THRESHOLD)
        {
            sections.extend(Section::of_sheets(
                format!("From {first} to {last}"),
                compare::sheets(&comparison),
            ));
        }
        Self { sections }
    }

    /// The page of a run, or else one with the document's tables.
    pub(crate) fn of_document(document: &Document) -> Self {
        match &document.run {
            Some((run, counts)) => Self::new(&[(String::new(), run.clone())], counts),
            None => Self {
                sections: Section::of_sheets("Results".into(), document.sheets.clone())
                    .into_iter()
                    .collect(),
            },
        }
    }

    /// Every chart on the page.
    pub fn charts(&self) -> impl Iterator<Item = &Chart> {
        self.sections.iter().flat_map(|section| &section.charts)
    }

    /// The page as HTML.
    pub fn html(&self) -> String {
        #[derive(Serialize)]
        struct Drawn<'a> {
            title: &'a str,
            notes: &'a [String],
            sheets: &'a [Sheet],
            charts: Vec<(&'a str, String)>,
        }
        let sections: Vec<Drawn<'_>> = (self.sections.iter())
            .map(|Section { title, notes, sheets, charts }| {
                let charts =
                    charts.iter().map(|chart| (chart.title.as_str(), chart.svg())).collect();
                Drawn { title, notes, sheets, charts }
            })
            .collect();
        // The name's ending turns escaping on.
        Environment::new()
            .render_named_str(
                "report.html",
                include_str!("../templates/report.html"),
                context!(sections => Serde(&sections)),
            )
            .expect("the template is tested")
    }
}
