//! A set and a query, spelled with the user's names for their variables.

use std::borrow::Cow;
use std::cell::Cell;

use rustc_hash::FxHashSet;
use termbench_index::{Answer, Operation};
use termbench_syntax::{
    Naming, Options, Reading, VariableNames, Variables, otter_variable, parse_terms, print_head,
    print_in,
};
use termbench_term::{Head, Side, Signature, Term, TermRef, Var};

use crate::Error;
use crate::workload::Source;

/// Past this size, a variable's value is shown in terms of other bound variables.
const MOST_EXPANDED: usize = 10_000;

pub struct NamedSet {
    pub terms: Vec<Term>,
    pub warnings: Vec<String>,
    signature: Signature,
    names: VariableNames,
    style: Variables,
    /// Whether the user has said what the style is.
    is_style_given: bool,
}

pub struct NamedQuery {
    pub operation: Operation,
    pub term: Term,
    names: Vec<String>,
}

impl NamedSet {
    pub fn load(source: &Source, options: Options) -> Result<Self, Error> {
        let mut signature = Signature::new();
        let (Reading { terms, variables, warnings, .. }, names) =
            source.load_with(Naming::Kept, options, &mut signature)?;
        let (style, is_style_given) =
            (options.variables.unwrap_or(variables), options.variables.is_some());
        Ok(Self { terms, warnings, signature, names, style, is_style_given })
    }

    /// Reads a query, whose variables follow the set's convention.
    pub fn query(&mut self, operation: Operation, text: &str) -> Result<NamedQuery, Error> {
        let mut read = parse_terms("TERM", &[text], Some(self.style), &mut self.signature)?;
        let term: Term = read.terms.remove(0);
        // Names that the set has are surely symbols. Only a guess about the others needs a warning.
        let is_known = |head| {
            self.terms.iter().any(|term| term.cells().iter().any(|cell| cell.head() == head))
        };
        let has_unknown =
            term.cells().iter().any(|cell| !cell.head().is_var() && !is_known(cell.head()));
        self.warnings.extend(read.doubt.filter(|_| !self.is_style_given && has_unknown));
        Ok(NamedQuery { operation, term, names: read.variables })
    }

    fn name(&self, entry: usize, var: Var) -> Cow<'_, str> {
        self.names
            .get(entry)
            .map_or_else(|| otter_variable(var), |names| (&names[var.number()]).into())
    }

    /// A term, with this way to name its variables.
    pub fn spell<S: AsRef<str>>(&self, term: TermRef<'_>, name: impl Fn(Var) -> S) -> String {
        print_in(self.style, term, &self.signature, name)
    }

    /// The entry that has this number, counted from 0.
    pub fn entry(&self, number: usize) -> String {
        self.spell(self.terms[number].view(), |var| self.name(number, var))
    }

    pub fn symbol(&self, head: Head) -> String {
        print_head(self.style, head, &self.signature).into()
    }
}

impl NamedQuery {
    pub fn text(&self, set: &NamedSet) -> String {
        set.spell(self.term.view(), |var| &self.names[var.number()])
    }
}

/// The query and one entry. In a unifier, a variable of the entry is primed if the query has its name.
pub struct Pair<'a> {
    set: &'a NamedSet,
    pub query: &'a NamedQuery,
    pub entry: TermRef<'a>,
    entry_names: Vec<String>,
    /// The names as the user wrote them.
    written: Vec<String>,
    /// The first of the entry's variables that has been spelled with a prime.
    primed: Cell<Option<usize>>,
}

impl<'a> Pair<'a> {
    pub fn new(set: &'a NamedSet, query: &'a NamedQuery, number: usize) -> Self {
        let entry: TermRef<'a> = set.terms[number].view();
        let written: Vec<String> =
            variables(entry).map(|var| set.name(number, var).into()).collect();
        let mut entry_names: Vec<String> = written.clone();
        if query.operation == Operation::Unifiable {
            let of_query: FxHashSet<&String> = query.names.iter().collect();
            let mut taken: FxHashSet<String> =
                written.iter().chain(&query.names).cloned().collect();
            for (name, plain) in entry_names.iter_mut().zip(&written) {
                while of_query.contains(plain) && !taken.insert(name.clone()) {
                    name.push('\'');
                }
            }
        }
        Self { set, query, entry, entry_names, written, primed: Cell::new(None) }
    }

    /// What a prime means, if one has been shown.
    pub fn note(&self) -> Option<String> {
        let [plain, primed] =
            self.primed.get().map(|n| [&self.written[n], &self.entry_names[n]])?;
        Some(format!(
            "A query and an entry never share a variable. Where both use a name, the entry's is primed: {primed} is the entry's {plain}."
        ))
    }

    pub fn variable(&self, side: Side, var: Var) -> &str {
        self.name(side.slot(var))
    }

    fn name(&self, slot: usize) -> &str {
        let number = slot / 2;
        if slot % 2 == Side::Query as usize {
            return &self.query.names[number];
        }
        if self.primed.get().is_none() && self.entry_names[number] != self.written[number] {
            self.primed.set(Some(number));
        }
        &self.entry_names[number]
    }

    /// A term whose variables all belong to one side.
    pub fn spell(&self, side: Side, term: TermRef<'_>) -> String {
        self.set.spell(term, |var| self.variable(side, var))
    }

    /// A term whose variables are kept apart, by [`Side::slot`].
    pub fn spell_apart(&self, term: TermRef<'_>) -> String {
        self.set.spell(term, |var| self.name(var.number()))
    }

    pub fn substitution(&self, answer: &Answer<'_, u32>) -> String {
        let vars = |side: Side, term: TermRef<'_>| variables(term).map(move |var| (side, var));
        let bound: Vec<(Side, Var, (Side, TermRef<'_>))> =
            vars(Side::Query, self.query.term.view())
                .chain(vars(Side::Entry, self.entry))
                .filter_map(|(side, var)| Some((side, var, answer.binding(side, var)?)))
                .collect();
        let expand = |&(side, var, _): &(Side, Var, _)| self.expanded(answer, side, var);
        let values: Vec<String> =
            bound.iter().map(expand).collect::<Option<_>>().unwrap_or_else(|| {
                bound.iter().map(|&(_, _, (side, value))| self.spell(side, value)).collect()
            });
        let pairs = bound.iter().zip(values);
        let pairs = pairs
            .map(|(&(side, var, _), value)| format!("{} -> {value}", self.variable(side, var)));
        format!("{{{}}}", pairs.collect::<Vec<String>>().join(", "))
    }

    /// A unifier's value for a variable, with no bound variable left in it.
    fn expanded(&self, answer: &Answer<'_, u32>, side: Side, var: Var) -> Option<String> {
        if self.query.operation != Operation::Unifiable {
            return None;
        }
        let value = answer.apply(side, &Term::var(var)).ok()?;
        (value.cells().len() <= MOST_EXPANDED).then(|| self.spell_apart(value.view()))
    }
}

fn variables(term: TermRef<'_>) -> impl Iterator<Item = Var> + use<> {
    (0..term.var_bound()).filter_map(|number| Var::new(number).ok())
}
