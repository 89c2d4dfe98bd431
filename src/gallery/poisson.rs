//! −∇²u = 1 with u = 0 on the boundary of the unit line, square or cube.

use super::entry::{CLASSIC_METHODS, ExampleEntry, Ladder, points_a_side, unknowns};
use super::stencil::{Equation, assemble, mesh_width};
use crate::error::Result;
use crate::linalg::Grid;
use crate::spec::{Key, Settings};
use crate::system::System;

pub const LINE: ExampleEntry = ExampleEntry::new(
    "poisson1d",
    line,
    &["tdma", "jacobi", "gauss-seidel", "sor", "cg"],
    "The model problem on a line, where TDMA is unbeatable",
)
.params(&[N.param])
.sized_by(&[N.param], Ladder::DOUBLING);

pub const SQUARE: ExampleEntry = ExampleEntry::new(
    "poisson2d",
    square,
    CLASSIC_METHODS,
    "The model problem on a square: SOR and CG pull away",
)
.params(&[SQUARE_SIDE.param])
.sized_by(&[SQUARE_SIDE.param], Ladder::DOUBLING);

pub const CUBE: ExampleEntry = ExampleEntry::new(
    "poisson3d",
    cube,
    CLASSIC_METHODS,
    "The model problem on a cube, where iteration pays",
)
.params(&[CUBE_SIDE.param])
.sized_by(&[CUBE_SIDE.param], CUBE_LADDER);

const N: Key<usize> = unknowns("31");
const SQUARE_SIDE: Key<usize> = points_a_side("31");
const CUBE_SIDE: Key<usize> = points_a_side("15");
/// Doubling the side would give eight times the unknowns on each rung.
const CUBE_LADDER: Ladder = Ladder {
    first: 6,
    growth: 1.5,
};

fn line(settings: &Settings) -> Result<System> {
    let n = settings.get(&N);
    let h_squared = mesh_width(n).powi(2);
    let system = assemble(Grid::line(n), |_| Equation::laplacian(1, h_squared))?;
    // Central differences are exact for the parabola x(1 − x)/2.
    let parabola = |i: usize| i as f64 * (n + 1 - i) as f64 * h_squared / 2.0;
    Ok(system.with_exact((1..=n).map(parabola).collect()))
}

fn square(settings: &Settings) -> Result<System> {
    let m = settings.get(&SQUARE_SIDE);
    let h_squared = mesh_width(m).powi(2);
    assemble(Grid([m, m, 1]), |_| Equation::laplacian(2, h_squared))
}

fn cube(settings: &Settings) -> Result<System> {
    let m = settings.get(&CUBE_SIDE);
    let h_squared = mesh_width(m).powi(2);
    assemble(Grid([m, m, m]), |_| Equation::laplacian(3, h_squared))
}
