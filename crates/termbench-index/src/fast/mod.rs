//! `fast`: a different structure for each direction of matching, built only if it is asked for.
//!
//! | Operation | Structure | Then |
//! | --- | --- | --- |
//! | generalizations, variants | [`MatchTree`], a compressed tree pruned by size | nothing |
//! | instances | [`PathSets`], intersected from the rarest | a match for each survivor |
//! | unifiable terms | [`PathSets`] strikes out clashes, and [`CycleFilter`] circles | [`MaskedTerms`] unifies each survivor |

mod cycles;
mod entry_set;
mod masked;
mod match_tree;
mod path_sets;

use cycles::CycleFilter;

use masked::MaskedTerms;
use match_tree::MatchTree;
use path_sets::PathSets;

use crate::Operation::{self, Generalizations, Instances, Unifiable, Variants};
use crate::search::{CONTINUE, Flow, Search, Tally};
use crate::store::{Entry, Store};
use crate::structure::Structure;

pub struct Fast {
    tree: Option<MatchTree>,
    paths: Option<PathSets>,
    unification: Option<(CycleFilter, MaskedTerms)>,
}

impl Fast {
    pub fn new(operations: &[Operation]) -> Self {
        let wants = |operation: Operation| operations.contains(&operation);
        Self {
            tree: (wants(Generalizations) || wants(Variants)).then(MatchTree::default),
            paths: (wants(Instances) || wants(Unifiable)).then(|| PathSets::new(wants(Unifiable))),
            unification: wants(Unifiable).then(Default::default),
        }
    }
}

#[derive(Default)]
pub struct Memory {
    tree: match_tree::Memory,
    paths: path_sets::Memory,
    sightings: Vec<cycles::Sighting>,
    masked: masked::Memory,
}

#[inline(never)]
fn unifiable<T: Tally>(
    paths: &PathSets,
    cycles: &CycleFilter,
    masked: &MaskedTerms,
    memory: &mut Memory,
    search: &mut Search<'_, T>,
) -> Flow {
    let survivors = paths.without_clashes(&mut memory.paths, search);
    cycles.drop_circular(survivors, &mut memory.sightings, search);
    masked.unify_each(survivors, &mut memory.masked, search)
}

impl Structure for Fast {
    type Memory = Memory;

    fn insert(&mut self, store: &Store, entry: Entry) {
        self.tree.iter_mut().for_each(|tree| tree.insert(store, entry));
        self.paths.iter_mut().for_each(|paths| paths.insert(store, entry));
        if let Some((cycles, masked)) = &mut self.unification {
            cycles.toggle(store.term(entry), entry);
            masked.insert(store, entry);
        }
    }

    fn remove(&mut self, store: &Store, entry: Entry) {
        self.tree.iter_mut().for_each(|tree| tree.remove(store, entry));
        self.paths.iter_mut().for_each(|paths| paths.remove(store, entry));
        if let Some((cycles, _)) = &mut self.unification {
            cycles.toggle(store.term(entry), entry);
        }
    }

    #[inline]
    fn search<T: Tally>(&self, memory: &mut Memory, search: &mut Search<'_, T>) -> Flow {
        match (search.operation, &self.tree, &self.paths, &self.unification) {
            (Generalizations, Some(tree), ..) => tree.generalizations(&mut memory.tree, search),
            (Variants, Some(tree), ..) => tree.variants(&mut memory.tree, search),
            (Instances, _, Some(paths), _) => paths.instances(&mut memory.paths, search),
            (Unifiable, _, Some(paths), Some((cycles, masked))) => {
                unifiable(paths, cycles, masked, memory, search)
            }
            // `Index` has refused the operations that were not asked for.
            _ => CONTINUE,
        }
    }

    fn node_count(&self) -> usize {
        self.tree.as_ref().map_or(0, MatchTree::node_count)
            + self.paths.as_ref().map_or(0, PathSets::node_count)
            + self.unification.as_ref().map_or(0, |(cycles, _)| cycles.node_count())
    }

    fn bytes(&self) -> usize {
        self.tree.as_ref().map_or(0, MatchTree::bytes)
            + self.paths.as_ref().map_or(0, PathSets::bytes)
            + self
                .unification
                .as_ref()
                .map_or(0, |(cycles, masked)| cycles.bytes() + masked.bytes())
    }
}
