//! Any panel as a vector figure on white paper.
//!
//! The panel draws itself into a buffer as it does on screen, while `trace` notes its curves and marks
//! exactly. Those become lines and shapes, and the remaining cells become rectangles, rules and text.

mod colours;
mod paper;
mod shapes;
mod spacing;

use std::collections::HashSet;

use ratatui::buffer::{Buffer, Cell};
use ratatui::layout::{Position, Rect};
use ratatui::style::Modifier;
use unicode_width::UnicodeWidthStr;

use super::glyphs::{DOT_BITS, Glyphs, braille_dots};
use super::session::Session;
use super::tabs::{AnyTab, Placement};
use super::theme::{self, Palette};
use super::trace::{self, Place, Shift, Trace};
use super::widgets::text::{split_top, write_text};
use crate::lesson::Panel;
use colours::{Colours, colours};
pub use paper::escaped;
use paper::{Ink, Paper, Words};
use shapes::Patch;

/// A slide of 16:9, in cells.
const SLIDE: Rect = Rect::new(0, 0, 96, 27);

/// Returns the placed panels of a tab as SVG, in the light theme whatever the screen's.
pub fn of_panels(tab: &dyn AnyTab, session: &mut Session, placement: &Placement) -> String {
    let areas = placement.panels.iter().map(|&(_, area)| area);
    let buffer = Buffer::empty(areas.reduce(Rect::union).unwrap_or_default());
    draw_over(buffer, tab, session, placement)
}

/// Returns one panel under a heading, in the shape of a slide. The panel need not be on screen.
pub fn as_slide(heading: &str, panel: Panel, tab: &dyn AnyTab, session: &mut Session) -> String {
    let mut buffer = Buffer::empty(SLIDE);
    let (top, area) = split_top(SLIDE, 1);
    write_text(heading, theme::bold(), top, &mut buffer);
    let placement = Placement {
        panels: vec![(panel, area)],
        is_compact: false,
    };
    draw_over(buffer, tab, session, &placement)
}

/// Draws the panels into `buffer`, and returns all that it then holds as SVG.
fn draw_over(
    mut buffer: Buffer,
    tab: &dyn AnyTab,
    session: &mut Session,
    placement: &Placement,
) -> String {
    let on_screen = session.display;
    session.display.palette = Palette::Light;
    session.display.glyphs = Glyphs::Braille;
    let trace = trace::record(|| tab.draw(session, placement, &mut buffer));
    session.display = on_screen;
    // A whole frame would come apart.
    if placement.is_compact {
        buffer = spacing::with_title_lifted(buffer);
    }
    if trace.is_empty() {
        buffer = spacing::closed_up(&buffer);
    }

    let mut paper = Paper::default();
    Drawing::new(&buffer, &trace).copy_to(&mut paper);
    let names: Vec<&str> = placement
        .panels
        .iter()
        .map(|(panel, _)| panel.name())
        .collect();
    paper.into_svg(spacing::without_blank_foot(&buffer), &names.join(", "))
}

/// A finished buffer with its trace.
struct Drawing<'a> {
    buffer: &'a Buffer,
    trace: &'a Trace,
    /// The cells that show a mark of the trace.
    marked: HashSet<Position>,
    /// The areas whose braille dots are the trace's curves.
    canvases: HashSet<Rect>,
}

impl<'a> Drawing<'a> {
    fn new(buffer: &'a Buffer, trace: &'a Trace) -> Self {
        let marks = trace.marks.iter();
        let showing = marks.filter(|mark| buffer[mark.cell].symbol() == mark.symbol);
        Self {
            buffer,
            trace,
            marked: showing.map(|mark| mark.cell).collect(),
            canvases: trace.curves.iter().map(|curve| curve.canvas).collect(),
        }
    }

    fn copy_to(&self, paper: &mut Paper) {
        for position in self.buffer.area.positions() {
            self.copy_cell(position, paper);
        }
        for curves in self
            .trace
            .curves
            .chunk_by(|one, next| one.canvas == next.canvas)
        {
            paper.curves(curves);
        }
        for mark in &self.trace.marks {
            paper.mark(&mark.symbol, mark.place, Ink::of(mark.colour), Ink::WHITE);
        }
    }

    fn copy_cell(&self, position: Position, paper: &mut Paper) {
        let (cell, shift) = self.content(position);
        let Colours { ink, background } = colours(cell);
        if let Some(background) = background.or_else(|| self.shade_beneath(position)) {
            paper.background(position, background);
        }
        let symbol = cell.symbol().chars().next().unwrap_or(' ');
        if symbol == ' ' || self.marked.contains(&position) {
            return;
        }
        let middle = Place {
            x: f64::from(position.x) + 0.5 + shift.right,
            y: f64::from(position.y) + 0.5 + shift.down,
        };
        if let Some(dots) = braille_dots(symbol) {
            self.copy_dots(dots, position, ink, paper);
        } else if let Some(patch) = shapes::block(symbol) {
            paper.fill(position, patch, ink);
        } else if let Some(strength) = shapes::shade(symbol) {
            paper.fill(position, Patch::WHOLE, ink.thinned(strength));
        } else if let Some(rule) = shapes::rule(symbol) {
            paper.rule(position, middle, rule, ink);
        } else if shapes::mark(cell.symbol()).is_some() {
            paper.mark(cell.symbol(), middle, ink, background.unwrap_or(Ink::WHITE));
        } else {
            paper.write(Words {
                text: cell.symbol().to_owned(),
                start: position,
                columns: cell.symbol().width() as u16,
                shift,
                ink,
                is_bold: cell.modifier.contains(Modifier::BOLD),
                is_on_white: background.is_none(),
            });
        }
    }

    fn shade_beneath(&self, position: Position) -> Option<Ink> {
        let cell = self.trace.shades.get(&position)?;
        let strength = shapes::shade(cell.symbol().chars().next()?)?;
        Some(Ink::of(cell.fg).thinned(strength))
    }

    /// Returns what to draw in a cell, and how far from its middle. A rule goes on behind a curve.
    fn content(&self, position: Position) -> (&Cell, Shift) {
        let cell = &self.buffer[position];
        let has_dots = cell
            .symbol()
            .chars()
            .next()
            .and_then(braille_dots)
            .is_some();
        match self.trace.shifts.get(&position) {
            Some(shifted) if has_dots || shifted.cell == *cell => (&shifted.cell, shifted.shift),
            _ => (cell, Shift::default()),
        }
    }

    /// Draws each dot as a square, unless it belongs to a curve.
    fn copy_dots(&self, dots: u8, position: Position, ink: Ink, paper: &mut Paper) {
        if self.canvases.iter().any(|canvas| canvas.contains(position)) {
            return;
        }
        for (across, bits) in DOT_BITS.iter().enumerate() {
            for (down, &bit) in bits.iter().enumerate() {
                if dots & bit != 0 {
                    let own = self.trace.dot_colours.get(&(position, bit));
                    let ink = own.map_or(ink, |&colour| Ink::of(colour));
                    paper.fill(position, Patch::dot(across, down), ink);
                }
            }
        }
    }
}
