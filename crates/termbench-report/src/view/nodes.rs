//! Tables 6-8.

use termbench_runner::record::NodeCounts;
use termbench_runner::workload::paper;

use crate::Document;
use crate::document::Sheet;

/// The result of `nodes`.
pub fn nodes(counts: &[NodeCounts]) -> Document {
    Document::of_rows("nodes", counts, sheets(counts, false))
}

type Line = fn(&NodeCounts) -> Vec<String>;

fn plain(figures: &[usize]) -> Vec<String> {
    figures.iter().map(usize::to_string).collect()
}

pub(crate) fn sheets(counts: &[NodeCounts], beside_paper: bool) -> Vec<Sheet> {
    let tables: [(&str, &[&str], Line); 3] = [
        (
            "Table 6: Discrimination-tree memory, in nodes",
            &["Terms", "*-tree", "var-tree", "complex jumps", "const jumps", "var jumps"],
            |c| {
                plain(&[
                    c.n_terms,
                    c.star_tree,
                    c.var_tree,
                    c.jump_complex,
                    c.jump_const,
                    c.jump_var,
                ])
            },
        ),
        (
            "Table 7: Path index memory, as (nodes on lists, lists, path total)",
            &["Terms", "path", "path-6", "path-3"],
            |c| {
                vec![
                    c.n_terms.to_string(),
                    format!("({}, {}, {})", c.path_entries, c.path_lists, c.path_total),
                    format!("({}, {}, {})", c.path6_entries, c.path6_lists, c.path6_total),
                    format!("({}, {}, {})", c.path3_entries, c.path3_lists, c.path3_total),
                ]
            },
        ),
        (
            "Table 8: Memory in Kbytes, at the byte costs of McCune's programs",
            &["path", "path-6", "path-3", "*-tree", "var-tree", "var-tree-jump"],
            |c| {
                plain(&[
                    c.path_kb,
                    c.path6_kb,
                    c.path3_kb,
                    c.star_tree_kb,
                    c.var_tree_kb,
                    c.var_tree_jump_kb,
                ])
            },
        ),
    ];
    let labels: &[&str] = if beside_paper { &["Set", ""] } else { &["Set"] };
    let sheet = |(title, figures, line): (&str, &[&str], Line)| {
        let mut sheet = Sheet::new(title, labels, figures);
        for ours in counts {
            let labels = [ours.set.clone(), "here".into()].into_iter().take(labels.len());
            sheet.rows.push(labels.chain(line(ours)).collect());
            if let Some(theirs) = paper::nodes(&ours.set).filter(|_| beside_paper) {
                sheet.rows.push([vec![String::new(), "paper".into()], line(theirs)].concat());
            }
        }
        sheet
    };
    let mut sheets = tables.map(sheet);
    if beside_paper {
        sheets[2].notes.push(
            "The sets were derived again, and identified by Tables 6 and 7. Eight terms of Robbins \
             were inferred from those counts, and Bool-pos is a fit to them."
                .into(),
        );
    }
    sheets.into()
}
