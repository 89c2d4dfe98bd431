//! The places where a curve's name could stand, and what counts against each.

use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Position, Rect};
use unicode_width::UnicodeWidthStr;

use super::name::Name;
use super::weave::{distance, has_dots};

// A cost of one is a column of distance from where the name would like to be.
const COST_OF_NO_GAP: usize = 3;
const COST_OF_ANOTHER_ROW: usize = 5;
/// For each other curve that passes through the cell by which the name stands.
const COST_OF_SHARING: usize = 16;
const COST_OF_CROSSING: usize = 14;
const COST_OF_SHORTER_SPELLING: usize = 16;
const COST_OF_INITIALS: usize = 24;
const COST_OF_TWO_LINES: usize = 10;
/// For each cell of a guide or a contour that the name covers.
const COST_OF_COVERING: usize = 4;
/// For each cell of another curve, by its distance from the name.
const COST_OF_NEARNESS: [usize; 4] = [0, 14, 8, 2];
/// A name beside a mark is read as the name of that mark, so this counts as several cells.
const WEIGHT_OF_MARK: usize = 4;
/// Where this many other curves pass too, a name needs its mark to tell which it means.
const CROWD: usize = 2;
/// How far the second line of a name may start to either side of the first.
const MOST_INDENT: i32 = 3;

/// One line of a name.
pub struct Piece {
    pub cells: Rect,
    pub text: String,
}

pub struct Spot {
    pub pieces: Vec<Piece>,
    pub cost: usize,
}

/// What a cell is to the name that seeks a place.
#[derive(Clone, Copy, PartialEq)]
enum Occupant {
    Blank,
    Guide,
    /// Its own curve, or text.
    Taken,
    OtherCurve,
    OtherMark,
}

/// Where a line might start, in columns and rows from a cell of its curve.
struct Offset {
    across: i32,
    down: i32,
    cost: usize,
}

/// The canvas as one name sees it.
pub struct Occupancy<'a> {
    name: &'a Name<'a>,
    canvas: Rect,
    /// One for each cell, row by row.
    occupants: Vec<Occupant>,
    /// How many curves pass through each cell.
    curves: Vec<usize>,
}

impl<'a> Occupancy<'a> {
    pub fn new(name: &'a Name, all: &[Name], buffer: &Buffer, canvas: Rect) -> Self {
        let occupant_at = |cell: Position| match buffer[cell].symbol() {
            " " | "┄" => Occupant::Blank,
            _ if has_dots(buffer, cell) => Occupant::Guide,
            _ => Occupant::Taken,
        };
        let mut occupancy = Self {
            name,
            canvas,
            occupants: canvas.positions().map(occupant_at).collect(),
            curves: vec![0; canvas.area() as usize],
        };
        for other in all {
            occupancy.set(&other.track.cells, Occupant::OtherCurve);
            for &cell in &other.track.cells {
                let index = occupancy.index(cell);
                occupancy.curves[index] += 1;
            }
        }
        occupancy.set(&name.track.cells, Occupant::Taken);
        for other in all {
            occupancy.set(other.track.end.as_slice(), Occupant::OtherMark);
        }
        occupancy.set(name.track.end.as_slice(), Occupant::Taken);
        occupancy
    }

    fn index(&self, cell: Position) -> usize {
        let row = usize::from(cell.y - self.canvas.y);
        row * usize::from(self.canvas.width) + usize::from(cell.x - self.canvas.x)
    }

    fn set(&mut self, cells: &[Position], occupant: Occupant) {
        for &cell in cells {
            let index = self.index(cell);
            self.occupants[index] = occupant;
        }
    }

    /// Returns the places beside the curve.
    pub fn spots(&self) -> Vec<Spot> {
        let mut spots = Vec::new();
        for (rank, text) in self.name.spellings.iter().enumerate() {
            for &anchor in &self.name.track.cells {
                let sharers = self.curves[self.index(anchor)] - 1;
                let cost = rank * COST_OF_SHORTER_SPELLING
                    + sharers * COST_OF_SHARING
                    + distance(anchor, self.name.home);
                let needs_mark = sharers >= CROWD && !self.is_lone_mark();
                let mut here = if needs_mark {
                    self.beside(anchor, &self.name.with_mark(text))
                } else {
                    self.beside(anchor, text)
                };
                here.extend(self.beyond_another_curve(anchor, text));
                if !needs_mark && rank + 1 == self.name.spellings.len() {
                    here.extend(self.in_two_lines(anchor, text));
                    here.extend(self.by_initials(anchor));
                }
                for mut spot in here {
                    spot.cost += cost;
                    spots.push(spot);
                }
            }
        }
        spots
    }

    /// Beside a lone mark, a copy of it would pass for a second point.
    fn is_lone_mark(&self) -> bool {
        self.name.track.cells.len() == 1
    }

    fn beside(&self, anchor: Position, text: &str) -> Vec<Spot> {
        let mut spots = Vec::new();
        for Offset { across, down, cost } in offsets(text.width() as i32) {
            let start = i32::from(anchor.x) + across;
            spots.extend(self.spot(start, i32::from(anchor.y) + down, text, cost));
        }
        spots
    }

    fn by_initials(&self, anchor: Position) -> Vec<Spot> {
        let Some(initials) = self.name.initials() else {
            return Vec::new();
        };
        let mut spots = self.beside(anchor, &initials);
        for spot in &mut spots {
            spot.cost += COST_OF_INITIALS;
        }
        spots
    }

    /// A curve that another hems in is named on the far side of that one, with its mark.
    fn beyond_another_curve(&self, anchor: Position, text: &str) -> Option<Spot> {
        let next = Position::new(anchor.x + 1, anchor.y);
        let is_hemmed_in =
            self.canvas.contains(next) && self.occupants[self.index(next)] == Occupant::OtherCurve;
        if !is_hemmed_in || self.is_lone_mark() {
            return None;
        }
        let marked = self.name.with_mark(text);
        let start = i32::from(next.x) + 2;
        self.spot(start, anchor.y.into(), &marked, COST_OF_CROSSING)
    }

    /// Breaks a name such as `gauss-seidel` after its hyphen.
    fn in_two_lines(&self, anchor: Position, text: &str) -> Vec<Spot> {
        let halves = text.split_once('-');
        let Some((first, second)) =
            halves.filter(|(_, rest)| rest.starts_with(char::is_alphabetic))
        else {
            return Vec::new();
        };
        let mut spots = Vec::new();
        for mut spot in self.beside(anchor, &format!("{first}-")) {
            let above = spot.pieces[0].cells;
            let below = (-MOST_INDENT..=MOST_INDENT).filter_map(|indent| {
                let cost = COST_OF_TWO_LINES + indent.unsigned_abs() as usize;
                let start = i32::from(above.x) + indent;
                self.spot(start, above.bottom().into(), second, cost)
            });
            if let Some(below) = below.min_by_key(|spot| spot.cost) {
                spot.pieces.extend(below.pieces);
                spot.cost += below.cost;
                spots.push(spot);
            }
        }
        spots
    }

    /// Returns the spot for one line, if it hides no curve, mark or text. Its surroundings add to `cost`.
    pub fn spot(&self, start: i32, row: i32, text: &str, mut cost: usize) -> Option<Spot> {
        let width = text.width() as u16;
        let cells = Rect::new(start.try_into().ok()?, row.try_into().ok()?, width, 1);
        if self.canvas.intersection(cells) != cells {
            return None;
        }
        for cell in cells.positions() {
            match self.occupants[self.index(cell)] {
                Occupant::Blank => {}
                Occupant::Guide => cost += COST_OF_COVERING,
                Occupant::Taken | Occupant::OtherCurve | Occupant::OtherMark => return None,
            }
        }
        let text = text.to_owned();
        Some(Spot {
            pieces: vec![Piece { cells, text }],
            cost: cost + self.cost_of_neighbours(cells),
        })
    }

    fn cost_of_neighbours(&self, cells: Rect) -> usize {
        let reach = Margin::new(COST_OF_NEARNESS.len() as u16 - 1, 1);
        let mut cost = 0;
        for cell in cells.outer(reach).intersection(self.canvas).positions() {
            let nearest = Position::new(cell.x.clamp(cells.x, cells.right() - 1), cells.y);
            let weight = match self.occupants[self.index(cell)] {
                Occupant::Blank | Occupant::Guide | Occupant::Taken => continue,
                _ if self.is_screened(cell, nearest.x) => continue,
                Occupant::OtherMark if cell.y == cells.y => WEIGHT_OF_MARK,
                Occupant::OtherMark | Occupant::OtherCurve => 1,
            };
            cost += weight * COST_OF_NEARNESS.get(distance(cell, nearest)).unwrap_or(&0);
        }
        cost
    }

    /// Returns whether the name's own curve lies between a cell and a column.
    fn is_screened(&self, cell: Position, column: u16) -> bool {
        let mut between = cell.x.min(column)..=cell.x.max(column);
        between.any(|x| self.occupants[self.index(Position::new(x, cell.y))] == Occupant::Taken)
    }
}

/// Returns the ways to set a line of `length` columns next to a cell.
fn offsets(length: i32) -> [Offset; 12] {
    let offset = |across, down, cost| Offset { across, down, cost };
    [
        offset(2, 0, 0),
        offset(-1 - length, 0, 0),
        offset(1, 0, COST_OF_NO_GAP),
        offset(-length, 0, COST_OF_NO_GAP),
        offset(0, -1, COST_OF_ANOTHER_ROW),
        offset(0, 1, COST_OF_ANOTHER_ROW),
        offset(1 - length, -1, COST_OF_ANOTHER_ROW),
        offset(1 - length, 1, COST_OF_ANOTHER_ROW),
        offset(1, -1, COST_OF_ANOTHER_ROW),
        offset(1, 1, COST_OF_ANOTHER_ROW),
        offset(-length, -1, COST_OF_ANOTHER_ROW),
        offset(-length, 1, COST_OF_ANOTHER_ROW),
    ]
}
