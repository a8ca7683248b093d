//! Unification on terms whose every subterm carries the set of its variables as a bit mask.
//!
//! The occurs check is then a few bit operations, and the set of bound variables is one word, so
//! nothing has to be undone. The rare pair that is too much for this goes to the general unifier.

use termbench_term::{Cell, Place, Side};

use crate::growth::grow_to;
use crate::heap_bytes::HeapBytes;
use crate::search::{CONTINUE, Flow, Search, Tally};
use crate::store::{Entry, Store};

/// Both sides' variables together, numbered by [`Side::slot`].
const SLOTS: usize = u64::BITS as usize;
/// Secondary unifications that may be pending at once.
const MOST_PENDING: usize = 32;
/// Secondary unifications in all. The general unifier stays polynomial beyond this.
const MOST_STEPS: usize = 256;

#[derive(Clone, Copy, Default)]
struct Node {
    /// The variables of the subterm.
    vars: u64,
    /// A variable's slot, or `SLOTS` plus a symbol's number.
    code: u32,
    size: u32,
}

/// Parallel to the store's cells. Those of a term with too many variables are left stale.
#[derive(Default)]
pub struct MaskedTerms(Vec<Node>);

#[derive(Default)]
pub struct Memory {
    query: Vec<Node>,
}

/// Fills in the nodes for a term, unless a variable has no slot.
fn annotate(cells: &[Cell], side: Side, nodes: &mut [Node]) -> Option<()> {
    for (at, cell) in cells.iter().enumerate().rev() {
        let (mut vars, code) = match cell.head().var() {
            Some(var) => (1u64.checked_shl(side.slot(var) as u32)?, side.slot(var)),
            None => (0, SLOTS + cell.head().symbol_number()?),
        };
        let mut arg = at + 1;
        while arg < at + cell.size() {
            vars |= nodes[arg].vars;
            arg += cells[arg].size();
        }
        nodes[at] = Node { vars, code: code as u32, size: cell.size() as u32 };
    }
    Some(())
}

impl MaskedTerms {
    pub fn insert(&mut self, store: &Store, entry: Entry) {
        let (start, cells) = (store.place(entry).position(), store.term(entry).cells());
        grow_to(&mut self.0, start + cells.len() - 1);
        annotate(cells, Side::Entry, &mut self.0[start..]);
    }

    pub fn unify_each<T: Tally>(
        &self,
        entries: &[Entry],
        memory: &mut Memory,
        search: &mut Search<'_, T>,
    ) -> Flow {
        let cells = search.query.term.cells();
        grow_to(&mut memory.query, cells.len());
        if entries.len() <= 1 || annotate(cells, Side::Query, &mut memory.query).is_none() {
            return search.test_each(entries);
        }
        let query = &memory.query[..cells.len()];
        let mut solver = Solver {
            bound: 0,
            values: [&[]; SLOTS],
            value_vars: [0; SLOTS],
            pending: [(&[], &[]); MOST_PENDING],
        };
        let mut table = [Place::UNBOUND; SLOTS];
        for &entry in entries {
            let nodes = &self.0[search.store.place(entry).position()..];
            let has_slots = 2 * search.store.var_count(entry) <= SLOTS;
            let Some(unified) =
                has_slots.then(|| solver.unify(query, &nodes[..nodes[0].size as usize])).flatten()
            else {
                search.test(entry)?;
                continue;
            };
            search.count_bindings(solver.bound.count_ones() as usize);
            if !unified {
                search.count_candidates(1);
                continue;
            }
            table.fill(Place::UNBOUND);
            let mut unlisted = solver.bound;
            while unlisted != 0 {
                let slot = unlisted.trailing_zeros() as usize;
                table[slot] = self.place_of(&solver.values[slot][0], query);
                unlisted &= unlisted - 1;
            }
            search.answer_with(&[entry], &table)?;
        }
        CONTINUE
    }

    #[inline]
    fn place_of(&self, node: &Node, query: &[Node]) -> Place {
        let within = |nodes: &[Node]| {
            std::ptr::from_ref(node).addr().wrapping_sub(nodes.as_ptr().addr()) / size_of::<Node>()
        };
        let (in_query, in_store) =
            (Place::new(Side::Query, within(query)), Place::new(Side::Entry, within(&self.0)));
        [in_store, in_query][usize::from(within(query) < query.len())]
    }

    pub fn bytes(&self) -> usize {
        self.0.heap_bytes()
    }
}

struct Solver<'a> {
    /// The slots that are bound. The other slots' values mean nothing.
    bound: u64,
    values: [&'a [Node]; SLOTS],
    value_vars: [u64; SLOTS],
    pending: [(&'a [Node], &'a [Node]); MOST_PENDING],
}

impl<'a> Solver<'a> {
    /// Whether the terms unify, or `None` if that is too much work to find out.
    #[inline(always)]
    fn unify(&mut self, mut left: &'a [Node], mut right: &'a [Node]) -> Option<bool> {
        let (mut bound, mut mentioned) = (0u64, 0u64);
        let (mut pending, mut steps) = (0, 0);
        let unified = loop {
            let (Some(a), Some(b)) = (left.first(), right.first()) else {
                if pending == 0 {
                    break true;
                }
                pending -= 1;
                (left, right) = self.pending[pending % MOST_PENDING];
                continue;
            };
            if a.code.min(b.code) >= SLOTS as u32 {
                if a.code != b.code {
                    break false;
                }
                (left, right) = (&left[1..], &right[1..]);
                continue;
            }
            let (mut s, mut t);
            (s, left) = left.split_at(a.size as usize);
            (t, right) = right.split_at(b.size as usize);
            let is_bound = |node: &Node| (node.code < SLOTS as u32) & (node.vars & bound != 0);
            while is_bound(&s[0]) {
                s = self.values[s[0].code as usize % SLOTS];
            }
            while is_bound(&t[0]) {
                t = self.values[t[0].code as usize % SLOTS];
            }
            let (var, value) = if s[0].code <= t[0].code { (s, t) } else { (t, s) };
            let (var, value_vars) = (var[0], value[0].vars);
            if var.code >= SLOTS as u32 {
                steps += 1;
                if pending == MOST_PENDING || steps == MOST_STEPS {
                    return None;
                }
                self.pending[pending % MOST_PENDING] = (left, right);
                pending += 1;
                (left, right) = (s, t);
            } else if var.code != value[0].code {
                mentioned |= value_vars;
                if mentioned & var.vars != 0 && self.reaches(value_vars, var.vars, bound) {
                    break false;
                }
                bound |= var.vars;
                self.values[var.code as usize % SLOTS] = value;
                self.value_vars[var.code as usize % SLOTS] = value_vars;
            }
        };
        self.bound = bound;
        Some(unified)
    }

    /// The occurs check: whether `wanted` is among `vars`, or among the variables of their values.
    #[inline(always)]
    fn reaches(&self, mut vars: u64, wanted: u64, mut unfollowed: u64) -> bool {
        while vars & wanted == 0 && vars & unfollowed != 0 {
            let slot = (vars & unfollowed).trailing_zeros() as usize;
            unfollowed ^= 1 << slot;
            vars |= self.value_vars[slot % SLOTS];
        }
        vars & wanted != 0
    }
}
