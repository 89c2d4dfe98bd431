//! One step of a stationary method, x ↦ Gx + M⁻¹b, taken apart into its two linear maps.

use crate::linalg::Cancel;
use crate::methods::{Halt, Method, MethodSpec, Notes, Splitting, Status};
use crate::run::Problem;
use crate::text::exact;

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

    /// Sets the method up on a balanced matrix, which gives G the same eigenvalues and makes them
    /// less sensitive. Returns `None` if the eigenvalues would change.
    pub fn balanced(
        problem: &Problem,
        spec: &MethodSpec,
        omega: f64,
        cancel: &Cancel,
    ) -> Option<Self> {
        let diagonal = problem.a.diagonal();
        let balanced = problem.a.map(|i, _, value| value / diagonal[i]).balanced();
        let keeps_eigenvalues = match spec.splitting()? {
            Splitting::Jacobi | Splitting::Sor | Splitting::Ssor | Splitting::Line => true,
            // The colours follow from the pattern.
            Splitting::RedBlack => balanced.nnz() == problem.a.nnz(),
            // Its shift is in the units of A.
            Splitting::Adi => false,
        };
        if !keeps_eigenvalues || diagonal.contains(&0.0) {
            return None;
        }
        let spec = match spec.relaxation() {
            Some(relaxation) => spec.with(relaxation.param.key, &exact(omega)).ok()?,
            None => spec.clone(),
        };
        Self::new(&problem.with_matrix(balanced), &spec, cancel).ok()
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
