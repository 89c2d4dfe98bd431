//! Assembling a system from one equation per grid point.

use crate::error::Result;
use crate::linalg::{Grid, RowBuilder, memory};
use crate::system::System;

/// The sides of a point along an axis, as `Grid::neighbour` numbers them.
const BEFORE: usize = 0;
const AFTER: usize = 1;

/// A value for each of a point's two neighbours along one axis.
#[derive(Clone, Copy)]
pub struct Sides {
    pub before: f64,
    pub after: f64,
}

impl Sides {
    pub fn both(value: f64) -> Self {
        Self {
            before: value,
            after: value,
        }
    }

    fn negated(self) -> Self {
        Self {
            before: -self.before,
            after: -self.after,
        }
    }
}

/// One point's equation. A neighbour that lies off the grid is left out.
pub struct Equation {
    pub centre: f64,
    /// The coefficients of the neighbours along x, y and z.
    pub neighbours: [Sides; 3],
    pub rhs: f64,
}

impl Equation {
    /// Returns an equation in which every neighbour has the same coefficient.
    pub fn uniform(centre: f64, neighbour: f64, rhs: f64) -> Self {
        Self {
            centre,
            neighbours: [Sides::both(neighbour); 3],
            rhs,
        }
    }

    /// Returns the negative Laplacian in `dimensions`, times h².
    pub fn laplacian(dimensions: usize, rhs: f64) -> Self {
        Self::uniform(2.0 * dimensions as f64, -1.0, rhs)
    }

    /// Returns Σ c·(u − u_neighbour) = rhs on a plane, from the conductance c to each neighbour.
    pub fn conservative(along_x: Sides, along_y: Sides, rhs: f64) -> Self {
        Self {
            centre: along_x.before + along_x.after + along_y.before + along_y.after,
            neighbours: [along_x.negated(), along_y.negated(), Sides::both(0.0)],
            rhs,
        }
    }
}

/// Returns the mesh width with `m` interior points in a unit length.
pub fn mesh_width(m: usize) -> f64 {
    1.0 / (m as f64 + 1.0)
}

/// Fails if a system on this grid would not fit in memory.
pub fn ensure_room(grid: Grid) -> Result<()> {
    // The count is a float because that of a grid too large for memory may overflow.
    let points: f64 = grid.0.iter().map(|&side| side as f64).product();
    memory::ensure_system(points, points * entries_per_row(grid) as f64)
}

fn entries_per_row(grid: Grid) -> usize {
    1 + 2 * grid.axes().count()
}

/// Builds the system from the equation at each position, whose coordinates count from 0.
pub fn assemble(grid: Grid, equation_at: impl Fn([usize; 3]) -> Equation) -> Result<System> {
    ensure_room(grid)?;
    let n = grid.points();
    let mut builder = RowBuilder::new(n, n * entries_per_row(grid));
    let mut b = Vec::with_capacity(n);
    for (i, position) in grid.positions().enumerate() {
        let equation = equation_at(position);
        let before = |axis: usize| {
            let column = grid.neighbour(position, axis, BEFORE)?;
            Some((column, equation.neighbours[axis].before))
        };
        let after = |axis: usize| {
            let column = grid.neighbour(position, axis, AFTER)?;
            Some((column, equation.neighbours[axis].after))
        };
        let diagonal = Some((i, equation.centre));
        // The unknowns run along x fastest, so this is the order of the columns.
        let row = [
            before(2),
            before(1),
            before(0),
            diagonal,
            after(0),
            after(1),
            after(2),
        ];
        builder.push_sorted_row(row.into_iter().flatten());
        b.push(equation.rhs);
    }
    System::new("", builder.finish()).with_rhs(b)?.on_grid(grid)
}
