//! Verdicts on claims, with the ratios behind them.

use termbench_runner::judge::claims::{Check, Claim, ClaimVerdict};

use crate::Document;
use crate::document::{Sheet, Tidy};
use crate::units::figure;

/// Claims, with one CSV row for each ratio.
pub fn claims(claims: &[Claim]) -> Document {
    let of_each_check = || claims.iter().flat_map(|claim| claim.checks.iter().map(move |_| claim));
    let checks: Vec<Check> = claims.iter().flat_map(|claim| claim.checks.clone()).collect();
    let mut tidy = Tidy::of(&checks);
    tidy.add_column("source", of_each_check().map(|claim| claim.source));
    tidy.add_column("statement", of_each_check().map(|claim| claim.statement));
    tidy.add_column("claim_verdict", of_each_check().map(|claim| claim.verdict));
    tidy.columns.rotate_right(3);
    Document {
        sheets: sheets(claims),
        tidy,
        json: serde_json::json!({ "claims": claims }),
        run: None,
    }
}

pub(crate) fn sheets(claims: &[Claim]) -> Vec<Sheet> {
    if claims.is_empty() {
        return Vec::new();
    }
    let mut verdicts = Sheet::new("The claims, judged", &["#", "Source", "Claim", "Verdict"], &[]);
    let figures = ["Must exceed", "Paper", "Here", "95% interval", "Passes"];
    let mut evidence = Sheet::new("The ratios behind the verdicts", &["#", "Ratio"], &figures);
    for (number, claim) in (1..).zip(claims) {
        let number: String = format!("{number}");
        let words = [&number, claim.source, claim.statement, &claim.verdict.to_string()];
        verdicts.rows.push(words.map(str::to_owned).into());
        if !claim.note.is_empty() {
            verdicts.notes.push(format!("#{number}: {}", claim.note));
        }
        evidence.rows.extend(claim.checks.iter().map(|check| {
            let interval = match check.high.is_finite() {
                true => format!("{}-{}", figure(check.low), figure(check.high)),
                false => "unknown".into(),
            };
            let passes = match check.verdict {
                ClaimVerdict::Holds => "yes",
                ClaimVerdict::DoesNotHold => "no",
                _ => "close",
            };
            vec![
                number.clone(),
                check.check.clone(),
                check.must_exceed.to_string(),
                check.paper_ratio.map_or("-".into(), figure),
                figure(check.ratio),
                interval,
                passes.into(),
            ]
        }));
    }
    evidence.notes.push(
        "A ratio is close when its interval contains the bound, or it is within 3% of the bound. \
         A claim holds when all its ratios pass, and does not hold when one fails."
            .into(),
    );
    if claims.iter().flat_map(|claim| &claim.checks).any(|check| !check.high.is_finite()) {
        evidence.notes.push("An interval needs two or more samples, which only JSON keeps.".into());
    }
    vec![verdicts, evidence]
}
