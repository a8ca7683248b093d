//! A var-tree for generalizations and variants, with two changes that save most of the walk.
//!
//! A chain of nodes with one child each is a single *edge*, whose steps lie side by side in
//! memory. And an instance is never smaller than its pattern, so every step knows the least size of
//! its subterm, and every edge the least number of cells still to come, over all the entries that
//! pass through it. A query that is smaller than either turns back at once.
//!
//! Bindings are registers that every path writes before it reads, so there is no trail.

mod generalizations;

use termbench_term::{Head, Place, Side, TermRef};

use crate::growth::{grow_to, reserve};
use crate::heap_bytes::{HeapBytes, total_bytes};
use crate::leaf::{Entries, remove_from_leaf};
use crate::renumbering::Renumbering;
use crate::search::{CONTINUE, Flow, Search, Tally};
use crate::store::{Entry, Store};
use crate::wear::Wear;

#[derive(Clone, Copy)]
struct Step {
    label: Head,
    /// For a symbol, the least size of its subterm. For a variable, twice its register, plus 1 if
    /// that is bound already.
    operand: u32,
}

impl Step {
    #[inline]
    fn register(self) -> usize {
        self.operand as usize / 2
    }

    #[inline]
    fn binds(self) -> bool {
        self.operand % 2 == 0
    }

    /// Makes it serve another entry too, whose step has the same label.
    fn admit(&mut self, other: Self) {
        self.operand = self.operand.min(other.operand);
    }
}

/// The steps that match a term whose variables are numbered by first occurrence.
fn steps(term: TermRef<'_>) -> impl Iterator<Item = Step> {
    let mut bound = 0;
    term.cells().iter().map(move |cell| {
        let operand = cell.head().var().map_or(cell.size(), |var| {
            let is_bound = var.number() < bound;
            bound += usize::from(!is_bound);
            2 * Side::Entry.slot(var) + usize::from(is_bound)
        });
        Step { label: cell.head(), operand: operand as u32 }
    })
}

#[derive(Clone, Copy)]
struct Edge {
    first: Step,
    /// The least number of cells in any entry below, from the first step on.
    least_rest: u32,
    /// Its other steps, in `MatchTree::steps`.
    steps: (u32, u32),
    /// The first of its children, which lie together, ordered by label, with room for a power of
    /// two of them. With no children, the number of its leaf.
    children: u32,
    var_children: u32,
    symbol_children: u32,
}

impl Edge {
    const BLANK: Self = Self {
        first: Step { label: Head::STAR, operand: 0 },
        least_rest: 0,
        steps: (0, 0),
        children: 0,
        var_children: 0,
        symbol_children: 0,
    };

    fn children(&self) -> std::ops::Range<usize> {
        self.children as usize..(self.children + self.var_children + self.symbol_children) as usize
    }
}

const ROOT: usize = 0;

/// Deletion only empties a leaf, and leaves the least sizes too low, which is safe. Both are put
/// right when the tree is built afresh.
pub struct MatchTree {
    /// A tree: no edge is a child of two. Every range of children lies within it, even the empty
    /// one of a leaf, for there are more edges than leaves.
    edges: Vec<Edge>,
    /// Every range of steps lies within it. On any path, a variable's first step binds it.
    steps: Vec<Step>,
    leaves: Vec<Entries>,
    /// More than any step's register.
    registers: usize,
    wear: Wear,
}

impl Default for MatchTree {
    fn default() -> Self {
        let (steps, leaves, registers, wear) = Default::default();
        Self { edges: vec![Edge::BLANK], steps, leaves, registers, wear }
    }
}

#[derive(Default)]
pub struct Memory {
    /// Laid out like any table of bindings.
    registers: Vec<Place>,
    /// Always empty. Its capacity is the search's stack.
    untried: Vec<[usize; 2]>,
    renumbered: Renumbering,
}

impl MatchTree {
    pub fn insert(&mut self, store: &Store, entry: Entry) {
        self.registers = self.registers.max(2 * store.var_count(entry));
        self.leaf_of(store.term(entry)).push(entry);
        self.wear.inserted(store.term(entry));
    }

    pub fn remove(&mut self, store: &Store, entry: Entry) {
        remove_from_leaf(self.leaf_of(store.term(entry)), entry);
        if self.wear.removed(store.term(entry)) {
            let old = std::mem::take(self);
            old.leaves.iter().flatten().for_each(|&entry| self.insert(store, entry));
        }
    }

    /// The child with this label, or else how many children come before it.
    fn find_child(&self, parent: usize, label: Head) -> Result<usize, usize> {
        let children = self.edges[parent].children();
        let found =
            self.edges[children.clone()].binary_search_by_key(&label, |edge| edge.first.label);
        found.map(|offset| children.start + offset)
    }

    /// The leaf of a term, after adding whatever edges for it are missing.
    fn leaf_of(&mut self, term: TermRef<'_>) -> &mut Entries {
        let mut wanted = steps(term).zip((1..=term.size() as u32).rev()).peekable();
        let mut edge = ROOT;
        while let Some((first, least_rest)) = wanted.next() {
            let Ok(child) = self.find_child(edge, first.label) else {
                let start = self.steps.len() as u32;
                reserve(&mut self.steps, least_rest as usize);
                self.steps.extend(wanted.map(|(step, _)| step));
                let (steps, children) =
                    ((start, self.steps.len() as u32), self.leaves.len() as u32);
                self.add_child(edge, Edge { first, least_rest, steps, children, ..Edge::BLANK });
                return grow_to(&mut self.leaves, children as usize);
            };
            edge = child;
            let before = self.edges[edge];
            self.edges[edge].first.admit(first);
            self.edges[edge].least_rest = before.least_rest.min(least_rest);
            for position in before.steps.0..before.steps.1 {
                let step = &mut self.steps[position as usize];
                if let Some((ours, _)) = wanted.next_if(|(ours, _)| ours.label == step.label) {
                    step.admit(ours);
                    continue;
                }
                let least_rest = before.least_rest - (position - before.steps.0 + 1);
                let lower = Edge {
                    first: *step,
                    least_rest,
                    steps: (position + 1, before.steps.1),
                    ..before
                };
                let upper = &mut self.edges[edge];
                *upper = Edge {
                    first: upper.first,
                    least_rest: upper.least_rest,
                    steps: (before.steps.0, position),
                    ..Edge::BLANK
                };
                self.add_child(edge, lower);
                break;
            }
        }
        &mut self.leaves[self.edges[edge].children as usize]
    }

    fn add_child(&mut self, parent: usize, child: Edge) {
        let old = self.edges[parent].children();
        let (Ok(gap) | Err(gap)) = self.find_child(parent, child.first.label);
        if old.is_empty() || (old.len() >= 2 && old.len().is_power_of_two()) {
            let (start, room) = (self.edges.len(), 2 * old.len().max(1));
            reserve(&mut self.edges, room);
            self.edges.resize(start + room, Edge::BLANK);
            self.edges.copy_within(old.clone(), start);
            self.edges[parent].children = start as u32;
        }
        let start = self.edges[parent].children as usize;
        self.edges.copy_within(start + gap..start + old.len(), start + gap + 1);
        self.edges[start + gap] = child;
        match child.first.label.is_var() {
            true => self.edges[parent].var_children += 1,
            false => self.edges[parent].symbol_children += 1,
        }
    }

    /// A variant spells the same path as the query, once the query's variables are renumbered.
    #[inline(never)]
    pub fn variants<T: Tally>(&self, memory: &mut Memory, search: &mut Search<'_, T>) -> Flow {
        let query = &mut memory.renumbered;
        query.load(search.query.term);
        let mut labels = query.cells.iter().map(|cell| cell.head());
        let mut edge = ROOT;
        while let Some(label) = labels.next() {
            let Ok(child) = self.find_child(edge, label) else { return CONTINUE };
            search.visit(1);
            edge = child;
            let (start, end) = self.edges[edge].steps;
            if !self.steps[start as usize..end as usize]
                .iter()
                .all(|step| labels.next() == Some(step.label))
            {
                return CONTINUE;
            }
        }
        search.count_bindings(query.bindings.len() / 2);
        search.answer_with(&self.leaves[self.edges[edge].children as usize], &query.bindings)
    }

    pub fn node_count(&self) -> usize {
        self.edges.len() - 1 + self.steps.len()
    }

    pub fn bytes(&self) -> usize {
        self.edges.heap_bytes()
            + self.steps.heap_bytes()
            + self.leaves.heap_bytes()
            + total_bytes(&self.leaves)
    }
}
