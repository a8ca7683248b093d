//! The shapes of term sets.

use termbench_runner::workload::Shape;

use crate::Document;
use crate::document::Sheet;
use crate::units::figure;

type Show = fn(&Shape) -> String;

fn percent(share: f64) -> String {
    format!("{:.1}%", 100.0 * share)
}

/// The result of `stats`: a column for each set.
pub fn stats(shapes: &[Shape]) -> Document {
    let lines: [(&str, Show); 16] = [
        ("Terms", |shape| shape.n_terms.to_string()),
        ("Distinct terms", |shape| shape.distinct_terms.to_string()),
        ("Size, least", |shape| shape.size_min.to_string()),
        ("Size, mean", |shape| figure(shape.size_mean)),
        ("Size, greatest", |shape| shape.size_max.to_string()),
        ("Depth, mean", |shape| figure(shape.depth_mean)),
        ("Depth, greatest", |shape| shape.depth_max.to_string()),
        ("Symbols", |shape| shape.symbols.to_string()),
        ("Constants among them", |shape| shape.constants.to_string()),
        ("Arity, greatest", |shape| shape.arity_max.to_string()),
        ("Variables in a term, mean", |shape| figure(shape.vars_mean)),
        ("Variables, of all occurrences", |shape| percent(shape.var_share)),
        ("Variable frequency, of leaves", |shape| percent(shape.var_frequency)),
        ("Variable repetition", |shape| percent(shape.var_repetition)),
        ("Linear terms", |shape| percent(shape.linear_share)),
        ("Ground terms", |shape| percent(shape.ground_share)),
    ];
    let names: Vec<&str> = shapes.iter().map(|shape| shape.set.as_str()).collect();
    let mut sheet = Sheet::new("The shape of the terms", &[""], &names);
    sheet.rows.extend(lines.map(|(label, show)| {
        std::iter::once(label.to_owned()).chain(shapes.iter().map(show)).collect()
    }));
    Document::of_rows("sets", shapes, vec![sheet])
}
