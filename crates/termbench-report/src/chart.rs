//! Charts, and drawing them as SVG.

use std::error::Error;
use std::ops::Range;

use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use crate::printable::printable;

const WIDTH: i32 = 720;
const FONT: (&str, i32) = ("sans-serif", 15);
/// The width of a character of `FONT`, near enough.
const LETTER: i32 = 7;
const LONGEST_LABEL: usize = 30;
/// So many names of runs, of this length, fit side by side.
const RUN_LABELS: usize = 5;
const LONGEST_RUN_LABEL: usize = 16;
/// Okabe and Ito's colours, which the colour-blind can tell apart. Shapes vary too.
const COLOURS: [RGBColor; 7] = [
    RGBColor(0, 114, 178),
    RGBColor(86, 180, 233),
    RGBColor(0, 158, 115),
    RGBColor(213, 94, 0),
    RGBColor(230, 159, 0),
    RGBColor(204, 121, 167),
    RGBColor(0, 0, 0),
];

/// A picture of some results.
#[derive(Clone, Debug)]
pub struct Chart {
    /// Unique in a page, and safe as the stem of a file's name.
    pub name: String,
    pub(crate) title: String,
    pub(crate) x: Axis,
    pub(crate) y: Axis,
    pub(crate) series: Vec<Series>,
    /// Whether the points of a series are joined.
    pub(crate) lines: bool,
    /// The values of x at which two series break even.
    pub(crate) rules: Vec<f64>,
}

#[derive(Clone, Debug)]
pub(crate) enum Axis {
    Log(String),

    Linear(String),
    /// Value n is the middle of band n.
    Bands(Vec<String>),
    /// Value n is the nth of some runs.
    Runs(Vec<String>),
}

#[derive(Clone, Debug)]
pub(crate) struct Series {
    pub name: String,
    pub points: Vec<Point>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Point {
    pub at: (f64, f64),
    /// The two ends of its interval.
    pub whisker: Option<[(f64, f64); 2]>,
}

impl Axis {
    fn place(&self, value: f64) -> f64 {
        match self {
            Self::Log(_) => value.max(1e-9).log10(),
            Self::Linear(_) | Self::Runs(_) => value,
            Self::Bands(_) => -value,
        }
    }

    fn title(&self) -> &str {
        match self {
            Self::Log(title) | Self::Linear(title) => title,
            Self::Bands(_) => "",
            Self::Runs(_) => "runs, oldest first",
        }
    }

    /// The range that shows these places, and where its ticks go.
    fn span(&self, places: impl Iterator<Item = f64>) -> (Range<f64>, Vec<f64>) {
        let (least, most) =
            places.fold((f64::MAX, f64::MIN), |(a, b), place| (a.min(place), b.max(place)));
        let (least, most) = if least <= most { (least, most) } else { (0.0, 1.0) };
        let (range, ticks): (Range<f64>, Vec<f64>) = match self {
            Self::Bands(names) => (
                0.5 - names.len() as f64..0.5,
                (0..names.len()).map(|band| -(band as f64)).collect(),
            ),
            Self::Runs(names) => {
                let ticks = (0..names.len()).rev().step_by(names.len().div_ceil(RUN_LABELS).max(1));
                let margin = (names.len() as f64 / 12.0).max(0.3);
                (-margin..names.len() as f64 - 1.0 + margin, ticks.map(|run| run as f64).collect())
            }
            Self::Log(_) => {
                let margin = ((most - least) / 20.0).max((0.7 - (most - least)) / 2.0);
                let steps: &[f64] = if most - least < 3.0 { &[1.0, 2.0, 5.0] } else { &[1.0] };
                let decades = least.floor() as i32 - 1..=most.ceil() as i32;
                (
                    least - margin..most + margin,
                    decades
                        .flat_map(|d| steps.iter().map(move |s| f64::from(d) + s.log10()))
                        .collect(),
                )
            }
            Self::Linear(_) => {
                let margin = if most > least { (most - least) / 20.0 } else { 1.0 };
                let axis: plotters::coord::types::RangedCoordf64 =
                    (least - margin..most + margin).into();
                (least - margin..most + margin, Ranged::key_points(&axis, 8usize))
            }
        };
        let inside = ticks.into_iter().filter(|tick| range.contains(tick)).collect();
        (range, inside)
    }

    fn label(&self, place: f64) -> String {
        match self {
            Self::Log(_) => short_number(10f64.powf(place)),
            Self::Linear(_) => short_number(place),
            Self::Runs(names) => names.get(place as usize).map_or(String::new(), |name| {
                printable(name).chars().take(LONGEST_RUN_LABEL).collect()
            }),
            Self::Bands(names) => {
                names.get(-place as usize).map_or(String::new(), |name| clip(name))
            }
        }
    }
}

fn short_number(value: f64) -> String {
    let units = [(1e9, "G"), (1e6, "M"), (1e3, "k")];
    let (unit, suffix) =
        units.into_iter().find(|(unit, _)| value.abs() >= 0.999 * unit).unwrap_or((1.0, ""));
    format!("{}{suffix}", (value / unit * 1e6).round() / 1e6 + 0.0)
}

fn clip(name: &str) -> String {
    let name = printable(name);
    match name.char_indices().nth(LONGEST_LABEL) {
        Some((end, _)) => format!("{}…", &name[..end]),
        None => name,
    }
}

/// The outline of a series' marker, around the origin.
fn marker(series: usize) -> Vec<(i32, i32)> {
    match series % 4 {
        0 => vec![(-2, -4), (2, -4), (4, -2), (4, 2), (2, 4), (-2, 4), (-4, 2), (-4, -2)],
        1 => vec![(0, -5), (5, 4), (-5, 4)],
        2 => vec![(-4, -4), (4, -4), (4, 4), (-4, 4)],
        _ => vec![(0, -5), (5, 0), (0, 5), (-5, 0)],
    }
}

fn colour(series: usize) -> RGBColor {
    COLOURS[series % COLOURS.len()]
}

impl Chart {
    /// The chart as a whole SVG file.
    pub fn svg(&self) -> String {
        let mut svg = String::new();
        self.draw(&mut svg).expect("drawing to a string cannot fail");
        svg
    }

    /// Where each series' entry in the legend starts.
    fn legend(&self) -> Vec<(i32, i32)> {
        let (mut x, mut y) = (16, 44);
        let place = |series: &Series| {
            let width = 30 + LETTER * clip(&series.name).chars().count() as i32;
            if x + width > WIDTH {
                (x, y) = (16, y + 20);
            }
            x += width;
            (x - width, y)
        };
        self.series.iter().map(place).collect()
    }

    fn draw(&self, svg: &mut String) -> Result<(), Box<dyn Error>> {
        let legend = self.legend();
        let top = legend.last().map_or(44, |&(_, y)| y) + 16;
        let (plot_height, left) = match &self.y {
            Axis::Bands(names) => {
                let longest =
                    names.iter().map(|name| clip(name).chars().count()).max().unwrap_or(0);
                (
                    names.len() as i32 * (14 + 6 * self.series.len() as i32),
                    16 + LETTER * longest as i32,
                )
            }
            _ => (320, 64),
        };
        let root = SVGBackend::with_string(svg, (WIDTH as u32, (top + plot_height + 50) as u32))
            .into_drawing_area();
        root.fill(&WHITE)?;
        let from_left =
            |size: i32| TextStyle::from((FONT.0, size)).pos(Pos::new(HPos::Left, VPos::Center));
        root.draw(&Text::new(printable(&self.title), (10, 18), from_left(19)))?;
        for (number, (series, &at)) in self.series.iter().zip(&legend).enumerate() {
            let name = Text::new(clip(&series.name), (10, 0), from_left(FONT.1));
            root.draw(
                &(EmptyElement::at(at) + Polygon::new(marker(number), colour(number)) + name),
            )?;
        }

        let place = |(x, y): (f64, f64)| (self.x.place(x), self.y.place(y));
        let places =
            || self.series.iter().flat_map(|series| &series.points).map(|point| place(point.at));
        let ((x_range, x_ticks), (y_range, y_ticks)) =
            (self.x.span(places().map(|p| p.0)), self.y.span(places().map(|p| p.1)));
        let clamp = |(x, y): (f64, f64)| {
            (x.clamp(x_range.start, x_range.end), y.clamp(y_range.start, y_range.end))
        };
        let mut chart = ChartBuilder::on(&root)
            .margin_top(top)
            .margin_right(20)
            .x_label_area_size(50)
            .y_label_area_size(left)
            .build_cartesian_2d(
                Ticked(x_range.clone(), x_ticks),
                Ticked(y_range.clone(), y_ticks),
            )?;
        let bands = if let Axis::Bands(names) = &self.y { names.len() } else { 0 };
        let stripe =
            |band: usize| [(x_range.start, 0.5 - band as f64), (x_range.end, -0.5 - band as f64)];
        chart.draw_series(
            (0..bands)
                .step_by(2)
                .map(|band| Rectangle::new(stripe(band), BLACK.mix(0.05).filled())),
        )?;
        let (x_label, y_label) =
            (|place: &f64| self.x.label(*place), |place: &f64| self.y.label(*place));
        let mut mesh = chart.configure_mesh();
        if bands > 0 {
            mesh.disable_y_mesh();
        }
        let rules = if self.rules.is_empty() { "" } else { "; dark lines mark break-even points" };
        mesh.x_desc(printable(self.x.title()) + rules)
            .y_desc(self.y.title())
            .x_label_formatter(&x_label)
            .y_label_formatter(&y_label);
        mesh.label_style(FONT)
            .light_line_style(TRANSPARENT)
            .bold_line_style(BLACK.mix(0.12))
            .draw()?;

        for x in self.rules.iter().map(|&x| self.x.place(x)) {
            chart.draw_series([PathElement::new(
                [(x, y_range.start), (x, y_range.end)],
                BLACK.mix(0.6),
            )])?;
        }
        for (number, Series { points, .. }) in self.series.iter().enumerate() {
            let stroke = colour(number).stroke_width(2);
            if self.lines {
                let path: Vec<(f64, f64)> = points.iter().map(|point| place(point.at)).collect();
                chart.draw_series([PathElement::new(path, stroke)])?;
            }
            let whiskers = points.iter().filter_map(|point| point.whisker);
            chart.draw_series(
                whiskers.map(|ends| PathElement::new(ends.map(place).map(clamp), stroke)),
            )?;
            let mark = |point: &Point| {
                EmptyElement::at(place(point.at)) + Polygon::new(marker(number), colour(number))
            };
            chart.draw_series(points.iter().map(mark))?;
        }
        Ok(root.present()?)
    }
}

/// A linear range with ticks of our choosing.
struct Ticked(Range<f64>, Vec<f64>);

impl Ranged for Ticked {
    type FormatOption = plotters::coord::ranged1d::DefaultFormatting;
    type ValueType = f64;

    fn map(&self, value: &f64, (from, to): (i32, i32)) -> i32 {
        let share = (value - self.0.start) / (self.0.end - self.0.start);
        from + (share * f64::from(to - from)).round() as i32
    }

    fn key_points<Hint: plotters::coord::ranged1d::KeyPointHint>(&self, _: Hint) -> Vec<f64> {
        self.1.clone()
    }

    fn range(&self) -> Range<f64> {
        self.0.clone()
    }
}
