//! How the symbols of a structure are shown.

use rustc_hash::FxHashMap;
use termbench_term::{Head, TermRef};

use crate::experiment::named::{NamedQuery, NamedSet};

/// No two heads have the same label.
pub struct Labels<'a> {
    set: &'a NamedSet,
    of_symbol: FxHashMap<Head, String>,
}

impl<'a> Labels<'a> {
    pub fn new(set: &'a NamedSet, query: Option<&NamedQuery>) -> Self {
        let terms = set.terms.iter().chain(query.map(|query| &query.term));
        let symbols: FxHashMap<Head, (String, usize)> = terms
            .flat_map(|term| term.view().subterms())
            .filter(|subterm| !subterm.head().is_var())
            .map(|subterm| (subterm.head(), (set.symbol(subterm.head()), subterm.args().count())))
            .collect();
        // A product written `*` must not pass for a variable, nor one arity of a name for another.
        let label = |(&head, (name, arity)): (&Head, &(String, usize))| {
            let namesakes = symbols.values().filter(|(other, _)| other == name).count();
            let is_plain = namesakes == 1 && name != "*";
            (head, if is_plain { name.clone() } else { format!("{name}/{arity}") })
        };
        Self { set, of_symbol: symbols.iter().map(label).collect() }
    }

    /// A symbol's label, and `*` for any variable.
    pub fn starred(&self, head: Head) -> String {
        self.of_symbol.get(&head).map_or("*", String::as_str).to_owned()
    }

    /// The same, with variables numbered from `*1` if the structure tells them apart.
    pub fn head(&self, head: Head, names_variables: bool) -> String {
        let var = head.var().filter(|_| names_variables);
        var.map_or_else(|| self.starred(head), |var| format!("*{}", var.number() + 1))
    }

    pub fn term(&self, term: TermRef<'_>, names_variables: bool) -> String {
        self.set.spell(term, |var| self.head(var.into(), names_variables))
    }

    /// A path as the paper writes it, such as `[f,2,g,1,*]`.
    pub fn path(&self, path: &[(usize, Head)]) -> String {
        let step = |&(arg, head): &(usize, Head)| [(arg + 1).to_string(), self.starred(head)];
        format!("[{}]", path.iter().flat_map(step).skip(1).collect::<Vec<String>>().join(","))
    }
}
