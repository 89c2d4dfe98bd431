//! Laplace's equation on a rectangle whose edges are held at set temperatures.

use super::ExampleSpec;
use super::stencil::{Equation, assemble};
use crate::error::Result;
use crate::linalg::Grid;
use crate::system::System;

pub fn build(spec: &ExampleSpec) -> Result<System> {
    let (nx, ny) = (spec.count("nx"), spec.count("ny"));
    let [left, right, bottom, top] = ["left", "right", "bottom", "top"].map(|edge| spec.real(edge));
    assemble(Grid([nx, ny, 1]), |[x, y, _]| {
        let edges = [
            (x == 0, left),
            (x + 1 == nx, right),
            (y == 0, bottom),
            (y + 1 == ny, top),
        ];
        Equation::laplacian(
            2,
            edges
                .iter()
                .filter(|edge| edge.0)
                .fold(0.0, |sum, edge| sum + edge.1),
        )
    })
}
