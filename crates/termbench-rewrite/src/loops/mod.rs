//! Detecting rewrite rules that loop, after Purdom, *Detecting Looping Simplifications* (1987).
//!
//! **Theorem 1.** A rule s -> t loops if σM σU s = σU (t/a) for some position a.
//!
//! **Theorem 2.** Rules s_i -> t_i with distinct variables loop if σM σU s_(i+1 mod k) = σU (t_i/a_i)
//! for every i. Theorem 1 is the case k = 1.
//!
//! The test is sound and not complete. Every loop that it reports has been checked by applying its
//! two substitutions.

mod u_match;

use termbench_term::{
    Mark, Operands, Place, Side, Substitution, Term, TermError, TermRef, Unifier, Var,
};

pub use u_match::{Undecided, u_match};

use crate::Equation;

/// Bindings that are applied all at once, and not to each other.
pub type Bindings = Vec<(Var, Term)>;

/// Applies bindings, which are ordered by variable.
pub fn apply(bindings: &[(Var, Term)], term: TermRef<'_>) -> Result<Term, TermError> {
    // A value is given the other side, whose variables are never bound.
    let value = |side: Side, var: Var| {
        let position = bindings
            .binary_search_by_key(&var, |&(bound, _)| bound)
            .ok()
            .filter(|_| side == Side::Query)?;
        Some((Side::Entry, bindings[position].1.view()))
    };
    Substitution::instantiate((Side::Query, term), value, |_, var| Ok(var))
}

/// A solution of σM σU p = σU q for some pairs of terms.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Witness {
    /// σU.
    pub unifier: Bindings,
    /// σM.
    pub matcher: Bindings,
}

/// One rule application in a loop.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Step {
    /// The rule's index.
    pub rule: usize,
    /// The rule, with its variables kept apart from those of the other steps.
    pub sides: [Term; 2],
    /// Where in the right side the next step applies: argument numbers, counted from 1.
    pub position: Vec<usize>,
}

/// A proof that rules loop: rewriting σU of the first step's left side never ends.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Loop {
    /// The steps. After the last comes the first again.
    pub steps: Vec<Step>,
    /// The substitutions, on the variables of the steps' sides and perhaps some new ones.
    pub witness: Witness,
}

/// Why an equation cannot be used as a rule in one direction.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Rejection {
    /// The left side is a variable.
    VariableOnLeft,
    /// The right side has this variable, and the left does not.
    NewVariable(Var),
    /// The rule loops on its own.
    Loops(Loop),
}

/// The loops among some rules.
#[derive(Clone, Debug, Default)]
pub struct Found {
    /// Shortest first, and one for each sequence of rules.
    pub loops: Vec<Loop>,
    /// Whether the search ran out of budget, or met a problem too large to decide.
    pub is_cut_short: bool,
}

/// How far a search for loops goes.
#[derive(Clone, Copy, Debug)]
pub struct Limits {
    /// The most rule applications in a cycle.
    pub length: usize,
    /// The most loops to report.
    pub loops: usize,
    /// The most pairs of a subterm and a left side to try.
    pub attempts: u64,
}

/// Tests one orientation, with cycles that apply the rule up to `length` times. `Ok(None)` is no
/// proof that it terminates.
pub fn rejection(
    rule @ [left, right]: Equation<'_>,
    length: usize,
) -> Result<Option<Rejection>, Undecided> {
    let mut bound: Vec<Var> = left.vars().collect();
    bound.sort_unstable();
    if left.head().is_var() {
        return Ok(Some(Rejection::VariableOnLeft));
    }
    if let Some(var) = right.vars().find(|var| bound.binary_search(var).is_err()) {
        return Ok(Some(Rejection::NewVariable(var)));
    }
    // The work of an attempt grows with the rule, so a large one gets fewer.
    let attempts = 20_000_000 / (left.size() + right.size()) as u64;
    let mut found = find_loops(&[rule], Limits { length, loops: 1, attempts });
    match found.loops.pop() {
        None if found.is_cut_short => Err(Undecided),
        looping => Ok(looping.map(Rejection::Loops)),
    }
}

/// Searches for cycles by Theorem 2.
pub fn find_loops(rules: &[Equation<'_>], limits: Limits) -> Found {
    find_loops_while(rules, limits, &mut || true)
}

/// Like [`find_loops`], and is cut short once `go_on`, which it asks now and then, says no.
pub fn find_loops_while(
    rules: &[Equation<'_>],
    limits: Limits,
    go_on: &mut dyn FnMut() -> bool,
) -> Found {
    let mut search = Search {
        go_on,
        rules,
        limits,
        unifier: Unifier::default(),
        path: Vec::new(),
        found: Found::default(),
    };
    for length in 1..=limits.length {
        // A cycle is tried only from its least rule.
        if (0..rules.len()).try_for_each(|first| search.extend(first, first, length)).is_none() {
            break;
        }
    }
    search.found
}

struct Search<'a> {
    go_on: &'a mut dyn FnMut() -> bool,
    rules: &'a [Equation<'a>],
    /// `attempts` counts down.
    limits: Limits,
    unifier: Unifier,
    /// The steps so far: each a rule, and a cell of its right side.
    path: Vec<(usize, usize)>,
    found: Found,
}

impl Search<'_> {
    /// Goes on from `rule`, to end at `first` after `remaining` steps. `None` ends the search.
    fn extend(&mut self, first: usize, rule: usize, remaining: usize) -> Option<()> {
        if !(self.go_on)() {
            self.limits.attempts = 0;
        }
        let [_, right] = self.rules[rule];
        // A redex at a variable was there before the step, so a shorter cycle finds that loop.
        for (cell, subterm) in
            right.subterms().enumerate().filter(|(_, subterm)| !subterm.head().is_var())
        {
            for next in first..if remaining == 1 { first + 1 } else { self.rules.len() } {
                if !self.could_follow(subterm, next)? {
                    continue;
                }
                self.path.push((rule, cell));
                let outcome = if remaining == 1 {
                    self.close()
                } else {
                    self.extend(first, next, remaining - 1)
                };
                self.path.pop();
                outcome?;
            }
        }
        Some(())
    }

    /// The theorem gives the subterm and the next left side a common instance. Few pairs have one.
    fn could_follow(&mut self, subterm: TermRef<'_>, next: usize) -> Option<bool> {
        self.found.is_cut_short |= self.limits.attempts == 0;
        self.limits.attempts = self.limits.attempts.checked_sub(1)?;
        let terms = Operands::new(subterm.cells(), self.rules[next][0].cells());
        let unifies = self
            .unifier
            .unify(terms, Place::new(Side::Query, 0), Place::new(Side::Entry, 0))
            .is_ok();
        self.unifier.undo(Mark::default());
        Some(unifies)
    }

    fn close(&mut self) -> Option<()> {
        // Solving costs far more than the filter before it.
        self.limits.attempts = self.limits.attempts.saturating_sub(20);
        let rules = || self.path.iter().map(|&(rule, _)| rule);
        if self.found.loops.iter().any(|known| known.steps.iter().map(|step| step.rule).eq(rules()))
        {
            return Some(());
        }
        match self.solve() {
            Ok(looping) => self.found.loops.extend(looping),
            Err(Undecided) => self.found.is_cut_short = true,
        }
        (self.found.loops.len() < self.limits.loops).then_some(())
    }

    fn solve(&self) -> Result<Option<Loop>, Undecided> {
        let (mut steps, mut offset): (Vec<Step>, usize) = (Vec::new(), 0);
        for &(rule, cell) in &self.path {
            let [left, right] = self.rules[rule];
            let shift = |term| {
                Substitution::instantiate(
                    (Side::Query, term),
                    |_, _| None,
                    |_, var| Var::new(offset + var.number()),
                )
            };
            steps.push(Step {
                rule,
                sides: [shift(left)?, shift(right)?],
                position: position_of(right, cell),
            });
            offset += left.var_bound().max(right.var_bound());
        }
        let pair = |(number, &(_, cell)): (usize, &(usize, usize))| {
            [
                steps[(number + 1) % steps.len()].sides[0].view(),
                TermRef::at(steps[number].sides[1].cells(), cell),
            ]
        };
        let pairs: Vec<Equation<'_>> = self.path.iter().enumerate().map(pair).collect();
        let witness = u_match(&pairs, offset)?;
        Ok(witness.map(|witness| Loop { steps, witness }))
    }
}

/// The argument numbers that lead to a cell.
fn position_of(term: TermRef<'_>, cell: usize) -> Vec<usize> {
    let (mut position, mut at) = (Vec::new(), 0);
    while at < cell {
        let mut number = 1;
        at += 1;
        while at + term.cells()[at].size() <= cell {
            (at, number) = (at + term.cells()[at].size(), number + 1);
        }
        position.push(number);
    }
    position
}
