//! Taking terms out of the dag without expanding it.

use termbench_term::{Term, TermBuilder, TermError, Var};

use super::dag::{Dag, NodeId};

/// Terms up to this size are written out in full.
const LARGEST_PLAIN: u64 = 1000;
/// In larger ones, a subterm that is used twice gets a name, if it is larger than this.
const LARGEST_REPEATED: u64 = 8;

/// Ground terms, in which variable n stands for definition n.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Shared {
    /// Each mentions only earlier ones. There are none unless a term is large.
    pub definitions: Vec<Term>,
    /// The terms.
    pub terms: Vec<Term>,
}

pub fn export(dag: &Dag<'_>, roots: &[NodeId]) -> Result<Shared, TermError> {
    let mut uses = vec![0usize; dag.capacity()];
    roots.iter().for_each(|&root| uses[root] += 1);
    for &id in dag.ascending().iter().rev() {
        if uses[id] > 0 {
            dag.node(id).args.iter().for_each(|&arg| uses[arg] += 1);
        }
    }
    let is_large = roots.iter().any(|&root| dag.node(root).size > LARGEST_PLAIN);
    let (mut names, mut definitions): (Vec<Option<Var>>, Vec<Term>) =
        (vec![None; uses.len()], Vec::new());
    for &id in dag
        .ascending()
        .iter()
        .filter(|&&id| is_large && uses[id] > 1 && dag.node(id).size > LARGEST_REPEATED)
    {
        definitions.push(spell(dag, id, &names)?);
        names[id] = Some(Var::new(definitions.len() - 1)?);
    }
    let terms = roots.iter().map(|&root| spell(dag, root, &names)).collect::<Result<_, _>>()?;
    Ok(Shared { definitions, terms })
}

fn spell(dag: &Dag<'_>, root: NodeId, names: &[Option<Var>]) -> Result<Term, TermError> {
    let (mut builder, mut unvisited) = (TermBuilder::default(), vec![(root, false)]);
    while let Some((id, is_closing)) = unvisited.pop() {
        if is_closing {
            builder.close_like(dag.node(id).model)?;
        } else if let Some(name) = names[id] {
            builder.push_var(name)?;
        } else {
            builder.open();
            unvisited.push((id, true));
            unvisited.extend(dag.node(id).args.iter().rev().map(|&arg| (arg, false)));
        }
    }
    builder.finish()
}
