//! Writes screens as one SVG. Several screens loop by CSS alone, which plays even inside an `<img>`.

use std::collections::{BTreeMap, BTreeSet};
use std::time::Duration;

use crate::marks::{Bar, CELL_HEIGHT, CELL_WIDTH, Marks, PAPER, Text};

pub const FRAME_TIME: Duration = Duration::from_millis(400);
/// How long the last frame stays before the loop starts again.
const FINAL_PAUSE: Duration = Duration::from_secs(4);
const MARGIN: u16 = 10;
/// A mark that lasts fewer frames is repeated in each, which is shorter than a span of its own.
const SHORTEST_SPAN: usize = 4;

/// The frames from `start` up to, but not including, `end`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Span {
    start: usize,
    end: usize,
}

impl Span {
    fn name(self) -> String {
        format!("f{}-{}", self.start, self.end)
    }
}

/// Draws the frames. A mark is written once for as long as it stays on the screen.
pub fn draw(frames: &[Marks], columns: u16, rows: u16) -> String {
    let backgrounds = layer(frames, |frame| &frame.backgrounds, paths);
    let shapes = layer(frames, |frame| &frame.shapes, paths);
    let texts = layer(frames, |frame| &frame.texts, lettering);

    let whole = Span {
        start: 0,
        end: frames.len(),
    };
    let mut moving = BTreeSet::new();
    let mut body = String::new();
    for (span, elements) in backgrounds.into_iter().chain(shapes).chain(texts) {
        if span == whole {
            body += &format!("{elements}\n");
        } else {
            // Where nothing is animated, the last frame shows.
            let hidden = if span.end < whole.end {
                " opacity='0'"
            } else {
                ""
            };
            body += &format!("<g style='--a:{}'{hidden}>{elements}</g>\n", span.name());
            moving.insert(span);
        }
    }

    let animation = animation(&moving, frames.len());
    let width = columns * CELL_WIDTH + 2 * MARGIN;
    let height = rows * CELL_HEIGHT + 2 * MARGIN;
    format!(
        "<svg xmlns='http://www.w3.org/2000/svg' viewBox='-{MARGIN} -{MARGIN} {width} {height}' font-size='16' \
         font-family='DejaVu Sans Mono,Menlo,Consolas,monospace' xml:space='preserve'>\n\
         <style>text{{white-space:pre;font-variant-ligatures:none}}.b{{shape-rendering:crispEdges}}{animation}</style>\n\
         <rect x='-{MARGIN}' y='-{MARGIN}' width='{width}' height='{height}' rx='8' fill='{PAPER}'/>\n\
         {body}</svg>\n"
    )
}

/// Groups one kind of mark by the span in which it shows, and writes each group.
fn layer<Mark: Ord>(
    frames: &[Marks],
    marks_of: fn(&Marks) -> &BTreeSet<Mark>,
    write: fn(&[&Mark]) -> String,
) -> BTreeMap<Span, String> {
    let mut groups = BTreeMap::<Span, Vec<&Mark>>::new();
    for (start, frame) in frames.iter().enumerate() {
        for mark in marks_of(frame) {
            let shows = |frame: &&Marks| marks_of(frame).contains(mark);
            if frames[..start].last().filter(shows).is_some() {
                continue;
            }
            let length = frames[start..].iter().take_while(shows).count();
            let end = start + length;
            if length >= SHORTEST_SPAN {
                groups.entry(Span { start, end }).or_default().push(mark);
                continue;
            }
            for start in start..end {
                groups
                    .entry(Span {
                        start,
                        end: start + 1,
                    })
                    .or_default()
                    .push(mark);
            }
        }
    }
    let mut written = BTreeMap::new();
    for (span, mut marks) in groups {
        marks.sort();
        written.insert(span, write(&marks));
    }
    written
}

/// Returns the CSS that shows each span in its turn, unless the reader prefers reduced motion.
fn animation(spans: &BTreeSet<Span>, frame_count: usize) -> String {
    if spans.is_empty() {
        return String::new();
    }
    let frame_time = FRAME_TIME.as_secs_f64();
    let period = frame_time * (frame_count - 1) as f64 + FINAL_PAUSE.as_secs_f64();
    let percent = |frame: usize| 100.0 * frame_time * frame as f64 / period;
    let mut css = format!(
        "\n@media (prefers-reduced-motion:no-preference){{\ng[style]{{opacity:0;animation:var(--a) {period:.2}s step-end infinite}}\n"
    );
    for span in spans {
        let name = span.name();
        let mut keyframes = format!("{:.1}%{{opacity:1}}", percent(span.start));
        if span.end < frame_count {
            keyframes += &format!("{:.1}%{{opacity:0}}", percent(span.end));
        }
        css += &format!("@keyframes {name}{{{keyframes}}}\n");
    }
    css + "}"
}

/// Writes sorted bars as strokes of a pen, with one path for each ink and thickness.
fn paths(bars: &[&Bar]) -> String {
    let mut svg = String::new();
    for stroke in bars.chunk_by(|a, b| a.ink == b.ink && a.height == b.height) {
        let Bar { ink, height, .. } = stroke[0];
        let mut path = format!("M0 {}", f64::from(*height) / 2.0);
        let (mut pen_x, mut pen_y) = (0, 0);
        for line in stroke.chunk_by(|a, b| a.top == b.top && a.left + a.width == b.left) {
            let (x, y) = (i32::from(line[0].left), i32::from(line[0].top));
            let length: i32 = line.iter().map(|bar| i32::from(bar.width)).sum();
            path += &format!("m{} {}h{length}", x - pen_x, y - pen_y);
            (pen_x, pen_y) = (x + length, y);
        }
        // Smoothed edges would show as seams between neighbouring blocks.
        let blocks = *height > 1 && stroke.iter().all(|bar| bar.width == CELL_WIDTH);
        let class = if blocks { " class='b'" } else { "" };
        svg += &format!("<path{class} stroke='{ink}' stroke-width='{height}' d='{path}'/>");
    }
    svg
}

/// Writes sorted texts, each stretched over its cells so that any monospaced font keeps to the grid.
fn lettering(texts: &[&Text]) -> String {
    let mut svg = String::new();
    for styled in texts.chunk_by(|a, b| a.ink == b.ink && a.bold == b.bold) {
        let weight = if styled[0].bold {
            " font-weight='bold'"
        } else {
            ""
        };
        svg += &format!("<g fill='{}'{weight}>", styled[0].ink);
        for text in styled {
            let mut place = format!("x='{}' y='{}'", text.left, text.baseline);
            if text.width() > CELL_WIDTH {
                place += &format!(" textLength='{}'", text.width());
            }
            let letters = text
                .letters
                .replace('&', "&amp;")
                .replace('<', "&lt;")
                .replace('>', "&gt;");
            svg += &format!("<text {place}>{letters}</text>");
        }
        svg += "</g>";
    }
    svg
}
