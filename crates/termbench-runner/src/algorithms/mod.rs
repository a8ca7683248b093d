//! The experiments on the algorithms around the index. Their cells are sampled, verified and saved
//! like those of `run`.

pub mod complete;
pub mod loops;
pub mod unify;

use std::path::Path;
use std::time::{Duration, Instant};

use termbench_rewrite::Equation;
use termbench_syntax::{Options, Select, Variables};
use termbench_term::{Signature, Term, TermRef};

use crate::Error;
use crate::oracle::Totals;
use crate::plan::distinct;
use crate::records::{Measurement, Status};
use crate::sampling::{Contender, Fault, Subject};
use crate::sets::Source;
use crate::watch::Watch;
use crate::workload::TermSet;

/// What one pass came to: its totals, and figures for its cell.
type Pass = Result<(Totals, Vec<(&'static str, u64)>), Fault>;

/// A subject whose pass is one call.
struct Computation<F> {
    pass: F,
    expected: Totals,
    timeout: Option<Duration>,
}

fn contender<'a>(
    blank: &Measurement,
    name: impl ToString,
    (expected, timeout): (Totals, Option<Duration>),
    pass: impl FnMut(Watch) -> Pass + 'a,
) -> Contender<'a> {
    (
        Box::new(Computation { pass, expected, timeout }),
        Measurement { index: name.to_string(), ..blank.clone() },
    )
}

impl<F: FnMut(Watch) -> Pass> Subject for Computation<F> {
    fn prepare(&mut self, cell: &mut Measurement) -> Result<(), Fault> {
        let watch = Watch::start(self.timeout);
        let (totals, figures) = (self.pass)(watch)?;
        watch.check()?;
        cell.record_totals(totals);
        cell.figures.extend(figures.into_iter().map(|(name, value)| (name.to_owned(), value)));
        totals.must_be(self.expected)
    }

    fn time(&mut self, passes: u32, warm_up: bool) -> Result<Duration, Fault> {
        let mut pass = || (self.pass)(Watch::default())?.0.must_be(self.expected);
        if warm_up {
            pass()?;
        }
        let start = Instant::now();
        (0..passes).try_for_each(|_| pass())?;
        Ok(start.elapsed())
    }
}

fn over_budget(what: String) -> Fault {
    Fault { status: Status::OverBudget, message: format!("over budget: {what}") }
}

/// The blank cell for one problem that is a set of terms.
fn blank(op: &str, set: &TermSet) -> Measurement {
    Measurement {
        set: set.name.clone(),
        queries: set.name.clone(),
        op: op.to_owned(),
        n_terms: set.terms.len() as u64,
        n_queries: 1,
        threads: 1,
        set_hash: set.hash.clone(),
        queries_hash: set.hash.clone(),
        ..Measurement::default()
    }
}

/// The same, for member n of a family of problems.
fn blank_of_family(op: &str, family: &str, n: usize, set: &TermSet) -> Measurement {
    Measurement {
        queries: family.to_owned(),
        parameter: "n".into(),
        value: Some(n as f64),
        ..blank(op, set)
    }
}

fn ascending(sizes: &[usize]) -> Vec<usize> {
    let mut sizes = distinct(sizes.iter().copied());
    sizes.sort_unstable();
    sizes
}

/// Equations, each kept as an atom with two arguments.
#[derive(Debug)]
pub struct Equations {
    set: TermSet,
    signature: Signature,
    variables: Variables,
    /// What the user should know about how they were read.
    pub warnings: Vec<String>,
}

fn sides(atom: &Term) -> Equation<'_> {
    let left = TermRef::at(atom.cells(), 1);
    [left, TermRef::at(atom.cells(), 1 + left.size())]
}

impl Equations {
    /// Reads the positive unit equalities of a file.
    pub fn load(file: &str, options: Options) -> Result<Self, Error> {
        let (source, mut signature) = (Source::one_named(file, Path::new(""))?, Signature::new());
        let reading =
            source.load(Options { select: Select::Equations, ..options }, &mut signature)?;
        let mut warnings = reading.warnings;
        if reading.not_equations > 0 {
            warnings.push(format!(
                "{file}: clauses that are not equations are left out: {}",
                reading.not_equations
            ));
        }
        Ok(Self {
            set: TermSet::new(source.label(&[]), reading.terms, &signature),
            signature,
            variables: reading.variables,
            warnings,
        })
    }

    fn sides(&self) -> Vec<Equation<'_>> {
        self.set.terms.iter().map(sides).collect()
    }
}
