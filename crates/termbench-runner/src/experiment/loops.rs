//! Purdom's table: how many orientations of each equation pass the loop test.

use std::cell::OnceCell;

use serde::Serialize;
use termbench_rewrite::Equation;
use termbench_rewrite::loops::{
    Bindings, Limits, Loop, Rejection, Undecided, find_loops_while, rejection,
};
use termbench_syntax::{otter_variable, print};
use termbench_term::Signature;

use super::computation::{Expected, blank_of_set, contender};
use super::equations::Equations;
use crate::Error;
use crate::measure::{Fault, Reporter, Settings, Watch, run_rows};
use crate::record::{Run, Totals};

/// The search for cycles among different rules stops at this many, or after this many attempts.
const MOST_CYCLES: usize = 100;
const MOST_ATTEMPTS: u64 = 50_000_000;

/// Why one orientation is rejected, or how several rules loop together.
#[derive(Clone, Debug, Default, Serialize)]
pub struct Explanation {
    /// The number of each equation involved, counted from 1.
    pub equation: String,
    /// The rule of each step.
    pub rule: String,
    /// What is wrong.
    pub reason: String,
    /// For each step, where in its right side the next applies.
    pub position: String,
    /// σU.
    pub unifier: String,
    /// σM.
    pub matcher: String,
}

/// The result of `loops`.
#[derive(Clone, Debug)]
pub struct Findings {
    /// One cell, whose figures are the table.
    pub run: Run,
    /// Each rejected orientation.
    pub rejected: Vec<Explanation>,
    /// Cycles among the equations as they are written, if longer cycles were asked for.
    pub cycles: Option<Vec<Explanation>>,
    /// What limited the search.
    pub warnings: Vec<String>,
}

type Verdicts = [Result<Option<Rejection>, Undecided>; 2];

fn test_all(
    equations: &[Equation<'_>],
    length: usize,
    watch: Watch,
) -> Result<Vec<Verdicts>, Fault> {
    let both_ways = |&[left, right]: &Equation<'_>| {
        watch.check().map(|()| [[left, right], [right, left]].map(|rule| rejection(rule, length)))
    };
    equations.iter().map(both_ways).collect()
}

/// The hits are the orientations allowed. An undecided one is allowed, like any not shown to loop.
fn tally(verdicts: &[Verdicts]) -> (Totals, Vec<(&'static str, u64)>) {
    let (mut totals, mut figures) =
        (Totals::default(), vec![("orient_0", 0), ("orient_1", 0), ("orient_2", 0)]);
    for (number, both) in (1..).zip(verdicts) {
        let allowed = (1..).zip(both).filter(|(_, verdict)| !matches!(verdict, Ok(Some(_))));
        figures[allowed.inspect(|&(direction, _)| totals.count(number, direction)).count()].1 += 1;
    }
    (totals, figures)
}

fn rule_text([left, right]: Equation<'_>, signature: &Signature) -> String {
    format!("{} -> {}", print(left, signature), print(right, signature))
}

fn explain_loop(
    looping: &Loop,
    number_of: impl Fn(usize) -> usize,
    signature: &Signature,
) -> Explanation {
    let joined = |part: &dyn Fn(&termbench_rewrite::loops::Step) -> String| {
        looping.steps.iter().map(part).collect::<Vec<String>>().join("; ")
    };
    let substitution = |bindings: &Bindings| {
        let pairs = bindings.iter().map(|(var, value)| {
            format!("{} -> {}", otter_variable(*var), print(value.view(), signature))
        });
        format!("{{{}}}", pairs.collect::<Vec<String>>().join(", "))
    };
    Explanation {
        equation: joined(&|step| number_of(step.rule).to_string()),
        rule: joined(&|step| rule_text(step.sides.each_ref().map(|side| side.view()), signature)),
        reason: "loops".into(),
        position: joined(&|step| match step.position.as_slice() {
            [] => "root".into(),
            path => path.iter().map(usize::to_string).collect::<Vec<String>>().join("."),
        }),
        unifier: substitution(&looping.witness.unifier),
        matcher: substitution(&looping.witness.matcher),
    }
}

/// Tests each orientation on its own, with cycles of up to `length` steps. With a length above 1,
/// it also looks for cycles among the equations that pass as they are written.
pub fn run(
    input: &Equations,
    length: usize,
    settings: Settings,
    report: Reporter<'_>,
) -> Result<Findings, Error> {
    let (equations, signature) = (input.sides(), &input.signature);
    // The first pass, which --timeout covers, also supplies what is explained.
    let first: OnceCell<Vec<Verdicts>> = OnceCell::new();
    let run = run_rows(&[blank_of_set("loops", &input.set)], settings, report, |_, blank| {
        let pass = |watch: Watch| {
            let verdicts = test_all(&equations, length, watch)?;
            let tallied = tally(&verdicts);
            first.get_or_init(|| verdicts);
            Ok(tallied)
        };
        let expected = (Expected::default(), settings.timeout);
        Ok(vec![contender(blank, format!("u-match-{length}"), expected, pass)])
    })?;
    let Some(verdicts) = first.into_inner() else {
        return Ok(Findings { run, rejected: Vec::new(), cycles: None, warnings: Vec::new() });
    };

    let (mut rejected, mut warnings) = (Vec::new(), Vec::new());
    for (number, (both, &[left, right])) in (1usize..).zip(verdicts.iter().zip(&equations)) {
        for (verdict, rule) in both.iter().zip([[left, right], [right, left]]) {
            let plain = |reason: String| Explanation {
                equation: number.to_string(),
                rule: rule_text(rule, signature),
                reason,
                ..Explanation::default()
            };
            rejected.extend(verdict.iter().flatten().map(|rejection| match rejection {
                Rejection::VariableOnLeft => plain("the left side is a variable".into()),
                Rejection::NewVariable(var) => {
                    plain(format!("{} is not on the left side", otter_variable(*var)))
                }
                Rejection::Loops(looping) => explain_loop(looping, |_| number, signature),
            }));
        }
    }
    match verdicts.iter().flatten().filter(|verdict| verdict.is_err()).count() {
        0 => {}
        count => warnings.push(format!(
            "orientations that were too costly to decide, and count as allowed: {count}"
        )),
    }
    let cycles = (length > 1).then(|| {
        let passing: Vec<usize> = (0..equations.len()).filter(|&n| !matches!(verdicts[n][0], Ok(Some(_)))).collect();
        let rules: Vec<Equation<'_>> = passing.iter().map(|&n| equations[n]).collect();
        let limits = Limits { length, loops: MOST_CYCLES, attempts: MOST_ATTEMPTS };
        let watch = Watch::start(settings.timeout);
        let found = find_loops_while(&rules, limits, &mut || watch.check().is_ok());
        if found.is_cut_short || found.loops.len() == MOST_CYCLES {
            warnings.push("the search for cycles of several rules stopped at its limit, and there may be more".into());
        }
        found.loops.iter().map(|looping| explain_loop(looping, |rule| passing[rule] + 1, signature)).collect()
    });
    Ok(Findings { run, rejected, cycles, warnings })
}
