//! The search for generalizations: the only `unsafe` code in termbench.
//!
//! Pointers make it 15% faster than checked indices. They rest on the invariants of
//! [`MatchTree`], which insertion keeps for any terms whatever. The query is not trusted: each
//! read of it is checked. Debug builds, and so the tests, assert every unchecked access.
//!
//! It branches on purpose. Conditional moves were a quarter slower, because they make the
//! processor wait for each load where it could have guessed.
#![allow(unsafe_code)]

use termbench_term::{Cell, Head, Place, Side, TermRef};

use super::{Edge, MatchTree, Memory, ROOT, Step};
use crate::search::{CONTINUE, Flow, Search, Tally};

/// Up to this many symbols are searched one by one, and more by halving.
const LINEAR_SEARCH: usize = 8;

/// An edge whose first step has succeeded, and the query's cell after that step.
type Untried<'a> = (&'a Edge, *const Cell);

impl MatchTree {
    /// Out of line, so that the loop has the processor's registers to itself.
    #[inline(never)]
    pub fn generalizations<T: Tally>(
        &self,
        memory: &mut Memory,
        search: &mut Search<'_, T>,
    ) -> Flow {
        if memory.registers.len() < self.registers || memory.untried.capacity() < self.edges.len() {
            self.make_room(memory);
        }
        let (query, registers) = (search.query.term.cells(), &mut memory.registers[..]);
        let std::ops::Range { start: mut at, end } = query.as_ptr_range();
        let bottom: *mut Untried<'_> = memory.untried.as_mut_ptr().cast();
        let (mut edge, mut top) = (&self.edges[ROOT], bottom);
        // SAFETY: `at` starts in the query and only grows, and is read only if it is below `end`.
        // An edge is pushed at most once, so the stack has room, and only what was pushed is
        // popped. Its items are two words, like the vector's. The ranges and registers are in
        // bounds by the tree's invariants.
        unsafe {
            'branch: loop {
                if at < end {
                    let (cell, rest) = (*at, end.offset_from(at) as u32);
                    let size = cell.size() as u32;
                    let vars = part(&self.edges, edge.children, edge.var_children);
                    let symbols =
                        part(&self.edges, edge.children + edge.var_children, edge.symbol_children);
                    debug_assert!(
                        top.offset_from(bottom) as usize + vars.len() + symbols.len()
                            < self.edges.len()
                    );
                    let child =
                        if cell.head().is_var() { None } else { find_symbol(symbols, cell.head()) };
                    let fits =
                        |child: &&Edge| child.first.operand <= size && child.least_rest <= rest;
                    if let Some(child) = child.filter(fits) {
                        top.write((child, at.add(1)));
                        top = top.add(1);
                    }
                    // The one child that binds is last, so it is entered before its register changes.
                    for child in vars {
                        if child.least_rest + size <= rest + 1
                            && match_var(child.first, query, at, registers, search)
                        {
                            top.write((child, at.wrapping_add(size as usize)));
                            top = top.add(1);
                        }
                    }
                } else {
                    search.answer_with(&self.leaves[edge.children as usize], registers)?;
                }
                'enter: while top != bottom {
                    top = top.sub(1);
                    (edge, at) = top.read();
                    search.visit(1);
                    for &step in part(&self.steps, edge.steps.0, edge.steps.1 - edge.steps.0) {
                        search.visit(1);
                        if at >= end {
                            continue 'enter;
                        }
                        let cell = *at;
                        if step.label.is_var() {
                            if !match_var(step, query, at, registers, search) {
                                continue 'enter;
                            }
                            at = at.wrapping_add(cell.size());
                        } else if step.label == cell.head() && step.operand as usize <= cell.size()
                        {
                            at = at.add(1);
                        } else {
                            continue 'enter;
                        }
                    }
                    continue 'branch;
                }
                return CONTINUE;
            }
        }
    }

    #[cold]
    fn make_room(&self, memory: &mut Memory) {
        memory.registers.resize(memory.registers.len().max(self.registers), Place::UNBOUND);
        memory.untried.reserve(self.edges.len());
    }
}

/// # Safety
/// The range must lie within `items`.
#[inline(always)]
unsafe fn part<T>(items: &[T], start: u32, len: u32) -> &[T] {
    debug_assert!(start as usize + len as usize <= items.len());
    // SAFETY: the caller's promise.
    unsafe { std::slice::from_raw_parts(items.as_ptr().add(start as usize), len as usize) }
}

#[inline(always)]
fn find_symbol(edges: &[Edge], symbol: Head) -> Option<&Edge> {
    if edges.len() <= LINEAR_SEARCH {
        edges.iter().find(|edge| edge.first.label == symbol)
    } else {
        edges.get(edges.binary_search_by_key(&symbol, |edge| edge.first.label).ok()?)
    }
}

/// Binds a variable to the subterm at `at`, or compares the two.
///
/// # Safety
/// `at` must point into `query`. The step's register must exist, and unless the step binds it, an
/// earlier step must have bound it in this query.
#[inline(always)]
unsafe fn match_var<T: Tally>(
    step: Step,
    query: &[Cell],
    at: *const Cell,
    registers: &mut [Place],
    search: &mut Search<'_, T>,
) -> bool {
    debug_assert!(step.register() < registers.len() && query.as_ptr_range().contains(&at));
    // SAFETY: the caller's promises.
    unsafe {
        let register = registers.get_unchecked_mut(step.register());
        let here = || at.offset_from(query.as_ptr()) as usize;
        if step.binds() {
            search.count_bindings(1);
            *register = Place::new(Side::Query, here());
            return true;
        }
        let value = register.position();
        debug_assert!(value < here());
        *query.get_unchecked(value) == *at && ((*at).size() == 1 || same_term(query, value, here()))
    }
}

#[inline(never)]
fn same_term(query: &[Cell], a: usize, b: usize) -> bool {
    TermRef::at(query, a) == TermRef::at(query, b)
}
