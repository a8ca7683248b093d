//! E's LOP: `p; q <- r, s.` has two positive literals and two negative ones, and `?- r.` is a query.

use crate::collector::Collector;
use crate::literals::Literal;
use crate::parser::{Parsed, Parser};
use crate::skolem::Free;

fn eat_arrow(parser: &mut Parser<'_>) -> Parsed<bool> {
    parser.peek()?;
    let is_next = ["<-", ":-", "?-"].iter().any(|arrow| parser.rest().starts_with(arrow));
    parser.at += if is_next { 2 } else { 0 };
    Ok(is_next)
}

pub fn read(parser: &mut Parser<'_>, collector: &mut Collector<'_>) -> Parsed<()> {
    while parser.peek()?.is_some() {
        let (mut literals, mut is_in_body): (Vec<Literal>, bool) = (Vec::new(), eat_arrow(parser)?);
        parser.nodes.clear();
        while !parser.eat(b'.')? {
            let root = parser.further_expression()?;
            collector.split(parser, root, Free::Variables)?;
            let signed = |literal: &Literal| {
                Literal::new(literal.atom, literal.is_positive != is_in_body, false)
            };
            literals.extend(collector.splitter.literals.iter().map(signed));
            if !is_in_body && eat_arrow(parser)? {
                is_in_body = true;
            } else if !parser.eat(if is_in_body { b',' } else { b';' })?
                && parser.peek()? != Some(b'.')
            {
                return Err(parser.expected(if is_in_body {
                    "`,` or `.`"
                } else {
                    "`;`, `<-` or `.`"
                }));
            }
        }
        collector.splitter.literals = literals;
        collector.select(parser, 0)?;
    }
    Ok(())
}
