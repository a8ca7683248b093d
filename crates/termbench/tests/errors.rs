//! Bad usage, bad input, and output that cannot be written.

mod common;

use common::Sandbox;

#[test]
fn a_syntax_error_shows_its_place() {
    let sandbox = Sandbox::new();
    sandbox.write("bad.terms", "f(a).\ng(a,,b).\n");
    sandbox.refuses("run --set bad.terms", "bad.terms:2:5: expected a term");
    sandbox.refuses("nodes --set bad.terms", "2 | g(a,,b).\n  |     ^");
}

#[test]
fn bad_names_list_the_good_ones() {
    let sandbox = Sandbox::new();
    sandbox.refuses("run --set robins", "luka-5, robbins, cl-pos");
    sandbox.refuses("run --index dg-4", "path, path-N, path-mark, path-table, dg-3");
    sandbox.refuses("run --op find", "gen, inst, unify, variant");
    sandbox.refuses("run --config table-9", "table-3, table-4");
    sandbox.refuses("query --set ec --op gen x", "choose ec-pos or ec-neg");
}

#[test]
fn an_index_that_lacks_the_operation_says_so() {
    let sandbox = Sandbox::new();
    let lack = "`dg-3` does not support `inst`";
    sandbox.refuses("run --op inst --index path,dg-3", lack);
    sandbox.refuses("run --op gen,inst --index dg-3", lack);
    sandbox.refuses("query --set ec-pos --op inst --index dg-3 x", lack);
}

#[test]
fn nothing_to_measure_is_an_error() {
    let sandbox = Sandbox::new();
    sandbox.write("empty.terms", "% only a comment\n");
    sandbox.write("variable.terms", "x.\n");
    sandbox.refuses("run --set empty.terms", "empty.terms has no terms");
    sandbox.refuses("run --set variable.terms --queries subterms", "no nonvariable subterms");
    sandbox.refuses("run --config table-4 --set robbins", "nothing to run");
    sandbox.refuses("run --samples 0", "--samples");
    sandbox.refuses("run --set .", "cannot read .");
}

#[test]
fn a_failed_run_leaves_the_old_file_alone() {
    let sandbox = Sandbox::new();
    sandbox.write("out/old.csv", "precious");
    sandbox.refuses("run --set nowhere --out out/old.csv", "unknown set");
    assert_eq!(sandbox.read("out/old.csv"), "precious");
    sandbox.refuses("run --out missing/new.csv", "cannot write missing/new.csv");
    sandbox.refuses("run --out out", "it is a folder");
    sandbox.ok("list --out out/old.csv");
    assert!(sandbox.read("out/old.csv").starts_with("kind,name"));
    assert_eq!(std::fs::read_dir(sandbox.path("out")).unwrap().count(), 1);
}

#[cfg(unix)]
#[test]
fn a_write_that_fails_halfway_loses_neither_the_old_file_nor_the_results() {
    let sandbox = Sandbox::new();
    sandbox.write("old.json", "precious");
    let limited = r#"trap '' XFSZ; ulimit -f 1; exec "$0" nodes --out "$1""#;
    let mut shell = std::process::Command::new("sh");
    shell.args(["-c", limited, env!("CARGO_BIN_EXE_termbench")]).arg(sandbox.path("old.json"));
    let output = shell.output().unwrap();
    assert_eq!((output.status.code(), sandbox.read("old.json")), (Some(2), "precious".into()));
    assert!(String::from_utf8(output.stdout).unwrap().contains("\"star_tree\": 1722"));
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_termbench"));
    let output = command.arg("list").stdout(writer).output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), vec![]));
}
