//! A line chart as SVG, sized for a 16:9 slide.

use std::io::{self, Write};

use crate::text::printable;

const SIZE: [f64; 2] = [1280.0, 720.0];
/// The plot's left, top, right and bottom edges. The legend lies to its right.
const EDGES: [f64; 4] = [130.0, 80.0, 930.0, 620.0];
/// Okabe and Ito's colours, in the order of the dashboard's series.
const COLOURS: [&str; 7] = [
    "#0072b2", "#e69f00", "#009e73", "#cc79a7", "#7f7f00", "#56b4e9", "#d55e00",
];
/// So that curves differ in print too.
const DASHES: [&str; 4] = ["none", "14 5", "4 5", "14 5 4 5"];

/// Positions are fractions of an axis: 0 at its low end, 1 at its high end.
pub struct Scale {
    pub name: String,
    pub ticks: Vec<(f64, String)>,
}

pub struct Curve {
    pub label: String,
    pub colour: usize,
    pub points: Vec<(f64, f64)>,
}

pub struct Chart {
    pub title: String,
    pub x: Scale,
    pub y: Scale,
    pub curves: Vec<Curve>,
}

fn text([x, y]: [f64; 2], anchor: &str, more: &str, words: &str) -> String {
    let escaped = printable(words)
        .replace(['\u{fffe}', '\u{ffff}'], "?")
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;");
    format!(r#"<text x="{x:.1}" y="{y:.1}" text-anchor="{anchor}"{more}>{escaped}</text>"#)
}

fn line(points: &[[f64; 2]], style: &str) -> String {
    let points: Vec<String> = points
        .iter()
        .map(|[x, y]| format!("{x:.1},{y:.1}"))
        .collect();
    format!(
        r#"<polyline points="{}" fill="none" {style}/>"#,
        points.join(" ")
    )
}

impl Chart {
    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let ([width, height], [left, top, right, bottom]) = (SIZE, EDGES);
        let place = |x: f64, y: f64| {
            [
                left + x.clamp(0.0, 1.0) * (right - left),
                bottom - y.clamp(0.0, 1.0) * (bottom - top),
            ]
        };
        let mut parts = vec![
            format!(
                r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" font-family="sans-serif" font-size="22">"#
            ),
            format!(r#"<rect width="{width}" height="{height}" fill="white"/>"#),
            text(
                [left, top - 30.0],
                "start",
                r#" font-size="28" font-weight="bold""#,
                &self.title,
            ),
            text(
                [(left + right) / 2.0, bottom + 70.0],
                "middle",
                "",
                &self.x.name,
            ),
            text(
                [-(top + bottom) / 2.0, 40.0],
                "middle",
                r#" transform="rotate(-90)""#,
                &self.y.name,
            ),
        ];
        let faint = r##"stroke="#ddd""##;
        for (at, label) in &self.x.ticks {
            parts.extend([
                line(&[place(*at, 0.0), place(*at, 1.0)], faint),
                text([place(*at, 0.0)[0], bottom + 30.0], "middle", "", label),
            ]);
        }
        for (at, label) in &self.y.ticks {
            parts.extend([
                line(&[place(0.0, *at), place(1.0, *at)], faint),
                text([left - 10.0, place(0.0, *at)[1] + 8.0], "end", "", label),
            ]);
        }
        parts.push(line(
            &[place(0.0, 1.0), place(0.0, 0.0), place(1.0, 0.0)],
            r#"stroke="black" stroke-width="2""#,
        ));
        for (at, curve) in self.curves.iter().enumerate() {
            let (colour, dashes) = (
                COLOURS[curve.colour % COLOURS.len()],
                DASHES[at % DASHES.len()],
            );
            let style = format!(
                r#"stroke="{colour}" stroke-width="4" stroke-dasharray="{dashes}" stroke-linejoin="round""#
            );
            let points: Vec<[f64; 2]> = curve
                .points
                .iter()
                .filter(|(x, y)| !x.is_nan() && !y.is_nan())
                .map(|&(x, y)| place(x, y))
                .collect();
            let row = top + 14.0 + 36.0 * at as f64;
            parts.extend([
                line(&points, &style),
                line(&[[right + 20.0, row], [right + 66.0, row]], &style),
            ]);
            parts.push(text([right + 76.0, row + 7.0], "start", "", &curve.label));
        }
        writeln!(out, "{}\n</svg>", parts.join("\n"))
    }
}
