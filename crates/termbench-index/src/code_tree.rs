//! Voronkov's code tree, for generalizations.
//!
//! Each term is compiled into a straight program that matches it against a query. Programs share
//! their common starts, and where one parts from another it is linked in as an *alternative*.
//! A backtracking machine runs the whole tree. Bindings are registers, and need no undoing, since
//! every program writes a register before it reads it.

use termbench_term::{Cell, Head, Place, Side, TermRef};

use crate::growth::reserve;
use crate::heap_bytes::{HeapBytes, total_bytes};
use crate::leaf::{Entries, remove_from_leaf};
use crate::search::{CONTINUE, Flow, Search, Tally, query_root};
use crate::store::{Entry, Store};
use crate::structure::{Structure, rebuilt};
use crate::wear::Wear;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Instruction {
    /// The query has this symbol here. Go on to its first argument.
    Check(Head),
    /// Put the subterm here into this register, and skip it.
    Put(u32),
    /// The subterm here equals the one in this register. Skip it.
    Compare(u32),
    /// The entries of this leaf are answers.
    Success(u32),
}

#[derive(Clone, Copy)]
struct Op {
    instruction: Instruction,
    /// Another op to try on the same subterm, or 0. The op to go on with is the next in memory.
    alternative: u32,
}

/// Deletion only empties a leaf. The dead code goes when the tree is compiled afresh.
#[derive(Default)]
pub struct CodeTree {
    code: Vec<Op>,
    leaves: Vec<Entries>,
    registers: usize,
    wear: Wear,
}

fn compile(term: TermRef<'_>) -> impl Iterator<Item = Instruction> {
    let mut seen = 0;
    term.cells().iter().map(move |cell: &Cell| match cell.head().var() {
        None => Instruction::Check(cell.head()),
        Some(var) if var.number() < seen => Instruction::Compare(Side::Entry.slot(var) as u32),
        Some(var) => {
            seen += 1;
            Instruction::Put(Side::Entry.slot(var) as u32)
        }
    })
}

impl CodeTree {
    /// The leaf of a term, after adding whatever code for it is missing.
    fn leaf_of(&mut self, term: TermRef<'_>) -> &mut Entries {
        let mut program = compile(term).peekable();
        let mut at = 0;
        while let Some(&Op { instruction, alternative }) = self.code.get(at) {
            if let Instruction::Success(leaf) = instruction {
                return &mut self.leaves[leaf as usize];
            } else if program.next_if_eq(&instruction).is_some() {
                at += 1;
            } else if alternative != 0 {
                at = alternative as usize;
            } else {
                self.code[at].alternative = self.code.len() as u32;
                break;
            }
        }
        let leaf = self.leaves.len();
        let rest = program.chain([Instruction::Success(leaf as u32)]);
        reserve(&mut self.code, term.size() + 1);
        self.code.extend(rest.map(|instruction| Op { instruction, alternative: 0 }));
        reserve(&mut self.leaves, 1);
        self.leaves.push(Entries::new());
        &mut self.leaves[leaf]
    }
}

#[derive(Default)]
pub struct Machine {
    /// Laid out like any table of bindings.
    registers: Vec<Place>,
    alternatives: Vec<(u32, Place)>,
}

impl Structure for CodeTree {
    type Memory = Machine;

    fn insert(&mut self, store: &Store, entry: Entry) {
        self.leaf_of(store.term(entry)).push(entry);
        self.registers = self.registers.max(2 * store.var_count(entry));
        self.wear.inserted(store.term(entry));
    }

    fn remove(&mut self, store: &Store, entry: Entry) {
        remove_from_leaf(self.leaf_of(store.term(entry)), entry);
        if self.wear.removed(store.term(entry)) {
            *self = rebuilt(store, self.leaves.iter().flatten().copied());
        }
    }

    fn search<T: Tally>(&self, machine: &mut Machine, search: &mut Search<'_, T>) -> Flow {
        let (Machine { registers, alternatives }, terms) = (machine, search.terms());
        let query = search.query.term.cells();
        registers.resize(registers.len().max(self.registers), Place::UNBOUND);
        alternatives.clear();
        let (mut at, mut here) = (0, query_root());
        while let Some(&Op { instruction, alternative }) = self.code.get(at as usize) {
            search.visit(1);
            let cell = || query[here.position()];
            let passed: Option<usize> = match instruction {
                Instruction::Check(head) => (cell().head() == head).then_some(1),
                Instruction::Put(register) => {
                    search.count_bindings(1);
                    registers[register as usize] = here;
                    Some(cell().size())
                }
                Instruction::Compare(register) => {
                    terms.identical(registers[register as usize], here).then(|| cell().size())
                }
                Instruction::Success(leaf) => {
                    search.answer_with(&self.leaves[leaf as usize], registers)?;
                    None
                }
            };
            (at, here) = match (passed, alternative) {
                (Some(cells), 0) => (at + 1, here.after(cells)),
                (Some(cells), _) => {
                    alternatives.push((alternative, here));
                    (at + 1, here.after(cells))
                }
                (None, 0) => match alternatives.pop() {
                    Some(saved) => saved,
                    None => break,
                },
                (None, _) => (alternative, here),
            };
        }
        CONTINUE
    }

    fn node_count(&self) -> usize {
        self.code.len()
    }

    fn bytes(&self) -> usize {
        self.code.heap_bytes() + self.leaves.heap_bytes() + total_bytes(&self.leaves)
    }
}
