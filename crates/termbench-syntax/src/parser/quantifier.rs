//! Quantifiers. One is a prefix operator whose first operands are its variables.

use super::{Parsed, Parser};
use crate::{Format, lexer};

/// Looser than an equation, and tighter than a conjunction.
pub const PRIORITY: u16 = 750;

impl<'a> Parser<'a> {
    /// Takes the sign of a quantifier, if one is next.
    pub(super) fn quantifier_sign(&mut self) -> Parsed<Option<&'a str>> {
        let (start, rest) = (self.at, self.rest());
        let sign = match self.format {
            Format::Tptp => &rest[..usize::from(rest.starts_with(['!', '?']))],
            _ => &rest[..lexer::word(rest)],
        };
        if !matches!(sign, "!" | "?" | "all" | "exists") {
            return Ok(None);
        }
        self.at += sign.len();
        let next = self.peek()?;
        let has_variables = match self.format {
            Format::Tptp => next == Some(b'['),
            _ => lexer::word(self.rest()) > 0,
        };
        if !has_variables {
            self.at = start;
        }
        Ok(has_variables.then_some(sign))
    }

    /// Reads the variables after the sign as leaves, and returns how many they are.
    pub(super) fn quantified_variables(&mut self) -> Parsed<u32> {
        let before = self.nodes.len();
        if self.format == Format::Tptp {
            self.expect(b'[')?;
            self.variable()?;
            while self.skip_type()? == b',' {
                self.variable()?;
            }
            self.expect(b':')?;
        } else {
            self.variable()?;
            while self.format == Format::Otter && self.is_at_further_variable()? {
                self.variable()?;
            }
        }
        Ok((self.nodes.len() - before) as u32)
    }

    fn variable(&mut self) -> Parsed<()> {
        self.peek()?;
        let (offset, token) = (self.at, &self.rest()[..lexer::word(self.rest())]);
        if token.is_empty()
            || (self.format == Format::Tptp && !token.starts_with(char::is_uppercase))
        {
            return Err(self.expected("a variable"));
        }
        self.at += token.len();
        let name = self.names.intern(token);
        self.leaf(name, offset);
        Ok(())
    }

    /// Passes over a variable's type if it has one, and returns the `,` or `]` after it.
    fn skip_type(&mut self) -> Parsed<u8> {
        if self.eat(b':')? {
            self.skip_balanced(self.at, b",]")?;
        }
        match self.peek()? {
            Some(end @ (b',' | b']')) => {
                self.at += 1;
                Ok(end)
            }
            _ => Err(self.expected("`,` or `]`")),
        }
    }

    /// OTTER has `all x y P(x,y)`: every name is a variable if another operand follows it.
    fn is_at_further_variable(&mut self) -> Parsed<bool> {
        self.peek()?;
        let (start, word) = (self.at, &self.rest()[..lexer::word(self.rest())]);
        self.at += word.len();
        let is_applied = self.byte() == Some(b'(');
        self.peek()?;
        let after = self.rest();
        self.at = start;
        let next_word = &after[..lexer::word(after)];
        let is_infix = self
            .names
            .find(next_word)
            .is_some_and(|name| self.names[name].operators.infix.is_some());
        let starts_operand = (!next_word.is_empty() && !is_infix)
            || (after.starts_with(['(', '[', '"', '-']) && !after.starts_with("->"));
        Ok(!matches!(word, "" | "all" | "exists") && !is_applied && starts_operand)
    }
}
