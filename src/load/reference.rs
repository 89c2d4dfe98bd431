//! The solution to compare with, and starts whose error has a chosen shape.

use std::sync::Arc;

use crate::error::{Result, bail};
use crate::linalg::{Cancel, Grid, Norm};
use crate::methods::MethodSpec;
use crate::run::{Detail, Stopping};
use crate::select;
use crate::system::System;

/// The words for x0 that ask for a shaped error.
pub const ERROR_SHAPES: [&str; 3] = ["smooth", "rough", "mixed"];

/// A hundredth of the default tolerance, so that the errors of ordinary runs can be measured against it.
const REFERENCE_TOLERANCE: f64 = 1e-10;

/// Returns x* in the user's order and units where it is known, and otherwise the best that `auto` can do.
pub fn solution(system: &System, cancel: &Cancel) -> Result<Arc<Vec<f64>>> {
    if let Some(exact) = system.users_exact() {
        return Ok(exact);
    }
    let stopping = Stopping {
        tolerance: REFERENCE_TOLERANCE,
        ..Stopping::default()
    };
    let system = system.clone().with_x0(vec![0.0; system.n()])?;
    let outcome = select::start(
        &system,
        &MethodSpec::known("auto"),
        stopping,
        Detail::Verdict,
        cancel,
    )
    .finish();
    if !outcome.status.is_success() {
        bail!("there is no solution to compare with ({})", outcome.status);
    }
    Ok(Arc::new(outcome.x))
}

/// Starts from x* plus a half sine wave (`smooth`), a wave about three points long (`rough`), or both.
pub fn with_shaped_error(system: System, shape: &str, cancel: &Cancel) -> Result<System> {
    let exact = solution(&system, cancel)?;
    let grid = system.any_grid().unwrap_or(Grid::line(system.n()));
    let smooth = grid.smoothest_mode();
    // Three half waves in five points.
    let rough = grid.mode(|side| (3 * (side + 1) / 5).clamp(1, side));
    let largest = Norm::Inf.of(&exact);
    let size = if largest > 0.0 { largest } else { 1.0 };
    let [of_smooth, of_rough] = match shape {
        "smooth" => [size, 0.0],
        "rough" => [0.0, size],
        _ => [size / 2.0; 2],
    };
    let x0 = (0..system.n())
        .map(|i| exact[i] + of_smooth * smooth[i] + of_rough * rough[i])
        .collect();
    System {
        exact: Some(exact),
        ..system
    }
    .with_x0(x0)
}
