//! −∇²u = 1 with u = 0 on the boundary of the unit line, square or cube.

use super::ExampleSpec;
use super::stencil::{Equation, assemble, spacing};
use crate::error::Result;
use crate::linalg::Grid;
use crate::system::System;

fn poisson(m: usize, dimensions: usize) -> Result<System> {
    let grid = Grid(std::array::from_fn(
        |axis| if axis < dimensions { m } else { 1 },
    ));
    assemble(grid, |_| {
        Equation::laplacian(dimensions, spacing(m).powi(2))
    })
}

pub fn line(spec: &ExampleSpec) -> Result<System> {
    let n = spec.count("n");
    // Central differences are exact for the parabola x(1 − x)/2.
    let parabola = |i: usize| i as f64 * (n + 1 - i) as f64 * spacing(n).powi(2) / 2.0;
    Ok(poisson(n, 1)?.with_exact((1..=n).map(parabola).collect()))
}

pub fn square(spec: &ExampleSpec) -> Result<System> {
    poisson(spec.count("m"), 2)
}

pub fn cube(spec: &ExampleSpec) -> Result<System> {
    poisson(spec.count("m"), 3)
}
