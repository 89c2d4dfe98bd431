//! Which part of the matrix the sparsity panel shows, and that part summed into pixels.

use crate::analysis::fill::{self, Fill};
use crate::linalg::{Cancel, Cancelled, Matrix};

const SMALLEST_SPAN: usize = 4;

/// A square part of the matrix.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Window {
    /// The first row and column.
    pub corner: [usize; 2],
    pub span: usize,
}

#[derive(Debug, Clone, Copy, Default)]
pub struct Viewport {
    n: usize,
    pub window: Window,
    /// Row and column; always inside the window.
    pub cursor: [usize; 2],
}

impl Viewport {
    pub fn whole(n: usize) -> Self {
        Self {
            n,
            window: Window {
                corner: [0, 0],
                span: n,
            },
            cursor: [0, 0],
        }
    }

    /// Puts the cursor there, and drags the window along if it must.
    pub fn go_to(&mut self, cursor: [usize; 2]) {
        self.cursor = cursor.map(|at| at.min(self.n - 1));
        for (corner, at) in self.window.corner.iter_mut().zip(self.cursor) {
            *corner = (*corner).clamp((at + 1).saturating_sub(self.window.span), at);
        }
    }

    /// Moves by whole pixels, of which the window has `side` each way.
    pub fn move_cursor(&mut self, by: [isize; 2], side: usize) {
        let stride = self.window.span.div_ceil(side.max(1)) as isize;
        self.go_to([0, 1].map(|axis| self.cursor[axis].saturating_add_signed(by[axis] * stride)));
    }

    pub fn pan(&mut self, by: [isize; 2]) {
        let Window { corner, span } = &mut self.window;
        for axis in 0..2 {
            let moved = corner[axis]
                .saturating_add_signed(by[axis] * (*span / 2) as isize)
                .min(self.n - *span);
            self.cursor[axis] = self.cursor[axis] - corner[axis] + moved;
            corner[axis] = moved;
        }
    }

    /// Halves or doubles the window around the cursor.
    pub fn magnify(&mut self, closer: bool) {
        let span = self.window.span;
        let span = if closer {
            span.next_power_of_two() / 2
        } else {
            2 * span
        }
        .max(SMALLEST_SPAN)
        .min(self.n);
        self.window = Window {
            corner: self
                .cursor
                .map(|at| at.saturating_sub(span / 2).min(self.n - span)),
            span,
        };
    }

    /// Goes to the next nonzero in reading order, round the end.
    pub fn next_entry(&mut self, a: &Matrix) {
        let [row, column] = self.cursor;
        let in_row = a.row(row).find(|&(j, _)| j > column).map(|(j, _)| [row, j]);
        let below = || {
            (row + 1..self.n)
                .chain(0..=row)
                .find_map(|i| Some([i, a.row(i).next()?.0]))
        };
        self.go_to(in_row.or_else(below).unwrap_or(self.cursor));
    }
}

/// The entries that fall into one pixel.
#[derive(Debug, Clone, Copy, Default)]
pub struct Bin {
    pub entries: usize,
    /// Entries of the factor L, those of A included.
    pub in_factor: usize,
    positive_weight: f64,
    negative_weight: f64,
}

impl Bin {
    /// Whether elimination adds more entries here than A has.
    pub fn is_fill(&self) -> bool {
        self.in_factor > 2 * self.entries
    }

    /// 1 or −1 for the sign that outweighs the other, 0 if neither does.
    pub fn sign(&self) -> i8 {
        i8::from(self.positive_weight > 1.25 * self.negative_weight)
            - i8::from(self.negative_weight > 1.25 * self.positive_weight)
    }
}

#[derive(Debug, Clone)]
pub struct Picture {
    pub window: Window,
    pub side: usize,
    /// By rows.
    pub bins: Vec<Bin>,
    pub fullest: usize,
}

impl Picture {
    pub fn of(a: &Matrix, window: Window, side: usize, cancel: &Cancel) -> Result<Self, Cancelled> {
        let mut picture = Self {
            window,
            side,
            bins: vec![Bin::default(); side * side],
            fullest: 0,
        };
        for i in window.corner[0]..window.corner[0] + window.span {
            if i % 4096 == 0 {
                cancel.check()?;
            }
            for (j, value) in a.row(i) {
                if let Some([y, x]) = picture.pixel([i, j]) {
                    let bin = &mut picture.bins[y * side + x];
                    bin.entries += 1;
                    *(if value > 0.0 {
                        &mut bin.positive_weight
                    } else {
                        &mut bin.negative_weight
                    }) += value.abs();
                }
            }
        }
        picture.fullest = picture
            .bins
            .iter()
            .map(|bin| bin.entries)
            .max()
            .unwrap_or(0);
        Ok(picture)
    }

    /// The pixel that holds an entry, if the window does.
    pub fn pixel(&self, entry: [usize; 2]) -> Option<[usize; 2]> {
        let Window { corner, span } = self.window;
        let along = |axis: usize| {
            entry[axis]
                .checked_sub(corner[axis])
                .filter(|&offset| offset < span)
        };
        Some([along(0)? * self.side / span, along(1)? * self.side / span])
    }
}

/// A whole matrix in one order, with the fill that this order causes.
#[derive(Debug, Clone)]
pub struct Ordering {
    pub picture: Picture,
    pub fill: Fill,
    pub band: usize,
}

impl Ordering {
    pub fn of(a: &Matrix, side: usize, cancel: &Cancel) -> Result<Self, Cancelled> {
        let mut picture = Picture::of(a, Viewport::whole(a.n()).window, side, cancel)?;
        let pixel: Vec<usize> = (0..a.n()).map(|i| i * side / a.n()).collect();
        let fill = fill::trace(a, cancel, |i, j| {
            picture.bins[pixel[i] * side + pixel[j]].in_factor += 1
        })?;
        Ok(Self {
            picture,
            fill,
            band: a.bandwidth().into_iter().max().unwrap_or(0),
        })
    }
}
