//! Insertion, by Graf's first-fit rule: enter a child that generalizes the term; failing that,
//! split the first child that has anything in common with it; failing that, add a leaf.

use rustc_hash::FxHashMap;
use smallvec::smallvec;
use termbench_term::{Cell, Term, TermBuilder, TermError, TermRef, Var};

use super::{Node, ROOT, SubstitutionTree, hole, indicator, is_hole};
use crate::growth::reserve;

/// For each hole that the path has opened and not assigned, the part of the term that fills it.
type OpenHoles<'t> = FxHashMap<Var, TermRef<'t>>;

impl SubstitutionTree {
    /// The leaf of a term, after adding whatever nodes for it are missing.
    pub(super) fn leaf_for(&mut self, term: TermRef<'_>) -> usize {
        let rename = |&cell: &Cell| cell.head().var().map_or(cell, |var| indicator(var).into());
        let cells: Vec<Cell> = term.cells().iter().map(rename).collect();
        let mut open = OpenHoles::from_iter([(hole(0), TermRef::at(&cells, 0))]);
        let mut opened = Vec::new();
        let (mut path, mut holes_on_path) = (vec![ROOT], 1);
        let mut node = ROOT;
        while !open.is_empty() {
            let children = || self.nodes[node].children.iter().map(|&child| child as usize);
            let shares_a_head = |&child: &usize| {
                self.assignments(child)
                    .any(|(hole, at)| self.pattern(at).head() == open[&hole].head())
            };
            if let Some(child) =
                children().find(|&child| self.generalizes(child, &open, &mut opened))
            {
                for (hole, _) in self.assignments(child) {
                    open.remove(&hole);
                }
                open.extend(opened.iter().copied());
                let numbers = opened.iter().map(|(hole, _)| hole.number() as u32 / 2 + 1);
                holes_on_path = numbers.fold(holes_on_path, u32::max);
                node = child;
                path.push(node);
            } else if let Some(position) = children().position(|child| shares_a_head(&child)) {
                // The next round enters the common part.
                self.split(node, position, &open, holes_on_path);
            } else {
                let mut rest: Vec<(Var, TermRef<'_>)> = open.drain().collect();
                rest.sort_unstable_by_key(|&(hole, _)| hole);
                let leaf = self.add_node(rest.into_iter());
                self.nodes[node].children.push(leaf);
                node = leaf as usize;
                path.push(node);
            }
        }
        for on_path in path {
            self.nodes[on_path].hole_bound = self.nodes[on_path].hole_bound.max(holes_on_path);
        }
        node
    }

    /// Whether the node's patterns fit the term. If so, `opened` has the contents of their holes.
    fn generalizes<'t>(
        &self,
        node: usize,
        open: &OpenHoles<'t>,
        opened: &mut Vec<(Var, TermRef<'t>)>,
    ) -> bool {
        opened.clear();
        self.assignments(node).all(|(hole, position)| {
            let (term, mut at) = (open[&hole].cells(), 0);
            self.pattern(position).cells().iter().all(|cell| {
                let subterm = TermRef::at(term, at);
                let hole = cell.head().var().filter(|&var| is_hole(var));
                opened.extend(hole.map(|hole| (hole, subterm)));
                at += if hole.is_some() { subterm.size() } else { 1 };
                hole.is_some() || cell.head() == subterm.head()
            })
        })
    }

    /// Puts a new node above a child, with what the child and the term have in common.
    fn split(&mut self, parent: usize, position: usize, open: &OpenHoles<'_>, holes_on_path: u32) {
        let child = self.nodes[parent].children[position] as usize;
        let mut next_hole = self.nodes[child].hole_bound.max(holes_on_path) as usize;
        let mut common: Vec<(Var, Term)> = Vec::new();
        let mut rest: Vec<(Var, Term)> = Vec::new();
        for (assigned, at) in self.assignments(child) {
            let (pattern, term) = (self.pattern(at), open[&assigned]);
            if pattern.head() != term.head() {
                rest.push((assigned, pattern.to_term()));
                continue;
            }
            let general = common_generalization(pattern, term, |differing| {
                rest.push((hole(next_hole), differing.to_term()));
                next_hole += 1;
                hole(next_hole - 1)
            });
            common.push((assigned, general.expect("it is no larger than the pattern")));
        }
        self.nodes[child].assignments = self.add_patterns(rest.iter().map(|(h, t)| (*h, t.view())));
        self.nodes[child].hole_bound = next_hole as u32;
        let above = self.add_node(common.iter().map(|(hole, term)| (*hole, term.view())));
        self.nodes[above as usize].children = smallvec![child as u32];
        self.nodes[above as usize].hole_bound = next_hole as u32;
        self.nodes[parent].children[position] = above;
    }

    fn add_node<'t>(&mut self, assignments: impl Iterator<Item = (Var, TermRef<'t>)>) -> u32 {
        let node = Node { assignments: self.add_patterns(assignments), ..Node::default() };
        reserve(&mut self.nodes, 1);
        self.nodes.push(node);
        self.nodes.len() as u32 - 1
    }

    fn add_patterns<'t>(
        &mut self,
        assignments: impl Iterator<Item = (Var, TermRef<'t>)>,
    ) -> std::ops::Range<u32> {
        let start = self.patterns.len() as u32;
        for (hole, pattern) in assignments {
            reserve(&mut self.patterns, 1 + pattern.size());
            self.patterns.push(hole.into());
            self.patterns.extend_from_slice(pattern.cells());
        }
        start..self.patterns.len() as u32
    }
}

/// The pattern, with a hole from `new_hole` in place of each part that differs from the term.
fn common_generalization<'p>(
    pattern: TermRef<'p>,
    term: TermRef<'_>,
    mut new_hole: impl FnMut(TermRef<'p>) -> Var,
) -> Result<Term, TermError> {
    let mut builder = TermBuilder::default();
    let mut unclosed: Vec<(usize, TermRef<'p>)> = Vec::new();
    let (mut in_pattern, mut in_term) = (0, 0);
    while in_pattern < pattern.size() {
        let (ours, theirs) =
            (TermRef::at(pattern.cells(), in_pattern), TermRef::at(term.cells(), in_term));
        let same_head = ours.head() == theirs.head();
        if same_head && !ours.head().is_var() {
            builder.open();
            unclosed.push((in_pattern + ours.size(), ours));
            (in_pattern, in_term) = (in_pattern + 1, in_term + 1);
        } else {
            let kept = ours.head().var().filter(|&var| same_head || is_hole(var));
            builder.push_var(kept.unwrap_or_else(|| new_hole(ours)))?;
            (in_pattern, in_term) = (in_pattern + ours.size(), in_term + theirs.size());
        }
        while let Some(&(_, model)) = unclosed.last().filter(|&&(end, _)| end == in_pattern) {
            unclosed.pop();
            builder.close_like(model)?;
        }
    }
    builder.finish()
}
