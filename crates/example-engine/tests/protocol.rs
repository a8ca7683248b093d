//! The example engine, measured and verified by the harness.

use termbench_runner::measure::{self, Settings};
use termbench_runner::plan::Selection;
use termbench_runner::record::Status;

#[test]
fn it_gives_the_reference_answers_for_all_four_operations() {
    let engine = format!("example='{}'", env!("CARGO_BIN_EXE_example-engine"));
    let selection = Selection {
        sets: vec!["ec-pos".into()],
        queries: Some("ec-pos".into()),
        indexes: vec!["dt".into()],
        engines: vec![engine.parse().unwrap()],
        ..Selection::default()
    };
    let settings = Settings::rounds(2);
    let run = measure::run(&selection.load().unwrap(), settings, &mut |_| ()).unwrap();
    let cells = run.measurements.iter().filter(|cell| cell.index == "example");
    let outcomes: Vec<_> = cells.map(|cell| (cell.status, cell.samples, cell.hits)).collect();
    assert_eq!(outcomes, [500, 500, 29686, 500].map(|hits| (Status::Ok, 2, Some(hits))));
}
