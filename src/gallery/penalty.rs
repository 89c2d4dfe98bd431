//! −∇²T = f in the unit square, with the walls held at T = 1 as many finite-element codes hold
//! them: their points stay among the unknowns, with a huge number on the diagonal and in b. Those
//! rows are nearly all of ‖b‖, so the residual is small as soon as the walls are right.

use super::entry::{ExampleEntry, Ladder, points_a_side};
use super::stencil::{Equation, assemble, mesh_width};
use crate::error::Result;
use crate::linalg::Grid;
use crate::spec::{Key, Settings};
use crate::system::System;

pub const PENALTY: ExampleEntry = ExampleEntry::new(
    "penalty",
    build,
    &["cg", "cg:precond=ic0", "auto"],
    "Walls held by 1e30: a tiny residual, and a wrong x",
)
.params(&[M.param])
.sized_by(&[M.param], Ladder::DOUBLING);

const M: Key<usize> = points_a_side("31");

const WALL_DIAGONAL: f64 = 1e30;
const WALL_TEMPERATURE: f64 = 1.0;

/// Returns a parabola that is 0 at both walls and 1 midway. Its second derivative is −8.
fn arch(x: f64) -> f64 {
    4.0 * x * (1.0 - x)
}

fn build(settings: &Settings) -> Result<System> {
    let m = settings.get(&M);
    let h = mesh_width(m);
    let side = m.saturating_add(2);
    let grid = Grid([side, side, 1]);
    let arch_at = |index: usize| arch(index as f64 * h);
    let is_wall = |index: usize| index == 0 || index == m + 1;
    let system = assemble(grid, |[i, j, _]| {
        if is_wall(i) || is_wall(j) {
            Equation::uniform(WALL_DIAGONAL, -1.0, WALL_DIAGONAL * WALL_TEMPERATURE)
        } else {
            Equation::laplacian(2, h * h * 8.0 * (arch_at(i) + arch_at(j)))
        }
    })?;
    // Second differences are exact for parabolas.
    let temperature = |[i, j, _]: [usize; 3]| WALL_TEMPERATURE + arch_at(i) * arch_at(j);
    Ok(system.with_exact(grid.positions().map(temperature).collect()))
}
