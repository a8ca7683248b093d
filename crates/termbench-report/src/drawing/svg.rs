//! A drawing as SVG. A tree grows from left to right, with a row for each line at its leaves.

use minijinja::value::Serde;
use minijinja::{Environment, context};
use serde::Serialize;
use unicode_width::UnicodeWidthStr;

use super::parts::{Diagram, Part, Tone};
use crate::Screen;
use crate::printable::printable;
use crate::terminal::{unwrapped, wrap};

/// In pixels. The font is monospaced, and no common one is wider than this.
const CHARACTER: usize = 8;
const LINE: usize = 20;
const MARGIN: usize = 16;
const BOX_HEIGHT: usize = 24;
const PADDING: usize = 7;
const COLUMN_GAP: usize = 24;
const ROW_GAP: usize = 12;
/// How far a jump rises above the boxes.
const ARC_HEIGHT: usize = 16;

#[derive(Serialize)]
struct Text {
    x: usize,
    /// Its middle.
    y: usize,
    text: String,
    ink: &'static str,
    is_bold: bool,
}

#[derive(Serialize)]
struct Frame {
    x: usize,
    y: usize,
    width: usize,
    colours: [&'static str; 2],
}

#[derive(Serialize)]
struct Stroke {
    path: String,
    ink: &'static str,
    is_thick: bool,
    is_dashed: bool,
}

#[derive(Default, Serialize)]
struct Canvas {
    width: usize,
    height: usize,
    strokes: Vec<Stroke>,
    frames: Vec<Frame>,
    texts: Vec<Text>,
}

pub fn render(title: &str, parts: &[Part]) -> String {
    let screen = Screen::default();
    let mut canvas = Canvas { height: MARGIN, ..Canvas::default() };
    canvas.paragraph(&wrap(title, screen), true);
    for Part { sheet, tones, diagram } in parts {
        canvas.height += LINE;
        canvas.paragraph(&wrap(&sheet.title, screen), true);
        canvas.height += LINE / 4;
        if let Some(diagram) = diagram {
            canvas.tree(diagram);
        } else if !sheet.rows.is_empty() {
            let tones = [&Tone::Plain].into_iter().chain(tones);
            unwrapped(sheet, screen)
                .lines()
                .zip(tones)
                .for_each(|(row, &tone)| canvas.line(row, tone, false));
            canvas.height += LINE / 4;
        }
        sheet.notes.iter().for_each(|note| canvas.paragraph(&wrap(note, screen), false));
    }
    (canvas.width, canvas.height) = (canvas.width + MARGIN, canvas.height + MARGIN);
    let values =
        context!(title => printable(title), canvas => Serde(&canvas), box_height => BOX_HEIGHT);
    // The name's ending turns escaping on.
    Environment::new()
        .render_named_str("drawing.xml", include_str!("../../templates/drawing.svg"), values)
        .expect("the template is tested")
        + "\n"
}

impl Canvas {
    fn text(&mut self, [x, y]: [usize; 2], text: &str, tone: Tone, is_bold: bool) {
        // Viewers differ on runs of plain spaces.
        let text: String = printable(text).replace(' ', "\u{a0}");
        self.width = self.width.max(x + text.width() * CHARACTER);
        self.texts.push(Text { x, y, text, ink: tone.colours()[0], is_bold });
    }

    fn line(&mut self, text: &str, tone: Tone, is_bold: bool) {
        self.text([MARGIN, self.height + LINE / 2], text, tone, is_bold);
        self.height += LINE;
    }

    fn paragraph(&mut self, text: &str, is_bold: bool) {
        text.lines().for_each(|line| self.line(line, Tone::Plain, is_bold));
    }

    fn stroke(&mut self, path: String, tone: Tone, is_dashed: bool) {
        let (ink, is_thick) = (tone.colours()[0], matches!(tone, Tone::Active | Tone::Bad));
        self.strokes.push(Stroke { path, ink, is_thick, is_dashed });
        // What the query used is drawn over the rest.
        self.strokes.sort_by_key(|stroke| stroke.is_thick);
    }

    fn tree(&mut self, diagram: &Diagram) {
        let Diagram { vertices, arcs } = diagram;
        let widths: Vec<usize> =
            vertices.iter().map(|vertex| vertex.label.width() * CHARACTER + 2 * PADDING).collect();
        let above: usize = if arcs.is_empty() { 0 } else { ARC_HEIGHT };
        // The middle of each box's left side.
        let mut places: Vec<[usize; 2]> = Vec::new();
        for (number, vertex) in vertices.iter().enumerate() {
            let x = vertex.parent.map_or(MARGIN, |p| places[p][0] + widths[p] + COLUMN_GAP);
            let y = match vertex.parent {
                Some(parent) if parent + 1 == number => places[parent][1],
                _ => self.height + above + BOX_HEIGHT / 2,
            };
            places.push([x, y]);
            if let Some(parent) = vertex.parent {
                let ([left, top], fork) = (places[parent], x - COLUMN_GAP / 2);
                self.stroke(
                    format!("M{} {top}H{fork}V{y}H{x}", left + widths[parent]),
                    diagram.edge_tone(vertex),
                    false,
                );
            }
            let (width, colours) = (widths[number], vertex.tone.colours());
            self.frames.push(Frame { x, y: y - BOX_HEIGHT / 2, width, colours });
            self.text([x + PADDING, y], &vertex.label, vertex.tone, false);
            for (row, (text, tone)) in vertex.lines.iter().enumerate() {
                self.text([x + width + ROW_GAP, y + row * LINE], text, *tone, false);
            }
            let more_lines: usize = vertex.lines.len().saturating_sub(1);
            self.height = y + more_lines * LINE + BOX_HEIGHT / 2 + ROW_GAP;
        }
        for &(ends, tone) in arcs {
            let [[x0, y0], [x1, y1]] =
                ends.map(|n| [places[n][0] + widths[n] / 2, places[n][1] - BOX_HEIGHT / 2]);
            // It leaves by the top of a box for its own row, and else by the bottom.
            let (y0, bend) = match y0 == y1 {
                true => (y0, y0 - ARC_HEIGHT * 4 / 3),
                false => (y0 + BOX_HEIGHT, y1 - ARC_HEIGHT * 4 / 3),
            };
            let start = if y0 == y1 { bend } else { y1 };
            self.stroke(format!("M{x0} {y0}C{x0} {start} {x1} {bend} {x1} {y1}"), tone, true);
            self.stroke(format!("M{} {}l4 6l4 -6", x1 - 4, y1 - 6), tone, false);
        }
    }
}
