//! An iterate, its error or its residual, laid out on the grid and cut down to the size of a screen.

use std::sync::Arc;

use crate::linalg::{Grid, Norm};
use crate::system::System;

const MOST_IN_PROFILE: usize = 600;
const MOST_A_SIDE: usize = 200;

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
    pub solution: Option<Arc<Vec<f64>>>,
}

impl PartialEq for FieldRequest {
    fn eq(&self, other: &Self) -> bool {
        let identity = |request: &Self| {
            (
                request.quantity,
                request.slice,
                request.solution.as_ref().map(Arc::as_ptr),
            )
        };
        identity(self) == identity(other)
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

/// The system's grid with its unused axes last, or one line if it has none.
pub fn shape(system: &System) -> Grid {
    let grid = system.any_grid().unwrap_or(Grid::line(system.n()));
    let mut sides = grid.axes().map(|axis| grid.0[axis]);
    Grid([(); 3].map(|()| sides.next().unwrap_or(1)))
}

impl Field {
    /// Nothing if the error is asked for and there is no solution to compare with.
    pub fn of(system: &System, request: &FieldRequest, mut values: Vec<f64>) -> Option<Self> {
        match request.quantity {
            Quantity::Solution => {}
            Quantity::Error => values
                .iter_mut()
                .zip(request.solution.as_deref()?)
                .for_each(|(x, exact)| *x -= exact),
            Quantity::Residual => {
                system.a.residual(&system.b, &values.clone(), &mut values);
            }
        }
        let grid @ Grid([nx, ny, nz]) = shape(system);
        let (width, height) = (
            nx.min(if ny > 1 { MOST_A_SIDE } else { MOST_IN_PROFILE }),
            ny.min(MOST_A_SIDE),
        );
        // Picking points, where averaging would hide exactly the rough error that one comes to see.
        let picked = |at: usize, shown: usize, side: usize| at * (side - 1) / (shown - 1).max(1);
        let plane = Grid([width, height, 1]).positions();
        let at = |[x, y, _]: [usize; 3]| {
            grid.index([
                picked(x, width, nx),
                picked(y, height, ny),
                request.slice.min(nz - 1),
            ])
        };
        let finite = values.iter().copied().filter(|value| value.is_finite());
        let range = [finite.clone().reduce(f64::min), finite.reduce(f64::max)]
            .map(Option::unwrap_or_default);
        Some(Self {
            width,
            height,
            values: plane.map(|position| values[at(position)]).collect(),
            range,
        })
    }

    pub fn size(&self) -> f64 {
        Norm::Inf.of(&self.range)
    }
}
