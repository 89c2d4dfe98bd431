//! Naming woven curves: each name beside its own curve, or else in a key.

use std::collections::HashSet;

use ratatui::layout::{Margin, Position, Rect};
use ratatui::style::Style;
use unicode_width::UnicodeWidthStr;

use super::Plot;
use super::weave::{Track, distance};

// What counts against a place for a name, in columns of distance from the curve's end.
const COST_OF_NO_GAP: usize = 3;
const COST_OF_ANOTHER_ROW: usize = 5;
const COST_OF_CROSSING: usize = 8;
/// For each cell of another curve that the name touches.
const COST_OF_TOUCHING: usize = 4;

pub struct Name<'a> {
    /// Ways to write it, from the fullest to the shortest.
    pub spellings: Vec<String>,
    pub mark: &'a str,
    pub style: Style,
    pub track: &'a Track,
}

struct Spot {
    cells: Rect,
    /// Whether another curve lies between, so that the name needs its curve's mark.
    repeats_mark: bool,
    cost: usize,
}

impl Plot<'_> {
    /// Writes the names where they hide nothing. One that has no room anywhere is left out.
    pub fn name_curves(&mut self, mut names: Vec<Name>) {
        let inked: HashSet<Position> = names
            .iter()
            .flat_map(|name| name.track.cells.iter().copied())
            .collect();
        // The curves that end first have the least room, so they choose first.
        names.retain(|name| name.track.end.is_some());
        names.sort_by_key(|name| name.track.end.map(|end| (end.x, end.y)));
        names.retain(|name| !self.write_beside(name, &inked));
        for name in &names {
            self.write_in_key(name);
        }
    }

    /// Returns whether the name found room beside its curve.
    fn write_beside(&mut self, name: &Name, inked: &HashSet<Position>) -> bool {
        let Some(end) = name.track.end else {
            return false;
        };
        let own: HashSet<Position> = name.track.cells.iter().copied().collect();
        let others_touched = |cells: Rect| {
            let around = cells.outer(Margin::new(1, 1)).positions();
            around
                .filter(|cell| inked.contains(cell) && !own.contains(cell))
                .count()
        };
        for text in &name.spellings {
            let mut spots = Vec::new();
            for &anchor in &name.track.cells {
                for mut spot in self.spots_at(anchor, text.width() as i32) {
                    spot.cost += distance(anchor, end);
                    spot.cost += COST_OF_TOUCHING * others_touched(spot.cells);
                    spots.push(spot);
                }
            }
            if let Some(best) = spots.iter().min_by_key(|spot| spot.cost) {
                let text = if best.repeats_mark {
                    format!("{} {text}", name.mark)
                } else {
                    text.clone()
                };
                self.buffer
                    .set_string(best.cells.x, best.cells.y, text, name.style);
                return true;
            }
        }
        false
    }

    /// Returns the free places next to a cell for a text of `length` columns.
    fn spots_at(&self, anchor: Position, length: i32) -> Vec<Spot> {
        let (x, y) = (i32::from(anchor.x), i32::from(anchor.y));
        let mut spots = Vec::new();
        let mut offer = |cells: Option<Rect>, repeats_mark: bool, cost: usize| {
            spots.extend(cells.map(|cells| Spot {
                cells,
                repeats_mark,
                cost,
            }));
        };
        if self.is_blank(x + 1, y) {
            offer(self.room(x + 2, y, length), false, 0);
            offer(self.room(x + 1, y, length), false, COST_OF_NO_GAP);
        } else {
            let marked_length = length + 2;
            offer(self.room(x + 3, y, marked_length), true, COST_OF_CROSSING);
        }
        if self.is_blank(x - 1, y) {
            offer(self.room(x - 1 - length, y, length), false, 0);
            offer(self.room(x - length, y, length), false, COST_OF_NO_GAP);
        }
        for row in [y - 1, y + 1] {
            for start in [x, x + 1 - length] {
                offer(self.room(start, row, length), false, COST_OF_ANOTHER_ROW);
            }
        }
        spots
    }

    /// Writes the mark and the name at the right or else the left edge, in the first row with room.
    fn write_in_key(&mut self, name: &Name) {
        let Some(shortest) = name.spellings.last() else {
            return;
        };
        let text = format!("{} {shortest}", name.mark);
        let length = text.width() as i32;
        let canvas = self.canvas;
        for start in [i32::from(canvas.right()) - length, i32::from(canvas.x) + 1] {
            let mut rows = canvas.top()..canvas.bottom();
            if let Some(cells) = rows.find_map(|row| self.room(start, row.into(), length)) {
                self.buffer.set_string(cells.x, cells.y, text, name.style);
                return;
            }
        }
    }

    /// Returns the cells for a text, if they are blank and it would not run into other text.
    fn room(&self, start: i32, row: i32, length: i32) -> Option<Rect> {
        let holds_text = |column: i32| {
            self.symbol_at(column, row)
                .is_some_and(|symbol| symbol.chars().all(char::is_alphanumeric))
        };
        let fits = (start..start + length).all(|column| self.is_blank(column, row));
        (fits && !holds_text(start - 1) && !holds_text(start + length))
            .then(|| Rect::new(start as u16, row as u16, length as u16, 1))
    }

    fn is_blank(&self, column: i32, row: i32) -> bool {
        matches!(self.symbol_at(column, row), Some(" " | "┄"))
    }

    /// Returns `None` off the canvas.
    fn symbol_at(&self, column: i32, row: i32) -> Option<&str> {
        let cell = Position::new(column.try_into().ok()?, row.try_into().ok()?);
        self.canvas
            .contains(cell)
            .then(|| self.buffer[cell].symbol())
    }
}
