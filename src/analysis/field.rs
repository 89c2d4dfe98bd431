//! An iterate, its error or its residual, laid out on the grid and cut down to the size of a screen.

use std::sync::Arc;

use crate::linalg::{Grid, Norm};
use crate::system::System;

/// The most points kept of a line and of each side of a plane. A terminal can show no more.
const MAX_LINE_POINTS: usize = 600;
const MAX_SIDE_POINTS: usize = 200;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Quantity {
    #[default]
    Solution,
    Error,
    Residual,
}

impl Quantity {
    pub const ALL: [Self; 3] = [Self::Solution, Self::Error, Self::Residual];

    pub fn name(self) -> &'static str {
        match self {
            Self::Solution => "x",
            Self::Error => "error",
            Self::Residual => "residual",
        }
    }
}

#[derive(Debug, Clone)]
pub struct FieldRequest {
    pub quantity: Quantity,
    /// The plane of a 3D grid, along z.
    pub slice: usize,
    /// x*, which the error needs.
    pub solution: Option<Arc<Vec<f64>>>,
}

/// Solutions are compared by address, since they may be large.
impl PartialEq for FieldRequest {
    fn eq(&self, other: &Self) -> bool {
        self.quantity == other.quantity
            && self.slice == other.slice
            && self.solution.as_ref().map(Arc::as_ptr) == other.solution.as_ref().map(Arc::as_ptr)
    }
}

/// Values on a line (`height` 1) or a plane, x fastest.
#[derive(Debug, Clone)]
pub struct Field {
    pub width: usize,
    pub height: usize,
    pub values: Vec<f64>,
    /// The least and greatest value on the whole grid.
    pub range: [f64; 2],
}

/// Returns the system's grid with its unused axes last, or one line if it has no grid.
pub fn shape(system: &System) -> Grid {
    without_unused_axes(system.any_grid().unwrap_or(Grid::line(system.n())))
}

/// Returns a grid with the same numbering, whose axes of one point come last.
pub fn without_unused_axes(grid: Grid) -> Grid {
    let mut sides = [1; 3];
    for (side, axis) in sides.iter_mut().zip(grid.axes()) {
        *side = grid.0[axis];
    }
    Grid(sides)
}

impl Field {
    /// Returns the requested quantity at the iterate `x`, or `None` if that is the error and x* is not known.
    pub fn of(system: &System, request: &FieldRequest, x: Vec<f64>) -> Option<Self> {
        // PETSc hands over its x only at the end.
        if x.is_empty() {
            return None;
        }
        let on_grid = evaluate(system, request, x)?;
        Some(Self::on_grid(shape(system), &on_grid, Some(request.slice)))
    }

    /// Returns one plane of values on a grid: the middle one unless `slice` names another.
    pub fn on_grid(grid: Grid, on_grid: &[f64], slice: Option<usize>) -> Self {
        let Grid([nx, ny, nz]) = grid;
        let width = nx.min(if ny > 1 {
            MAX_SIDE_POINTS
        } else {
            MAX_LINE_POINTS
        });
        let height = ny.min(MAX_SIDE_POINTS);
        let z = slice.unwrap_or(nz / 2).min(nz - 1);
        // Points are picked and not averaged, since averaging would hide a rough error.
        let mut values = Vec::with_capacity(width * height);
        for row in 0..height {
            for column in 0..width {
                let position = [pick(column, width, nx), pick(row, height, ny), z];
                values.push(on_grid[grid.index(position)]);
            }
        }
        Self {
            width,
            height,
            values,
            range: finite_range(on_grid),
        }
    }

    /// Returns the largest absolute value on the whole grid.
    pub fn size(&self) -> f64 {
        Norm::Inf.of(&self.range)
    }
}

fn evaluate(system: &System, request: &FieldRequest, mut x: Vec<f64>) -> Option<Vec<f64>> {
    match request.quantity {
        Quantity::Solution => Some(x),
        Quantity::Error => {
            for (value, exact) in x.iter_mut().zip(request.solution.as_deref()?) {
                *value -= exact;
            }
            Some(x)
        }
        Quantity::Residual => {
            let mut residual = vec![0.0; x.len()];
            system
                .a
                .residual(&system.b, &system.substitute(&x), &mut residual);
            Some(residual)
        }
    }
}

/// Returns the place of point `index`, when `kept` points are spread evenly over `total`, ends included.
pub fn pick(index: usize, kept: usize, total: usize) -> usize {
    index * (total - 1) / (kept - 1).max(1)
}

/// Returns the least and greatest of the finite values, or zeros if there are none.
fn finite_range(values: &[f64]) -> [f64; 2] {
    let finite = || values.iter().copied().filter(|value| value.is_finite());
    let least = finite().reduce(f64::min).unwrap_or(0.0);
    let greatest = finite().reduce(f64::max).unwrap_or(0.0);
    [least, greatest]
}
