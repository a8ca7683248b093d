//! The short hashes by which saved runs tell their sets, traces and plans.

use sha2::{Digest, Sha256};

/// The first 64 bits of the SHA-256 of some lines. The prefix keeps a spreadsheet from seeing a number.
pub(crate) fn short_hash(lines: impl Iterator<Item = String>) -> String {
    let mut hasher = Sha256::new();
    lines.for_each(|line| hasher.update(line + "\n"));
    hash_label(hasher)
}

pub(super) fn hash_label(hasher: Sha256) -> String {
    let digits: String = hasher.finalize()[..8].iter().map(|byte| format!("{byte:02x}")).collect();
    format!("sha256:{digits}")
}
