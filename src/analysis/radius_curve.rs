//! The spectral radius of a method against its relaxation parameter.

use super::spectrum::{FULL_EFFORT, Spectrum};
use crate::linalg::Cancel;
use crate::linalg::eigen::Certainty;
use crate::methods::MethodSpec;
use crate::run::Problem;
use crate::status::Halt;

/// A curve has dozens of points, so each gets less effort than a single spectrum.
const POINT_EFFORT: f64 = FULL_EFFORT / 10.0;
/// Every fourth value is taken first, so that the curve's outline appears early.
const OUTLINE_STRIDE: usize = 4;
/// How often the gap on each side of the minimum is halved.
const REFINEMENTS: usize = 8;

#[derive(Debug, Clone, Copy)]
pub struct RadiusPoint {
    pub omega: f64,
    pub radius: f64,
    pub certainty: Certainty,
}

/// Computes ρ at each of `omegas`, which must not be empty, and then closes in on its minimum.
/// Calls `report` after each point with the curve so far, in order of ω.
pub fn radius_curve(
    problem: &Problem,
    spec_at: &dyn Fn(f64) -> MethodSpec,
    omegas: &[f64],
    cancel: &Cancel,
    report: &dyn Fn(&[RadiusPoint]),
) -> Result<(), Halt> {
    let add = |points: &mut Vec<RadiusPoint>, omega: f64| -> Result<(), Halt> {
        let spectrum = Spectrum::of_method(problem, &spec_at(omega), POINT_EFFORT, cancel)?;
        let place = points.partition_point(|point| point.omega < omega);
        points.insert(
            place,
            RadiusPoint {
                omega,
                radius: spectrum.radius,
                certainty: spectrum.certainty,
            },
        );
        report(points);
        Ok(())
    };
    let mut points = Vec::new();
    for &omega in omegas.iter().step_by(OUTLINE_STRIDE) {
        add(&mut points, omega)?;
    }
    for (index, &omega) in omegas.iter().enumerate() {
        if index % OUTLINE_STRIDE != 0 {
            add(&mut points, omega)?;
        }
    }
    for _ in 0..REFINEMENTS {
        for side in [Side::Below, Side::Above] {
            let omega = halfway_from_minimum(&points, side);
            add(&mut points, omega)?;
        }
    }
    Ok(())
}

enum Side {
    Below,
    Above,
}

/// Returns the ω halfway between the point of least radius and its neighbour on one side.
fn halfway_from_minimum(points: &[RadiusPoint], side: Side) -> f64 {
    let least = (0..points.len())
        .min_by(|&i, &j| points[i].radius.total_cmp(&points[j].radius))
        .unwrap_or(0);
    let neighbour = match side {
        Side::Below => least.saturating_sub(1),
        Side::Above => (least + 1).min(points.len() - 1),
    };
    (points[least].omega + points[neighbour].omega) / 2.0
}
