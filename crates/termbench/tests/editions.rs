//! The `-v1` sets, and runs that were saved when they had the plain names.

mod common;

use common::{Sandbox, columns};

fn rows(csv: &str) -> Vec<String> {
    let mut rows = columns(csv, "set queries op");
    rows.dedup();
    rows
}

/// The command that a message quotes, without the program's name.
fn quoted_command(message: &str) -> &str {
    message.split('`').find_map(|part| part.strip_prefix("termbench ")).unwrap()
}

#[test]
fn a_v1_set_has_the_papers_rows_and_a_family_stays_in_its_edition() {
    let sandbox = Sandbox::new();
    let of = |args| rows(&sandbox.ok(&format!("run {args} --counters --format csv")));
    assert_eq!(of("--set Robbins-v1 --index dg-3"), ["robbins-v1 subterms gen"]);
    assert_eq!(
        of("--set cl-pos-v1 --index du-1-3"),
        ["cl-pos-v1 cl-pos-v1 unify", "cl-pos-v1 cl-neg-v1 unify"]
    );
    assert_eq!(of("--set cl --index dg-3"), ["cl-pos cl-pos gen", "cl-neg cl-neg gen"]);
    let first = ["cl-pos-v1 cl-pos-v1 gen", "cl-neg-v1 cl-neg-v1 gen"];
    assert_eq!(of("--set cl-v1 --index dg-3"), first);
    assert_eq!(of("--set cl --edition v1 --index dg-3"), first);
    assert_eq!(of("--config table-3 --set cl-v1 --index dg-3"), first);
}

#[test]
fn old_runs_are_shown_under_the_v1_names() {
    let sandbox = Sandbox::with_release_1();
    let of = |file| rows(&sandbox.ok(&format!("merge {file} --format csv")));
    for file in ["run.json", "run.csv"] {
        assert_eq!(
            of(file),
            ["luka-5-v1 subterms gen", "cl-pos-v1 cl-pos-v1 gen", "ec-pos ec-pos gen"]
        );
    }
    assert_eq!(of("sweep.json")[0], "bool-neg-v1[..10] bool-neg-v1[..500] gen");
    assert!(sandbox.ok("report run.json").contains("then against now"));
    // It is the hash that tells.
    sandbox.ok("run --set luka-5 --index dg-3 --counters --out new.csv");
    assert_eq!(of("new.csv"), ["luka-5 subterms gen"]);
}

#[test]
fn an_old_baseline_is_counted_again_on_its_own_sets() {
    let args = "compare --counters counters.csv --op gen --index dg-3 --format csv";
    let sandbox = Sandbox::with_release_1();
    for sets in ["", "--set robbins --set cl --set ec-neg"] {
        let mut changes = columns(&sandbox.ok(&format!("{args} {sets}")), "set verdict");
        changes.retain(|change| !change.ends_with("added"));
        changes.dedup();
        assert_eq!(changes, ["robbins-v1 same", "cl-pos-v1 same", "cl-neg-v1 same", "ec-neg same"]);
    }
}

#[test]
fn runs_of_two_editions_get_a_command_that_repeats_the_old_rows() {
    let sandbox = Sandbox::with_release_1();
    sandbox.ok("run --set cl --index dg-3 --counters --out new.csv");
    let (_, stderr) = sandbox.exits(2, "compare --counters counters.csv new.csv");
    assert!(stderr.contains("different editions") && stderr.contains("cl-pos-v1, cl-neg-v1"));
    sandbox.ok(&format!("{} --out again.csv", quoted_command(&stderr)));
    let changes = sandbox.ok("compare --counters counters.csv again.csv --format csv");
    assert_eq!(columns(&changes, "verdict").iter().filter(|v| *v != "added").count(), 16);
    assert!(!changes.contains("missing"));
}

#[test]
fn shards_make_a_whole_only_within_an_edition() {
    let sandbox = Sandbox::with_release_1();
    let second = "run --set cl --op gen --index dg-3 --counters --shard 2/2 --out second.csv";
    for (edition, partial) in [("v1", "no"), ("v2", "yes")] {
        sandbox.ok(&format!("{second} --edition {edition}"));
        let (csv, _) = sandbox.exits(0, "merge shard.csv second.csv --format csv");
        assert_eq!(columns(&csv, "partial"), [partial; 2]);
    }
}

/// A stand-in for the first release: it knows the `-v1` sets only by their plain names.
#[cfg(unix)]
#[test]
fn an_old_build_is_timed_on_the_sets_that_it_has() {
    let sandbox = Sandbox::new();
    let script = r#"#!/bin/sh
case "$*" in *v1*) exit 2 ;; list*) echo set,cl-pos index,dg-3; exit ;; esac
case $1 in
run) "$BUILD" "$@" --edition v1 | sed s/-v1//g ;;
worker) while read -r line; do
    case $line in *v1*) exit 2 ;; esac
    echo "$line" | awk '{ gsub(/cl-pos/, "cl-pos-v1"); print }'
  done | "$BUILD" "$@" --edition v1 ;;
esac"#;
    sandbox.write_script("old", &script.replace("$BUILD", env!("CARGO_BIN_EXE_termbench")));
    let gate = "compare --against old --index dg-3 --samples 4 --threshold 100000 --format csv";
    for set in ["cl-pos", "cl-pos-v1"] {
        let csv = sandbox.ok(&format!("{gate} --set {set}"));
        assert_eq!(columns(&csv, "set metric"), ["cl-pos-v1 mean_ns"]);
    }
    let suite = "engines.mine = 'false'\n[[benchmark]]\nop = 'gen'\nrows = [{ set = 'cl-pos-v1' }, { set = '../small.terms' }]";
    sandbox.write("suite/s.toml", suite);
    let (csv, stderr) =
        sandbox.exits(0, &format!("{gate} --config suite/s.toml --index path-linked"));
    assert_eq!(
        columns(&csv, "set metric"),
        ["cl-pos-v1 mean_ns", "small mean_ns", "cl-pos-v1 ", "small "]
    );
    assert!(stderr.contains("the suite's engines (mine) are left out"));
    sandbox.refuses(&format!("{gate} --edition v2"), "has only edition v1");
}
