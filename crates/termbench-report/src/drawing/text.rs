//! A drawing for a terminal.

use unicode_width::UnicodeWidthStr;

use super::parts::{Diagram, Part, Tone};
use crate::Screen;
use crate::printable::printable;
use crate::terminal::colour::{self, ACTIVE, BAD, FAINT, GOOD};
use crate::terminal::{unwrapped, wrap};

pub fn render(title: &str, parts: &[Part], screen: Screen) -> String {
    let screen: Screen = screen.within_reason();
    let blocks = parts.iter().flat_map(|part| blocks(part, screen));
    let all: Vec<String> = [heading(title, screen)].into_iter().chain(blocks).collect();
    all.join("\n\n") + "\n"
}

fn heading(text: &str, screen: Screen) -> String {
    let text: String = wrap(text, screen);
    if screen.has_colour { colour::title(&text) } else { text }
}

/// The paragraphs of a part.
pub fn blocks(Part { sheet, tones, diagram }: &Part, screen: Screen) -> Vec<String> {
    let mut blocks: Vec<String> = vec![heading(&sheet.title, screen)];
    if let Some(diagram) = diagram {
        let mut lines: Vec<String> = Vec::new();
        branch(diagram, 0, [String::new(), String::new()], screen, &mut lines);
        blocks.push(lines.join("\n"));
    } else if !sheet.rows.is_empty() {
        let (table, tones) = (unwrapped(sheet, screen), [&Tone::Plain].into_iter().chain(tones));
        let lines = table.lines().zip(tones).map(|(line, &tone)| painted(line, tone, screen));
        blocks.push(lines.collect::<Vec<String>>().join("\n"));
    }
    let notes: Vec<String> = sheet.notes.iter().map(|note| wrap(note, screen)).collect();
    blocks.extend((!notes.is_empty()).then(|| notes.join("\n")));
    blocks
}

fn painted(text: &str, tone: Tone, screen: Screen) -> String {
    let style = match tone {
        _ if !screen.has_colour => return printable(text),
        Tone::Plain => return printable(text),
        Tone::Faint => FAINT,
        Tone::Active => ACTIVE,
        Tone::Good => GOOD,
        Tone::Bad => BAD,
    };
    colour::painted(style, &printable(text))
}

/// A run of only children stands on one line, so that a long term does not cost its length in
/// indentation. `first` starts that line, and `indent` every later one.
fn branch(
    diagram: &Diagram,
    mut at: usize,
    [first, indent]: [String; 2],
    screen: Screen,
    lines: &mut Vec<String>,
) {
    let (mut used, mut line, mut link) = (first.width(), first, "");
    let children: Vec<usize> = loop {
        let vertex = &diagram.vertices[at];
        if !link.is_empty() && used + link.width() + vertex.label.width() > screen.width {
            lines.push(std::mem::replace(&mut line, indent.clone()));
            used = indent.width();
        }
        line.extend([link, &painted(&vertex.label, vertex.tone, screen)]);
        (used, link) = (used + link.width() + vertex.label.width(), " ─ ");
        match diagram.children(at)[..] {
            [only] => at = only,
            ref others => break others.to_vec(),
        }
    };
    lines.push(line);
    for (text, tone) in &diagram.vertices[at].lines {
        lines.push(format!("{indent}  {}", painted(text, *tone, screen)));
    }
    for &child in &children {
        let starts =
            if children.last() == Some(&child) { ["└─ ", "   "] } else { ["├─ ", "│  "] };
        branch(diagram, child, starts.map(|start| format!("{indent}{start}")), screen, lines);
    }
}
