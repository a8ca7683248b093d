//! The sizes of the paper's structures for one set.

use serde::{Deserialize, Serialize};

/// One set's line in each of Tables 6, 7 and 8.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[allow(missing_docs, reason = "docs/formats.md defines each column")]
pub struct NodeCounts {
    pub set: String,
    pub n_terms: usize,
    pub star_tree: usize,
    pub var_tree: usize,
    pub jump_complex: usize,
    pub jump_const: usize,
    pub jump_var: usize,
    pub path_entries: usize,
    pub path_lists: usize,
    pub path_total: usize,
    pub path6_entries: usize,
    pub path6_lists: usize,
    pub path6_total: usize,
    pub path3_entries: usize,
    pub path3_lists: usize,
    pub path3_total: usize,
    pub path_kb: usize,
    pub path6_kb: usize,
    pub path3_kb: usize,
    pub star_tree_kb: usize,
    pub var_tree_kb: usize,
    pub var_tree_jump_kb: usize,
}

impl NodeCounts {
    /// The figures of Tables 6 and 7. Those of Table 8 follow from them.
    pub fn counted(&self) -> Vec<usize> {
        [
            &[self.star_tree, self.var_tree][..],
            &[self.jump_complex, self.jump_const, self.jump_var],
            &[self.path_entries, self.path_lists, self.path_total],
            &[self.path6_entries, self.path6_lists, self.path6_total],
            &[self.path3_entries, self.path3_lists, self.path3_total],
        ]
        .concat()
    }
}
