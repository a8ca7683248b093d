//! Tables 6-8: the sizes of the paper's structures.

use termbench_index::{Census, PathCensus};
use termbench_term::Term;

use crate::Error;
use crate::record::NodeCounts;

/// The byte costs of McCune's programs, from Section 5.3.
mod cost {
    pub const TREE_NODE: usize = 12;
    pub const JUMP_MEMBER: usize = 12;
    pub const LIST_MEMBER: usize = 8;
    pub const PATH_LIST_HEAD: usize = 16;
    pub const HASH_TABLE: usize = 2000;
}

fn kilobytes(bytes: usize) -> usize {
    (bytes + 500) / 1000
}

impl NodeCounts {
    /// Builds the structures for a set, and counts them.
    pub fn of(set: String, terms: &[Term]) -> Result<Self, Error> {
        let (n_terms, census) = (terms.len(), Census::of(terms)?);
        let Census { star_tree, var_tree, jump_complex, path, path6, path3, .. } = census;
        let path_kb = |PathCensus { members, lists, path_total, .. }: PathCensus| {
            let lists = members * cost::LIST_MEMBER + lists * cost::PATH_LIST_HEAD;
            kilobytes(lists + path_total + cost::HASH_TABLE)
        };
        let tree_bytes = |nodes: usize| nodes * cost::TREE_NODE + n_terms * cost::LIST_MEMBER;
        Ok(Self {
            set,
            n_terms,
            star_tree,
            var_tree,
            jump_complex,
            jump_const: census.jump_const,
            jump_var: census.jump_var,
            path_entries: path.members,
            path_lists: path.lists,
            path_total: path.path_total,
            path6_entries: path6.members,
            path6_lists: path6.lists,
            path6_total: path6.path_total,
            path3_entries: path3.members,
            path3_lists: path3.lists,
            path3_total: path3.path_total,
            path_kb: path_kb(path),
            path6_kb: path_kb(path6),
            path3_kb: path_kb(path3),
            star_tree_kb: kilobytes(tree_bytes(star_tree)),
            var_tree_kb: kilobytes(tree_bytes(var_tree)),
            var_tree_jump_kb: kilobytes(tree_bytes(var_tree) + jump_complex * cost::JUMP_MEMBER),
        })
    }
}
