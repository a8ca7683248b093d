//! The straightforward reduction of Section 1, for comparison.

use rustc_hash::FxHashMap;

use super::dag::NodeId;
use super::{Error, Order, System};
use crate::Equation;

/// Reduces the right sides of a system that is canonical already, one innermost redex at a time,
/// always with the rules as they were given. That can take exponentially many steps.
pub fn reduce_unskilled<'a>(
    equations: &[Equation<'a>],
    order: &Order,
    most_steps: u64,
) -> Result<System<'a>, Error> {
    let mut system = System::oriented(equations, order)?;
    let right_sides: FxHashMap<NodeId, NodeId> =
        system.rules.iter().map(|&[left, right]| (left, right)).collect();
    let System { dag, rules, steps, .. } = &mut system;
    for [_, right] in rules {
        // With `true`, the node's arguments are normal, and are the last of `normal`.
        let (mut unvisited, mut normal): (Vec<(NodeId, bool)>, Vec<NodeId>) =
            (vec![(*right, false)], Vec::new());
        while let Some((id, has_normal_args)) = unvisited.pop() {
            let node = dag.node(id);
            if !has_normal_args {
                unvisited.push((id, true));
                unvisited.extend(node.args.iter().rev().map(|&arg| (arg, false)));
                continue;
            }
            let rebuilt = dag.add(node.model, normal.split_off(normal.len() - node.args.len()));
            match right_sides.get(&rebuilt) {
                Some(_) if *steps == most_steps => return Err(Error::OverBudget),
                Some(&replacement) => {
                    *steps += 1;
                    unvisited.push((replacement, false));
                }
                None => normal.push(rebuilt),
            }
        }
        *right = normal[0];
    }
    system.tidy();
    Ok(system)
}
