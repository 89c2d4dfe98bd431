//! Naming woven curves: each name beside its own curve, or else in a key.

use ratatui::layout::{Margin, Rect};
use ratatui::style::{Modifier, Style};
use unicode_width::UnicodeWidthStr;

use super::Plot;
use super::name::Name;
use super::spots::{Occupancy, Piece, Spot};

/// A place in the key is better only than one that seems to name another curve.
const COST_OF_KEY: usize = 120;
const COST_OF_NO_NAME: usize = 1000;
/// Names on one row are this many columns apart, so that they do not read as one.
const LEAST_GAP: u16 = 2;

/// A spot for each name that has found one.
struct Arrangement<'a> {
    spots: Vec<Option<&'a Spot>>,
    cost: usize,
}

impl Plot<'_> {
    /// Writes the names where they hide no curve. One that has no room anywhere is left out.
    pub fn name_curves(&mut self, names: &[Name]) {
        let choices: Vec<Vec<Spot>> = names.iter().map(|name| self.choices(name, names)).collect();
        // Whoever chooses first may take another's only place, so each has a try at being first.
        let arrangements = (0..names.len()).map(|first| arrange(&choices, first));
        let Some(best) = arrangements.min_by_key(|arrangement| arrangement.cost) else {
            return;
        };
        let placed = names.iter().zip(best.spots);
        let mut abbreviated = Vec::new();
        for (name, spot) in placed.filter_map(|(name, spot)| Some((name, spot?))) {
            self.write_name(spot, name.style);
            if name.initials().as_ref() == Some(&spot.pieces[0].text) {
                abbreviated.push(name);
            }
        }
        for name in abbreviated {
            self.explain_initials(name, names);
        }
    }

    fn write_name(&mut self, spot: &Spot, style: Style) {
        for Piece { cells, text } in &spot.pieces {
            self.clear_rule_around(*cells);
            self.buffer.set_string(cells.x, cells.y, text, style);
        }
    }

    /// Adds a line such as `GS = gauss-seidel` to the key, if there is room at the right edge.
    fn explain_initials(&mut self, name: &Name, all: &[Name]) {
        let (Some(initials), Some(in_full)) = (name.initials(), name.spellings.last()) else {
            return;
        };
        let entry = format!(" {initials} = {in_full}");
        let occupancy = Occupancy::new(name, all, self.buffer, self.canvas);
        let start = i32::from(self.canvas.right()) - entry.width() as i32;
        let mut rows = self.canvas.top()..self.canvas.bottom();
        if let Some(spot) = rows.find_map(|row| occupancy.spot(start, row.into(), &entry, 0)) {
            self.write_name(&spot, name.style.remove_modifier(Modifier::BOLD));
        }
    }

    /// Returns every place for a name, the best first.
    fn choices(&self, name: &Name, all: &[Name]) -> Vec<Spot> {
        let has_curve = !name.track.cells.is_empty();
        let Some(shortest) = name.spellings.last().filter(|_| has_curve) else {
            return Vec::new();
        };
        let occupancy = Occupancy::new(name, all, self.buffer, self.canvas);
        let mut spots = occupancy.spots();
        let entry = name.with_mark(shortest);
        let at_right = i32::from(self.canvas.right()) - entry.width() as i32;
        for start in [at_right, i32::from(self.canvas.x) + 1] {
            for row in self.canvas.top()..self.canvas.bottom() {
                spots.extend(occupancy.spot(start, row.into(), &entry, COST_OF_KEY));
            }
        }
        spots.sort_by_key(|spot| spot.cost);
        spots
    }

    /// A rule that touched a name would seem to lead from it to some mark.
    fn clear_rule_around(&mut self, cells: Rect) {
        let around = cells.outer(Margin::new(1, 0)).intersection(self.canvas);
        for cell in around.positions() {
            if self.buffer[cell].symbol() == "┄" {
                self.buffer[cell].reset();
            }
        }
    }
}

/// Lets each name in turn, from `first` on, take the best of its spots that is still free.
fn arrange(choices: &[Vec<Spot>], first: usize) -> Arrangement<'_> {
    let mut spots: Vec<Option<&Spot>> = vec![None; choices.len()];
    let mut taken: Vec<Rect> = Vec::new();
    let mut cost = 0;
    for index in (first..choices.len()).chain(0..first) {
        let is_free = |cells: Rect| !taken.iter().any(|other| other.intersects(cells));
        let spot = choices[index]
            .iter()
            .find(|spot| spot.pieces.iter().all(|piece| is_free(piece.cells)));
        for piece in spot.iter().flat_map(|spot| &spot.pieces) {
            taken.push(piece.cells.outer(Margin::new(LEAST_GAP, 0)));
        }
        cost += spot.map_or(COST_OF_NO_NAME, |spot| spot.cost);
        spots[index] = spot;
    }
    Arrangement { spots, cost }
}
