//! One step of a stationary method, x ↦ Gx + M⁻¹b, taken apart into its two linear maps.

use crate::linalg::Cancel;
use crate::methods::{Halt, Method, MethodSpec, Notes, Status};
use crate::run::Problem;

pub struct StationaryStep {
    method: Box<dyn Method>,
    /// The relaxation parameter in use, or 1 if the method has none.
    pub omega: f64,
    zeros: Vec<f64>,
    x: Vec<f64>,
}

impl StationaryStep {
    /// Sets the method up. Fails if it has no iteration matrix, or does not apply to the problem.
    pub fn new(problem: &Problem, spec: &MethodSpec, cancel: &Cancel) -> Result<Self, Halt> {
        if !spec.has_iteration_matrix() {
            return Err(Status::NotApplicable.because(format!(
            "{spec} does not repeat one fixed step, so it has no iteration matrix. Jacobi and SOR do."
        )));
        }
        let mut notes = Notes::default();
        let method = problem.build(spec, cancel, &mut notes)?;
        Ok(Self {
            method,
            omega: notes.relaxation.unwrap_or(1.0),
            zeros: vec![0.0; problem.a.n()],
            x: vec![0.0; problem.a.n()],
        })
    }

    /// Computes Gx, which is a step from x with b = 0.
    pub fn apply_g(&mut self, x: &[f64], result: &mut [f64]) {
        self.x.copy_from_slice(x);
        step_once(self.method.as_mut(), &self.zeros, &mut self.x);
        result.copy_from_slice(&self.x);
    }

    /// Computes M⁻¹b, which is a step from x = 0.
    pub fn apply_m_inverse(&mut self, b: &[f64], result: &mut [f64]) {
        self.x.fill(0.0);
        step_once(self.method.as_mut(), b, &mut self.x);
        result.copy_from_slice(&self.x);
    }
}

/// Fills `x` with NaN if the step fails.
fn step_once(method: &mut dyn Method, b: &[f64], x: &mut Vec<f64>) {
    method.start(b, x);
    if method.step(b, x).is_err() {
        x.fill(f64::NAN);
    }
}
