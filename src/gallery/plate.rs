//! Laplace's equation on a rectangle whose edges are held at set temperatures.

use super::entry::{CLASSIC_METHODS, ExampleEntry, Ladder};
use super::stencil::{Equation, assemble};
use crate::error::Result;
use crate::linalg::Grid;
use crate::spec::{Key, Settings};
use crate::system::System;

pub const PLATE: ExampleEntry = ExampleEntry::new(
    "plate",
    build,
    CLASSIC_METHODS,
    "Heat spreading into a plate from its four edges",
)
.params(&[
    NX.param,
    NY.param,
    TOP.param,
    BOTTOM.param,
    LEFT.param,
    RIGHT.param,
])
.sized_by(&[NX.param, NY.param], Ladder::DOUBLING);

const NX: Key<usize> = Key::count("nx", 1, "40", "interior points across");
const NY: Key<usize> = Key::count("ny", 1, "30", "interior points up");
const TOP: Key<f64> = Key::real("top", "100", "edge temperature");
const BOTTOM: Key<f64> = Key::real("bottom", "0", "edge temperature");
const LEFT: Key<f64> = Key::real("left", "75", "edge temperature");
const RIGHT: Key<f64> = Key::real("right", "50", "edge temperature");

fn build(settings: &Settings) -> Result<System> {
    let nx = settings.get(&NX);
    let ny = settings.get(&NY);
    assemble(Grid([nx, ny, 1]), |[i, j, _]| {
        // A neighbour on an edge is known, so it moves to the right-hand side.
        let mut rhs = 0.0;
        if i == 0 {
            rhs += settings.get(&LEFT);
        }
        if i + 1 == nx {
            rhs += settings.get(&RIGHT);
        }
        if j == 0 {
            rhs += settings.get(&BOTTOM);
        }
        if j + 1 == ny {
            rhs += settings.get(&TOP);
        }
        Equation::laplacian(2, rhs)
    })
}
