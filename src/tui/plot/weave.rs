//! Several curves on one canvas, none hiding another. A cell has one colour, so curves that share cells take turns.

use std::cmp::Reverse;

use ratatui::buffer::Buffer;
use ratatui::layout::Position;
use ratatui::style::Style;

use super::{Plot, Point};
use crate::tui::glyphs::braille_dots;

pub struct Strand<'a> {
    pub points: &'a [Point],
    pub style: Style,
    /// What the curve ends in. A strand without a mark is a guide, and is dashed.
    pub mark: Option<&'a str>,
}

/// Where a strand can be seen.
#[derive(Default)]
pub struct Track {
    /// The cells in its colour, that of its mark included.
    pub cells: Vec<Position>,
    /// The cell of its mark.
    pub end: Option<Position>,
}

impl Plot<'_> {
    /// Draws the strands and their marks, and returns a track for each.
    pub fn weave(&mut self, strands: &[Strand]) -> Vec<Track> {
        let layers: Vec<Buffer> = strands.iter().map(|strand| self.layer(strand)).collect();
        let mut tracks: Vec<Track> = strands.iter().map(|_| Track::default()).collect();
        let mut turns_missed = vec![0_usize; strands.len()];
        for cell in self.canvas.columns().flat_map(|column| column.positions()) {
            let rivals: Vec<usize> = (0..strands.len())
                .filter(|&index| has_dots(&layers[index], cell))
                .collect();
            let longest_waiting = rivals
                .iter()
                .min_by_key(|&&index| Reverse(turns_missed[index]));
            let Some(&owner) = longest_waiting else {
                continue;
            };
            for &rival in &rivals {
                turns_missed[rival] += 1;
            }
            turns_missed[owner] = 0;
            self.buffer[cell] = layers[owner][cell].clone();
            tracks[owner].cells.push(cell);
        }
        for (index, strand) in strands.iter().enumerate() {
            if let Some(end) = self.mark_end(strand, &layers[index], &tracks) {
                for track in &mut tracks {
                    track.cells.retain(|&cell| cell != end);
                }
                tracks[index].cells.push(end);
                tracks[index].end = Some(end);
            }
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
        let points = strand.points.iter().copied();
        match strand.mark {
            Some(_) => plot.line(points, strand.style),
            None => plot.dashes(points, strand.style),
        }
        layer
    }

    /// Marks a strand's end and returns the cell. If another mark is there, this one moves back along its curve.
    fn mark_end(&mut self, strand: &Strand, layer: &Buffer, tracks: &[Track]) -> Option<Position> {
        let mark = strand.mark?;
        let last = *strand.points.last()?;
        let end = Position::from(self.cell(last)?);
        let is_unmarked = |cell: Position| tracks.iter().all(|track| track.end != Some(cell));
        if is_unmarked(end) {
            self.mark(last, mark, strand.style);
            return Some(end);
        }
        let nearest = self
            .canvas
            .positions()
            .filter(|&cell| has_dots(layer, cell) && is_unmarked(cell))
            .min_by_key(|&cell| distance(cell, end))?;
        self.buffer[nearest]
            .set_symbol(mark)
            .set_style(strand.style);
        Some(nearest)
    }
}

fn has_dots(layer: &Buffer, cell: Position) -> bool {
    let symbol = layer[cell].symbol().chars().next();
    symbol.and_then(braille_dots).is_some()
}

/// Returns how far apart two cells look, in columns. A row is as tall as two columns are wide.
pub(super) fn distance(from: Position, to: Position) -> usize {
    usize::from(from.x.abs_diff(to.x)) + 2 * usize::from(from.y.abs_diff(to.y))
}
