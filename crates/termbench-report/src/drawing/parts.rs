//! What a drawing is made of.

use termbench_runner::experiment::explain::Visit;

use crate::document::Sheet;

/// A title, then a tree or a table or neither, and then notes.
#[derive(Debug)]
pub struct Part {
    pub sheet: Sheet,
    /// For each row of the sheet.
    pub tones: Vec<Tone>,
    pub diagram: Option<Diagram>,
}

/// What a colour says.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tone {
    Plain,
    /// The query had no use for it.
    Faint,
    /// The query used it.
    Active,
    Good,
    Bad,
}

impl Tone {
    /// The colours of its text and lines, and of its background.
    pub fn colours(self) -> [&'static str; 2] {
        match self {
            Self::Plain => ["#1b1b1b", "#ffffff"],
            Self::Faint => ["#6e6e6e", "#ffffff"],
            Self::Active => ["#00568c", "#d9ecf9"],
            Self::Good => ["#006b45", "#d8f0e6"],
            Self::Bad => ["#b3261e", "#fbe3e0"],
        }
    }

    /// `None` stands for no query.
    pub fn of(visit: Option<Visit>) -> Self {
        match visit {
            None => Self::Plain,
            Some(Visit::Never) => Self::Faint,
            Some(Visit::Made) => Self::Active,
            Some(Visit::Refused) => Self::Bad,
        }
    }
}

/// A tree, and jumps from its vertices to others below them.
#[derive(Debug, Default)]
pub struct Diagram {
    /// In preorder.
    pub vertices: Vec<Vertex>,
    pub arcs: Vec<([usize; 2], Tone)>,
}

#[derive(Debug)]
pub struct Vertex {
    pub parent: Option<usize>,
    pub label: String,
    pub tone: Tone,
    /// What stands after a leaf.
    pub lines: Vec<(String, Tone)>,
}

impl Diagram {
    /// That of the edge above a vertex. One that was jumped to was not reached by its edge.
    pub fn edge_tone(&self, vertex: &Vertex) -> Tone {
        let is_skipped = vertex.parent.is_some_and(|n| self.vertices[n].tone == Tone::Faint);
        if is_skipped { Tone::Faint } else { vertex.tone }
    }

    pub fn children(&self, parent: usize) -> Vec<usize> {
        (parent..self.vertices.len()).filter(|&n| self.vertices[n].parent == Some(parent)).collect()
    }
}
