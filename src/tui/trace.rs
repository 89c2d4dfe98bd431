//! What plots and pictures know more exactly than cells can show, kept while a figure is being drawn.
//!
//! Panels are handed only a buffer. So the record belongs to the thread, and no panel needs to know of it.

use std::cell::RefCell;
use std::collections::HashMap;

use ratatui::buffer::Cell;
use ratatui::layout::{Position, Rect};
use ratatui::style::Color;

/// A place on the screen, in cells and fractions of a cell from its top left corner.
#[derive(Debug, Clone, Copy)]
pub struct Place {
    pub x: f64,
    pub y: f64,
}

pub struct Curve {
    /// The cells outside which it is cut off.
    pub canvas: Rect,
    /// `None` breaks the line.
    pub places: Vec<Option<Place>>,
    pub colour: Color,
    pub is_dashed: bool,
}

pub struct Mark {
    pub cell: Position,
    pub place: Place,
    pub symbol: String,
    pub colour: Color,
}

/// How far, in cells, a tick or a rule truly lies from the middle of its cell.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Shift {
    pub right: f64,
    pub down: f64,
}

pub struct Shifted {
    /// What was written. The shift does not hold for whatever is written over it.
    pub cell: Cell,
    pub shift: Shift,
}

#[derive(Default)]
pub struct Trace {
    pub curves: Vec<Curve>,
    pub marks: Vec<Mark>,
    pub shifts: HashMap<Position, Shifted>,
    /// The colour of each braille dot of a picture, by its cell and its bit.
    pub dot_colours: HashMap<(Position, u8), Color>,
    /// Shaded cells as they were before a bar was drawn over them. A cell cannot hold both.
    pub shades: HashMap<Position, Cell>,
    /// The reasons that panels gave for showing nothing.
    pub refusals: Vec<String>,
}

impl Trace {
    /// Returns whether nothing is tied to a place, so that rows of cells may move.
    pub fn is_empty(&self) -> bool {
        self.curves.is_empty()
            && self.marks.is_empty()
            && self.shifts.is_empty()
            && self.dot_colours.is_empty()
            && self.shades.is_empty()
    }
}

thread_local! {
    static TRACE: RefCell<Option<Trace>> = const { RefCell::new(None) };
}

/// Returns what the plots and pictures noted during `draw`.
pub fn record(draw: impl FnOnce()) -> Trace {
    TRACE.set(Some(Trace::default()));
    draw();
    TRACE.take().unwrap_or_default()
}

/// Adds to the record. While the screen is being drawn there is none, and `add` is not called.
pub fn note(add: impl FnOnce(&mut Trace)) {
    TRACE.with_borrow_mut(|trace| trace.as_mut().map(add));
}
