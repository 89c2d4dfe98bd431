//! −(a·u_x)_x − (b·u_y)_y = 1 in the unit square, with u = 0 on its boundary, a = exp(2xy) and
//! b = 2 + sin(πx)cos(πy).

use std::f64::consts::PI;

use super::entry::{ExampleEntry, Ladder, points_a_side};
use super::stencil::{Equation, Sides, assemble, mesh_width};
use crate::error::Result;
use crate::linalg::Grid;
use crate::spec::{Key, Settings};
use crate::system::System;

pub const VARIABLE: ExampleEntry = ExampleEntry::new(
    "variable",
    build,
    &["sor", "adi", "peaceman-rachford", "multigrid"],
    "Conductivity that varies from place to place",
)
.params(&[M.param])
.sized_by(&[M.param], Ladder::DOUBLING);

const M: Key<usize> = points_a_side("31");

fn build(settings: &Settings) -> Result<System> {
    let m = settings.get(&M);
    let h = mesh_width(m);
    // The conductivities are taken midway between points. Positions are counted in whole half
    // steps, so that two neighbours round their shared value alike and A is exactly symmetric.
    let a = |i: usize, j: usize| (2.0 * (i as f64 * h / 2.0) * (j as f64 * h / 2.0)).exp();
    let b = |i: usize, j: usize| {
        2.0 + (PI * i as f64 * h / 2.0).sin() * (PI * j as f64 * h / 2.0).cos()
    };
    assemble(Grid([m, m, 1]), |[column, row, _]| {
        let i = 2 * (column + 1);
        let j = 2 * (row + 1);
        let along_x = Sides {
            before: a(i - 1, j),
            after: a(i + 1, j),
        };
        let along_y = Sides {
            before: b(i, j - 1),
            after: b(i, j + 1),
        };
        Equation::conservative(along_x, along_y, h * h)
    })
}
