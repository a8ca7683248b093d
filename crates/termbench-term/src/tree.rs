//! The tree form of a term, in which McCune's programs received their queries.

use std::ops::Range;

use crate::{Head, TermRef};

/// A node of a [`TreeTerm`]. It links to its arguments, and knows nothing of what follows it.
#[derive(Clone, Debug)]
pub struct TreeNode {
    /// The symbol or variable.
    pub head: Head,
    /// The indices of its arguments' nodes.
    pub args: Range<u32>,
    /// Where the subterm stands in the original term, so that a variable can be bound to it.
    pub position: u32,
}

/// A term as linked nodes. To keep a place in it during a walk takes a stack.
#[derive(Clone, Debug)]
pub struct TreeTerm(Box<[TreeNode]>);

impl TreeTerm {
    /// The nodes. The root is the first.
    #[inline]
    pub fn nodes(&self) -> &[TreeNode] {
        &self.0
    }

    /// Becomes the tree form of a term. Nodes of a larger one remain, with no link to them.
    #[doc(hidden)]
    pub fn overwrite(&mut self, term: TermRef<'_>, unlinked: &mut Vec<u32>) {
        let root = TreeNode { head: term.head(), args: 0..0, position: 0 };
        if self.0.len() < term.size() {
            self.0 = vec![root.clone(); term.size()].into();
        }
        let (nodes, mut used): (&mut [TreeNode], u32) = (&mut self.0, 1);
        nodes[0] = root;
        unlinked.clear();
        unlinked.push(0);
        while let Some(parent) = unlinked.pop() {
            let start = nodes[parent as usize].position;
            let (first, mut position) = (used, start + 1);
            for arg in TermRef::at(term.cells(), start as usize).args() {
                nodes[used as usize] = TreeNode { head: arg.head(), args: 0..0, position };
                (used, position) = (used + 1, position + arg.size() as u32);
            }
            unlinked.extend((first..used).rev());
            nodes[parent as usize].args = first..used;
        }
    }
}

impl From<TermRef<'_>> for TreeTerm {
    fn from(term: TermRef<'_>) -> Self {
        let mut tree = Self(Box::default());
        tree.overwrite(term, &mut Vec::new());
        tree
    }
}
