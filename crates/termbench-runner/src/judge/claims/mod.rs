//! Verdicts on the claims of McCune's paper and of the thesis on path indexing in Isabelle.

mod all;
mod claim;
mod mccune;
mod rounds;
mod thesis;

pub use all::judge_claims;
pub use claim::{Check, Claim, ClaimVerdict};
