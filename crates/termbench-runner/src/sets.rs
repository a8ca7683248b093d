//! Where term sets come from: built in, or a file.

use std::path::{Path, PathBuf};

use termbench_syntax::parse_term_set;
use termbench_term::{Signature, Term};

use crate::Error;

/// One of the paper's eight sets.
#[derive(Debug, PartialEq, Eq, Hash)]
pub struct BuiltIn {
    /// Its name on the command line.
    pub name: &'static str,
    /// What its terms are.
    pub summary: &'static str,
    text: &'static str,
}

macro_rules! built_in {
    ($name:literal, $summary:literal) => {
        BuiltIn {
            name: $name,
            summary: $summary,
            text: include_str!(concat!("../termsets/", $name, ".terms")),
        }
    };
}

/// The paper's sets, in its order.
pub static BUILT_IN: [BuiltIn; 8] = [
    built_in!("luka-5", "left sides of rules for the fifth Lukasiewicz conjecture"),
    built_in!("robbins", "left sides of rules in Robbins algebra"),
    built_in!("cl-pos", "positive literals in combinatory logic"),
    built_in!("cl-neg", "negative literals in combinatory logic"),
    built_in!("ec-pos", "positive literals in equivalential calculus"),
    built_in!("ec-neg", "negative literals in equivalential calculus"),
    built_in!("bool-pos", "positive literals in Boolean algebra"),
    built_in!("bool-neg", "negative literals in Boolean algebra"),
];

/// Names that stand for a positive and a negative set.
pub const FAMILIES: [&str; 3] = ["cl", "ec", "bool"];

/// A term set that has not been read yet.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Source {
    /// One of the paper's.
    BuiltIn(&'static BuiltIn),
    /// The user's.
    File(PathBuf),
}

impl Source {
    /// The sets that a name stands for. A file's path is taken from `folder`.
    pub fn named(name: &str, folder: &Path) -> Result<Vec<Self>, Error> {
        let squeeze = |name: &str| name.to_lowercase().replace(['-', '_'], "");
        let wanted = squeeze(name);
        let is_family = FAMILIES.contains(&wanted.as_str());
        let is_named = |set: &&BuiltIn| {
            squeeze(set.name) == wanted || (is_family && set.name.starts_with(&wanted))
        };
        let built_in: Vec<Self> = BUILT_IN.iter().filter(is_named).map(Self::BuiltIn).collect();
        let path = folder.join(name);
        if !built_in.is_empty() {
            Ok(built_in)
        } else if path.exists() {
            Ok(vec![Self::File(path)])
        } else {
            let names: Vec<&str> = BUILT_IN.iter().map(|set| set.name).chain(FAMILIES).collect();
            Err(Error::Invalid(format!(
                "unknown set `{name}`: there is no such file, and the built-in names are {}",
                names.join(", ")
            )))
        }
    }

    /// The set of this name, which may not be a family.
    pub fn one_named(name: &str) -> Result<Self, Error> {
        let sources: Result<[Self; 1], _> = Self::named(name, Path::new(""))?.try_into();
        let [source] = sources.map_err(|_| {
            Error::Invalid(format!("`{name}` is two sets: choose {name}-pos or {name}-neg"))
        })?;
        Ok(source)
    }

    /// The sets that any of the names stand for, each once. No names stand for the paper's sets.
    pub fn all_named(names: &[String]) -> Result<Vec<Self>, Error> {
        if names.is_empty() {
            return Ok(BUILT_IN.iter().map(Self::BuiltIn).collect());
        }
        let mut sources = Vec::new();
        for name in names {
            sources.extend(Self::named(name, Path::new(""))?);
        }
        Ok(crate::plan::distinct(sources))
    }

    /// The name under which results appear: a file's stem, unless that would be ambiguous.
    pub fn label(&self, others: &[&Self]) -> String {
        let stem = |source: &Self| match source {
            Self::BuiltIn(set) => set.name.to_owned(),
            Self::File(path) => path.file_stem().unwrap_or_default().to_string_lossy().into_owned(),
        };
        let (short, Self::File(path)) = (stem(self), self) else { return stem(self) };
        let reserved = short == "subterms" || BUILT_IN.iter().any(|set| set.name == short);
        let shared = others.iter().any(|&other| other != self && stem(other) == short);
        match path.display().to_string() {
            _ if !reserved && !shared => short,
            whole if whole == short => format!("./{whole}"),
            whole => whole,
        }
    }

    /// Reads the terms. There is at least one.
    pub fn load(&self, signature: &mut Signature) -> Result<Vec<Term>, Error> {
        let (name, text) = match self {
            Self::BuiltIn(set) => (set.name.to_owned(), set.text.to_owned()),
            Self::File(path) => {
                let text = crate::input::read_text(path)?;
                (path.display().to_string(), text)
            }
        };
        let terms = parse_term_set(&name, &text, signature)?;
        if terms.is_empty() {
            return Err(Error::Invalid(format!("{name} has no terms")));
        }
        Ok(terms)
    }
}

/// Where a row's queries come from.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Queries {
    /// Every nonvariable subterm of the indexed set.
    Subterms,
    /// A set.
    Set(Source),
}

impl Queries {
    /// The query sets that a name stands for.
    pub fn named(name: &str, folder: &Path) -> Result<Vec<Self>, Error> {
        if name.eq_ignore_ascii_case("subterms") {
            return Ok(vec![Self::Subterms]);
        }
        Ok(Source::named(name, folder)?.into_iter().map(Self::Set).collect())
    }
}
