//! Several curves on one canvas, none hiding another. A cell has one colour, so curves that run together take turns.

use ratatui::buffer::Buffer;
use ratatui::layout::Position;
use ratatui::style::Style;

use super::{Plot, Point, Stroke};
use crate::tui::glyphs::braille_dots;

/// The most cells in one turn. Short turns would make solid curves look dotted.
const LONGEST_TURN: usize = 8;

pub struct Strand<'a> {
    pub points: &'a [Point],
    pub style: Style,
    pub stroke: Stroke,
    /// What the curve ends in.
    pub mark: Option<&'a str>,
}

/// Where a strand lies.
#[derive(Default)]
pub struct Track {
    /// The cells that it passes through, whichever strand they show.
    pub cells: Vec<Position>,
    /// The cell of its mark.
    pub end: Option<Position>,
}

impl Track {
    /// Returns the track of a lone mark.
    pub fn at(cell: Position) -> Self {
        Self {
            cells: vec![cell],
            end: Some(cell),
        }
    }
}

/// The cells, from left to right, through which just these strands pass.
struct Stretch {
    strands: Vec<usize>,
    cells: Vec<Position>,
}

impl Plot<'_> {
    /// Draws the strands and their marks over what is there, and returns a track for each.
    pub fn weave(&mut self, strands: &[Strand]) -> Vec<Track> {
        let layers: Vec<Buffer> = strands.iter().map(|strand| self.layer(strand)).collect();
        let mut tracks: Vec<Track> = strands.iter().map(|_| Track::default()).collect();
        let mut cells_shown = vec![0_usize; strands.len()];
        for stretch in self.stretches(&layers) {
            let fair_turn = stretch.cells.len().div_ceil(stretch.strands.len());
            for turn in stretch.cells.chunks(fair_turn.min(LONGEST_TURN)) {
                let rivals = stretch.strands.iter().copied();
                let least_shown = rivals.min_by_key(|&index| cells_shown[index]);
                let owner = least_shown.expect("a stretch has a strand");
                cells_shown[owner] += turn.len();
                for &cell in turn {
                    self.buffer[cell] = layers[owner][cell].clone();
                }
            }
            for &index in &stretch.strands {
                tracks[index].cells.extend(&stretch.cells);
            }
        }
        for (index, strand) in strands.iter().enumerate() {
            tracks[index].end = self.mark_end(strand, index, &tracks);
        }
        tracks
    }

    /// Draws a strand alone, on a blank canvas.
    fn layer(&self, strand: &Strand) -> Buffer {
        let mut layer = Buffer::empty(self.canvas);
        let mut plot = Plot {
            buffer: &mut layer,
            canvas: self.canvas,
            x: self.x,
            y: self.y,
        };
        plot.join(strand.points.iter().copied(), strand.stroke, strand.style);
        layer
    }

    /// Groups the cells that have dots. Those of the fewest strands come first.
    fn stretches(&self, layers: &[Buffer]) -> Vec<Stretch> {
        let mut stretches: Vec<Stretch> = Vec::new();
        for cell in self.canvas.columns().flat_map(|column| column.positions()) {
            let strands: Vec<usize> = (0..layers.len())
                .filter(|&index| has_dots(&layers[index], cell))
                .collect();
            if strands.is_empty() {
                continue;
            }
            match stretches.iter_mut().find(|known| known.strands == strands) {
                Some(known) => known.cells.push(cell),
                None => {
                    let place = stretches.partition_point(|s| s.strands.len() <= strands.len());
                    let cells = vec![cell];
                    stretches.insert(place, Stretch { strands, cells });
                }
            }
        }
        stretches
    }

    /// Marks a strand's end and returns the cell. If another mark is there, this one moves back along its curve.
    fn mark_end(&mut self, strand: &Strand, index: usize, tracks: &[Track]) -> Option<Position> {
        let mark = strand.mark?;
        let last = *strand.points.last()?;
        let end = Position::from(self.cell(last)?);
        let is_unmarked = |cell: Position| tracks.iter().all(|track| track.end != Some(cell));
        if is_unmarked(end) {
            self.mark(last, mark, strand.style);
            return Some(end);
        }
        let cells = tracks[index].cells.iter().copied();
        let nearest = cells
            .filter(|&cell| is_unmarked(cell))
            .min_by_key(|&cell| distance(cell, end))?;
        self.buffer[nearest]
            .set_symbol(mark)
            .set_style(strand.style);
        Some(nearest)
    }
}

pub(super) fn has_dots(buffer: &Buffer, cell: Position) -> bool {
    let symbol = buffer[cell].symbol().chars().next();
    symbol.and_then(braille_dots).is_some()
}

/// Returns how far apart two cells look, in columns. A row is as tall as two columns are wide.
pub fn distance(from: Position, to: Position) -> usize {
    usize::from(from.x.abs_diff(to.x)) + 2 * usize::from(from.y.abs_diff(to.y))
}
