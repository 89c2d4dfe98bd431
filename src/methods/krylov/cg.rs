//! Conjugate gradients (Hestenes and Stiefel, 1952).

use std::sync::Arc;

use super::quotient;
use crate::linalg::Matrix;
use crate::linalg::vector::{axpy, axpy_square, xpby};
use crate::methods::{Built, Halt, Method, Setup};

const ADVICE: &str = "A is singular, or not definite. Try gmres or lu.";

struct Cg {
    a: Arc<Matrix>,
    r: Vec<f64>,
    p: Vec<f64>,
    ap: Vec<f64>,
    r_r: f64,
}

pub fn build(setup: &mut Setup) -> Built {
    super::warn_unless_definite(setup);
    let zeros = || vec![0.0; setup.a.n()];
    Ok(Box::new(Cg { a: setup.a.clone(), r: zeros(), p: zeros(), ap: zeros(), r_r: 0.0 }))
}

impl Method for Cg {
    fn start(&mut self, b: &[f64], x: &[f64]) {
        self.r_r = self.a.residual(b, x, &mut self.r);
        self.p.copy_from_slice(&self.r);
    }

    fn step(&mut self, _b: &[f64], x: &mut Vec<f64>) -> Result<(), Halt> {
        // α = rᵀr / pᵀAp
        let alpha = quotient(self.r_r, self.a.apply_dot(&self.p, &mut self.ap, &self.p), "pᵀAp", ADVICE)?;
        // x += αp, r −= αAp
        axpy(alpha, &self.p, x);
        let r_r = axpy_square(-alpha, &self.ap, &mut self.r);
        // p = r + βp
        xpby(&self.r, r_r / self.r_r, &mut self.p);
        self.r_r = r_r;
        Ok(())
    }

    fn tracked_residual(&self) -> Option<f64> {
        Some(self.r_r.sqrt())
    }
}
