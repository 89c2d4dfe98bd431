//! A rectangular grid of unknowns, numbered with x fastest.

use std::f64::consts::PI;
use std::fmt;
use std::str::FromStr;

use crate::error::{Error, Result, bail};

/// Points along x, y and z. An axis that is not used has one point.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Grid(pub [usize; 3]);

impl Grid {
    pub fn line(n: usize) -> Self {
        Self([n, 1, 1])
    }

    /// Returns the number of points, or `usize::MAX` if that overflows.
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

    /// Returns the x, y and z of an unknown.
    #[inline]
    pub fn position(self, index: usize) -> [usize; 3] {
        // Indices fit in 32 bits, where division is quicker.
        let index = index as u32;
        let nx = self.0[0] as u32;
        let ny = self.0[1] as u32;
        let line = index / nx;
        // The test spares a flat grid the second division.
        let z = if line < ny { 0 } else { line / ny };
        let y = line - z * ny;
        let x = index % nx;
        [x as usize, y as usize, z as usize]
    }

    /// Returns the unknown at a position.
    #[inline]
    pub fn index(self, [x, y, z]: [usize; 3]) -> usize {
        x + self.0[0] * (y + self.0[1] * z)
    }

    /// Every position, in the order of the unknowns.
    pub fn positions(self) -> impl Iterator<Item = [usize; 3]> {
        let [nx, ny, nz] = self.0;
        (0..nz).flat_map(move |z| (0..ny).flat_map(move |y| (0..nx).map(move |x| [x, y, z])))
    }

    /// Returns the unknown before (`side` 0) or after (`side` 1) `position` along `axis`, or `None`
    /// if that is off the grid.
    #[inline]
    pub fn neighbour(self, mut position: [usize; 3], axis: usize, side: usize) -> Option<usize> {
        position[axis] = if side == 0 {
            position[axis].checked_sub(1)?
        } else {
            position[axis] + 1
        };
        (position[axis] < self.0[axis]).then(|| self.index(position))
    }

    /// Returns the product of half sine waves that vanishes just outside the grid.
    pub fn smoothest_mode(self) -> Vec<f64> {
        self.mode(|_| 1)
    }

    /// Returns the product of sines with `half_waves(m)` half waves along an axis of m points.
    pub fn mode(self, half_waves: impl Fn(usize) -> usize) -> Vec<f64> {
        let sine_along = |points: usize| -> Vec<f64> {
            let k = half_waves(points);
            (1..=points)
                .map(|i| (PI * (k * i) as f64 / (points + 1) as f64).sin())
                .collect()
        };
        let [along_x, along_y, along_z] = self.0.map(sine_along);
        self.positions()
            .map(|[x, y, z]| along_x[x] * along_y[y] * along_z[z])
            .collect()
    }
}

impl fmt::Display for Grid {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let last_axis = self.axes().last().unwrap_or(0);
        let sides: Vec<String> = self.0[..=last_axis].iter().map(usize::to_string).collect();
        out.write_str(&sides.join("x"))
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
