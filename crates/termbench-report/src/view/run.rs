//! A run, as the paper shows one: a row for each set, and a column for each index.

use termbench_runner::claims;
use termbench_runner::op::Op;
use termbench_runner::plan::distinct;
use termbench_runner::records::{FIGURES, Measurement, Run, Status, cell_of};
use termbench_runner::stats::{MARGIN, Ratio};
use termbench_runner::sweep::{self, BreakEven};

use crate::Document;
use crate::document::{Sheet, Tidy, to_json};
use crate::units::{TimeUnit, figure};

/// The result of `run`.
pub fn run(run: &Run) -> Document {
    let break_evens = sweep::break_evens(run);
    let mut sheets: Vec<Sheet> =
        tables(run).iter().flat_map(|table| table.sheets(&break_evens)).collect();
    if let Some(last) = sheets.last_mut() {
        last.notes.extend(footer(run));
    }
    let mut json = to_json(run);
    if run.measurements.iter().any(|cell| cell.value.is_some()) {
        let claims = claims::judge(run);
        sheets.extend(super::claims::sheets(&claims));
        (json["break_even"], json["claims"]) = (to_json(&break_evens), to_json(&claims));
    }
    Document { sheets, tidy: tidy(run, &break_evens), json }
}

pub(crate) fn tidy(run: &Run, break_evens: &[BreakEven]) -> Tidy {
    let mut tidy = Tidy::of(&run.measurements);
    for (name, _) in FIGURES {
        let values = || run.measurements.iter().map(|cell| cell.figures.get(name));
        if values().any(|value| value.is_some()) {
            tidy.add_column(name, values());
        }
    }
    let overtaken = |cell: &Measurement| {
        let is_here = |point: &&BreakEven| {
            (&point.op, &point.parameter, &point.faster_above)
                == (&cell.op, &cell.parameter, &cell.index)
                && Some(point.between[1]) == cell.value
        };
        let points = break_evens
            .iter()
            .filter(is_here)
            .map(|point| format!("{} at {}", point.faster_below, figure(point.at)));
        points.collect::<Vec<String>>().join("; ")
    };
    tidy.add_column("break_even", run.measurements.iter().map(overtaken));
    // Not `true` and `false`, which spreadsheets translate.
    tidy.add_column("partial", std::iter::repeat(if run.partial { "yes" } else { "no" }));
    // Last and never empty, so that a line that was cut short shows.
    tidy.add_column("schema_version", std::iter::repeat(run.schema_version));
    tidy
}

/// The rows of one operation, or of one sweep of it.
pub(crate) struct Table<'a> {
    pub op: &'a str,
    /// Empty unless it is a sweep.
    pub parameter: &'a str,
    pub rows: Vec<&'a [Measurement]>,
    pub indexes: Vec<&'a str>,
}

pub(crate) fn tables(run: &Run) -> Vec<Table<'_>> {
    let ops =
        distinct(run.measurements.iter().map(|cell| (cell.op.as_str(), cell.parameter.as_str())));
    let table = |(op, parameter)| {
        let rows: Vec<&[Measurement]> =
            run.rows().filter(|row| row[0].op == op && row[0].parameter == parameter).collect();
        let indexes = distinct(rows.iter().copied().flatten().map(|cell| cell.index.as_str()));
        Table { op, parameter, rows, indexes }
    };
    ops.into_iter().map(table).collect()
}

impl<'a> Table<'a> {
    pub fn name(&self) -> String {
        let title = match self.op {
            "unifier" => "Unification",
            "loops" => "Loop test",
            "complete" => "Ground completion",
            op => op.parse().map_or(op, |op: Op| op.title()),
        };
        if self.parameter.is_empty() {
            title.into()
        } else {
            format!("{title}, by {}", self.parameter)
        }
    }

    /// What a pass goes through one by one.
    pub fn item(&self) -> &'static str {
        match self.op.parse() {
            Ok(Op::Update(_)) => "term",
            Err(_) if self.cells().all(|cell| cell.n_queries == 1) => "problem",
            _ => "query",
        }
    }

    pub fn cells(&self) -> impl Iterator<Item = &'a Measurement> {
        self.rows.iter().copied().flatten()
    }

    /// Whether a break-even point belongs to this sweep.
    pub fn has(&self, point: &BreakEven) -> bool {
        point.op == self.op && point.parameter == self.parameter
    }

    pub fn unit(&self) -> TimeUnit {
        TimeUnit::for_least(self.cells().filter_map(|cell| cell.median_ns).min().unwrap_or(0))
    }

    /// One line of text for a row, with `show` making the figure of each cell that it has.
    pub fn line(&self, row: &[Measurement], show: impl Fn(&Measurement) -> String) -> Vec<String> {
        let cell = |index: &&str| cell_of(row, index).map_or("-".into(), &show);
        self.indexes.iter().map(cell).collect()
    }

    /// The headings of the columns that say which row it is.
    pub fn row_headings(&self) -> Vec<&'static str> {
        match (self.op, self.parameter) {
            (_, "n") => vec!["Size", "Family"],
            ("loops" | "complete", _) => vec!["Equations"],
            _ if self.item() == "term" => vec!["Set"],
            _ => vec!["Indexed set", "Queries"],
        }
    }

    /// Its times, and any further counts. Counts alone need no table of times.
    pub fn sheets(&self, break_evens: &[BreakEven]) -> Vec<Sheet> {
        let mut sheets = super::figures::sheets(self);
        if sheets.is_empty() || self.cells().any(|cell| cell.samples > 0 || cell.error.is_some()) {
            sheets.insert(0, self.times(break_evens));
        }
        sheets
    }

    fn times(&self, break_evens: &[BreakEven]) -> Sheet {
        let unit = self.unit();
        let title = format!("{}: {} for one pass", self.name(), unit.name);
        let mut sheet = Sheet::new(title, &self.row_headings(), &self.indexes);
        for row in &self.rows {
            let figures = self.line(row, |cell| time(cell, row, unit));
            sheet.rows.push([&row_labels(&row[0])[..sheet.text_columns], &figures].concat());
        }
        sheet.notes.extend(self.faults());
        let points: Vec<&BreakEven> = break_evens.iter().filter(|point| self.has(point)).collect();
        sheet.notes.extend(points.iter().map(|BreakEven { faster_below, faster_above, parameter, at, between: [low, high], .. }| {
            format!("Break-even: {faster_above} overtakes {faster_below} at {parameter} {}, between {low} and {high}.", figure(*at))
        }));
        if points.is_empty() && !self.parameter.is_empty() && self.parameter != "n" {
            sheet.notes.push("No break-even point: no clear lead changes hands.".into());
        }
        sheet.notes.extend(super::winners::winner(self));
        sheet
    }

    pub fn faults(&self) -> impl Iterator<Item = String> {
        self.cells()
            .filter(|cell| !matches!(cell.status, Status::Unsupported | Status::OverBudget))
            .filter_map(|cell| {
                let Measurement { index, set, queries, error, .. } = cell;
                Some(format!("{index} on {set} with {queries}: {}", error.as_ref()?))
            })
    }
}

pub(crate) fn row_labels(cell: &Measurement) -> [String; 2] {
    match cell.queries.as_str() {
        "subterms" => [cell.set.clone(), format!("{} subterms", cell.n_queries)],
        _ => [cell.set.clone(), cell.queries.clone()],
    }
}

pub(crate) fn fastest(row: &[Measurement]) -> Option<&Measurement> {
    row.iter().filter(|cell| cell.median_ns.is_some()).min_by_key(|cell| cell.median_ns)
}

/// Whether a cell is its row's fastest, or cannot be told from it.
pub(crate) fn is_best(cell: &Measurement, row: &[Measurement]) -> bool {
    const FEWEST_FOR_AN_INTERVAL: usize = 5;
    // A noisy cell has a wide interval, which must not make it a winner.
    const WIDEST_TIE: f64 = 1.1;
    let Some(best) = fastest(row) else { return false };
    let (Some(time), Some(best_time)) = (cell.median_ns, best.median_ns) else { return false };
    let behind = time as f64 / best_time as f64;
    behind <= MARGIN
        || (behind <= WIDEST_TIE
            && cell.samples_ns.len() >= FEWEST_FOR_AN_INTERVAL
            && !Ratio::paired(&cell.samples_ns, &best.samples_ns).is_above(1.0))
}

/// The paper draws a box around the best times.
pub(crate) fn boxed(figure: String, is_best: bool) -> String {
    if is_best { format!("[{figure}]") } else { format!("{figure} ") }
}

pub(crate) fn time(cell: &Measurement, row: &[Measurement], unit: TimeUnit) -> String {
    match (cell.median_ns, cell.status) {
        (Some(ns), Status::Ok) => boxed(unit.show(ns), is_best(cell, row)),
        (_, Status::Wrong) => "WRONG".into(),
        (_, Status::Unsupported) => "n/a ".into(),
        (_, Status::Timeout) => "timeout".into(),
        (_, Status::OverBudget) => "over budget".into(),
        (None, Status::Ok) => "verified".into(),
        _ => "error".into(),
    }
}

/// How to read the tables, and where they were measured.
pub(crate) fn footer(run: &Run) -> Vec<String> {
    let values = |field: fn(&Measurement) -> u64| {
        let timed = run.measurements.iter().filter(|cell| cell.samples > 0);
        distinct(timed.map(|cell| field(cell).to_string())).join(" or ")
    };
    let mut notes: Vec<String> = run
        .partial
        .then(|| "This run is partial: some of its rows are missing.".into())
        .into_iter()
        .collect();
    if run.measurements.iter().any(|cell| cell.samples > 0) {
        notes.push(format!(
            "Medians of verified passes (samples: {}, threads: {}). [Boxed]: a row's best and its ties.",
            values(|cell| cell.samples),
            values(|cell| cell.threads)
        ));
    }
    notes.extend(run.environments.iter().map(|built| {
        let compiler = built.compiler.split(" (").next().unwrap_or_default();
        format!("{}; termbench {} ({}), {compiler}.", built.machine, built.version, built.profile)
    }));
    let machines = distinct(run.measurements.iter().map(|cell| &cell.machine));
    if machines.len() > 1 || run.environments.is_empty() {
        notes.extend(machines.iter().map(|&machine| {
            let rows =
                run.rows().filter(|row| row[0].machine == *machine).map(|row| row[0].row_label());
            match machines.len() {
                1 => format!("Measured on {machine}."),
                _ => {
                    format!("Measured on {machine}: {}.", rows.collect::<Vec<String>>().join("; "))
                }
            }
        }));
    }
    notes
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_best_cell_and_its_ties_are_boxed() {
        let cell = |samples: [u64; 5]| Measurement {
            median_ns: Some(samples[2]),
            samples_ns: samples.into(),
            ..Measurement::default()
        };
        let row = [
            cell([1000; 5]),
            cell([1020; 5]),
            cell([1080; 5]),
            cell([800, 900, 1080, 1200, 1300]),
            cell([500, 600, 2000, 9000, 9000]),
            Measurement { status: Status::Wrong, ..Measurement::default() },
        ];
        let shown: Vec<_> = row.iter().map(|c| time(c, &row, TimeUnit::for_least(1000))).collect();
        assert_eq!(shown, ["[1.00]", "[1.02]", "1.08 ", "[1.08]", "2.00 ", "WRONG"]);
    }
}
