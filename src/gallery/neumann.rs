//! −∇²u = x + y − 1 in the unit square, with insulated edges. The source has zero mean, so
//! solutions exist, and they differ by a constant.

use super::entry::{ExampleEntry, Ladder, points_a_side};
use super::stencil::{Equation, Sides, assemble, mesh_width};
use crate::error::Result;
use crate::linalg::Grid;
use crate::spec::{Key, Settings};
use crate::system::System;

pub const NEUMANN: ExampleEntry = ExampleEntry::new(
    "neumann",
    build,
    &["lu", "gauss-seidel", "cg", "multigrid"],
    "Insulated all round: singular, yet iteration finds a solution",
)
.params(&[M.param])
.sized_by(&[M.param], Ladder::DOUBLING);

const M: Key<usize> = points_a_side("31");

fn build(settings: &Settings) -> Result<System> {
    let m = settings.get(&M);
    let h = mesh_width(m);
    // No heat flows through an edge.
    let conductances = |index: usize| Sides {
        before: if index == 0 { 0.0 } else { 1.0 },
        after: if index + 1 == m { 0.0 } else { 1.0 },
    };
    assemble(Grid([m, m, 1]), |[i, j, _]| {
        let x = (i + 1) as f64 * h;
        let y = (j + 1) as f64 * h;
        Equation::conservative(conductances(i), conductances(j), h * h * (x + y - 1.0))
    })
}
