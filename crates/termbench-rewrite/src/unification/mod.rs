//! Four unification algorithms, each an improvement on the last, after Temur Kutsia's lecture
//! *Introduction to Unification Theory: Speeding Up*.

mod dag;
mod naive;
mod pointers;

use std::fmt;

use termbench_term::{Signature, Term, TermError, TermRef, Var};

use crate::Equation;
use dag::Dag;

/// An algorithm.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Algorithm {
    /// Recursive descent that applies each binding. Exponential in time and space.
    Naive,
    /// Unify1, on a term dag. Linear in space, exponential in time.
    Dag,
    /// Unify2, of Corbin and Bidoit. It never solves the same pair twice.
    Quadratic,
    /// Unify3, after Huet. It uses union-find, and checks for cycles once, at the end.
    AlmostLinear,
}

impl Algorithm {
    /// All four, from the slowest.
    pub const ALL: [Self; 4] = [Self::Naive, Self::Dag, Self::Quadratic, Self::AlmostLinear];
}

impl fmt::Display for Algorithm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Naive => "naive",
            Self::Dag => "dag",
            Self::Quadratic => "quadratic",
            Self::AlmostLinear => "almost-linear",
        })
    }
}

/// Why no unifier was found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Failure {
    /// Two different symbols would have to be equal. These are the subterms that start with them,
    /// by their positions in the cells of both terms, counted on from the first into the second.
    Clash([usize; 2]),
    /// A term would have to contain itself. [`Algorithm::AlmostLinear`] reports this only if
    /// there is no clash anywhere; the others report what they meet first.
    Occurs,
    /// The budget ran out, and the answer is unknown.
    OverBudget,
}

/// How much one unification may cost.
#[derive(Clone, Copy, Debug)]
pub struct Budget {
    /// A step compares two nodes, follows a pointer, or visits or copies a node.
    pub steps: u64,
    /// The nodes that the problem and its solution may grow to. Only `Naive` makes any.
    pub nodes: usize,
}

/// Counts steps against a limit.
#[derive(Debug, Default)]
struct Meter {
    steps: u64,
    limit: u64,
}

impl Meter {
    #[inline]
    fn spend(&mut self, steps: usize) -> Result<(), Failure> {
        self.steps += steps as u64;
        if self.steps > self.limit { Err(Failure::OverBudget) } else { Ok(()) }
    }
}

/// Runs the algorithms, and keeps their working memory from one problem to the next.
#[derive(Debug, Default)]
pub struct Solver {
    dag: Dag,
    naive: naive::Naive,
    pointers: pointers::Pointers,
    meter: Meter,
}

/// A most general unifier, still inside the [`Solver`] that found it.
#[derive(Debug)]
pub struct Solution<'a> {
    solver: &'a Solver,
    algorithm: Algorithm,
    equation: Equation<'a>,
}

impl Solver {
    /// Unifies the two sides.
    pub fn unify<'a>(
        &'a mut self,
        algorithm: Algorithm,
        equation: Equation<'a>,
        budget: Budget,
    ) -> Result<Solution<'a>, Failure> {
        self.meter = Meter { steps: 0, limit: budget.steps };
        self.dag.load(equation);
        match algorithm {
            Algorithm::Naive => self.naive.unify(&self.dag, budget.nodes, &mut self.meter)?,
            _ => self.pointers.unify(&self.dag, algorithm, &mut self.meter)?,
        }
        Ok(Solution { solver: self, algorithm, equation })
    }

    /// The steps that the last unification took, not counting the making of the dag.
    pub fn steps(&self) -> u64 {
        self.meter.steps
    }
}

/// The subterm at a position that is counted on from the first side into the second.
pub fn subterm_at([left, right]: Equation<'_>, position: usize) -> TermRef<'_> {
    match position.checked_sub(left.size()) {
        None => TermRef::at(left.cells(), position),
        Some(position) => TermRef::at(right.cells(), position),
    }
}

impl Solution<'_> {
    /// How many variables it binds.
    pub fn bound_count(&self) -> usize {
        match self.algorithm {
            Algorithm::Naive => self.solver.naive.bound_count(),
            _ => self.solver.pointers.bound_count(&self.solver.dag),
        }
    }

    /// The bound variables in order, with their values. `Naive` has applied its bindings to each
    /// other. From the rest the unifier is triangular: a value may mention other bound variables.
    pub fn bindings(&self) -> Result<Vec<(Var, Term)>, TermError> {
        let Solver { dag, naive, pointers, .. } = self.solver;
        let mut bindings: Vec<(Var, Term)> = match self.algorithm {
            Algorithm::Naive => naive.bindings(dag, self.equation)?,
            _ => pointers
                .bindings(dag)
                .map(|(var, node)| (var, subterm_at(self.equation, node).to_term()))
                .collect(),
        };
        bindings.sort_by_key(|&(var, _)| var);
        Ok(bindings)
    }
}

/// The lecture's problem whose unifier binds x_n and y_n to terms of size 2^(n+1) - 1:
/// `h(x1, .., xn, f(y0,y0), .., f(yn-1,yn-1), yn)` and `h(f(x0,x0), .., f(xn-1,xn-1), y1, .., yn, xn)`.
pub fn exponential_problem(n: usize, signature: &mut Signature) -> Result<[Term; 2], TermError> {
    if n > termbench_term::MAX_TERM_SIZE {
        return Err(TermError::TooLarge);
    }
    let (f, h) = (signature.symbol("f", 2), signature.symbol("h", 2 * n + 1));
    // x_i is variable 2i, and y_i is 2i + 1.
    let var = |i: usize, is_y: usize| Var::new(2 * i + is_y).map(Term::var);
    let singles = |is_y: usize| (1..=n).map(move |i| var(i, is_y));
    let doubles = |is_y: usize| {
        (0..n).map(move |i| var(i, is_y).and_then(|v| Term::app(f, &[v.view(), v.view()])))
    };
    let apply = |args: Result<Vec<Term>, TermError>| {
        Term::app(h, &args?.iter().map(Term::view).collect::<Vec<_>>())
    };
    Ok([
        apply(singles(0).chain(doubles(1)).chain([var(n, 1)]).collect())?,
        apply(doubles(0).chain(singles(1)).chain([var(n, 0)]).collect())?,
    ])
}
