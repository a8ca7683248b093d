//! Ground completion in polynomial time, after Section 2 of Plaisted and Sattler-Klein, *Proof
//! Lengths for Equational Completion* (1996).
//!
//! To *process* a rule r -> s is to replace every other occurrence of r by s, all at once, on a
//! dag. Rules are reoriented as they change. What makes the number of steps quadratic is the choice
//! of the next rule, and that is all in which the two methods differ.

mod dag;
mod order;
mod sharing;
mod unskilled;

use rustc_hash::FxHashMap;
use termbench_term::{TermError, TermRef};

pub use order::{Order, OrderKind};
pub use sharing::Shared;
pub use unskilled::reduce_unskilled;

use crate::Equation;
use dag::{Dag, NodeId};

/// Each step takes time linear in the dag, so this keeps the whole within seconds.
const MOST_SUBTERMS: usize = 50_000;

/// Why a system could not be completed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A term has a variable.
    #[error("ground completion takes no variables")]
    NotGround,
    /// The system is too large.
    #[error("a system may have at most {MOST_SUBTERMS} distinct subterms")]
    TooLarge,
    /// Unskilled rewriting used up its steps.
    #[error("over budget")]
    OverBudget,
    /// The caller asked it to stop.
    #[error("stopped")]
    Stopped,
}

/// How the next rule is chosen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    /// A bridging rule, else a linking rule, else as in Method B.
    A,
    /// A processable rule with the least right side.
    B,
}

/// A reduced canonical system.
#[derive(Debug)]
pub struct System<'a> {
    dag: Dag<'a>,
    /// Ordered by left side, least first.
    rules: Vec<[NodeId; 2]>,
    steps: u64,
    step_bound: u64,
}

/// Completes ground equations.
pub fn complete<'a>(
    equations: &[Equation<'a>],
    order: &Order,
    method: Method,
) -> Result<System<'a>, Error> {
    complete_while(equations, order, method, || true)
}

/// Says whether completion would take these equations, without starting it.
pub fn check(equations: &[Equation<'_>]) -> Result<(), Error> {
    System::oriented(equations, &Order::new(OrderKind::Kbo, &[])).map(drop)
}

/// Like [`complete`], and asks `go_on` before each step.
pub fn complete_while<'a>(
    equations: &[Equation<'a>],
    order: &Order,
    method: Method,
    mut go_on: impl FnMut() -> bool,
) -> Result<System<'a>, Error> {
    let mut system = System::oriented(equations, order)?;
    let (subterms, rules) = (system.dag.ascending().len() as u64, system.rules.len() as u64);
    system.step_bound = match method {
        Method::A => subterms.saturating_sub(1) * (rules + 2) + rules,
        Method::B => rules + subterms * (rules + 1),
    };
    // D of Definition 2.1, by node. It starts as all the subterms.
    let mut dominating = vec![true; system.dag.capacity()];
    while let Some(rule) = system.choose(method, &dominating) {
        if !go_on() {
            return Err(Error::Stopped);
        }
        system.process(rule, &mut dominating);
    }
    Ok(system)
}

impl<'a> System<'a> {
    fn oriented(equations: &[Equation<'a>], order: &Order) -> Result<Self, Error> {
        let mut dag = Dag::new(order.clone());
        let rules =
            equations.iter().map(|&[left, right]| Ok([dag.add_term(left)?, dag.add_term(right)?]));
        let rules = rules.collect::<Result<_, Error>>()?;
        let mut system = Self { dag, rules, steps: 0, step_bound: 0 };
        system.tidy();
        Ok(system)
    }

    /// Orients the rules, and drops trivial and repeated ones, and terms that no rule has.
    fn tidy(&mut self) {
        let rank = |node: NodeId| self.dag.rank(node);
        self.rules.retain(|[left, right]| left != right);
        self.rules
            .iter_mut()
            .filter(|[left, right]| rank(*left) < rank(*right))
            .for_each(|rule| rule.reverse());
        self.rules.sort_by_key(|rule| rule.map(rank));
        self.rules.dedup();
        self.dag.keep_only(self.rules.iter().flatten().copied());
    }

    fn choose(&self, method: Method, dominating: &[bool]) -> Option<[NodeId; 2]> {
        let mut times_on_top = vec![0u32; self.dag.capacity()];
        self.rules.iter().flatten().for_each(|&side| times_on_top[side] += 1);
        let least = |wanted: &dyn Fn(&[NodeId; 2]) -> bool| {
            self.rules.iter().copied().filter(wanted).min_by_key(|&[_, right]| self.dag.rank(right))
        };
        let is_bridging = |rule: &[NodeId; 2]| rule.iter().all(|&side| dominating[side]);
        let is_linking = |rule: &[NodeId; 2]| {
            rule.iter().any(|&side| !dominating[side] && times_on_top[side] > 1)
        };
        let is_processable =
            |&[left, _]: &[NodeId; 2]| times_on_top[left] > 1 || self.dag.is_argument(left);
        let productive =
            (method == Method::A).then(|| least(&is_bridging).or_else(|| least(&is_linking)));
        productive.flatten().or_else(|| least(&is_processable))
    }

    fn process(&mut self, rule @ [left, right]: [NodeId; 2], dominating: &mut Vec<bool>) {
        let changes = self.dag.replace(left, right);
        let image = |node: NodeId| changes.get(node).copied().flatten().unwrap_or(node);
        self.rules
            .iter_mut()
            .filter(|other| **other != rule)
            .for_each(|other| *other = other.map(image));
        let mut images = vec![false; self.dag.capacity()];
        (0..dominating.len())
            .filter(|&node| dominating[node])
            .for_each(|node| images[image(node)] = true);
        self.tidy();
        *dominating = vec![false; images.len()];
        self.dag.ascending().iter().for_each(|&node| dominating[node] = images[node]);
        self.steps += 1;
    }

    /// The number of rules.
    pub fn rule_count(&self) -> usize {
        self.rules.len()
    }

    /// The processing steps that it took, or from [`reduce_unskilled`], the single rewrites.
    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// The paper's quadratic bound on those steps: c(R) of Definition 2.17 for Method A, and c'(R) of
    /// Theorem 2.25 for Method B, both with every rule taken as potentially unproductive.
    pub fn step_bound(&self) -> u64 {
        self.step_bound
    }

    /// The left and right side of each rule in turn. Equal systems give equal results.
    pub fn sides(&self) -> Result<Shared, TermError> {
        sharing::export(&self.dag, &self.rules.concat())
    }

    /// The normal forms of the two sides, which are equal if and only if the equation follows.
    pub fn normal_forms(&self, equation: Equation<'a>) -> Result<Shared, Error> {
        let right_sides: FxHashMap<NodeId, NodeId> =
            self.rules.iter().map(|&[left, right]| (left, right)).collect();
        let mut dag = self.dag.clone();
        // The system is reduced, so a right side needs no more rewriting.
        let mut normal = |term: TermRef<'a>| {
            dag.add_rewritten(term, |node| right_sides.get(&node).copied().unwrap_or(node))
        };
        let sides = [normal(equation[0])?, normal(equation[1])?];
        sharing::export(&dag, &sides).map_err(|_| Error::TooLarge)
    }
}
