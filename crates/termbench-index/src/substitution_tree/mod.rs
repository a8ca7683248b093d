//! Graf's substitution tree, in its linear form.
//!
//! A node assigns patterns to *holes* (Graf's auxiliary variables), and a pattern may have holes
//! of its own. The root opens one hole, and the assignments along a path compose to the term at
//! its leaf. Unlike a discrimination tree, it can share any part of two terms, and not only a
//! common start. Retrieval matches or unifies as it goes down, and backtracks.

mod insertion;
mod retrieval;

use std::ops::Range;

use smallvec::SmallVec;
use termbench_term::{Cell, TermRef, Var};

use crate::growth::grow_to;
use crate::heap_bytes::HeapBytes;
use crate::leaf::{Entries, remove_from_leaf};
use crate::search::{Flow, Search, Tally};
use crate::store::{Entry, Store};
use crate::structure::{Structure, rebuilt};
use crate::wear::Wear;

/// In patterns, odd variables are holes, and an entry's variable n is 2n.
fn hole(number: usize) -> Var {
    Var::new(2 * number + 1).expect("there are fewer holes than stored cells")
}

fn indicator(var: Var) -> Var {
    Var::new(2 * var.number()).expect("a stored term has few variables")
}

fn is_hole(var: Var) -> bool {
    var.number() % 2 == 1
}

#[derive(Default)]
struct Node {
    /// Its assignments in `patterns`: each is a hole's cell, and then a pattern. No hole that they
    /// open is among those that they assign.
    assignments: Range<u32>,
    children: SmallVec<[u32; 4]>,
    /// Only a leaf has any. On the path to a leaf, every hole is assigned.
    entries: Entries,
    /// No hole from this number on appears in the node or below it.
    hole_bound: u32,
}

const ROOT: usize = 0;

/// Deletion only empties a leaf. Dead nodes go when the tree is built afresh.
pub struct SubstitutionTree {
    nodes: Vec<Node>,
    patterns: Vec<Cell>,
    /// By entry number.
    leaf_of: Vec<u32>,
    wear: Wear,
}

impl Default for SubstitutionTree {
    fn default() -> Self {
        let nodes = vec![Node::default()];
        Self { nodes, patterns: Vec::new(), leaf_of: Vec::new(), wear: Wear::default() }
    }
}

impl SubstitutionTree {
    /// Each assignment's hole, and the position of its pattern.
    #[inline]
    fn assignments(&self, node: usize) -> impl Iterator<Item = (Var, usize)> {
        let Range { start, end } = self.nodes[node].assignments;
        let mut at = start as usize;
        std::iter::from_fn(move || {
            let hole = self.patterns[..end as usize].get(at)?.head().var()?;
            let pattern = at + 1;
            at = pattern + self.patterns[pattern].size();
            Some((hole, pattern))
        })
    }

    fn pattern(&self, position: usize) -> TermRef<'_> {
        TermRef::at(&self.patterns, position)
    }
}

impl Structure for SubstitutionTree {
    type Memory = retrieval::Memory;

    fn insert(&mut self, store: &Store, entry: Entry) {
        let leaf = self.leaf_for(store.term(entry));
        self.nodes[leaf].entries.push(entry);
        *grow_to(&mut self.leaf_of, entry.number()) = leaf as u32;
        self.wear.inserted(store.term(entry));
    }

    fn remove(&mut self, store: &Store, entry: Entry) {
        remove_from_leaf(&mut self.nodes[self.leaf_of[entry.number()] as usize].entries, entry);
        if self.wear.removed(store.term(entry)) {
            *self = rebuilt(store, self.nodes.iter().flat_map(|node| node.entries.iter().copied()));
        }
    }

    fn search<T: Tally>(&self, memory: &mut Self::Memory, search: &mut Search<'_, T>) -> Flow {
        self.retrieve(memory, search)
    }

    fn node_count(&self) -> usize {
        self.nodes.len() - 1
    }

    fn bytes(&self) -> usize {
        let held = |node: &Node| node.children.heap_bytes() + node.entries.heap_bytes();
        self.nodes.heap_bytes()
            + self.nodes.iter().map(held).sum::<usize>()
            + self.patterns.heap_bytes()
            + self.leaf_of.heap_bytes()
    }
}
