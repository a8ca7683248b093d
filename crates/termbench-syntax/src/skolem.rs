//! What the variables of a formula become: variables again, or Skolem terms.
//!
//! A *binder* is a variable in a quantifier's list, or the first occurrence of a free one. A Skolem
//! term takes the universal variables that its quantifier's formula depends on. An atom is copied to
//! the end of the parser's nodes with each variable replaced.

use rustc_hash::FxHashMap;

use crate::Variables;
use crate::names::NameId;
use crate::parser::{Node, Parsed, Parser, Shape};

/// A formula may cost so many steps for each of its nodes, which keeps reading linear.
const WORK_FOR_A_NODE: usize = 64;
const LEAST_WORK: usize = 1 << 22;

/// What a name means if it looks like a variable, and no quantifier binds it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Free {
    Variables,
    /// As in OTTER's formulas.
    Constants,
    /// The formula is closed and then negated, as a goal is.
    Refuted,
}

/// The free ones sort first, and the rest from the outside in.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Binder {
    Free(usize),
    Quantified(usize),
}

#[derive(Clone)]
enum Value {
    Variable(NameId),
    /// A symbol, applied to variables.
    Term(NameId, std::rc::Rc<[NameId]>),
}

#[derive(Default)]
pub struct Bindings {
    /// By node. It is empty where nothing is to be replaced.
    binders: Vec<Option<Binder>>,
    /// For each of the two cases.
    values: FxHashMap<Binder, [Value; 2]>,
    /// In this formula.
    variables: usize,
    has_universal: bool,
    /// In all the formulas so far.
    skolem_symbols: usize,
    work_left: usize,
}

impl Bindings {
    /// Finds the binder of each variable, and the values of the free ones.
    pub fn resolve(&mut self, parser: &mut Parser<'_>, root: usize, free: Free, style: Variables) {
        self.binders.clear();
        if free == Free::Variables && !parser.has_quantifier {
            return;
        }
        self.binders.resize(root + 1, None);
        // Clearing would cost as much as the largest formula so far.
        self.values = FxHashMap::default();
        (self.variables, self.work_left) = (0, LEAST_WORK.max(WORK_FOR_A_NODE * root));
        self.has_universal = false;
        let mut in_scope: FxHashMap<NameId, Vec<usize>> = FxHashMap::default();
        let mut open: Vec<usize> = Vec::new();
        for node in parser.subtree(root).rev() {
            while let Some(ended) =
                open.pop_if(|quantifier| *parser.subtree(*quantifier).start() > node)
            {
                variables_of(parser, ended)
                    .for_each(|var| _ = in_scope.entry(parser.nodes[var].name).or_default().pop());
            }
            let Node { name, arity, shape, .. } = parser.nodes[node];
            if shape == Shape::Quantifier {
                open.push(node);
                variables_of(parser, node)
                    .for_each(|var| in_scope.entry(parser.nodes[var].name).or_default().push(var));
            } else if arity == 0 {
                self.binders[node] = in_scope
                    .get(&name)
                    .and_then(|binders| binders.last())
                    .map(|&var| Binder::Quantified(var));
            }
        }
        let mut firsts: FxHashMap<NameId, usize> = FxHashMap::default();
        for node in parser.subtree(root) {
            let Node { name, arity, .. } = parser.nodes[node];
            if arity > 0
                || self.binders[node].is_some()
                || !parser.names[name].is_variable[style as usize]
            {
                continue;
            }
            let first = *firsts.entry(name).or_insert(node);
            self.binders[node] = Some(Binder::Free(first));
            if first == node {
                self.has_universal |= free == Free::Variables;
                let value = match free {
                    Free::Variables => Value::Variable(name),
                    Free::Constants => {
                        let text: String = parser.names[name].text.to_string();
                        Value::Term(parser.names.symbol(&text), [].into())
                    }
                    Free::Refuted => Value::Term(self.skolem_symbol(parser), [].into()),
                };
                self.values.insert(Binder::Free(node), [value.clone(), value]);
            }
        }
    }

    fn skolem_symbol(&mut self, parser: &mut Parser<'_>) -> NameId {
        self.skolem_symbols += 1;
        parser.names.unlisted(format!("$sk{}", self.skolem_symbols), false)
    }

    fn spend(&mut self, parser: &Parser<'_>, node: usize, work: usize) -> Parsed<()> {
        let too_large = || {
            parser.error_on(node, format!("Skolemizing this formula takes over {WORK_FOR_A_NODE} steps for each of its symbols; have a prover clausify it"))
        };
        self.work_left = self.work_left.checked_sub(work).ok_or_else(too_large)?;
        Ok(())
    }

    /// Gives values to a quantifier's variables. In a second case, it is of the other kind.
    pub fn quantify(
        &mut self,
        parser: &mut Parser<'_>,
        node: usize,
        is_universal: bool,
        has_two_cases: bool,
    ) -> Parsed<()> {
        let args = match (is_universal, has_two_cases) {
            (true, false) => [].into(),
            _ => self.dependencies(parser, node, usize::from(is_universal))?,
        };
        self.has_universal |= is_universal || has_two_cases;
        for var in variables_of(parser, node) {
            self.variables += 1;
            let stand_in = parser.names.variable(self.variables);
            parser.names[stand_in].written_as = Some(parser.nodes[var].name);
            let variable = Value::Variable(stand_in);
            let mut term = || Value::Term(self.skolem_symbol(parser), args.clone());
            let values = match (is_universal, has_two_cases) {
                (true, false) => [variable.clone(), variable],
                (true, true) => [variable, term()],
                (false, true) => [term(), variable],
                (false, false) => {
                    let term = term();
                    [term.clone(), term]
                }
            };
            self.values.insert(Binder::Quantified(var), values);
        }
        Ok(())
    }

    /// The variables in the values of those that are free in the formula at `node`.
    fn dependencies(
        &mut self,
        parser: &Parser<'_>,
        node: usize,
        case: usize,
    ) -> Parsed<std::rc::Rc<[NameId]>> {
        if !self.has_universal {
            return Ok([].into());
        }
        let nodes = parser.subtree(node);
        self.spend(parser, node, parser.nodes[node].size as usize / 8)?;
        let is_outside = |binder: &Binder| *binder < Binder::Quantified(*nodes.start());
        let mut outside: Vec<Binder> =
            self.binders[nodes.clone()].iter().flatten().copied().filter(is_outside).collect();
        outside.sort_unstable();
        outside.dedup();
        let mut variables: Vec<NameId> = Vec::new();
        for binder in outside {
            let more = match &self.values[&binder][case] {
                Value::Variable(name) => std::slice::from_ref(name),
                Value::Term(_, args) => args,
            };
            variables.extend(more);
            self.spend(parser, node, more.len())?;
        }
        let mut seen = rustc_hash::FxHashSet::default();
        variables.retain(|&name| seen.insert(name));
        Ok(variables.into())
    }

    /// The atom at `root` in one of the two cases.
    pub fn instantiate(
        &mut self,
        parser: &mut Parser<'_>,
        root: usize,
        case: usize,
    ) -> Parsed<usize> {
        if self.binders.is_empty() {
            return Ok(root);
        }
        for node in parser.subtree(root) {
            let Node { name, arity, offset, .. } = parser.nodes[node];
            let (before, offset) = (parser.nodes.len(), offset as usize);
            match self.binders[node].map(|binder| &self.values[&binder][case]) {
                None => parser.apply(name, arity, offset),
                Some(&Value::Variable(name)) => parser.leaf(name, offset),
                Some(Value::Term(name, args)) => {
                    args.iter().for_each(|&arg| parser.leaf(arg, offset));
                    parser.apply(*name, args.len() as u32, offset);
                }
            }
            self.spend(parser, root, parser.nodes.len() - before)?;
        }
        Ok(parser.nodes.len() - 1)
    }
}

fn variables_of(parser: &Parser<'_>, quantifier: usize) -> impl Iterator<Item = usize> + use<> {
    (*parser.subtree(quantifier).start()..).take(parser.nodes[quantifier].arity as usize - 1)
}
