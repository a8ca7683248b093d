//! The paths of the first release, for programs that were written against it.
#![allow(missing_docs, reason = "each is documented where it is defined")]

pub use crate::{
    experiment as algorithms, measure as watch, plan as engine, plan as op, plan as suite,
    record as nodes, record as records, workload as generate, workload as shape,
};
pub use crate::{experiment::query, workload::paper};

#[rustfmt::skip]
mod split {
    pub mod claims { pub use crate::judge::claims::{ClaimVerdict as Verdict, judge_claims as judge, *}; }
    pub mod compare { pub use crate::{experiment::gate::{self as worker, *}, judge::comparison::{CellVerdict as Verdict, *}}; }
    pub mod saved { pub use crate::workload::load_run as load; }
    pub mod sets { pub use crate::workload::{BuiltInSet as BuiltIn, describe_sets as summarize, *}; }
    pub mod shard { pub use crate::{plan::Shard, record::{Merged, merge}}; }
    pub mod stats { pub use crate::{judge::*, record::{mad, median}}; }
    pub mod sweep { pub use crate::{judge::{BreakEven, break_evens}, plan::{PARAMETERS, Sweep}}; }
}
pub use split::*;
