//! The points of a grid, with y upwards, and the arms of the stencil at those that are being solved for.

use std::ops::Range;

use ratatui::buffer::Buffer;
use ratatui::layout::Constraint::Length;
use ratatui::layout::{Position, Rect};

use super::super::stepped::window;
use super::tile::{TILE_COLUMNS, Tiles};
use crate::analysis::sweep::Age;
use crate::linalg::{Grid, Matrix};

/// The columns from one point to the next: as many as fit between these.
const LEAST_PITCH: u16 = 4;
const GREATEST_PITCH: u16 = 6;
/// The rows from one point to the next, which leaves one for an arm.
const ROW_PITCH: u16 = 2;

/// The part of one plane that is on screen.
struct Lattice {
    xs: Range<usize>,
    ys: Range<usize>,
    z: usize,
    pitch: u16,
    frame: Rect,
}

impl Lattice {
    fn around([x, y, z]: [usize; 3], grid: Grid, area: Rect) -> Option<Self> {
        let Grid([nx, ny, _]) = grid;
        let spare = area.width.checked_sub(TILE_COLUMNS)?;
        let widest = usize::from(spare) / (nx - 1).max(1);
        let pitch = (widest as u16).clamp(LEAST_PITCH, GREATEST_PITCH);
        let xs = window(nx, usize::from(spare / pitch + 1), x);
        let ys = window(ny, area.height.div_ceil(ROW_PITCH).into(), y);
        let width = (xs.len() as u16 - 1) * pitch + TILE_COLUMNS;
        let height = (ys.len() as u16).checked_sub(1)? * ROW_PITCH + 1;
        let frame = area.centered(Length(width), Length(height));
        Some(Self {
            xs,
            ys,
            z,
            pitch,
            frame,
        })
    }

    /// Returns the first cell of a point's tile, if it is on screen.
    fn cell(&self, [x, y, z]: [usize; 3]) -> Option<Position> {
        (self.xs.contains(&x) && self.ys.contains(&y) && z == self.z).then(|| {
            Position::new(
                self.frame.x + (x - self.xs.start) as u16 * self.pitch,
                self.frame.y + (self.ys.end - 1 - y) as u16 * ROW_PITCH,
            )
        })
    }
}

/// Returns what the title should say if only a part of the grid is shown.
pub fn draw(a: &Matrix, grid: Grid, tiles: &Tiles, area: Rect, buffer: &mut Buffer) -> String {
    let centre = grid.position(tiles.moment.centre.unwrap_or(0));
    let Some(lattice) = Lattice::around(centre, grid, area) else {
        return String::new();
    };
    let mut solving = Vec::new();
    for y in lattice.ys.clone() {
        for x in lattice.xs.clone() {
            let position = [x, y, lattice.z];
            let i = grid.index(position);
            if let Some(cell) = lattice.cell(position) {
                buffer.set_span(cell.x, cell.y, &tiles.stored(i), TILE_COLUMNS);
                if tiles.moment.age(i) == Age::Solving {
                    solving.push((i, cell));
                }
            }
        }
    }
    for (i, from) in solving {
        for (j, _) in a.off_diagonal(i) {
            if let Some(to) = lattice.cell(grid.position(j)) {
                buffer.set_span(to.x, to.y, &tiles.read(j), TILE_COLUMNS);
                draw_arm(from, to, lattice.pitch, tiles, buffer);
            }
        }
    }
    let Grid([nx, ny, nz]) = grid;
    if nz > 1 {
        format!(", in plane z = {} of {grid}", lattice.z + 1)
    } else if lattice.xs.len() < nx || lattice.ys.len() < ny {
        format!(", on part of {grid}")
    } else {
        String::new()
    }
}

/// Joins two tiles if they are next to each other.
fn draw_arm(from: Position, to: Position, pitch: u16, tiles: &Tiles, buffer: &mut Buffer) {
    let style = tiles.solving_style();
    if from.y == to.y && from.x.abs_diff(to.x) == pitch {
        let arm = "━".repeat((pitch - TILE_COLUMNS).into());
        buffer.set_string(from.x.min(to.x) + TILE_COLUMNS, from.y, arm, style);
    } else if from.x == to.x && from.y.abs_diff(to.y) == ROW_PITCH {
        buffer.set_string(from.x + 1, from.y.min(to.y) + 1, "┃", style);
    }
}
