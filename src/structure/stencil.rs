//! Recognising a matrix as a star stencil, which couples a grid point only to its neighbours along
//! the axes: the three-, five- and seven-point operators.

use std::f64::consts::PI;

use crate::linalg::cache::Cached;
use crate::linalg::eigen::{Eigenvalue, modulus};
use crate::linalg::{Grid, Matrix};

/// About this many eigenvalues of a grid are listed at most, which is enough to draw its spectrum.
const LISTED_EIGENVALUES: usize = 4096;

impl Cached for Option<Grid> {}

impl Grid {
    /// Returns the grid on which `a` is a star stencil, or `None` if there is none.
    pub fn recognise(a: &Matrix) -> Option<Self> {
        a.cache.get_or(|| find_grid(a))
    }

    /// Returns whether `a` couples each point only to itself and its neighbours along the axes.
    pub fn fits_star_stencil(self, a: &Matrix) -> bool {
        let strides = [0, 1, 2].map(|axis| self.stride(axis));
        self.positions().enumerate().all(|(i, position)| {
            let is_neighbour_along = |axis: usize, j: usize| {
                if j < i {
                    i - j == strides[axis] && position[axis] > 0
                } else {
                    j - i == strides[axis] && position[axis] + 1 < self.0[axis]
                }
            };
            a.off_diagonal(i)
                .all(|(j, _)| (0..3).any(|axis| is_neighbour_along(axis, j)))
        })
    }
}

/// The diagonals of a star stencil lie 1, nx and nx·ny from the main one, which gives the sides.
fn find_grid(a: &Matrix) -> Option<Grid> {
    let mut strides: Vec<usize> = vec![1];
    for (i, j, _) in a.entries() {
        if i != j && !strides.contains(&i.abs_diff(j)) {
            strides.push(i.abs_diff(j));
            if strides.len() > 3 {
                return None;
            }
        }
    }
    strides.sort_unstable();
    // With n as the stride past the last axis, each side is the ratio of two strides.
    strides.resize(4, a.n());
    let grid = Grid([0, 1, 2].map(|axis| strides[axis + 1] / strides[axis]));
    (grid.points() == a.n() && grid.fits_star_stencil(a)).then_some(grid)
}

/// A star stencil with the same coefficients at every point.
pub struct ConstantStencil {
    grid: Grid,
    centre: f64,
    arms: Vec<Arm>,
}

/// The coefficients of the two neighbours along one axis.
struct Arm {
    axis: usize,
    before: f64,
    after: f64,
}

impl ConstantStencil {
    /// Returns the stencil of `a`, or `None` if it is not a star or its coefficients vary.
    pub fn of(a: &Matrix) -> Option<Self> {
        let grid = Grid::recognise(a)?;
        let centre = a.get(0, 0);
        let mut arms = Vec::new();
        for axis in grid.axes() {
            arms.push(Arm {
                axis,
                before: a.get(grid.stride(axis), 0),
                after: a.get(0, grid.stride(axis)),
            });
        }
        let is_constant = grid.positions().enumerate().all(|(i, position)| {
            let arm_matches = |arm: &Arm| {
                let before = grid.neighbour(position, arm.axis, 0);
                let after = grid.neighbour(position, arm.axis, 1);
                before.is_none_or(|j| a.get(i, j) == arm.before)
                    && after.is_none_or(|j| a.get(i, j) == arm.after)
            };
            a.get(i, i) == centre && arms.iter().all(arm_matches)
        });
        is_constant.then_some(Self { grid, centre, arms })
    }

    /// Returns the eigenvalues of Jacobi's iteration matrix, or `None` if they overflow.
    /// For a large grid they are a sample that includes the extremes.
    pub fn jacobi_eigenvalues(&self) -> Option<Vec<Eigenvalue>> {
        if !modulus(&self.jacobi_eigenvalue([0; 3])).is_finite() {
            return None;
        }
        let n = self.grid.points();
        // An odd step does not fall into line with a side that is a power of two.
        let step = n.div_ceil(LISTED_EIGENVALUES) | 1;
        let mut values = Vec::new();
        for index in (0..n).step_by(step) {
            values.push(self.jacobi_eigenvalue(self.grid.position(index)));
        }
        if n > LISTED_EIGENVALUES {
            // The extremes belong to the first or last mode along each axis.
            for corner in Grid([2; 3]).positions() {
                let mode = [0, 1, 2].map(|axis| corner[axis] * (self.grid.0[axis] - 1));
                values.push(self.jacobi_eigenvalue(mode));
            }
        }
        Some(values)
    }

    /// The eigenvectors are sines. Along an axis of m points, mode k (counted from 1) adds
    /// 2·√(before·after/centre²)·cos(kπ/(m + 1)) to the eigenvalue. `mode` counts from 0.
    fn jacobi_eigenvalue(&self, mode: [usize; 3]) -> Eigenvalue {
        let term = |arm: &Arm| {
            let angle = PI * (mode[arm.axis] + 1) as f64 / (self.grid.0[arm.axis] + 1) as f64;
            let product = (arm.before / self.centre) * (arm.after / self.centre);
            Eigenvalue::from(product).sqrt() * 2.0 * angle.cos()
        };
        self.arms.iter().map(term).sum()
    }
}
