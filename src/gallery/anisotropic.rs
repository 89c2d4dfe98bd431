//! −u_xx − ε·u_yy = 1 in the unit square, with u = 0 on its boundary.

use super::entry::{ExampleEntry, Ladder, points_a_side};
use super::stencil::{Equation, Sides, assemble, mesh_width};
use crate::error::Result;
use crate::linalg::Grid;
use crate::spec::{Key, Settings};
use crate::system::System;

pub const ANISOTROPIC: ExampleEntry = ExampleEntry::new(
    "anisotropic",
    build,
    &["gauss-seidel", "line:axis=x", "line:axis=y", "multigrid"],
    "Strong coupling along x: points crawl, lines along x fly",
)
.params(&[M.param, EPS.param])
.sized_by(&[M.param], Ladder::DOUBLING);

const M: Key<usize> = points_a_side("31");
const EPS: Key<f64> = Key::positive("eps", "0.01", "conductivity along y");

fn build(settings: &Settings) -> Result<System> {
    let m = settings.get(&M);
    let h = mesh_width(m);
    let eps = settings.get(&EPS);
    assemble(Grid([m, m, 1]), |_| {
        Equation::conservative(Sides::both(1.0), Sides::both(eps), h * h)
    })
}
