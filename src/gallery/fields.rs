//! Variations on the model problem in the unit square, each of which defeats some method.

use std::f64::consts::PI;

use super::ExampleSpec;
use super::stencil::{Equation, assemble, spacing};
use crate::error::Result;
use crate::linalg::Grid;
use crate::system::System;

/// `equation` is given the mesh width and the point's coordinates.
fn on_square(spec: &ExampleSpec, equation: impl Fn(f64, f64, f64) -> Equation) -> Result<System> {
    let (m, h) = (spec.count("m"), spacing(spec.count("m")));
    assemble(Grid([m, m, 1]), |[i, j, _]| {
        equation(h, (i + 1) as f64 * h, (j + 1) as f64 * h)
    })
}

/// An equation whose centre balances its four neighbours, so that it conserves.
fn balanced(along_x: [f64; 2], along_y: [f64; 2], rhs: f64) -> Equation {
    let centre = along_x.iter().chain(&along_y).sum();
    Equation {
        centre,
        neighbours: [along_x, along_y, [0.0; 2]].map(|pair| pair.map(|value| -value)),
        rhs,
    }
}

/// −u_xx − ε·u_yy = 1
pub fn anisotropic(spec: &ExampleSpec) -> Result<System> {
    let eps = spec.real("eps");
    on_square(spec, |h, _, _| balanced([1.0; 2], [eps; 2], h * h))
}

/// −(a·u_x)_x − (b·u_y)_y = 1 with a = exp(2xy) and b = 2 + sin(πx)cos(πy), taken midway between points.
pub fn variable(spec: &ExampleSpec) -> Result<System> {
    let (m, h) = (spec.count("m"), spacing(spec.count("m")));
    // Positions in half steps, so that two neighbours compute their shared face alike and A is exactly symmetric.
    let a = |i: usize, j: usize| (2.0 * (i as f64 * h / 2.0) * (j as f64 * h / 2.0)).exp();
    let b = |i: usize, j: usize| {
        2.0 + (PI * i as f64 * h / 2.0).sin() * (PI * j as f64 * h / 2.0).cos()
    };
    assemble(Grid([m, m, 1]), |at| {
        let (i, j) = (2 * at[0] + 2, 2 * at[1] + 2);
        balanced(
            [a(i - 1, j), a(i + 1, j)],
            [b(i, j - 1), b(i, j + 1)],
            h * h,
        )
    })
}

/// −∇²u + Pe·(u_x + u_y) = 1. Central differences lose dominance once Pe·h passes 2.
pub fn convection(spec: &ExampleSpec) -> Result<System> {
    let cell = spec.real("peclet") * spacing(spec.count("m"));
    let pair = match spec.word("scheme") {
        "upwind" => [1.0 + cell.max(0.0), 1.0 - cell.min(0.0)],
        _ => [1.0 + cell / 2.0, 1.0 - cell / 2.0],
    };
    on_square(spec, |h, _, _| balanced(pair, pair, h * h))
}

/// Insulated edges. The source x + y − 1 has zero mean, so solutions exist, and differ by a constant.
pub fn neumann(spec: &ExampleSpec) -> Result<System> {
    on_square(spec, |h, x, y| {
        let faces = |at: f64| [at > 1.5 * h, at < 1.0 - 1.5 * h].map(f64::from);
        balanced(faces(x), faces(y), h * h * (x + y - 1.0))
    })
}

/// −∇²u − k²u = 1, which is indefinite once k² passes 2π².
pub fn helmholtz(spec: &ExampleSpec) -> Result<System> {
    let k = spec.real("k");
    on_square(spec, |h, _, _| Equation {
        centre: 4.0 - (k * h).powi(2),
        ..Equation::laplacian(2, h * h)
    })
}
