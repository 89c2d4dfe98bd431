//! One step of a stationary method, x ↦ Gx + M⁻¹b, taken apart into its two linear maps.

use crate::linalg::{Cancel, Norm, vector};
use crate::methods::{Family, Method, MethodSpec, Notes, Splitting};
use crate::run::Problem;
use crate::status::{Halt, Status};
use crate::text::exact;

/// Generous enough for a step that works in single precision.
const ROUNDING: f64 = 1e-5;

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
        if spec.is_custom() && spec.family() == Family::Stationary && !spec.has_iteration_matrix() {
            return Err(Status::NotApplicable.because(format!(
                "{spec} is not declared stationary, so no iteration matrix is known."
            )));
        }
        if !spec.has_iteration_matrix() {
            return Err(Status::NotApplicable.because(format!(
            "{spec} does not repeat one fixed step, so it has no iteration matrix. Jacobi and SOR do."
        )));
        }
        let mut notes = Notes::default();
        let method = problem.build(spec, cancel, &mut notes)?;
        let mut step = Self {
            method,
            omega: notes.relaxation.unwrap_or(1.0),
            zeros: vec![0.0; problem.a.n()],
            x: vec![0.0; problem.a.n()],
        };
        if spec.is_custom() && !step.seems_stationary() {
            return Err(Status::NotApplicable.because(format!(
                "{spec} is declared stationary, but in a trial it did not repeat one linear step."
            )));
        }
        Ok(step)
    }

    /// Tests on random vectors that G(u + v) = Gu + Gv, and that a second step repeats the first.
    fn seems_stationary(&mut self) -> bool {
        let n = self.x.len();
        let [u, v] = [1, 2].map(|seed| vector::random(n, seed));
        let added =
            |u: &[f64], v: &[f64]| -> Vec<f64> { u.iter().zip(v).map(|(u, v)| u + v).collect() };
        let mut g = |x: &[f64]| {
            let mut result = vec![0.0; n];
            self.apply_g(x, &mut result);
            result
        };
        let g_sum = g(&added(&u, &v));
        let g_v = g(&v);
        let g_g_u = {
            let g_u = g(&u);
            g(&g_u)
        };
        let g_u = g(&u);
        // The method stands at Gu, and goes on from there without a fresh start.
        let has_stepped = self.method.step(&self.zeros, &mut self.x).is_ok();
        has_stepped && agree(&g_sum, &added(&g_u, &g_v)) && agree(&self.x, &g_g_u)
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

/// Whether two images of vectors of size 1 differ only by rounding.
fn agree(first: &[f64], second: &[f64]) -> bool {
    let size = Norm::Inf.of(first).max(1.0);
    Norm::Inf.of_pairs(first, second, |first, second| first - second) <= ROUNDING * size
}

/// Fills `x` with NaN if the step fails.
fn step_once(method: &mut dyn Method, b: &[f64], x: &mut Vec<f64>) {
    method.start(b, x);
    if method.step(b, x).is_err() {
        x.fill(f64::NAN);
    }
}
