//! Collects the parts of a figure in layers, and writes them as SVG.

use std::collections::BTreeMap;
use std::fmt;

use ratatui::layout::{Position, Rect};
use ratatui::style::Color;

use super::shapes::{self, Patch, Rule};
use crate::text::printable;
use crate::tui::trace::{Curve, Place, Shift};

// Lengths are in pixels.
const CELL_WIDTH: f64 = 10.0;
const CELL_HEIGHT: f64 = 20.0;
const MARGIN: f64 = 8.0;
/// How far the baseline lies below the middle of a cell.
const BASELINE: f64 = 5.5;
/// A curve leaves out a point that is closer than this to the one before.
const SHORTEST_SEGMENT: f64 = 0.5;
const DASHES: &str = r#" stroke-dasharray="7 7""#;
/// The length for which each of several curves shows, where they coincide.
const STRIPE: usize = 12;
/// More curves than this are a family, such as contours, and not rivals.
const MOST_STRIPED_CURVES: usize = 8;
/// At this size, a letter of these fonts is about as wide as a cell.
const FONT: &str = r#"font-family="DejaVu Sans Mono,Menlo,Consolas,monospace" font-size="16.6""#;
/// A white edge keeps words legible where a curve passes behind them.
const HALO: &str =
    r#" stroke="white" stroke-width="3" stroke-linejoin="round" paint-order="stroke""#;

/// Red, green and blue.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Ink([u8; 3]);

impl Ink {
    pub const WHITE: Self = Self([255; 3]);
    const BLACK: Self = Self([0; 3]);

    pub fn of(colour: Color) -> Self {
        Self::chosen(colour).unwrap_or(Self::BLACK)
    }

    /// Returns a theme's colour as xterm shows it, or `None` for the terminal's own.
    pub fn chosen(colour: Color) -> Option<Self> {
        const CUBE_LEVELS: [u8; 6] = [0, 95, 135, 175, 215, 255];
        match colour {
            Color::Indexed(grey @ 232..) => Some(Self([8 + 10 * (grey - 232); 3])),
            Color::Indexed(index @ 16..) => {
                let in_cube = usize::from(index - 16);
                let steps = [in_cube / 36, in_cube / 6 % 6, in_cube % 6];
                Some(Self(steps.map(|step| CUBE_LEVELS[step])))
            }
            _ => None,
        }
    }

    /// Mixes it with white. A `strength` of 1 leaves it as it is.
    pub fn thinned(self, strength: f64) -> Self {
        Self(
            self.0
                .map(|level| 255 - (f64::from(255 - level) * strength) as u8),
        )
    }
}

impl fmt::Display for Ink {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [red, green, blue] = self.0;
        write!(out, "#{red:02x}{green:02x}{blue:02x}")
    }
}

/// Text of one style on one row.
pub struct Words {
    pub text: String,
    pub start: Position,
    pub columns: u16,
    pub shift: Shift,
    pub ink: Ink,
    pub is_bold: bool,
    pub is_on_white: bool,
}

impl Words {
    /// Returns the spaces between these words and `next`, if the two can be one text.
    fn gap_before(&self, next: &Self) -> Option<u16> {
        let gap = next.start.x.checked_sub(self.start.x + self.columns)?;
        let is_alike = self.start.y == next.start.y
            && self.shift == next.shift
            && self.ink == next.ink
            && self.is_bold == next.is_bold
            && self.is_on_white == next.is_on_white;
        // SVG would close up a longer gap.
        (is_alike && gap <= 1).then_some(gap)
    }

    fn to_svg(&self) -> String {
        let x = (f64::from(self.start.x) + self.shift.right) * CELL_WIDTH;
        let y = (f64::from(self.start.y) + 0.5 + self.shift.down) * CELL_HEIGHT + BASELINE;
        let length = f64::from(self.columns) * CELL_WIDTH;
        let weight = if self.is_bold {
            r#" font-weight="bold""#
        } else {
            ""
        };
        let halo = if self.is_on_white {
            ""
        } else {
            r#" stroke="none""#
        };
        format!(
            "<text x=\"{x:.1}\" y=\"{y:.1}\" textLength=\"{length}\" fill=\"{}\"{weight}{halo}>{}</text>\n",
            self.ink,
            escaped(&self.text)
        )
    }
}

/// A rectangle in pixels.
struct Tile {
    x: f64,
    y: f64,
    width: f64,
    height: f64,
}

/// The rectangles of each colour. Those that continue a row are joined, which keeps a heat map small.
#[derive(Default)]
struct Tiles(BTreeMap<Ink, Vec<Tile>>);

impl Tiles {
    fn add(&mut self, cell: Position, patch: Patch, ink: Ink) {
        let tile = Tile {
            x: (f64::from(cell.x) + patch.left) * CELL_WIDTH,
            y: (f64::from(cell.y) + patch.top) * CELL_HEIGHT,
            width: patch.width * CELL_WIDTH,
            height: patch.height * CELL_HEIGHT,
        };
        let tiles = self.0.entry(ink).or_default();
        match tiles.last_mut() {
            Some(last)
                if last.x + last.width == tile.x
                    && last.y == tile.y
                    && last.height == tile.height =>
            {
                last.width += tile.width;
            }
            _ => tiles.push(tile),
        }
    }

    fn to_svg(&self) -> String {
        let mut svg = String::new();
        for (ink, tiles) in &self.0 {
            svg += &format!(r#"<path shape-rendering="crispEdges" fill="{ink}" d=""#);
            for Tile {
                x,
                y,
                width,
                height,
            } in tiles
            {
                svg += &format!("M{x} {y}h{width}v{height}h-{width}z");
            }
            svg += "\"/>\n";
        }
        svg
    }
}

/// The layers, from the bottom up.
#[derive(Default)]
pub struct Paper {
    backgrounds: Tiles,
    blocks: Tiles,
    /// The path of each colour.
    rules: BTreeMap<Ink, String>,
    dotted_rules: BTreeMap<Ink, String>,
    curves: String,
    marks: String,
    words: Vec<Words>,
}

impl Paper {
    pub fn background(&mut self, cell: Position, ink: Ink) {
        self.backgrounds.add(cell, Patch::WHOLE, ink);
    }

    pub fn fill(&mut self, cell: Position, patch: Patch, ink: Ink) {
        self.blocks.add(cell, patch, ink);
    }

    /// Draws a rule's arms from `middle` to the edges of its cell.
    pub fn rule(&mut self, cell: Position, middle: Place, rule: Rule, ink: Ink) {
        let layer = if rule.is_dotted {
            &mut self.dotted_rules
        } else {
            &mut self.rules
        };
        let path = layer.entry(ink).or_default();
        let [x, y] = pixels(middle);
        let left = f64::from(cell.x) * CELL_WIDTH;
        let top = f64::from(cell.y) * CELL_HEIGHT;
        if rule.left || rule.right {
            let from = if rule.left { left } else { x };
            let to = if rule.right { left + CELL_WIDTH } else { x };
            *path += &format!("M{from} {y}H{to}");
        }
        if rule.up || rule.down {
            let from = if rule.up { top } else { y };
            let to = if rule.down { top + CELL_HEIGHT } else { y };
            *path += &format!("M{x} {from}V{to}");
        }
    }

    /// Draws the curves of one canvas.
    pub fn curves(&mut self, curves: &[Curve]) {
        for curve in curves {
            self.curve(curve, if curve.is_dashed { DASHES } else { "" });
        }
        // Each is drawn again in stripes of its own, which show only where a later curve has covered it.
        let solid: Vec<&Curve> = curves.iter().filter(|curve| !curve.is_dashed).collect();
        if solid.len() > MOST_STRIPED_CURVES {
            return;
        }
        for (turn, curve) in solid.iter().enumerate() {
            let later = &solid[turn + 1..];
            if later.iter().any(|other| other.colour != curve.colour) {
                let gap = STRIPE * (solid.len() - 1);
                let offset = STRIPE * turn;
                let stripes = format!(
                    r#" stroke-linecap="butt" stroke-dasharray="{STRIPE} {gap}" stroke-dashoffset="{offset}""#
                );
                self.curve(curve, &stripes);
            }
        }
    }

    fn curve(&mut self, curve: &Curve, dashes: &str) {
        let ink = Ink::of(curve.colour);
        // An inner picture cuts off what lies outside it. Unlike a clip path, it needs no name that
        // could clash with one in another figure of the same page.
        let [x, y, width, height] = bounds(curve.canvas, 0.0);
        self.curves += &format!(
            r#"<svg x="{x}" y="{y}" width="{width}" height="{height}" viewBox="{x} {y} {width} {height}">"#
        );
        for stretch in curve.places.split(Option::is_none) {
            let points = polyline_points(stretch.iter().flatten().copied().map(pixels));
            if !points.is_empty() {
                self.curves += &format!(r#"<polyline stroke="{ink}"{dashes} points="{points}"/>"#);
            }
        }
        self.curves += "</svg>\n";
    }

    /// Draws a symbol with its centre at `place`, as a shape if it stands for one. A hollow one shows `ground`.
    pub fn mark(&mut self, symbol: &str, place: Place, ink: Ink, ground: Ink) {
        let [x, y] = pixels(place);
        self.marks += &match shapes::mark(symbol) {
            Some(outline) => {
                let fill = if outline.is_hollow { ground } else { ink };
                let path = outline.path;
                format!("<path fill=\"{fill}\" stroke=\"{ink}\" d=\"M{x} {y}{path}\"/>\n")
            }
            None => format!(
                "<text x=\"{x}\" y=\"{:.1}\" text-anchor=\"middle\" fill=\"{ink}\">{}</text>\n",
                y + BASELINE,
                escaped(symbol)
            ),
        };
    }

    pub fn write(&mut self, words: Words) {
        if let Some(last) = self.words.last_mut()
            && let Some(gap) = last.gap_before(&words)
        {
            last.text += &" ".repeat(gap.into());
            last.text += &words.text;
            last.columns += gap + words.columns;
        } else {
            self.words.push(words);
        }
    }

    /// Returns the part of the paper that lies over these cells.
    pub fn into_svg(self, cells: Rect, title: &str) -> String {
        let [x, y, width, height] = bounds(cells, MARGIN);
        let words: String = self.words.iter().map(Words::to_svg).collect();
        [
            format!(
                r#"<svg xmlns="http://www.w3.org/2000/svg" role="img" width="{width}" height="{height}" viewBox="{x} {y} {width} {height}" {FONT}>"#
            ),
            format!("<title>{}</title>\n", escaped(title)),
            format!(r#"<rect x="{x}" y="{y}" width="{width}" height="{height}" fill="white"/>"#),
            self.backgrounds.to_svg(),
            self.blocks.to_svg(),
            rules_svg(&self.rules, r#"stroke-width="1.2""#),
            rules_svg(&self.dotted_rules, r#"stroke-dasharray="2 3""#),
            r#"<g fill="none" stroke-width="2.5" stroke-linecap="round" stroke-linejoin="round">"#.to_owned(),
            self.curves,
            format!("</g>\n<g stroke-width=\"1.3\">{}</g>\n", self.marks),
            format!("<g{HALO}>{words}</g>\n</svg>\n"),
        ]
        .concat()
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

/// Returns x and y, to a tenth of a pixel.
fn pixels(place: Place) -> [f64; 2] {
    [place.x * CELL_WIDTH, place.y * CELL_HEIGHT].map(|length| (length * 10.0).round() / 10.0)
}

/// Returns the x, y, width and height of some cells with a margin round them.
fn bounds(cells: Rect, margin: f64) -> [f64; 4] {
    [
        f64::from(cells.x) * CELL_WIDTH - margin,
        f64::from(cells.y) * CELL_HEIGHT - margin,
        f64::from(cells.width) * CELL_WIDTH + 2.0 * margin,
        f64::from(cells.height) * CELL_HEIGHT + 2.0 * margin,
    ]
}

fn polyline_points(points: impl Iterator<Item = [f64; 2]>) -> String {
    let mut kept: Vec<[f64; 2]> = points.collect();
    kept.dedup_by(|[x, y], [last_x, last_y]| (*x - *last_x).hypot(*y - *last_y) < SHORTEST_SEGMENT);
    // A line from a point to itself shows as a dot.
    if let [only] = kept[..] {
        kept.push(only);
    }
    let pairs: Vec<String> = kept.iter().map(|[x, y]| format!("{x},{y}")).collect();
    pairs.join(" ")
}

fn rules_svg(paths: &BTreeMap<Ink, String>, style: &str) -> String {
    let mut svg = String::new();
    for (ink, path) in paths {
        svg += &format!("<path fill=\"none\" stroke=\"{ink}\" {style} d=\"{path}\"/>\n");
    }
    svg
}
