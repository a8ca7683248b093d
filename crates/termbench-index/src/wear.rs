//! When a structure that deletes lazily is built afresh.

use termbench_term::TermRef;

/// For a structure that only ever appends: says when to build it afresh from its live entries.
///
/// That is when the deleted terms outweigh the live ones, so the cost is constant for each deleted
/// symbol, and at most half of the structure is dead.
#[derive(Default)]
pub struct Wear {
    live_cells: usize,
    dead_cells: usize,
}

impl Wear {
    pub fn inserted(&mut self, term: TermRef<'_>) {
        self.live_cells += term.size();
    }

    /// Returns whether it is time to rebuild.
    #[must_use]
    pub fn removed(&mut self, term: TermRef<'_>) -> bool {
        self.live_cells -= term.size();
        self.dead_cells += term.size();
        self.dead_cells > self.live_cells
    }
}
