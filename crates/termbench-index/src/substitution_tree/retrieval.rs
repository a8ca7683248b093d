//! Retrieval. The first hole is bound to the query, and each node's patterns are matched or
//! unified with the values of their holes. Every leaf that is reached holds answers.

use termbench_term::{Mark, Operands, Place, Side, Unifier, Var};

use super::{ROOT, SubstitutionTree, hole, indicator, is_hole};
use crate::Operation;
use crate::search::{CONTINUE, Flow, Search, Tally, query_root};
use crate::store::Entry;

#[derive(Default)]
pub struct Memory {
    /// Binds holes too, and its places refer to patterns, not to stored terms.
    unifier: Unifier,
    /// For each node on the path: it, its next child, and the bindings on entering it.
    path: Vec<(u32, u32, Mark)>,
}

impl SubstitutionTree {
    pub(super) fn retrieve<T: Tally>(
        &self,
        memory: &mut Memory,
        search: &mut Search<'_, T>,
    ) -> Flow {
        let Memory { unifier, path } = memory;
        let (terms, operation) =
            (Operands::new(search.query.term.cells(), &self.patterns), search.operation);
        unifier.undo(Mark::default());
        unifier.bind(Side::Entry, hole(0), query_root());
        path.clear();
        path.push((ROOT as u32, 0, unifier.mark()));
        while let Some((parent, next, mark)) = path.last_mut() {
            search.count_bindings(unifier.undo(*mark));
            let Some(&child) = self.nodes[*parent as usize].children.get(*next as usize) else {
                path.pop();
                continue;
            };
            *next += 1;
            search.visit(1);
            let mut assignments = self.assignments(child as usize);
            if assignments.all(|(hole, at)| assign(unifier, terms, operation, hole, at)) {
                match self.nodes[child as usize].entries.as_slice() {
                    [] => path.push((child, 0, unifier.mark())),
                    entries => answer(entries, unifier, search)?,
                }
            }
        }
        CONTINUE
    }
}

/// Makes the value of a hole agree with the pattern at `position`.
#[inline]
fn assign(
    unifier: &mut Unifier,
    terms: Operands<'_>,
    operation: Operation,
    hole: Var,
    position: usize,
) -> bool {
    let mut pattern = Place::new(Side::Entry, position);
    let Some(mut value) = unifier.lookup(Side::Entry, hole) else {
        // The hole lies inside a part of the tree that a query variable stands for.
        return agree(unifier, terms, operation, Place::new(Side::Entry, position - 1), pattern);
    };
    let end = pattern.after(terms.cell(pattern).size());
    while pattern != end {
        let (ours, theirs) = (terms.cell(pattern), terms.cell(value));
        match ours.head().var() {
            None if !theirs.head().is_var() => {
                if ours.head() != theirs.head() {
                    return false;
                }
                (pattern, value) = (pattern.after(1), value.after(1));
                continue;
            }
            // This is the hole's only occurrence, so it needs no occurs check.
            Some(var) if is_hole(var) => unifier.bind(Side::Entry, var, value),
            _ if agree(unifier, terms, operation, value, pattern) => {}
            _ => return false,
        }
        (pattern, value) = (pattern.after(ours.size()), value.after(theirs.size()));
    }
    true
}

/// Matches or unifies a value with a part of a pattern, where one of them is a variable.
#[inline]
fn agree(
    unifier: &mut Unifier,
    terms: Operands<'_>,
    operation: Operation,
    value: Place,
    pattern: Place,
) -> bool {
    match operation {
        Operation::Unifiable => unifier.unify(terms, value, pattern).is_ok(),
        Operation::Instances => {
            let may_bind = |side: Side, var: Var| side == Side::Query || is_hole(var);
            unifier.unify_where(terms, value, pattern, may_bind).is_ok()
        }
        Operation::Variants if !terms.cell(value).head().is_var() => false,
        Operation::Generalizations | Operation::Variants => {
            let var = terms.cell(pattern).head().var();
            var.is_some_and(|var| unifier.match_var(terms, Side::Entry, var, value))
        }
    }
}

/// Restates the substitution in terms of the stored entries, which are identical.
fn answer<T: Tally>(entries: &[Entry], found: &Unifier, search: &mut Search<'_, T>) -> Flow {
    if search.operation != Operation::Generalizations {
        // The values are spread over the path's patterns. Collecting them costs as much as this.
        let succeeded = search.solve(entries[0]);
        return search.conclude(entries, succeeded);
    }
    for var in (0..search.store.var_count(entries[0])).flat_map(Var::new) {
        if let Some(value) = found.lookup(Side::Entry, indicator(var)) {
            search.unifier.bind(Side::Entry, var, value);
        }
    }
    search.conclude(entries, true)
}
