//! A small file for each kind of fault that a reader can have, with the right terms in `expected.csv`.

use termbench_syntax::{Options, print, read};
use termbench_term::Signature;

/// The table's names for symbols that are made up, or awkward to type.
const SPELLINGS: [(&str, &str); 5] = [
    ("$sk", "sk"),
    ("'\\''", "prime"),
    ("'good day'", "'good_day'"),
    ("'a\\\\nb'", "backslash_n"),
    ("'a\\u000Ab'", "newline"),
];

#[test]
fn every_file_gives_its_terms() {
    let folder = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/inputs");
    let mut table = csv::Reader::from_path(folder.join("expected.csv")).unwrap();
    let rows: Vec<[String; 4]> = table.deserialize().map(Result::unwrap).collect();
    assert_eq!(rows.len() + 1, std::fs::read_dir(&folder).unwrap().count());
    for [file, options, expected, also] in rows {
        let select = options.strip_prefix("--select ").unwrap_or("literals").parse().unwrap();
        let (text, mut signature) =
            (std::fs::read_to_string(folder.join(&file)).unwrap(), Signature::new());
        let options = Options { select, ..Options::default() };
        let reading =
            match read(&file, &text, options, &mut signature, &|_| Err("no includes".into())) {
                Ok(reading) => reading,
                Err(error) => {
                    let names_cause = ["before 2004", "redeclare", "bird_print"]
                        .iter()
                        .any(|cause| error.message().contains(cause));
                    assert!(also == "or refuses" && names_cause, "{error}");
                    continue;
                }
            };
        let terms: Vec<String> =
            reading.terms.iter().map(|term| print(term.view(), &signature)).collect();
        let terms = SPELLINGS
            .iter()
            .fold(terms.join(" "), |terms, (ours, theirs)| terms.replace(ours, theirs));
        // Quotes that keep a symbol from being a variable stay, and no others matter.
        let bare = |terms: &str| terms.replace("'..'", "..").replace("'vp'", "vp");
        assert_eq!(bare(&terms), bare(&expected), "{file}");
        assert!(also != "warns" || !reading.warnings.is_empty(), "{file}");
    }
}
