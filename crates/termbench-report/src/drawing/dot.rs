//! A drawing for Graphviz. The tree is the graph, and the other parts are its caption.

use super::parts::{Diagram, Part, Tone};
use super::text;
use crate::Screen;
use crate::printable::printable;
use crate::terminal::wrap;

pub fn render(title: &str, parts: &[Part]) -> String {
    let screen = Screen::default();
    let (mut caption, mut graph) = (vec![wrap(title, screen)], Vec::<String>::new());
    for part in parts {
        let mut blocks: Vec<String> = text::blocks(part, screen);
        if let Some(diagram) = &part.diagram {
            blocks.splice(..2, [format!("{} (above)", blocks[0])]);
            graph = statements(diagram);
        }
        caption.extend(blocks);
    }
    let settings: [String; 4] = [
        "graph [rankdir=LR, ordering=out, ranksep=0.3, fontname=monospace, fontsize=11, labeljust=l]".into(),
        "node [shape=box, style=\"rounded,filled\", fontname=monospace, fontsize=11, height=0.3, width=0.3]".into(),
        "edge [arrowhead=none]".into(),
        format!("label=\"\\l{}\"", left_aligned(&caption.join("\n\n"))),
    ];
    format!("digraph index {{\n  {}\n}}\n", [&settings[..], &graph].concat().join("\n  "))
}

fn escaped(text: &str) -> String {
    printable(text).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}

/// Graphviz takes no string of over 16 KB, so each line is one, and `+` joins them.
fn left_aligned(text: &str) -> String {
    text.lines().map(|line| escaped(line) + "\\l").collect::<Vec<String>>().join("\" +\n    \"")
}

fn statements(diagram: &Diagram) -> Vec<String> {
    let mut all: Vec<String> = Vec::new();
    for (number, vertex) in diagram.vertices.iter().enumerate() {
        let ([ink, paper], label) = (vertex.tone.colours(), escaped(&vertex.label));
        all.push(format!(
            "n{number} [label=\"{label}\", color=\"{ink}\", fontcolor=\"{ink}\", fillcolor=\"{paper}\"]"
        ));
        let [ink, _] = diagram.edge_tone(vertex).colours();
        all.extend(vertex.parent.map(|parent| format!("n{parent} -> n{number} [color=\"{ink}\"]")));
        for (line, (text, tone)) in vertex.lines.iter().enumerate() {
            let ([ink, _], label) = (tone.colours(), escaped(text));
            all.push(format!(
                "t{number}_{line} [label=\"{label}\", shape=plain, style=\"\", fontcolor=\"{ink}\"]"
            ));
            all.push(format!("n{number} -> t{number}_{line} [style=dotted]"));
        }
    }
    all.extend(diagram.arcs.iter().map(|&([first, last], tone): &([usize; 2], Tone)| {
        let [ink, _] = tone.colours();
        format!(
            "n{first} -> n{last} [style=dashed, arrowhead=vee, constraint=false, color=\"{ink}\"]"
        )
    }));
    all
}
