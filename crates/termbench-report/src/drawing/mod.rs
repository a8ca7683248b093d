//! A picture of an index, as text, SVG or DOT.

mod dot;
pub(crate) mod parts;
mod svg;
mod text;

use crate::Screen;
use parts::Part;

/// Trees and tables, one below another.
#[derive(Debug)]
pub struct Drawing {
    pub(crate) title: String,
    pub(crate) parts: Vec<Part>,
}

impl Drawing {
    /// For a terminal. Every mark can be read without colour.
    pub fn text(&self, screen: Screen) -> String {
        text::render(&self.title, &self.parts, screen)
    }

    /// A picture that needs no other file.
    pub fn svg(&self) -> String {
        svg::render(&self.title, &self.parts)
    }

    /// For Graphviz.
    pub fn dot(&self) -> String {
        dot::render(&self.title, &self.parts)
    }
}
