//! The claims of every publication.

use super::claim::Claim;
use super::mccune::mccunes_claims;
use super::thesis::thesis_claims;
use crate::record::Run;

/// Judges each claim for which the run has all the cells.
pub fn judge_claims(run: &Run) -> Vec<Claim> {
    [mccunes_claims(run), thesis_claims(run)].concat()
}
