//! −∇²u − k²u = 1 in the unit square, with u = 0 on its boundary. It is indefinite once k² passes
//! 2π².

use super::entry::{ExampleEntry, Ladder, points_a_side};
use super::stencil::{Equation, assemble, mesh_width};
use crate::error::Result;
use crate::linalg::Grid;
use crate::spec::{Key, Settings};
use crate::system::System;

pub const HELMHOLTZ: ExampleEntry = ExampleEntry::new(
    "helmholtz",
    build,
    &["gauss-seidel", "cg", "gmres", "lu"],
    "Waves make A indefinite, and relaxation diverges",
)
.params(&[M.param, K.param])
.sized_by(&[M.param], Ladder::DOUBLING);

const M: Key<usize> = points_a_side("31");
const K: Key<f64> = Key::real("k", "8", "wave number");

fn build(settings: &Settings) -> Result<System> {
    let m = settings.get(&M);
    let h = mesh_width(m);
    let centre = 4.0 - (settings.get(&K) * h).powi(2);
    assemble(Grid([m, m, 1]), |_| Equation::uniform(centre, -1.0, h * h))
}
