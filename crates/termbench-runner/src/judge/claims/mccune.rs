//! The conclusions of Section 6 of McCune's paper, and its notes B to H, as ratios.
//!
//! Each ratio is worked out twice by the same code: from the run, and from the paper's tables.

use super::claim::{Check, Claim, SUBSTANTIAL};
use super::rounds::Rounds;
use crate::distinct::distinct;
use crate::record::{Measurement, RowKey, Run};
use crate::workload::{Edition, paper};

/// Our reading of "a large difference".
const LARGE: f64 = 2.0;

type PaperRow = RowKey<'static>;

#[derive(Clone, Copy)]
enum Figures<'a> {
    Paper,
    Measured(&'a Run, Edition),
}

#[derive(Clone, Copy)]
enum Method {
    Path,
    Tree,
}

impl<'a> Figures<'a> {
    fn cell(self, (set, queries, op): PaperRow, index: &str) -> Option<&'a Measurement> {
        let Self::Measured(run, edition) = self else { return None };
        run.cell((&edition.label(set), &edition.label(queries), op), index)
    }

    fn time(self, row: PaperRow, index: &str) -> Option<Rounds> {
        match self {
            Self::Paper => paper::seconds(row, index).map(Rounds::exact),
            Self::Measured(..) => Rounds::of_times(self.cell(row, index)?),
        }
    }

    fn bytes(self, row: PaperRow, index: &str) -> Option<Rounds> {
        let size = match (self, index) {
            (Self::Measured(..), _) => self.cell(row, index)?.index_bytes? as usize,
            (Self::Paper, "path-6") => paper::nodes(row.0)?.path6_kb,
            (Self::Paper, _) => paper::nodes(row.0)?.var_tree_jump_kb,
        };
        Some(Rounds::exact(size as f64))
    }

    fn ratio(self, row: PaperRow, slow: &str, quick: &str) -> Option<Rounds> {
        self.time(row, slow)?.over(self.time(row, quick))
    }

    /// The fastest of the paper's columns for one method.
    fn best(self, row: PaperRow, method: Method) -> Option<Rounds> {
        let columns =
            distinct(paper::TIMINGS.iter().filter(|t| t.op == row.2).map(|t| t.index.as_str()));
        let wanted = |index: &&str| index.starts_with("path") == matches!(method, Method::Path);
        Rounds::least(columns.into_iter().filter(wanted).map(|index| self.time(row, index)))
    }

    fn path_over_tree(self, row: PaperRow) -> Option<Rounds> {
        self.best(row, Method::Path)?.over(self.best(row, Method::Tree))
    }

    fn tree_over_path(self, row: PaperRow) -> Option<Rounds> {
        self.best(row, Method::Tree)?.over(self.best(row, Method::Path))
    }

    fn depth_penalty(self, op: &str) -> Option<Rounds> {
        Rounds::geometric_mean(rows(op).map(|row| self.ratio(row, "path-3", "path")))
    }
}

fn rows(op: &str) -> impl Iterator<Item = PaperRow> {
    let cells = paper::TIMINGS.iter().filter(|timing| timing.op == op);
    distinct(cells.map(|t| (&*t.set, &*t.queries, &*t.op))).into_iter()
}

pub(super) fn mccunes_claims(run: &Run) -> Vec<Claim> {
    let judge = Judge(Figures::Measured(run, Edition::of_run(run).unwrap_or_default()));
    judge.conclusions().into_iter().chain(judge.notes()).flatten().collect()
}

struct Judge<'a>(Figures<'a>);

impl Judge<'_> {
    fn name(&self, (set, queries, _): PaperRow) -> String {
        let edition =
            if let Figures::Measured(_, edition) = self.0 { edition } else { Edition::V2 };
        let [set, queries] = [set, queries].map(|label| edition.label(label));
        if set == queries || queries == "subterms" { set } else { format!("{set} by {queries}") }
    }

    fn check(
        &self,
        what: impl Into<String>,
        must_exceed: f64,
        ratio: impl Fn(Figures<'_>) -> Option<Rounds>,
    ) -> Option<Check> {
        let paper = ratio(Figures::Paper).map(|series| series.ratio().value);
        Some(Check::new(what.into(), ratio(self.0)?.ratio(), must_exceed, paper))
    }

    fn slower(&self, row: PaperRow, slow: &str, quick: &str, by: f64) -> Option<Check> {
        self.check(format!("{slow} / {quick}, {}", self.name(row)), by, |f| {
            f.ratio(row, slow, quick)
        })
    }

    fn less_memory(&self) -> Option<Check> {
        let (op, tree) = ("inst", "di-1-3");
        self.check(format!("bytes, {tree} / path-6, most sets"), 1.0, |f| {
            let sets = rows(op).filter(|row| row.0 == row.1);
            Rounds::majority(sets.map(|row| f.bytes(row, tree)?.over(f.bytes(row, "path-6"))))
        })
    }

    fn conclusions(&self) -> Vec<Option<Claim>> {
        vec![
            Claim::new(
                "Section 6",
                "Discrimination trees clearly win generalization retrieval.",
                [self.check("best path / best tree, closest row", SUBSTANTIAL, |f| {
                    Rounds::least(rows("gen").map(|row| f.path_over_tree(row)))
                })],
            ),
            Claim::new(
                "Section 6",
                "Instance retrieval has no clear winner.",
                [
                    self.check("best tree / best path, path's best row", 1.0, |f| {
                        Rounds::greatest(rows("inst").map(|row| f.tree_over_path(row)))
                    }),
                    self.check("best path / best tree, the tree's best row", 1.0, |f| {
                        Rounds::greatest(rows("inst").map(|row| f.path_over_tree(row)))
                    }),
                ],
            ),
            Claim::new(
                "Section 6",
                "A path index with a depth limit usually takes less memory than a tree with jump lists.",
                // Said of instances and again of unifiable terms, for which the structures are the same.
                [self.less_memory()],
            ),
            Claim::new(
                "Section 6",
                "Discrimination trees are somewhat faster for unifiable terms.",
                [self.check("best path / best tree, geometric mean", 1.0, |f| {
                    Rounds::geometric_mean(rows("unify").map(|row| f.path_over_tree(row)))
                })],
            ),
        ]
    }

    fn notes(&self) -> Vec<Option<Claim>> {
        let unify = |(set, queries): (&'static str, &'static str)| (set, queries, "unify");
        let marked_f = [
            ("cl-pos", "cl-pos"),
            ("cl-pos", "cl-neg"),
            ("cl-neg", "cl-pos"),
            ("bool-neg", "bool-pos"),
        ]
        .map(unify);
        let marked_g =
            [("cl-neg", "cl-pos"), ("ec-neg", "ec-pos"), ("bool-neg", "bool-pos")].map(unify);
        let is_ec = |row: &PaperRow| row.0.starts_with("ec");
        let worse_for_instances = |op: &str| {
            self.check(format!("mean path-3 / path, inst over {op}"), 1.0, |f| {
                f.depth_penalty("inst")?.over(f.depth_penalty(op))
            })
        };
        vec![
            Claim::new(
                "Note B",
                "Variation 3 gives a substantial bonus for generalizations of Luka-5.",
                [self.slower(("luka-5", "subterms", "gen"), "dg-f", "dg-3-f", SUBSTANTIAL)],
            ),
            Claim::new(
                "Note C",
                "For generalizations of CL-neg, depth 6 is substantially better than no limit.",
                [self.slower(("cl-neg", "cl-neg", "gen"), "path", "path-6", SUBSTANTIAL)],
            ),
            Claim::new(
                "Note D",
                "Depth matters greatly for instances of CL-pos and EC-neg, and most for instances.",
                [
                    self.slower(("cl-pos", "cl-pos", "inst"), "path-3", "path", LARGE),
                    self.slower(("ec-neg", "ec-neg", "inst"), "path-3", "path", LARGE),
                    worse_for_instances("gen"),
                    worse_for_instances("unify"),
                ],
            ),
            Claim::new(
                "Note E",
                "Path indexing wins instance retrieval on the two EC sets, and only there.",
                rows("inst").map(|row| match is_ec(&row) {
                    true => {
                        self.check(format!("best tree / best path, {}", self.name(row)), 1.0, |f| {
                            f.tree_over_path(row)
                        })
                    }
                    false => {
                        self.check(format!("best path / best tree, {}", self.name(row)), 1.0, |f| {
                            f.path_over_tree(row)
                        })
                    }
                }),
            ),
            Claim::new(
                "Note F",
                "Variation 3 is a penalty for unifiable terms, in the four rows marked F.",
                marked_f.map(|row| self.slower(row, "du-1-3", "du-1-2-f", 1.0)),
            ),
            Claim::new(
                "Note G",
                "Path indexing does relatively well for unifiable terms, in the three rows marked G.",
                marked_g.map(|row| {
                    self.check(format!("path / tree, unmarked over {}", self.name(row)), 1.0, |f| {
                        let unmarked = rows("unify").filter(|other| !marked_g.contains(other));
                        Rounds::geometric_mean(unmarked.map(|other| f.path_over_tree(other)))?
                            .over(f.path_over_tree(row))
                    })
                }),
            ),
            Claim::new(
                "Note H",
                "Variation 3 is a bonus for unifiable terms of the EC sets.",
                rows("unify").filter(is_ec).map(|row| self.slower(row, "du-1-2-f", "du-1-3", 1.0)),
            ),
        ]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::claims::ClaimVerdict::{self, DoesNotHold, Holds, TooClose};

    fn verdicts(time: impl Fn(f64) -> f64) -> Vec<ClaimVerdict> {
        let cell = |timing: &paper::Timing| Measurement {
            set: timing.set.clone(),
            queries: timing.queries.clone(),
            op: timing.op.clone(),
            index: timing.index.clone(),
            samples_ns: vec![(time(timing.seconds) * 1e9) as u64; 5],
            ..Measurement::default()
        };
        let run = Run::here(paper::TIMINGS.iter().map(cell).collect());
        mccunes_claims(&run).iter().map(|claim| claim.verdict).collect()
    }

    #[test]
    fn the_papers_own_figures_bear_out_every_claim() {
        let judge = Judge(Figures::Paper);
        let claims: Vec<_> =
            judge.conclusions().into_iter().chain(judge.notes()).flatten().collect();
        assert_eq!(claims.iter().map(|claim| claim.verdict).collect::<Vec<_>>(), [Holds; 11]);
    }

    #[test]
    fn verdicts_follow_the_measurements() {
        assert_eq!(verdicts(|seconds| seconds), [Holds; 10]);
        assert_eq!(verdicts(|seconds| 1.0 / seconds), [DoesNotHold; 10]);
        assert_eq!(verdicts(|_| 1.0)[6..], [TooClose; 4]);
    }
}
