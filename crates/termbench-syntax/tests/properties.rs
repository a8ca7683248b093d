//! Seeded round trips, and seeded fuzzing.

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed};
use termbench_syntax::{Format, Options, Select, print, print_term_set, read};
use termbench_term::{Signature, Term};

/// Pieces of every format, and the names that are hardest to print.
const PIECES: &[&str] = &[
    "f(",
    "g(",
    "(",
    ")",
    ")",
    ",",
    ",",
    "[",
    "]",
    "{",
    "}",
    "|",
    ".",
    ".\n",
    "\n",
    " ",
    "x",
    "X",
    "_",
    "a",
    "universe",
    "é",
    "∘",
    "'",
    "\"",
    "\\",
    "'a b'",
    "'it''s'",
    "'\\\\'",
    "''",
    "'-'",
    "','",
    "'1'",
    "'%'",
    "'/*'",
    "'#'",
    "\"s\"",
    "1",
    "-2",
    "3/4",
    "1.5e3",
    "0'c",
    "1a",
    "-",
    "+",
    "*",
    "=",
    "!=",
    "~",
    "#",
    ":",
    ":-",
    "v",
    "->",
    "=..",
    "%",
    "/*",
    "*/",
    "$F",
    "EQ(",
    "cnf(a,b,",
    "fof(",
    "include('",
    "op(",
    "400,xfy,",
    "200,fy,",
    "0,",
    "list(sos).",
    "formulas(sos).",
    "end_of_list.",
    "set(prolog_style_variables).",
    "\nkept: 1 ",
    "\n** KEPT: 2 [] ",
    "\nnew demodulator: 1.\n",
    "\n---> New Demodulator: 3 ",
    "\ngiven #1 (I): 1 ",
    "fof(a,conjecture,",
    "tff(a,type,",
    "![X]:",
    "?[Y:$i,X]:",
    "<=>",
    "&",
    ").\n",
    "all x ",
    "exists y ",
    "<->",
    "formulas(goals).",
    "formula_list(sos).",
    "if(Mace4).",
    "end_if.",
    "-->",
    "\\+",
    "!",
    ";",
    "`",
    "$",
    "..",
    "'\\x41\\'",
    "'\\n'",
    "0'\\",
    "1_0r3",
    "16'F",
    "% SZS output start\n",
    "\n#cnf(a,b,",
    "\n[SA] active: 1. ",
    " [input]\n",
    "(VAR x)",
    "(RULES ",
    "(format TRS)",
    "(fun f 1)",
    "(rule ",
    "(f ",
];
const FORMATS: [Option<Format>; 9] = [
    None,
    Some(Format::Terms),
    Some(Format::Tptp),
    Some(Format::Otter),
    Some(Format::Prover9),
    Some(Format::Prolog),
    Some(Format::Trs),
    Some(Format::Ari),
    Some(Format::Lop),
];

fn attempt(text: &str, options: Options, signature: &mut Signature) -> Option<Vec<Term>> {
    match read("file", text, options, signature, &|_| Err("no includes".into())) {
        Ok(reading) => Some(reading.terms),
        Err(error) => {
            assert!(error.to_string().contains(&format!(
                "file:{}:{}",
                error.line(),
                error.column()
            )));
            None
        }
    }
}

/// Whatever is read must print as a set that is detected, and read, as the same terms.
fn check(text: &str, options: Options) -> bool {
    let mut signature = Signature::new();
    let Some(terms) = attempt(text, options, &mut signature) else { return false };
    let printed = print_term_set("a test", &terms, &signature);
    let again = attempt(&printed, Options::default(), &mut signature);
    assert_eq!(again.as_ref(), Some(&terms), "{text:?} as {options:?} printed as {printed}");
    terms.iter().all(|term| !print(term.view(), &signature).is_empty())
}

fn samples() -> Vec<String> {
    let folder = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/inputs")).unwrap();
    let mut texts: Vec<String> =
        folder.map(|file| std::fs::read_to_string(file.unwrap().path()).unwrap()).collect();
    texts.push(
        "(format CTRS oriented)\n(fun f 2)\n(fun |0| 0)\n(rule (f x |0|) x (= x y))\n".into(),
    );
    texts.sort();
    texts
}

fn term_texts() -> impl Strategy<Value = String> {
    let name =
        prop_oneof![select(PIECES).prop_map(|piece| piece.replace('\n', "")), "[ -~é∘]{0,4}",];
    let name =
        name.prop_map(|name| format!("'{}'", name.replace('\\', "\\\\").replace('\'', "\\'")));
    let leaf = prop_oneof![
        name.clone(),
        select(&["X", "Y", "_", "1", "-2", "3.5", "\"s\"", "[]", "0'c"][..]).prop_map(String::from)
    ];
    leaf.prop_recursive(4, 20, 3, move |inner| {
        (name.clone(), prop::collection::vec(inner, 1..4))
            .prop_map(|(name, args)| format!("{name}({})", args.join(",")))
    })
}

proptest! {
    #![proptest_config(Config { cases: 4000, rng_seed: RngSeed::Fixed(5), failure_persistence: None, ..Config::default() })]

    #[test]
    fn any_name_survives_printing(text in term_texts()) {
        let prolog = Options { format: Some(Format::Prolog), ..Options::default() };
        let fact = format!("fact({text}).");
        prop_assert!(check(&fact, prolog));
        // The left side of a rule puts the term at the top, where signs and commands are read.
        let rule = format!("{text} = a.");
        let left_sides = Options { select: Select::RuleLhs, ..prolog };
        prop_assert!(check(&rule, left_sides));
    }

    /// Random text seldom gets far into a reader, so this spoils files that do.
    #[test]
    fn any_damaged_file_is_read_or_refused(
        text in select(samples()),
        edits in prop::collection::vec((any::<Index>(), 0..4usize, select(PIECES)), 1..4),
    ) {
        let mut text: Vec<char> = text.chars().collect();
        for (place, dropped, piece) in edits {
            let at = place.index(text.len());
            text.splice(at..text.len().min(at + dropped), piece.chars());
        }
        for select in [Select::Literals, Select::RuleLhs] {
            check(&String::from_iter(&text), Options { select, ..Options::default() });
        }
    }

    #[test]
    fn any_text_is_read_or_refused(pieces in prop::collection::vec(select(PIECES), 0..12)) {
        let text = pieces.concat();
        for format in FORMATS {
            for select in [Select::Literals, Select::RuleLhs, Select::AllRuleLhs] {
                check(&text, Options { format, select, ..Options::default() });
                check(&format!("{text}."), Options { format, select, ..Options::default() });
            }
        }
    }
}
