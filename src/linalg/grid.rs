//! A rectangular grid of unknowns, numbered with x fastest.

use std::fmt;
use std::str::FromStr;

use super::Matrix;
use crate::error::{Error, Result, bail};

/// Points along x, y and z. An axis that is not used has one point.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Grid(pub [usize; 3]);

impl Grid {
    pub fn line(n: usize) -> Self {
        Self([n, 1, 1])
    }

    pub fn points(self) -> usize {
        self.0
            .iter()
            .fold(1, |product, &side| product.saturating_mul(side))
    }

    /// The axes with more than one point.
    pub fn axes(self) -> impl Iterator<Item = usize> + Clone {
        (0..3).filter(move |&axis| self.0[axis] > 1)
    }

    /// The distance in unknowns between neighbours along `axis`.
    #[inline]
    pub fn stride(self, axis: usize) -> usize {
        self.0[..axis].iter().product()
    }

    #[inline]
    pub fn position(self, index: usize) -> [usize; 3] {
        // Indices fit in 32 bits, where division is quicker.
        let [index, nx, ny] = [index, self.0[0], self.0[1]].map(|value| value as u32);
        let line = index / nx;
        let layer = if line < ny { 0 } else { line / ny };
        [index % nx, line - layer * ny, layer].map(|at| at as usize)
    }

    #[inline]
    pub fn index(self, [x, y, z]: [usize; 3]) -> usize {
        x + self.0[0] * (y + self.0[1] * z)
    }

    /// Every position, in the order of the unknowns.
    pub fn positions(self) -> impl Iterator<Item = [usize; 3]> {
        let [nx, ny, nz] = self.0;
        (0..nz).flat_map(move |z| (0..ny).flat_map(move |y| (0..nx).map(move |x| [x, y, z])))
    }

    /// The point before (`side` 0) or after (`side` 1) this one along `axis`, unless that is off the grid.
    #[inline]
    pub fn neighbour(self, mut position: [usize; 3], axis: usize, side: usize) -> Option<usize> {
        position[axis] = (position[axis] + 2 * side)
            .checked_sub(1)
            .filter(|&at| at < self.0[axis])?;
        Some(self.index(position))
    }

    /// The product of half sine waves that vanishes just outside the grid: the smoothest mode.
    pub fn smoothest_mode(self) -> Vec<f64> {
        self.mode(|_| 1)
    }

    /// The same with `half_waves(side)` of them along each side.
    pub fn mode(self, half_waves: impl Fn(usize) -> usize) -> Vec<f64> {
        let wave = |at: usize, side: usize| {
            (std::f64::consts::PI * (half_waves(side) * (at + 1)) as f64 / (side + 1) as f64).sin()
        };
        let waves: [Vec<f64>; 3] = self
            .0
            .map(|side| (0..side).map(|at| wave(at, side)).collect());
        self.positions()
            .map(|[x, y, z]| waves[0][x] * waves[1][y] * waves[2][z])
            .collect()
    }

    /// The grid on which `a` is a plain three-, five- or seven-point operator, if there is one.
    pub fn recognise(a: &Matrix) -> Option<Self> {
        *a.remember("grid", || Self::search(a))
    }

    fn search(a: &Matrix) -> Option<Self> {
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
        strides.resize(4, a.n());
        let grid = Self(std::array::from_fn(|axis| {
            strides[axis + 1] / strides[axis]
        }));
        (grid.points() == a.n() && grid.holds_star(a)).then_some(grid)
    }

    /// Whether `a` couples each point only to itself and its neighbours along the axes.
    pub fn holds_star(self, a: &Matrix) -> bool {
        let strides = [0, 1, 2].map(|axis| self.stride(axis));
        self.positions().enumerate().all(|(i, at)| {
            a.off_diagonal(i).all(|(j, _)| {
                let inside = |axis: usize| {
                    if j < i {
                        at[axis] > 0
                    } else {
                        at[axis] + 1 < self.0[axis]
                    }
                };
                (0..3).any(|axis| i.abs_diff(j) == strides[axis] && inside(axis))
            })
        })
    }
}

impl fmt::Display for Grid {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let used = self.axes().last().unwrap_or(0) + 1;
        write!(
            out,
            "{}",
            self.0[..used]
                .iter()
                .map(usize::to_string)
                .collect::<Vec<_>>()
                .join("x")
        )
    }
}

impl FromStr for Grid {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let mut sides = [1; 3];
        for (axis, word) in text.split(['x', 'X', '×']).enumerate() {
            match (sides.get_mut(axis), word.trim().parse()) {
                (Some(side), Ok(points @ 1..)) => *side = points,
                _ => bail!("'{text}' is not a grid: write NXxNY or NXxNYxNZ, such as 40x25"),
            }
        }
        Ok(Self(sides))
    }
}
