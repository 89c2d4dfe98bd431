//! A line chart as SVG, sized for a 16:9 slide.

use std::io::{self, Write};

use crate::text::printable;

const WIDTH: f64 = 1280.0;
const HEIGHT: f64 = 720.0;
// The edges of the plot. The legend lies to its right.
const LEFT: f64 = 130.0;
const TOP: f64 = 80.0;
const RIGHT: f64 = 930.0;
const BOTTOM: f64 = 620.0;
const LEGEND_ROW_HEIGHT: f64 = 36.0;
const GRID_STYLE: &str = r##"stroke="#ddd""##;
const AXIS_STYLE: &str = r#"stroke="black" stroke-width="2""#;
/// Okabe and Ito's colours, in the order of the dashboard's series.
const COLOURS: [&str; 7] = [
    "#0072b2", "#e69f00", "#009e73", "#cc79a7", "#7f7f00", "#56b4e9", "#d55e00",
];
/// Dash patterns, so that curves differ in black and white too.
const DASHES: [&str; 4] = ["none", "14 5", "4 5", "14 5 4 5"];

/// An axis. Positions are fractions of it: 0 at its low end, 1 at its high end.
pub struct Scale {
    pub name: String,
    /// The position and label of each tick.
    pub ticks: Vec<(f64, String)>,
}

pub struct Curve {
    pub label: String,
    /// The number of the series, which picks its colour.
    pub colour: usize,
    /// Positions on the x and y axes. A point with a NaN is left out.
    pub points: Vec<(f64, f64)>,
}

pub struct Chart {
    pub title: String,
    pub x: Scale,
    pub y: Scale,
    pub curves: Vec<Curve>,
}

impl Chart {
    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(
            out,
            r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {HEIGHT}" font-family="sans-serif" font-size="22">"#
        )?;
        writeln!(
            out,
            r#"<rect width="{WIDTH}" height="{HEIGHT}" fill="white"/>"#
        )?;
        self.write_titles(out)?;
        self.write_axes(out)?;
        for (index, curve) in self.curves.iter().enumerate() {
            curve.write(index, out)?;
        }
        writeln!(out, "</svg>")
    }

    fn write_titles(&self, out: &mut dyn Write) -> io::Result<()> {
        let above_plot = Pixel::new(LEFT, TOP - 30.0);
        write_text(
            &self.title,
            above_plot,
            "start",
            r#" font-size="28" font-weight="bold""#,
            out,
        )?;
        let below_plot = Pixel::new((LEFT + RIGHT) / 2.0, BOTTOM + 70.0);
        write_text(&self.x.name, below_plot, "middle", "", out)?;
        // The coordinates turn with the text, so its x runs up the page and its y to the right.
        let beside_plot = Pixel::new(-(TOP + BOTTOM) / 2.0, 40.0);
        write_text(
            &self.y.name,
            beside_plot,
            "middle",
            r#" transform="rotate(-90)""#,
            out,
        )
    }

    fn write_axes(&self, out: &mut dyn Write) -> io::Result<()> {
        for (x, label) in &self.x.ticks {
            let on_axis = Pixel::in_plot(*x, 0.0);
            write_line(&[on_axis, Pixel::in_plot(*x, 1.0)], GRID_STYLE, out)?;
            write_text(label, on_axis.moved(0.0, 30.0), "middle", "", out)?;
        }
        for (y, label) in &self.y.ticks {
            let on_axis = Pixel::in_plot(0.0, *y);
            write_line(&[on_axis, Pixel::in_plot(1.0, *y)], GRID_STYLE, out)?;
            write_text(label, on_axis.moved(-10.0, 8.0), "end", "", out)?;
        }
        let axes = [
            Pixel::new(LEFT, TOP),
            Pixel::new(LEFT, BOTTOM),
            Pixel::new(RIGHT, BOTTOM),
        ];
        write_line(&axes, AXIS_STYLE, out)
    }
}

impl Curve {
    /// Writes the curve and its row of the legend. `index` is its place among the chart's curves.
    fn write(&self, index: usize, out: &mut dyn Write) -> io::Result<()> {
        let colour = COLOURS[self.colour % COLOURS.len()];
        let dashes = DASHES[index % DASHES.len()];
        let style = format!(
            r#"stroke="{colour}" stroke-width="4" stroke-dasharray="{dashes}" stroke-linejoin="round""#
        );
        let mut pixels = Vec::new();
        for &(x, y) in &self.points {
            if !x.is_nan() && !y.is_nan() {
                pixels.push(Pixel::in_plot(x, y));
            }
        }
        write_line(&pixels, &style, out)?;

        let sample_start = Pixel::new(RIGHT + 20.0, TOP + 14.0 + LEGEND_ROW_HEIGHT * index as f64);
        let sample_end = sample_start.moved(46.0, 0.0);
        write_line(&[sample_start, sample_end], &style, out)?;
        write_text(&self.label, sample_end.moved(10.0, 7.0), "start", "", out)
    }
}

/// A place in the picture, measured from its top left corner.
#[derive(Clone, Copy)]
struct Pixel {
    x: f64,
    y: f64,
}

impl Pixel {
    fn new(x: f64, y: f64) -> Self {
        Self { x, y }
    }

    /// Returns the place of these positions on the axes, or the nearest one within the plot.
    fn in_plot(x: f64, y: f64) -> Self {
        Self::new(
            LEFT + x.clamp(0.0, 1.0) * (RIGHT - LEFT),
            BOTTOM - y.clamp(0.0, 1.0) * (BOTTOM - TOP),
        )
    }

    fn moved(self, right: f64, down: f64) -> Self {
        Self::new(self.x + right, self.y + down)
    }
}

/// Returns words as they must be written between the tags of SVG or HTML to stay words.
pub fn escaped(words: &str) -> String {
    // XML allows neither control characters nor these two code points.
    printable(words)
        .replace(['\u{fffe}', '\u{ffff}'], "?")
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
}

/// Writes a text element. Any further `attributes` start with a space.
fn write_text(
    words: &str,
    Pixel { x, y }: Pixel,
    anchor: &str,
    attributes: &str,
    out: &mut dyn Write,
) -> io::Result<()> {
    let escaped = escaped(words);
    writeln!(
        out,
        r#"<text x="{x:.1}" y="{y:.1}" text-anchor="{anchor}"{attributes}>{escaped}</text>"#
    )
}

fn write_line(pixels: &[Pixel], style: &str, out: &mut dyn Write) -> io::Result<()> {
    let points: Vec<String> = pixels
        .iter()
        .map(|Pixel { x, y }| format!("{x:.1},{y:.1}"))
        .collect();
    writeln!(
        out,
        r#"<polyline points="{}" fill="none" {style}/>"#,
        points.join(" ")
    )
}
