//! TPTP problems: `cnf`, `fof`, `tcf` and `tff`, with `include`. Types are dropped.

mod includes;
pub mod output;
mod statement;
mod vampire;

use includes::Includes;
pub use statement::KEYWORDS;
use statement::{Statement, name};

use crate::collector::Collector;
use crate::parser::{Parsed, Parser};
use crate::{Format, Loader};

pub fn read(
    parser: &mut Parser<'_>,
    collector: &mut Collector<'_>,
    load: Loader<'_>,
) -> Parsed<()> {
    match output::kind(parser.text) {
        Some(kind) => output::read(parser, collector, kind),
        None => problem(parser, collector, &mut Includes::new(parser.file, load)),
    }
}

fn problem(
    parser: &mut Parser<'_>,
    collector: &mut Collector<'_>,
    includes: &mut Includes<'_>,
) -> Parsed<()> {
    while parser.peek()?.is_some() {
        if parser.rest().starts_with("include") {
            include(parser, collector, includes)?;
            continue;
        }
        let statement = Statement::begin(parser)?;
        if includes.is_selected(&statement.name) {
            statement.take(parser, collector)?;
        }
        statement.end(parser)?;
    }
    Ok(())
}

fn include(
    parser: &mut Parser<'_>,
    collector: &mut Collector<'_>,
    includes: &mut Includes<'_>,
) -> Parsed<()> {
    let start = parser.at;
    parser.at += "include".len();
    parser.expect(b'(')?;
    let wanted = name(parser)?;
    let mut selection: Option<Vec<String>> =
        (parser.eat(b',')? && parser.eat(b'[')?).then(Vec::new);
    while let Some(names) = &mut selection
        && !parser.eat(b']')?
    {
        names.push(name(parser)?);
        parser.eat(b',')?;
    }
    statement::skip_rest(parser, start)?;
    let (path, text) = includes
        .enter(parser.file, &wanted, selection)
        .map_err(|cause| parser.error_at(start, cause))?;
    problem(&mut Parser::new(&path.to_string_lossy(), &text, Format::Tptp), collector, includes)?;
    match includes.leave() {
        Some(missing) => {
            Err(parser.error_at(start, format!("`{wanted}` has no formula named `{missing}`")))
        }
        None => Ok(()),
    }
}
