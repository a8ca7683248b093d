//! Files that the first release saved open whole.

mod common;

use common::{Sandbox, columns, records};
use serde_json::Value;

/// Whether `now` has all that `then` had. Later releases may add keys, and name a set `-v1`.
fn keeps(then: &Value, now: &Value) -> bool {
    match (then, now) {
        (Value::Object(then), Value::Object(now)) => {
            then.iter().all(|(key, then)| now.get(key).is_some_and(|now| keeps(then, now)))
        }
        (Value::Array(then), Value::Array(now)) => {
            then.len() == now.len() && then.iter().zip(now).all(|(then, now)| keeps(then, now))
        }
        (Value::String(then), Value::String(now)) => *then == now.replace("-v1", ""),
        _ => then == now,
    }
}

#[test]
fn a_run_and_a_sweep_in_json() {
    let sandbox = Sandbox::with_release_1();
    for file in ["run.json", "sweep.json"] {
        let [then, now] = [sandbox.read(file), sandbox.ok(&format!("merge {file}"))]
            .map(|text| serde_json::from_str(&text).unwrap());
        assert!(keeps(&then, &now), "{now:#}");
        assert!(sandbox.ok(&format!("report {file}")).contains("<svg "));
    }
}

#[test]
fn runs_in_csv() {
    let sandbox = Sandbox::with_release_1();
    for file in ["run.csv", "counters.csv", "suite.csv"] {
        let [then, now] = [sandbox.read(file), sandbox.ok(&format!("merge {file} --format csv"))]
            .map(|text| serde_json::to_value(records(&text)).unwrap());
        assert!(keeps(&then, &now), "{now:#}");
    }
}

#[test]
fn a_suite_and_its_term_set_give_the_rows_and_answers_that_they_gave() {
    let sandbox = Sandbox::with_release_1();
    let now = sandbox.ok("run --config suite.toml --no-engines --counters --format csv");
    let names = "set queries op index n_terms hits checksum set_hash queries_hash suite value";
    assert_eq!(columns(&now, names), columns(&sandbox.read("suite.csv"), names));
    let [then, now] = [sandbox.read("set.terms"), sandbox.ok("import set.terms")];
    assert!(then.lines().skip(1).eq(now.lines().skip(1)), "{now}");
}
