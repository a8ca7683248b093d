//! Terms as plain trees, with textbook matching and unification that share no code with the crate.

#![allow(dead_code, reason = "each test file uses a part")]

use std::collections::HashMap;
use std::ops::ControlFlow;

use termbench_index::{Index, IndexKind, Operation, Scratch};
use termbench_term::{Signature, Term, TermRef, Var};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Tree {
    Var(usize),
    App(usize, Vec<Tree>),
}

impl Tree {
    pub fn term(&self, signature: &mut Signature) -> Term {
        match self {
            Tree::Var(number) => Term::var(Var::new(*number).unwrap()),
            Tree::App(name, args) => {
                let args: Vec<_> = args.iter().map(|arg| arg.term(signature)).collect();
                let views: Vec<TermRef> = args.iter().map(Term::view).collect();
                Term::app(signature.symbol(&format!("f{name}"), args.len()), &views).unwrap()
            }
        }
    }

    pub fn map_vars(&self, value: &impl Fn(usize) -> Tree) -> Tree {
        match self {
            Tree::Var(number) => value(*number),
            Tree::App(name, args) => {
                Tree::App(*name, args.iter().map(|arg| arg.map_vars(value)).collect())
            }
        }
    }

    fn contains(&self, var: usize) -> bool {
        match self {
            Tree::Var(number) => *number == var,
            Tree::App(_, args) => args.iter().any(|arg| arg.contains(var)),
        }
    }

    fn matches<'a>(&self, target: &'a Tree, values: &mut HashMap<usize, &'a Tree>) -> bool {
        match (self, target) {
            (Tree::Var(number), _) => *values.entry(*number).or_insert(target) == target,
            (Tree::App(f, xs), Tree::App(g, ys)) if f == g && xs.len() == ys.len() => {
                xs.iter().zip(ys).all(|(x, y)| x.matches(y, values))
            }
            _ => false,
        }
    }

    fn generalizes(&self, target: &Tree) -> bool {
        self.matches(target, &mut HashMap::new())
    }

    fn common_instance(&self, other: &Tree) -> Option<Tree> {
        let mut result = self.map_vars(&|n| Tree::Var(2 * n));
        let mut pairs = vec![(result.clone(), other.map_vars(&|n| Tree::Var(2 * n + 1)))];
        while let Some(pair) = pairs.pop() {
            match pair {
                (s, t) if s == t => {}
                (Tree::Var(var), t) | (t, Tree::Var(var)) => {
                    if t.contains(var) {
                        return None;
                    }
                    let value = |n| if n == var { t.clone() } else { Tree::Var(n) };
                    result = result.map_vars(&value);
                    for (s, t) in &mut pairs {
                        (*s, *t) = (s.map_vars(&value), t.map_vars(&value));
                    }
                }
                (Tree::App(f, xs), Tree::App(g, ys)) if f == g && xs.len() == ys.len() => {
                    pairs.extend(xs.into_iter().zip(ys));
                }
                _ => return None,
            }
        }
        Some(result)
    }
}

/// The most general term that both sides become, if `entry` answers `query`.
pub fn expected_instance(operation: Operation, query: &Tree, entry: &Tree) -> Option<Tree> {
    match operation {
        Operation::Generalizations => entry.generalizes(query).then(|| query.clone()),
        Operation::Instances => query.generalizes(entry).then(|| entry.clone()),
        Operation::Unifiable => query.common_instance(entry),
        Operation::Variants => {
            (entry.generalizes(query) && query.generalizes(entry)).then(|| query.clone())
        }
    }
}

/// Every registered kind, and limits small enough to cut the tests' terms.
pub fn kinds() -> Vec<IndexKind> {
    let extra = ["path-0", "path-1", "dt-depth-1", "dt-depth-3"].map(|name| name.parse().unwrap());
    IndexKind::all().into_iter().chain(extra).collect()
}

pub fn filled(kind: IndexKind, terms: &[Term]) -> Index<usize> {
    let mut index = Index::of_kind(kind, kind.operations()).unwrap();
    for (number, term) in terms.iter().enumerate() {
        index.insert(term, number).unwrap();
    }
    index
}

pub fn answers(index: &Index<usize>, operation: Operation, query: &Term) -> Vec<usize> {
    let mut values = Vec::new();
    let _ = index
        .retrieve(operation, query, &mut Scratch::default(), |answer| {
            values.push(*answer.value());
            ControlFlow::<()>::Continue(())
        })
        .unwrap();
    values.sort_unstable();
    values
}
