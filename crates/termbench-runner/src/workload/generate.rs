//! Seeded random term sets, the same on every platform.

use serde::Deserialize;
use termbench_term::{MAX_TERM_SIZE, Signature, Symbol, Term, TermBuilder, TermError, Var};

use super::dice::Dice;
use crate::Error;
use crate::activity::Task;

/// About 1.6 GB of terms.
const MOST_SYMBOLS_IN_ALL: usize = 200_000_000;

/// The shape of a random set. A set is a prefix of any larger one of the same shape and seed.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub struct Recipe {
    /// The number of terms.
    pub count: usize,
    /// The symbols and variables in each term, as nearly as the depth and arities allow.
    pub size: usize,
    /// The greatest depth. The root is at depth 0.
    pub depth: usize,
    /// The number of distinct symbols, constants included.
    pub symbols: usize,
    /// The greatest arity.
    pub arity: usize,
    /// The chance that a leaf is a variable.
    pub var_frequency: f64,
    /// The chance that a variable repeats an earlier one of its term.
    pub var_repetition: f64,
    /// The seed.
    pub seed: u64,
}

impl Default for Recipe {
    fn default() -> Self {
        Self {
            count: 1000,
            size: 15,
            depth: 8,
            symbols: 8,
            arity: 2,
            var_frequency: 0.3,
            var_repetition: 0.3,
            seed: 1,
        }
    }
}

enum Work {
    Grow { size: usize, depth: usize },
    Close(Symbol),
}

impl Recipe {
    fn check(&self) -> Result<(), String> {
        let whole = [
            ("count", self.count, 10_000_000),
            ("size", self.size, MAX_TERM_SIZE),
            ("symbols", self.symbols, 1_000_000),
            ("arity", self.arity, MAX_TERM_SIZE),
        ];
        if let Some((name, _, most)) =
            whole.iter().find(|(_, value, most)| !(1..=*most).contains(value))
        {
            return Err(format!("{name} must be from 1 to {most}"));
        }
        let chances =
            [("var-frequency", self.var_frequency), ("var-repetition", self.var_repetition)];
        if let Some((name, _)) = chances.iter().find(|(_, value)| !(0.0..=1.0).contains(value)) {
            return Err(format!("{name} must be from 0 to 1"));
        }
        if self.symbols == 1 && self.var_frequency < 1.0 {
            return Err("with one symbol there is no constant, so var-frequency must be 1".into());
        }
        if self.count.saturating_mul(self.size) > MOST_SYMBOLS_IN_ALL {
            return Err(format!("count times size must be at most {MOST_SYMBOLS_IN_ALL}"));
        }
        Ok(())
    }

    /// The terms. Symbol 0 has the greatest arity, symbol 1 is a constant, and the rest take the
    /// arities 1, 2, ..., 0 in turn.
    pub fn terms(&self, signature: &mut Signature) -> Result<Vec<Term>, Error> {
        self.check()
            .map_err(|cause| Error::Invalid(format!("cannot generate the set: {cause}")))?;
        let symbol = |number: usize| {
            let arity = (number + self.arity) % (self.arity + 1);
            signature.symbol(&format!("{}{number}", if arity == 0 { 'c' } else { 'f' }), arity)
        };
        let mut symbols: Vec<Symbol> = (0..self.symbols).map(symbol).collect();
        symbols.sort_by_key(|symbol| symbol.arity());
        let (mut dice, mut builder) = (Dice::new(self.seed), TermBuilder::default());
        let task = Task::begin("generating", self.count);
        let terms: Result<Vec<Term>, TermError> = (0..self.count)
            .inspect(|_| task.step())
            .map(|_| self.term(&symbols, &mut dice, &mut builder))
            .collect();
        terms.map_err(Error::invalid)
    }

    /// `symbols` are ordered by arity.
    fn term(
        &self,
        symbols: &[Symbol],
        dice: &mut Dice,
        builder: &mut TermBuilder,
    ) -> Result<Term, TermError> {
        let (constants, functions) =
            symbols.split_at(symbols.partition_point(|symbol| symbol.arity() == 0));
        let (mut work, mut vars) = (vec![Work::Grow { size: self.size, depth: 0 }], 0);
        while let Some(next) = work.pop() {
            let (size, depth) = match next {
                Work::Grow { size, depth } => (size, depth),
                Work::Close(symbol) => {
                    builder.close(symbol)?;
                    continue;
                }
            };
            let fitting = functions.partition_point(|symbol| symbol.arity() < size);
            if fitting > 0 && depth < self.depth {
                let symbol = functions[dice.below(fitting)];
                builder.open();
                work.push(Work::Close(symbol));
                // Each argument gets one cell, and the rest are shared out at random cuts.
                let spare = size - 1 - symbol.arity();
                let mut cuts: Vec<usize> =
                    (1..symbol.arity()).map(|_| dice.below(spare + 1)).chain([0, spare]).collect();
                cuts.sort_unstable();
                work.extend(
                    cuts.windows(2)
                        .map(|cut| Work::Grow { size: 1 + cut[1] - cut[0], depth: depth + 1 }),
                );
            } else if dice.chance(self.var_frequency) {
                let repeats = vars > 0 && dice.chance(self.var_repetition);
                builder.push_var(Var::new(if repeats { dice.below(vars) } else { vars })?)?;
                vars += usize::from(!repeats);
            } else {
                builder.open();
                builder.close(constants[dice.below(constants.len())])?;
            }
        }
        builder.finish()
    }
}
