//! Finite volumes on a rod of unit length, with a heat source and both ends at set temperatures.

use super::entry::{ExampleEntry, ExampleSpec, Ladder};
use super::heat::HEAT;
use super::heat::problem::Conduction;
use crate::error::Result;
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
    let rod = format!(
        "heat:nx={n},nodes=walls,k={CONDUCTIVITY},source={HEATING},loss={COOLING},left={LEFT_TEMPERATURE},right={RIGHT_TEMPERATURE}"
    );
    let posed = ExampleSpec::read(&rod, &[HEAT], "example")?;
    let mut system = Conduction::of(&posed)?.assemble()?;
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
