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
}

impl From<TermRef<'_>> for TreeTerm {
    fn from(term: TermRef<'_>) -> Self {
        let mut nodes = Vec::with_capacity(term.size());
        nodes.push(TreeNode { head: term.head(), args: 0..0, position: 0 });
        let mut unlinked: Vec<u32> = vec![0];
        while let Some(parent) = unlinked.pop() {
            let start = nodes[parent as usize].position;
            let (first, mut position) = (nodes.len() as u32, start + 1);
            for arg in TermRef::at(term.cells(), start as usize).args() {
                nodes.push(TreeNode { head: arg.head(), args: 0..0, position });
                position += arg.size() as u32;
            }
            let args = first..nodes.len() as u32;
            unlinked.extend(args.clone().rev());
            nodes[parent as usize].args = args;
        }
        Self(nodes.into())
    }
}
