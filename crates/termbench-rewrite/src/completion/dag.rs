//! Ground terms in which equal subterms are one node, kept sorted by the ordering.
//!
//! With every node's rank at hand, two terms compare in constant time, however large they would
//! be as trees. A term exceeds its subterms, so ascending order is also bottom-up.

use std::cmp::Ordering;

use rustc_hash::FxHashMap;
use termbench_term::{Head, TermRef};

use super::{Error, MOST_SUBTERMS, Order, OrderKind};

pub type NodeId = usize;

#[derive(Clone, Debug)]
pub struct Node<'a> {
    /// A term with this node's symbol.
    pub model: TermRef<'a>,
    pub args: Vec<NodeId>,
    /// Its size as a tree. It can saturate only under the path ordering, which does not use it.
    pub size: u64,
    precedence: (usize, Head),
    greatest_arg: Option<NodeId>,
}

#[derive(Clone, Debug)]
pub struct Dag<'a> {
    order: Order,
    nodes: Vec<Node<'a>>,
    table: FxHashMap<(Head, Vec<NodeId>), NodeId>,
    /// The nodes in use.
    ascending: Vec<NodeId>,
    free: Vec<NodeId>,
    /// By node, its index in `ascending`.
    ranks: Vec<usize>,
    /// By node, as of the last `keep_only`.
    is_argument: Vec<bool>,
}

impl<'a> Dag<'a> {
    pub fn new(order: Order) -> Self {
        let (nodes, table, ascending, free, ranks, is_argument) = Default::default();
        Self { order, nodes, table, ascending, free, ranks, is_argument }
    }

    /// More than any node's id.
    pub fn capacity(&self) -> usize {
        self.nodes.len()
    }

    pub fn ascending(&self) -> &[NodeId] {
        &self.ascending
    }

    pub fn node(&self, id: NodeId) -> &Node<'a> {
        &self.nodes[id]
    }

    pub fn rank(&self, id: NodeId) -> usize {
        self.ranks[id]
    }

    pub fn is_argument(&self, id: NodeId) -> bool {
        self.is_argument[id]
    }

    pub fn add_term(&mut self, term: TermRef<'a>) -> Result<NodeId, Error> {
        self.add_rewritten(term, |node| node)
    }

    /// Adds a term from the bottom up, putting each subterm through `rewrite`.
    pub fn add_rewritten(
        &mut self,
        term: TermRef<'a>,
        rewrite: impl Fn(NodeId) -> NodeId,
    ) -> Result<NodeId, Error> {
        let mut done: Vec<NodeId> = Vec::new();
        for position in (0..term.size()).rev() {
            let subterm = TermRef::at(term.cells(), position);
            if subterm.head().is_var() {
                return Err(Error::NotGround);
            }
            let args = done.drain(done.len() - subterm.args().count()..).rev().collect();
            done.push(rewrite(self.add(subterm, args)));
            if self.ascending.len() > MOST_SUBTERMS {
                return Err(Error::TooLarge);
            }
        }
        Ok(done[0])
    }

    /// The node for `model`'s symbol applied to `args`.
    pub fn add(&mut self, model: TermRef<'a>, args: Vec<NodeId>) -> NodeId {
        let key = (model.head(), args);
        if let Some(&known) = self.table.get(&key) {
            return known;
        }
        let size = key.1.iter().fold(1u64, |size, &arg| size.saturating_add(self.nodes[arg].size));
        let greatest_arg = key.1.iter().copied().max_by_key(|&arg| self.ranks[arg]);
        let node = Node {
            model,
            args: key.1.clone(),
            size,
            precedence: self.order.key(model.head()),
            greatest_arg,
        };
        let rank = self.ascending.partition_point(|&other| self.exceeds(&node, other));
        let id = self.free.pop().unwrap_or(self.nodes.len());
        match self.nodes.get_mut(id) {
            Some(slot) => *slot = node,
            None => self.nodes.push(node),
        }
        self.table.insert(key, id);
        self.ascending.insert(rank, id);
        self.renumber_from(rank);
        id
    }

    fn renumber_from(&mut self, first: usize) {
        self.ranks.resize(self.nodes.len(), 0);
        for (rank, &id) in self.ascending.iter().enumerate().skip(first) {
            self.ranks[id] = rank;
        }
    }

    /// Whether a new node exceeds an old one.
    fn exceeds(&self, new: &Node<'_>, old: NodeId) -> bool {
        let by_symbol_then_args = |old: NodeId| {
            let (old, rank) = (&self.nodes[old], |&arg: &NodeId| self.ranks[arg]);
            new.precedence
                .cmp(&old.precedence)
                .then_with(|| new.args.iter().map(rank).cmp(old.args.iter().map(rank)))
        };
        match self.order.kind {
            OrderKind::Kbo => {
                new.size.cmp(&self.nodes[old].size).then_with(|| by_symbol_then_args(old)).is_gt()
            }
            // It must beat the old term and then that term's greatest argument, and so on down,
            // until one of its own arguments is at least as great as what is left.
            OrderKind::Lpo => std::iter::successors(Some(old), |&old| self.nodes[old].greatest_arg)
                .take_while(|&old| {
                    new.greatest_arg.is_none_or(|arg| self.ranks[arg] < self.ranks[old])
                })
                .all(|old| by_symbol_then_args(old) == Ordering::Greater),
        }
    }

    /// By node, what it becomes when `from` is replaced by `to`, if it changes.
    pub fn replace(&mut self, from: NodeId, to: NodeId) -> Vec<Option<NodeId>> {
        let mut changes: Vec<Option<NodeId>> = vec![None; self.nodes.len()];
        changes[from] = Some(to);
        let above: Vec<NodeId> = self.ascending[self.ranks[from] + 1..].into();
        for id in above {
            let Node { model, args, .. } = &self.nodes[id];
            if args.iter().any(|&arg| changes[arg].is_some()) {
                changes[id] = Some(
                    self.add(*model, args.iter().map(|&arg| changes[arg].unwrap_or(arg)).collect()),
                );
            }
        }
        changes
    }

    /// Frees every node that is not within one of the roots.
    pub fn keep_only(&mut self, roots: impl Iterator<Item = NodeId>) {
        let mut is_kept = vec![false; self.nodes.len()];
        self.is_argument = is_kept.clone();
        roots.for_each(|root| is_kept[root] = true);
        for &id in self.ascending.iter().rev() {
            let node = &mut self.nodes[id];
            if is_kept[id] {
                node.args
                    .iter()
                    .for_each(|&arg| (is_kept[arg], self.is_argument[arg]) = (true, true));
            } else {
                self.table.remove(&(node.model.head(), std::mem::take(&mut node.args)));
                self.free.push(id);
            }
        }
        self.ascending.retain(|&id| is_kept[id]);
        self.renumber_from(0);
    }
}
