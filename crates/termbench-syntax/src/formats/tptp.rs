//! TPTP CNF, with `include`.

use std::path::{Path, PathBuf};

use crate::clause::Collector;
use crate::names::unquoted;
use crate::parser::{Parsed, Parser};
use crate::{Format, Loader, lexer};

const MOST_NESTED_FILES: usize = 64;
/// Files that include each other twice over would otherwise multiply without bound.
const MOST_INCLUDES: usize = 10_000;
const MOST_INCLUDED_BYTES: usize = 1 << 30;

struct Includes<'a> {
    load: Loader<'a>,
    /// The files being read, outermost first.
    open: Vec<PathBuf>,
    /// The lists of names of the includes that led here. A clause must be on all of them.
    selections: Vec<Vec<(String, bool)>>,
    count: usize,
    bytes: usize,
    /// Formulas that were passed over in a prover's output.
    skipped: usize,
}

pub fn read(
    parser: &mut Parser<'_>,
    collector: &mut Collector<'_>,
    load: Loader<'_>,
) -> Parsed<()> {
    let open = vec![identity(Path::new(parser.file))];
    let mut includes =
        Includes { load, open, selections: Vec::new(), count: 0, bytes: 0, skipped: 0 };
    includes.file(parser, collector)?;
    if includes.skipped > 0 {
        collector
            .warnings
            .push(format!("{} formulas that are not `cnf` are left out", includes.skipped));
    }
    Ok(())
}

fn identity(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}

fn name(parser: &mut Parser<'_>) -> Parsed<String> {
    let token = parser.name_token()?.ok_or_else(|| parser.expected("a name"))?;
    Ok(if token.starts_with('\'') { unquoted(token) } else { token.to_owned() })
}

/// Passes over anything with balanced brackets, and the `)` after it.
fn skip_to_close(parser: &mut Parser<'_>, start: usize) -> Parsed<()> {
    let mut depth: usize = 1;
    while depth > 0 {
        if parser.name_token()?.is_some() {
            continue;
        }
        match parser.rest().chars().next() {
            None | Some('.') => {
                return Err(parser.error_at(start, "this formula's brackets are not closed"));
            }
            Some(next) => {
                depth = depth + usize::from(matches!(next, '(' | '['))
                    - usize::from(matches!(next, ')' | ']'));
                parser.at += next.len_utf8();
            }
        }
    }
    Ok(())
}

impl Includes<'_> {
    fn file(&mut self, parser: &mut Parser<'_>, collector: &mut Collector<'_>) -> Parsed<()> {
        // A proof states its input as formulas before it gives their clauses.
        let is_proof = ["SZS status", "SZS output"].iter().any(|mark| parser.text.contains(mark))
            && parser.text.contains("\ncnf(");
        while parser.peek()?.is_some() {
            let start = parser.at;
            let keyword = &parser.rest()[..lexer::word(parser.rest())];
            if !matches!(keyword, "cnf" | "include" | "fof" | "tff" | "tcf" | "thf" | "tpi") {
                return Err(parser.expected("`cnf` or `include`"));
            }
            parser.at += keyword.len();
            parser.expect(b'(')?;
            match keyword {
                "cnf" => self.clause(parser, collector, start)?,
                "include" => self.include(parser, collector, start)?,
                _ if !self.is_selected(&name(parser)?) => skip_to_close(parser, start)?,
                _ if is_proof => {
                    self.skipped += 1;
                    skip_to_close(parser, start)?;
                }
                _ => {
                    let advice = "clausify it first, with `eprover --cnf --no-preprocessing FILE` or `vampire --mode clausify FILE`";
                    return Err(parser.error_at(
                        start,
                        format!("only `cnf` can be read, and this is `{keyword}`; {advice}"),
                    ));
                }
            }
            parser.expect(b'.')?;
        }
        Ok(())
    }

    fn is_selected(&mut self, name: &str) -> bool {
        self.selections.iter_mut().rev().all(|selection| {
            let position = selection.binary_search_by(|(wanted, _)| wanted.as_str().cmp(name));
            position.inspect(|&position| selection[position].1 = true).is_ok()
        })
    }

    fn clause(
        &mut self,
        parser: &mut Parser<'_>,
        collector: &mut Collector<'_>,
        start: usize,
    ) -> Parsed<()> {
        let is_selected = self.is_selected(&name(parser)?);
        parser.expect(b',')?;
        let _role = name(parser)?;
        parser.expect(b',')?;
        let root = parser.expression()?;
        if parser.eat(b',')? {
            skip_to_close(parser, start)?;
        } else if !parser.eat(b')')? {
            return Err(parser.expected("`|`, `,` or `)`"));
        }
        if is_selected { collector.clause(parser, root, 0) } else { Ok(()) }
    }

    fn include(
        &mut self,
        parser: &mut Parser<'_>,
        collector: &mut Collector<'_>,
        start: usize,
    ) -> Parsed<()> {
        let wanted = name(parser)?;
        let mut selection: Vec<(String, bool)> = Vec::new();
        let selects = parser.eat(b',')? && parser.eat(b'[')?;
        while selects && !parser.eat(b']')? {
            selection.push((name(parser)?, false));
            parser.eat(b',')?;
        }
        skip_to_close(parser, start)?;
        selection.sort();
        selection.dedup();
        let (path, text) =
            self.fetch(parser.file, &wanted).map_err(|cause| parser.error_at(start, cause))?;

        let depth = self.selections.len();
        self.selections.extend(selects.then_some(selection));
        self.open.push(identity(&path));
        self.file(&mut Parser::new(&path.to_string_lossy(), &text, Format::Tptp), collector)?;
        self.open.pop();
        match self.selections.drain(depth..).flatten().find(|(_, found)| !found) {
            Some((missing, _)) => {
                Err(parser.error_at(start, format!("`{wanted}` has no formula named `{missing}`")))
            }
            None => Ok(()),
        }
    }

    /// Looks beside the including file, under `$TPTP`, at the root of a TPTP tree, and here.
    fn fetch(&mut self, from: &str, wanted: &str) -> Result<(PathBuf, String), String> {
        let beside = Path::new(from).parent().unwrap_or(Path::new("")).to_owned();
        let folders = [
            Some(beside.clone()),
            std::env::var_os("TPTP").map(PathBuf::from),
            Some(beside.join("../..")),
            Some(PathBuf::new()),
        ];
        let path = folders
            .into_iter()
            .flatten()
            .map(|folder| folder.join(wanted))
            .find(|path| path.is_file());
        let path = path.ok_or_else(|| {
            format!("cannot find `{wanted}` beside this file; set TPTP to the folder that holds it")
        })?;
        if self.open.contains(&identity(&path)) {
            return Err(format!("include cycle: `{wanted}` is already being read"));
        }
        self.count += 1;
        if self.open.len() >= MOST_NESTED_FILES || self.count > MOST_INCLUDES {
            return Err(format!(
                "too many includes: the limits are {MOST_NESTED_FILES} deep and {MOST_INCLUDES} in all"
            ));
        }
        let text = (self.load)(&path)?;
        self.bytes += text.len();
        if self.bytes > MOST_INCLUDED_BYTES {
            return Err("the included files are larger than the limit of 1 GiB".into());
        }
        Ok((path, text))
    }
}
