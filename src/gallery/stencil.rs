//! Assembling a system from one equation per grid point.

use crate::error::Result;
use crate::linalg::{Grid, RowBuilder, memory};
use crate::system::System;

/// One point's equation. A neighbour that lies off the grid is left out.
pub struct Equation {
    pub centre: f64,
    /// For x, y and z: the coefficients of the points before and after.
    pub neighbours: [[f64; 2]; 3],
    pub rhs: f64,
}

impl Equation {
    /// The negative Laplacian in `dimensions`, times h².
    pub fn laplacian(dimensions: usize, rhs: f64) -> Self {
        Self {
            centre: 2.0 * dimensions as f64,
            neighbours: [[-1.0; 2]; 3],
            rhs,
        }
    }
}

/// The mesh width with `m` interior points in a unit length.
pub fn spacing(m: usize) -> f64 {
    1.0 / (m as f64 + 1.0)
}

pub fn assemble(grid: Grid, equation: impl Fn([usize; 3]) -> Equation) -> Result<System> {
    let (points, width) = (
        grid.0.iter().map(|&side| side as f64).product::<f64>(),
        1 + 2 * grid.axes().count(),
    );
    memory::ensure_system(points, points * width as f64)?;
    let n = grid.points();
    let (mut builder, mut b) = (RowBuilder::new(n, n * width), Vec::with_capacity(n));
    for (i, at) in grid.positions().enumerate() {
        let Equation {
            centre,
            neighbours,
            rhs,
        } = equation(at);
        let entry = |axis: usize, side: usize| {
            Some((grid.neighbour(at, axis, side)?, neighbours[axis][side]))
        };
        let row = [
            entry(2, 0),
            entry(1, 0),
            entry(0, 0),
            Some((i, centre)),
            entry(0, 1),
            entry(1, 1),
            entry(2, 1),
        ];
        builder.push_sorted_row(row.into_iter().flatten());
        b.push(rhs);
    }
    System::new("", builder.finish())
        .with_rhs(b)?
        .with_grid(grid)
}
