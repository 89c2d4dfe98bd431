//! u″ = 0 with u(0) = 0 and u(1) = 1, whose solution is u = x.

use super::entry::{ExampleEntry, Ladder, unknowns};
use super::stencil::{Equation, assemble, mesh_width};
use crate::error::Result;
use crate::linalg::Grid;
use crate::spec::{Key, Settings};
use crate::system::System;

pub const ROD: ExampleEntry = ExampleEntry::new(
    "rod",
    build,
    &["tdma", "jacobi", "gauss-seidel", "sor", "cg"],
    "Conduction along a rod: tridiagonal and negative definite",
)
.params(&[N.param])
.sized_by(&[N.param], Ladder::DOUBLING);

const N: Key<usize> = unknowns("7");

fn build(settings: &Settings) -> Result<System> {
    let n = settings.get(&N);
    let system = assemble(Grid::line(n), |[i, _, _]| {
        let rhs = if i + 1 == n { -1.0 } else { 0.0 };
        Equation::uniform(-2.0, 1.0, rhs)
    })?;
    let h = mesh_width(n);
    Ok(system.with_exact((1..=n).map(|i| i as f64 * h).collect()))
}
