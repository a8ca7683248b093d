//! Reading the terms of the engine protocol.

use std::error::Error;

use termbench_term::{Signature, Term, TermBuilder, Var};

/// Any failure, in words.
pub type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// Reads a line such as `f3(X0,f7)`.
pub fn parse(line: &str, signature: &mut Signature) -> Result<Term> {
    let mut builder = TermBuilder::default();
    let mut open: Vec<(&str, usize)> = Vec::new();
    for piece in line.split_inclusive(['(', ',', ')']) {
        let name = piece.trim_end_matches(['(', ',', ')']);
        if let Some(number) = name.strip_prefix('X') {
            builder.push_var(Var::new(number.parse()?)?)?;
        } else if !name.is_empty() {
            builder.open();
            match piece.ends_with('(') {
                true => open.push((name, 1)),
                false => builder.close(signature.symbol(name, 0))?,
            }
        }
        if piece.ends_with(',') {
            open.last_mut().ok_or("a comma outside brackets")?.1 += 1;
        } else if piece.ends_with(')') {
            let (name, arity) = open.pop().ok_or("a bracket too many")?;
            builder.close(signature.symbol(name, arity))?;
        }
    }
    Ok(builder.finish()?)
}
