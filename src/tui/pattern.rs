//! Which part of the matrix the sparsity panel shows, and that part summed into pixels.

use crate::analysis::fill::{self, Fill};
use crate::linalg::{Cancel, Cancelled, Matrix};

/// Zooming in stops at a window of this many rows and columns.
const SMALLEST_SPAN: usize = 4;
/// A pixel shows one sign when its entries of that sign outweigh the others by this factor.
const SIGN_MAJORITY: f64 = 1.25;
/// A matrix with more diagonals than these is not described by them.
const MOST_DIAGONALS: usize = 9;
/// Often enough to stop promptly, and seldom enough to cost nothing.
const ROWS_PER_CANCEL_CHECK: usize = 4096;

/// A square part of the matrix.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Window {
    /// The first row and column.
    pub corner: [usize; 2],
    /// The number of rows, which is also the number of columns.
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
        for axis in 0..2 {
            let cursor = self.cursor[axis];
            let lowest_corner = (cursor + 1).saturating_sub(self.window.span);
            self.window.corner[axis] = self.window.corner[axis].clamp(lowest_corner, cursor);
        }
    }

    /// Moves the cursor by whole pixels, of which the window has `side` each way.
    pub fn move_cursor(&mut self, [down, across]: [isize; 2], side: usize) {
        let entries_per_pixel = self.window.span.div_ceil(side.max(1)) as isize;
        let [row, column] = self.cursor;
        self.go_to([
            row.saturating_add_signed(down * entries_per_pixel),
            column.saturating_add_signed(across * entries_per_pixel),
        ]);
    }

    /// Moves the window by halves of its span. The cursor keeps its place within the window.
    pub fn pan(&mut self, by: [isize; 2]) {
        let span = self.window.span;
        for (axis, halves) in by.into_iter().enumerate() {
            let old_corner = self.window.corner[axis];
            let shift = halves * (span / 2) as isize;
            let new_corner = old_corner.saturating_add_signed(shift).min(self.n - span);
            self.cursor[axis] = self.cursor[axis] - old_corner + new_corner;
            self.window.corner[axis] = new_corner;
        }
    }

    pub fn zoom_in(&mut self) {
        self.resize(self.window.span.next_power_of_two() / 2);
    }

    pub fn zoom_out(&mut self) {
        self.resize(2 * self.window.span);
    }

    /// Centres a window of the wanted span on the cursor, as far as the matrix allows.
    fn resize(&mut self, wanted: usize) {
        let span = wanted.max(SMALLEST_SPAN).min(self.n);
        let corner = self
            .cursor
            .map(|at| at.saturating_sub(span / 2).min(self.n - span));
        self.window = Window { corner, span };
    }

    /// Goes to the next nonzero in reading order, or from the last one to the first.
    pub fn next_entry(&mut self, a: &Matrix) {
        let [row, column] = self.cursor;
        if let Some((j, _)) = a.row(row).find(|&(j, _)| j > column) {
            self.go_to([row, j]);
            return;
        }
        for i in (row + 1..self.n).chain(0..=row) {
            if let Some((j, _)) = a.row(i).next() {
                self.go_to([i, j]);
                return;
            }
        }
    }
}

/// The entries that fall into one pixel.
#[derive(Debug, Clone, Copy, Default)]
pub struct Bin {
    pub entries: usize,
    /// Entries of the factor L, those of A included.
    pub in_factor: usize,
    /// The sums of the absolute values of the entries of each sign.
    positive_weight: f64,
    negative_weight: f64,
}

impl Bin {
    fn add(&mut self, value: f64) {
        self.entries += 1;
        if value > 0.0 {
            self.positive_weight += value;
        } else {
            self.negative_weight += value.abs();
        }
    }

    /// Whether elimination adds more entries here than A has.
    pub fn is_fill(&self) -> bool {
        self.in_factor > 2 * self.entries
    }

    /// Returns 1 or −1 for the sign that outweighs the other, or 0 if neither does.
    pub fn sign(&self) -> i8 {
        if self.positive_weight > SIGN_MAJORITY * self.negative_weight {
            1
        } else if self.negative_weight > SIGN_MAJORITY * self.positive_weight {
            -1
        } else {
            0
        }
    }
}

/// The entries a(i, i + offset).
#[derive(Debug, Clone, Copy)]
pub struct Diagonal {
    pub offset: isize,
    pub bin: Bin,
}

/// A window of the matrix, summed into `side` × `side` pixels.
#[derive(Debug, Clone)]
pub struct Picture {
    pub window: Window,
    pub side: usize,
    /// One for each pixel, row by row.
    pub bins: Vec<Bin>,
    /// The most entries in any one pixel.
    pub fullest: usize,
    /// The diagonals that hold the window's entries, or `None` if they are many.
    pub diagonals: Option<Vec<Diagonal>>,
}

impl Picture {
    pub fn of(a: &Matrix, window: Window, side: usize, cancel: &Cancel) -> Result<Self, Cancelled> {
        let mut picture = Self {
            window,
            side,
            bins: vec![Bin::default(); side * side],
            fullest: 0,
            diagonals: Some(Vec::new()),
        };
        for i in window.corner[0]..window.corner[0] + window.span {
            if i % ROWS_PER_CANCEL_CHECK == 0 {
                cancel.check()?;
            }
            for (j, value) in a.row(i) {
                if let Some([y, x]) = picture.pixel([i, j]) {
                    picture.bins[y * side + x].add(value);
                    picture.add_to_diagonal(j as isize - i as isize, value);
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

    fn add_to_diagonal(&mut self, offset: isize, value: f64) {
        let Some(diagonals) = &mut self.diagonals else {
            return;
        };
        if let Some(known) = diagonals.iter_mut().find(|known| known.offset == offset) {
            known.bin.add(value);
        } else if diagonals.len() < MOST_DIAGONALS {
            let mut bin = Bin::default();
            bin.add(value);
            diagonals.push(Diagonal { offset, bin });
        } else {
            self.diagonals = None;
        }
    }

    /// Returns the row and column of an entry's pixel, or `None` if it is outside the window.
    pub fn pixel(&self, [i, j]: [usize; 2]) -> Option<[usize; 2]> {
        let Window {
            corner: [top, left],
            span,
        } = self.window;
        let down = i.checked_sub(top)?;
        let across = j.checked_sub(left)?;
        if down >= span || across >= span {
            return None;
        }
        Some([down * self.side / span, across * self.side / span])
    }
}

/// A whole matrix in one order, with the fill that this order causes.
#[derive(Debug, Clone)]
pub struct OrderedPicture {
    pub picture: Picture,
    pub fill: Fill,
    /// The larger of the lower and the upper bandwidth.
    pub bandwidth: usize,
}

impl OrderedPicture {
    pub fn of(a: &Matrix, side: usize, cancel: &Cancel) -> Result<Self, Cancelled> {
        let mut picture = Picture::of(a, Viewport::whole(a.n()).window, side, cancel)?;
        let pixel: Vec<usize> = (0..a.n()).map(|i| i * side / a.n()).collect();
        let fill = fill::trace(a, cancel, |i, j| {
            picture.bins[pixel[i] * side + pixel[j]].in_factor += 1
        })?;
        Ok(Self {
            picture,
            fill,
            bandwidth: a.bandwidth().into_iter().max().unwrap_or(0),
        })
    }
}
