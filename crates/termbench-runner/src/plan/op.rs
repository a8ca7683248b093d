//! What a benchmark times.

use std::fmt;
use std::str::FromStr;

use serde::Deserialize;
use termbench_index::Operation;

/// The work of one pass.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Deserialize)]
#[serde(try_from = "String")]
pub enum Op {
    /// Retrieve every answer to every query.
    Retrieve(Operation),
    /// Change the index, term by term. There are no queries.
    Update(Update),
    /// Carry out the events of a trace, starting from an empty index.
    Replay,
}

/// A way of changing an index.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Update {
    /// Insert every term into an empty index.
    Insert,
    /// Delete every term from a full one.
    Delete,
    /// Drop each term that has a generalization; else delete its instances and insert it.
    Subsume,
}

impl Op {
    /// The four retrievals, which are what runs when no operation is named.
    pub fn retrievals() -> Vec<Self> {
        Operation::ALL.map(Self::Retrieve).into()
    }

    /// Every operation.
    pub fn all() -> Vec<Self> {
        let updates = [Update::Insert, Update::Delete, Update::Subsume].map(Self::Update);
        [Self::retrievals(), updates.into(), vec![Self::Replay]].concat()
    }

    /// The retrievals that an index must support to take part. Those of a trace are its own matter.
    pub fn needs(self) -> Vec<Operation> {
        match self {
            Self::Retrieve(operation) => vec![operation],
            Self::Update(Update::Subsume) => vec![Operation::Generalizations, Operation::Instances],
            Self::Update(_) | Self::Replay => Vec::new(),
        }
    }

    /// A heading for its table.
    pub fn title(self) -> &'static str {
        match self {
            Self::Retrieve(Operation::Generalizations) => "Generalization retrieval",
            Self::Retrieve(Operation::Instances) => "Instance retrieval",
            Self::Retrieve(Operation::Unifiable) => "Unifiable term retrieval",
            Self::Retrieve(Operation::Variants) => "Variant retrieval",
            Self::Update(Update::Insert) => "Insertion",
            Self::Update(Update::Delete) => "Deletion",
            Self::Update(Update::Subsume) => "Forward and backward subsumption",
            Self::Replay => "Replay",
        }
    }
}

impl fmt::Display for Op {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Retrieve(operation) => operation.fmt(f),
            Self::Update(Update::Insert) => f.write_str("insert"),
            Self::Update(Update::Delete) => f.write_str("delete"),
            Self::Update(Update::Subsume) => f.write_str("subsume"),
            Self::Replay => f.write_str("replay"),
        }
    }
}

impl FromStr for Op {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        let known = Self::all().into_iter().find(|op| op.to_string().eq_ignore_ascii_case(name));
        known.ok_or_else(|| {
            let names: Vec<String> = Self::all().iter().map(Self::to_string).collect();
            format!("unknown operation `{name}`; the operations are {}", names.join(", "))
        })
    }
}

impl TryFrom<String> for Op {
    type Error = String;

    fn try_from(name: String) -> Result<Self, String> {
        name.parse()
    }
}
