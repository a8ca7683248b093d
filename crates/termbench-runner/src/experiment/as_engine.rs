//! A built-in index behind the engine protocol, so that the harness can be tried on a known engine.

use std::path::Path;
use std::time::Duration;

use termbench_index::IndexKind;
use termbench_syntax::{Format, Options, Variables};

use crate::Error;
use crate::measure::{Watch, ready_index};
use crate::plan::{Op, Row};
use crate::record::Totals;
use crate::workload::{Queries, Source, Workload};

/// The time and totals of each pass, or `None` if the index lacks the operation.
pub fn passes_as_engine(
    kind: IndexKind,
    op: Op,
    [indexed, queries]: [&Path; 2],
    passes: usize,
) -> Result<Option<Vec<(Duration, Totals)>>, Error> {
    if !matches!(op, Op::Retrieve(operation) if kind.supports(operation)) {
        return Ok(None);
    }
    let reading = Options {
        format: Some(Format::Terms),
        variables: Some(Variables::Prolog),
        ..Options::default()
    };
    let (set, queries) = (Source::File(indexed.into()), Queries::Set(Source::File(queries.into())));
    let workload = Workload::load(&set, &queries, &[], reading)?.into();
    let row = Row { workload, op, indexes: Vec::new(), engines: Vec::new(), point: None };
    let mut index = ready_index(&row, kind, None, Watch::default())?;
    Ok(Some((0..passes).map(|_| index.time_slice(0, 1)).collect::<Result<_, _>>()?))
}
