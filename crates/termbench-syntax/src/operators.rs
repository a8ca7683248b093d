//! Prefix, infix and postfix operators, in Prolog's notation.

use crate::Format;

/// A lower priority binds more tightly. An operand may have a priority up to its side's limit.
#[derive(Clone, Copy, Debug)]
pub struct Operator {
    pub priority: u16,
    pub left_limit: u16,
    pub right_limit: u16,
}

/// What one name can be.
#[derive(Clone, Copy, Debug, Default)]
pub struct Operators {
    pub prefix: Option<Operator>,
    pub infix: Option<Operator>,
    pub postfix: Option<Operator>,
}

impl Operators {
    /// Applies an `op` declaration, with Prolog's or Prover9's name for the type. Priority 0
    /// removes an operator. Returns whether the type is known.
    pub fn declare(&mut self, priority: u16, kind: &str) -> bool {
        let (slot, left, right) = match kind {
            "xfx" | "infix" => (&mut self.infix, 1, 1),
            "xfy" | "infix_right" => (&mut self.infix, 1, 0),
            "yfx" | "infix_left" => (&mut self.infix, 0, 1),
            "fx" | "prefix_paren" => (&mut self.prefix, 0, 1),
            "fy" | "prefix" | "prefix_assoc" => (&mut self.prefix, 0, 0),
            "xf" | "postfix_paren" => (&mut self.postfix, 1, 0),
            "yf" | "postfix" | "postfix_assoc" => (&mut self.postfix, 0, 0),
            "ordinary" => {
                *self = Self::default();
                return true;
            }
            _ => return false,
        };
        *slot = (priority > 0).then(|| Operator {
            priority,
            left_limit: priority - left,
            right_limit: priority - right,
        });
        true
    }
}

type Table = &'static [(u16, &'static str, &'static str)];

const OTTER: Table = &[
    (810, "xfy", "#"),
    (800, "xfx", "-> <->"),
    (790, "xfy", "|"),
    (780, "xfy", "&"),
    (700, "xfx", "= != < > <= >= == =/= @< @> @<= @>="),
    (500, "xfy", "+"),
    (500, "xfx", "-"),
    (500, "fy", "+ -"),
    (400, "xfy", "*"),
    (400, "xfx", "/"),
    (300, "xfx", "mod"),
    (300, "yf", "'"),
];

/// Added to OTTER's, so that most of what people type has its usual meaning.
const TERMS: Table = &[(720, "fy", "~"), (400, "xfx", "@ \\ ^ v"), (350, "fy", "-")];

const PROVER9: Table = &[
    (810, "xfy", "#"),
    (800, "xfx", "<-> -> <-"),
    (790, "xfy", "| ||"),
    (780, "xfy", "& &&"),
    (700, "xfx", "= != == !== < <= > >= @< @<= @> @>="),
    (500, "xfx", "+ * @ / \\ ^ v"),
    (350, "fy", "-"),
    (300, "yf", "'"),
];

/// What Prover9's `set(arithmetic)` declares.
pub const ARITHMETIC: [(u16, &str, &str); 4] =
    [(490, "xfy", "+"), (470, "xfy", "*"), (460, "xfx", "/"), (460, "xfx", "mod")];

const TPTP: Table = &[(790, "xfy", "|"), (720, "fy", "~"), (700, "xfx", "= !=")];

const PROLOG: Table = &[
    (1200, "xfx", ":- -->"),
    (1200, "fx", ":- ?-"),
    (1150, "fx", "dynamic discontiguous initialization multifile table"),
    (1100, "xfy", "; |"),
    (1050, "xfy", "-> *->"),
    (1000, "xfy", ","),
    (900, "fy", "\\+"),
    (700, "xfx", "= \\= == \\== @< @> @=< @>= =.. is =:= =\\= < > =< >="),
    (500, "yfx", "+ - /\\ \\/ xor"),
    (400, "yfx", "* / // mod rem div << >>"),
    (200, "xfx", "**"),
    (200, "xfy", "^ :"),
    (200, "fy", "- + \\"),
];

/// A format's own operators, as (priority, type, name). A later one overrides an earlier.
pub fn defaults(format: Format) -> impl Iterator<Item = (u16, &'static str, &'static str)> {
    let tables: [Table; 2] = match format {
        Format::Terms => [OTTER, TERMS],
        Format::Otter => [OTTER, &[]],
        Format::Prover9 => [PROVER9, &[]],
        Format::Tptp => [TPTP, &[]],
        Format::Prolog => [PROLOG, &[]],
    };
    let rows = tables.into_iter().flatten();
    rows.flat_map(|&(priority, kind, names)| {
        names.split(' ').map(move |name| (priority, kind, name))
    })
}
