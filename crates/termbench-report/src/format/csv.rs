//! Tidy CSV.

use serde_json::Value;
use termbench_runner::record::guard;

use crate::document::Tidy;

pub fn render(tidy: &Tidy) -> String {
    let mut writer = csv::Writer::from_writer(Vec::new());
    let field = |value: Option<&Value>| match value {
        None | Some(Value::Null) => String::new(),
        Some(Value::String(text)) => guard(text),
        Some(other) => other.to_string(),
    };
    let rows = tidy.rows.iter().map(|row| tidy.columns.iter().map(|c| field(row.get(c))).collect());
    for record in std::iter::once(tidy.columns.clone()).chain(rows) {
        writer.write_record(record).expect("rows are of one length, and memory does not fail");
    }
    String::from_utf8_lossy(&writer.into_inner().unwrap_or_default()).into_owned()
}
