//! −∇²u + Pe·(u_x + u_y) = 1 in the unit square, with u = 0 on its boundary.

use super::entry::{ExampleEntry, Ladder, points_a_side};
use super::stencil::{Equation, Sides, assemble, mesh_width};
use crate::error::Result;
use crate::linalg::Grid;
use crate::spec::{Key, Settings, choices};
use crate::system::System;

pub const CONVECTION: ExampleEntry = ExampleEntry::new(
    "convection",
    build,
    &["jacobi", "gauss-seidel", "bicgstab", "gmres"],
    "A flow makes A nonsymmetric; central differences lose dominance",
)
.params(&[M.param, PECLET.param, SCHEME.param])
.sized_by(&[M.param], Ladder::DOUBLING);

const M: Key<usize> = points_a_side("31");
const PECLET: Key<f64> = Key::real("peclet", "100", "Péclet number of the whole square");
const SCHEME: Key<Scheme> = Key::choice("scheme", "central", "difference for the flow");

enum Scheme {
    /// Second order, but not diagonally dominant once |Pe|·h passes 2.
    Central,
    /// First order, and always diagonally dominant.
    Upwind,
}
choices!(Scheme { Central => "central", Upwind => "upwind" });

fn build(settings: &Settings) -> Result<System> {
    let m = settings.get(&M);
    let h = mesh_width(m);
    let cell_peclet = settings.get(&PECLET) * h;
    let coupling = match settings.get(&SCHEME) {
        Scheme::Central => Sides {
            before: 1.0 + cell_peclet / 2.0,
            after: 1.0 - cell_peclet / 2.0,
        },
        Scheme::Upwind => Sides {
            before: 1.0 + cell_peclet.max(0.0),
            after: 1.0 - cell_peclet.min(0.0),
        },
    };
    assemble(Grid([m, m, 1]), |_| {
        Equation::conservative(coupling, coupling, h * h)
    })
}
