//! Finite volumes on a rod of unit length, with a heat source and both ends at set temperatures.

use super::entry::{ExampleEntry, Ladder};
use super::stencil::{Equation, assemble};
use crate::error::Result;
use crate::linalg::Grid;
use crate::spec::{Key, Settings};
use crate::system::System;

pub const HEAT_ROD: ExampleEntry = ExampleEntry::new(
    "heat-rod",
    build,
    &["tdma", "jacobi", "gauss-seidel", "sor"],
    "Finite volumes on a heated rod: the right ω is seven times faster",
)
.params(&[N.param])
.sized_by(&[N.param], Ladder::DOUBLING);

const N: Key<usize> = Key::count("n", 2, "21", "nodes, both ends included");

const CONDUCTIVITY: f64 = 400.0;
/// The source is `HEATING − COOLING·T` per unit length.
const HEATING: f64 = 5000.0;
const COOLING: f64 = 100.0;
const LEFT_TEMPERATURE: f64 = 300.0;
const RIGHT_TEMPERATURE: f64 = 320.0;

fn build(settings: &Settings) -> Result<System> {
    let n = settings.get(&N);
    let dx = 1.0 / (n - 1) as f64;
    let mut system = assemble(Grid::line(n), |[i, _, _]| {
        if i == 0 {
            Equation::uniform(1.0, 0.0, LEFT_TEMPERATURE)
        } else if i + 1 == n {
            Equation::uniform(1.0, 0.0, RIGHT_TEMPERATURE)
        } else {
            let centre = 2.0 * CONDUCTIVITY / dx + COOLING * dx;
            Equation::uniform(centre, -CONDUCTIVITY / dx, HEATING * dx)
        }
    })?;
    system.curve = Some(|x| temperature(x, continuous_decay()));
    // The difference equations have the same sinh profile as the rod itself, with a slightly
    // slower decay.
    let discrete_decay = 2.0 / dx * (0.5 * dx * continuous_decay()).asinh();
    let exact = (0..n)
        .map(|i| temperature(i as f64 * dx, discrete_decay))
        .collect();
    Ok(system.with_x0(vec![LEFT_TEMPERATURE; n])?.with_exact(exact))
}

/// Returns the rate, per unit length, at which the influence of an end dies away in the rod.
fn continuous_decay() -> f64 {
    (COOLING / CONDUCTIVITY).sqrt()
}

fn temperature(x: f64, decay: f64) -> f64 {
    let ambient = HEATING / COOLING;
    let from_left = (LEFT_TEMPERATURE - ambient) * (decay * (1.0 - x)).sinh();
    let from_right = (RIGHT_TEMPERATURE - ambient) * (decay * x).sinh();
    ambient + (from_left + from_right) / decay.sinh()
}
