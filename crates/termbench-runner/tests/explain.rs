//! What `explain` shows of a search agrees with the search's counters and with the theory.

use termbench_index::{IndexKind, Operation};
use termbench_runner::experiment::explain::{
    Cause, Explanation, Fate, Request, Retrieval, Structure, Visit, explain,
};
use termbench_runner::workload::Source;

fn random_term(seed: &mut u64, depth: usize) -> String {
    *seed = seed.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
    match (*seed >> 33) as usize % if depth == 0 { 4 } else { 12 } {
        leaf @ ..4 => ["x", "y", "x", "a"][leaf].to_owned(),
        4..6 => format!("g({})", random_term(seed, depth - 1)),
        _ => format!("f({},{})", random_term(seed, depth - 1), random_term(seed, depth - 1)),
    }
}

/// Returns the causes for which candidates failed.
fn check(Explanation { kind, structure, query, .. }: &Explanation) -> Vec<Cause> {
    let asked = query.as_ref().unwrap();
    let is_candidate = |&entry: &usize| !matches!(asked.fates[entry], Fate::RuledOut(_));
    let candidates: Vec<usize> = (0..asked.fates.len()).filter(is_candidate).collect();
    assert_eq!(candidates.len() as u64, asked.counters.candidates);
    let mut shown: Vec<usize> = match structure {
        Structure::Tree(tree) => {
            let with = |visit| tree.nodes[1..].iter().filter(move |node| node.visit == visit);
            // A jump is counted before its binding is tried.
            let refused = if tree.jumps.is_some() { with(Visit::Refused).count() } else { 0 };
            assert_eq!((with(Visit::Made).count() + refused) as u64, asked.counters.nodes_visited);
            with(Visit::Made).flat_map(|node| node.entries.clone()).collect()
        }
        Structure::Paths(paths) => match paths.retrieval.as_ref().unwrap() {
            Retrieval::Everything => (0..asked.fates.len()).collect(),
            Retrieval::Nothing => Vec::new(),
            Retrieval::Tree(root) => root.gave.clone(),
            Retrieval::Marking(all) => all
                .iter()
                .filter(|one| one.to.is_none())
                .flat_map(|one| one.passed.clone())
                .collect(),
        },
    };
    shown.sort_unstable();
    assert_eq!(shown, candidates);
    let (is_limited, binds) = (kind.family_name().ends_with('N'), kind.family_name().contains('3'));
    let mut causes = Vec::new();
    for fate in &asked.fates {
        match fate {
            Fate::FalseCandidate(why) => {
                assert!(!binds && (is_limited || why.cause != Cause::DirectClash));
                causes.push(why.cause);
            }
            Fate::RuledOut(why) => assert!(binds || why.cause == Cause::DirectClash),
            Fate::Answer(_) => {}
        }
    }
    causes
}

#[test]
fn the_marks_agree_with_the_counters_on_random_sets() {
    let names = "path path-1 path-mark path-linked dt dt-1 dt-depth-2 dg-3 dg-f dg-2-f dg-3-f \
                 di-1-3 di-1-2-f du-1-3 du-1-2-f";
    let kinds: Vec<IndexKind> = names.split(' ').map(|name| name.parse().unwrap()).collect();
    let (file, seed, mut causes) = (tempfile::NamedTempFile::new().unwrap(), &mut 1, Vec::new());
    for _ in 0..60 {
        let terms: String = (0..12).map(|_| random_term(seed, 3) + ".\n").collect();
        std::fs::write(&file, &terms).unwrap();
        let (set, term) = (&Source::File(file.path().into()), random_term(seed, 2));
        for &kind in &kinds {
            for &operation in kind.operations() {
                let query: Option<(Operation, &str)> = Some((operation, &term));
                let request = Request { set, options: Default::default(), take: None, kind, query };
                causes.extend(check(&explain(&request).unwrap()));
            }
        }
    }
    for cause in [Cause::DirectClash, Cause::IndirectClash, Cause::OccursCheck] {
        assert!(causes.contains(&cause));
    }
}
