//! The table of symbols.

use rustc_hash::FxHashMap;

use crate::Head;

/// A function, constant or predicate symbol: a name with an arity.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Symbol {
    head: Head,
    arity: usize,
}

impl Symbol {
    /// The head of the terms that start with this symbol.
    #[inline]
    pub fn head(self) -> Head {
        self.head
    }

    /// The number of arguments that it takes.
    #[inline]
    pub fn arity(self) -> usize {
        self.arity
    }
}

/// Gives out symbols. Terms that meet in one index or unifier must come from one signature.
#[derive(Clone, Debug, Default)]
pub struct Signature {
    by_number: Vec<(Box<str>, Symbol)>,
    by_name: FxHashMap<Box<str>, Vec<Symbol>>,
}

impl Signature {
    /// A signature with no symbols.
    pub fn new() -> Self {
        Self::default()
    }

    /// The symbol of this name and arity, added if it is new. `f/1` and `f/2` are unrelated.
    pub fn symbol(&mut self, name: &str, arity: usize) -> Symbol {
        let namesakes = self.by_name.get(name).map_or(&[][..], Vec::as_slice);
        if let Some(&known) = namesakes.iter().find(|symbol| symbol.arity == arity) {
            return known;
        }
        let symbol = Symbol { head: Head::of_symbol(self.by_number.len()), arity };
        self.by_number.push((name.into(), symbol));
        self.by_name.entry(name.into()).or_default().push(symbol);
        symbol
    }

    /// The name and symbol behind a head, or `None` for a variable.
    pub fn lookup(&self, head: Head) -> Option<(&str, Symbol)> {
        let (name, symbol) = self.by_number.get(head.symbol_number()?)?;
        Some((name, *symbol))
    }
}
