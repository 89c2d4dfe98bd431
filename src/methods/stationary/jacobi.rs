//! Jacobi's method: x += ωD⁻¹(b − Ax).

use std::sync::Arc;

use crate::linalg::Matrix;
use crate::methods::{Built, Halt, Method, Setup};

/// Stays one iterate ahead, because the pass that makes the next x also yields the residual of this one.
struct Jacobi {
    a: Arc<Matrix>,
    weights: Vec<f64>,
    next: Vec<f64>,
    residual: f64,
}

pub fn build(setup: &mut Setup) -> Built {
    let weights = super::diagonal_weights(setup.a, super::omega(setup)?)?;
    Ok(Box::new(Jacobi { a: setup.a.clone(), next: vec![0.0; weights.len()], weights, residual: 0.0 }))
}

impl Method for Jacobi {
    fn start(&mut self, b: &[f64], x: &[f64]) {
        self.residual = self.a.jacobi_sweep(&self.weights, b, x, &mut self.next).sqrt();
    }

    fn step(&mut self, b: &[f64], x: &mut Vec<f64>) -> Result<(), Halt> {
        std::mem::swap(x, &mut self.next);
        self.start(b, x);
        Ok(())
    }

    fn tracked_residual(&self) -> Option<f64> {
        Some(self.residual)
    }
}
