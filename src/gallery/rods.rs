//! Conduction and bending in one dimension.

use super::ExampleSpec;
use super::stencil::{Equation, assemble, spacing};
use crate::error::Result;
use crate::linalg::{Grid, RowBuilder, memory};
use crate::system::System;

const CONDUCTIVITY: f64 = 400.0;
/// The source is `HEATING − COOLING·T` per unit length.
const HEATING: f64 = 5000.0;
const COOLING: f64 = 100.0;
const END_TEMPERATURES: [f64; 2] = [300.0, 320.0];

pub fn rod(spec: &ExampleSpec) -> Result<System> {
    let n = spec.count("n");
    let equation = |[i, ..]: [usize; 3]| Equation {
        centre: -2.0,
        neighbours: [[1.0; 2]; 3],
        rhs: if i + 1 == n { -1.0 } else { 0.0 },
    };
    Ok(assemble(Grid::line(n), equation)?
        .with_exact((1..=n).map(|i| i as f64 * spacing(n)).collect()))
}

pub fn heat_rod(spec: &ExampleSpec) -> Result<System> {
    let n = spec.count("n");
    let dx = 1.0 / (n - 1) as f64;
    let system = assemble(Grid::line(n), |[i, ..]| {
        if i == 0 || i + 1 == n {
            return Equation {
                centre: 1.0,
                neighbours: [[0.0; 2]; 3],
                rhs: END_TEMPERATURES[i.min(1)],
            };
        }
        let centre = 2.0 * CONDUCTIVITY / dx + COOLING * dx;
        Equation {
            centre,
            neighbours: [[-CONDUCTIVITY / dx; 2]; 3],
            rhs: HEATING * dx,
        }
    })?;
    // The difference equations have the same sinh profile as the rod itself, with a slightly slower decay.
    let decay = 2.0 / dx * (0.5 * dx * (COOLING / CONDUCTIVITY).sqrt()).asinh();
    let exact = (0..n).map(|i| temperature(i as f64 * dx, decay)).collect();
    let system = System {
        curve: Some(|x| temperature(x, (COOLING / CONDUCTIVITY).sqrt())),
        ..system
    };
    Ok(system
        .with_x0(vec![END_TEMPERATURES[0]; n])?
        .with_exact(exact))
}

fn temperature(x: f64, decay: f64) -> f64 {
    let ambient = HEATING / COOLING;
    let [left, right] = END_TEMPERATURES.map(|end| end - ambient);
    ambient + (left * (decay * (1.0 - x)).sinh() + right * (decay * x).sinh()) / decay.sinh()
}

/// u⁗ = 1 on a beam that rests on both its ends.
pub fn beam(spec: &ExampleSpec) -> Result<System> {
    let (n, h) = (spec.count("n"), spacing(spec.count("n")));
    memory::ensure_system(n as f64, 5.0 * n as f64)?;
    let mut builder = RowBuilder::new(n, 5 * n);
    for i in 0..n {
        // No moment at a support: the point beyond it mirrors the one inside, with the opposite sign.
        let centre = 6.0 - f64::from(i == 0) - f64::from(i + 1 == n);
        builder.push_row(
            (i.saturating_sub(2)..n.min(i + 3)).map(|j| (j, [centre, -4.0, 1.0][i.abs_diff(j)])),
        );
    }
    let deflection = |x: f64| (x.powi(4) - 2.0 * x.powi(3) + x + h * h * x * (1.0 - x)) / 24.0;
    let system = System::new("", builder.finish())
        .with_rhs(vec![h.powi(4); n])?
        .with_grid(Grid::line(n))?;
    Ok(system.with_exact((1..=n).map(|i| deflection(i as f64 * h)).collect()))
}
