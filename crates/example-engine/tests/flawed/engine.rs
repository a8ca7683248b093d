//! Engines with one flaw each, which termbench must refuse. The flaw is the first argument.

use std::collections::HashMap;
use std::time::Instant;

use example_engine::{Result, parse};
use termbench_term::{Cell, Mark, Operands, Place, Side, Signature, Term, TermRef, Unifier, Var};

/// The term with a variable of its own at each occurrence.
fn linear(term: &Term) -> Term {
    let rename = |(at, &cell): (usize, &Cell)| {
        cell.head().var().and(Var::new(at).ok()).map_or(cell, Cell::from)
    };
    TermRef::at(&term.cells().iter().enumerate().map(rename).collect::<Vec<Cell>>(), 0).normalized()
}

/// Unification of rational trees: there is no occurs check.
fn unify_with_cycles(terms: Operands<'_>, mut pairs: Vec<[Place; 2]>) -> bool {
    let mut merged: HashMap<(Side, usize, bool), Place> = HashMap::new();
    let class = |place: Place| match terms.cell(place).head().var() {
        Some(var) => (place.side(), var.number(), true),
        None => (place.side(), place.position(), false),
    };
    while let Some(pair) = pairs.pop() {
        let [a, b] = pair.map(|place| {
            std::iter::successors(Some(place), |&place| merged.get(&class(place)).copied())
                .last()
                .unwrap_or(place)
        });
        let [a, b] = if class(b).2 { [b, a] } else { [a, b] };
        if class(a) == class(b) {
            continue;
        }
        merged.insert(class(a), b);
        if !class(a).2 {
            if terms.cell(a).head() != terms.cell(b).head() {
                return false;
            }
            let mut next = [a.after(1), b.after(1)];
            for _ in terms.term(a).args() {
                pairs.push(next);
                next = next.map(|place| place.after(terms.cell(place).size()));
            }
        }
    }
    true
}

fn main() -> Result<()> {
    let [_, flaw, op, indexed, queries, passes] = &std::env::args().collect::<Vec<String>>()[..]
    else {
        return Err("usage: flawed-engine FLAW OP INDEXED QUERIES PASSES".into());
    };
    let mut signature = Signature::new();
    let mut read = |path: &str| -> Result<Vec<Term>> {
        let spoil = |term: Term| if flaw == "linear" { linear(&term) } else { term };
        std::fs::read_to_string(path)?
            .lines()
            .map(|line| parse(line, &mut signature).map(spoil))
            .collect()
    };
    let (indexed, queries, start) = (read(indexed)?, read(queries)?, Instant::now());
    let (mut unifier, mut found, mut hits, mut checksum) = (Unifier::default(), 0, 0u64, 0u64);
    let (of_query, of_entry) = (Place::new(Side::Query, 0), Place::new(Side::Entry, 0));
    for (number, query) in (1u64..).zip(&queries) {
        for (position, entry) in (1u64..).zip(&indexed) {
            let terms = Operands::new(query.cells(), entry.cells());
            unifier.undo(Mark::default());
            let is_answer = match (op.as_str(), flaw.as_str()) {
                (_, "no-index") => number == position && query == entry,
                ("gen", "swapped") => unifier.matches(terms, of_query, of_entry),
                ("inst", "swapped") | ("gen", _) => unifier.matches(terms, of_entry, of_query),
                ("inst", _) => unifier.matches(terms, of_query, of_entry),
                ("unify", "no-occurs") => unify_with_cycles(terms, vec![[of_query, of_entry]]),
                ("unify", _) => unifier.unify(terms, of_query, of_entry).is_ok(),
                _ => unifier.renames(terms, of_entry, of_query),
            };
            found += u64::from(is_answer);
            if is_answer && !(flaw == "forgetful" && found % 100 == 0) {
                (hits, checksum) = (hits + 1, checksum.wrapping_add(number * position));
            }
        }
    }
    let passes: u128 = passes.parse()?;
    (0..passes).for_each(|_| println!("{} {hits} {checksum}", start.elapsed().as_nanos() / passes));
    Ok(())
}
