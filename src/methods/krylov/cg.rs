//! Conjugate gradients (Hestenes and Stiefel, 1952), and steepest descent, which is the same with β = 0.

use std::sync::Arc;

use super::quotient;
use crate::linalg::Matrix;
use crate::linalg::vector::{axpy, axpy_square, dot, xpby};
use crate::methods::precond::Precondition;
use crate::methods::{Built, Halt, Method, Setup};

const ADVICE: &str = "A or its preconditioner is singular, or not definite. Try gmres or lu.";

struct Descent {
    a: Arc<Matrix>,
    m: Precondition,
    conjugate: bool,
    r: Vec<f64>,
    p: Vec<f64>,
    ap: Vec<f64>,
    r_r: f64,
    /// rᵀM⁻¹r of the step before, or nothing at the start.
    r_z: Option<f64>,
}

pub fn conjugate(setup: &mut Setup) -> Built {
    build(setup, true)
}

pub fn steepest(setup: &mut Setup) -> Built {
    build(setup, false)
}

fn build(setup: &mut Setup, conjugate: bool) -> Built {
    super::warn_unless_definite(setup);
    let [r, p, ap] = super::vectors(setup)?;
    Ok(Box::new(Descent {
        a: setup.a.clone(),
        m: Precondition::new(setup)?,
        conjugate,
        r,
        p,
        ap,
        r_r: 0.0,
        r_z: None,
    }))
}

impl Method for Descent {
    fn start(&mut self, b: &[f64], x: &[f64]) {
        (self.r_r, self.r_z) = (self.a.residual(b, x, &mut self.r), None);
    }

    fn step(&mut self, _b: &[f64], x: &mut Vec<f64>) -> Result<(), Halt> {
        // z = M⁻¹r
        let is_plain = self.m.is_identity();
        let z = self.m.apply(&self.r);
        let r_z = if is_plain { self.r_r } else { dot(&self.r, z) };
        // p = z + βp, with β = rᵀz over its value before
        match self.r_z.replace(r_z).filter(|_| self.conjugate) {
            Some(before) => xpby(z, quotient(r_z, before, "rᵀM⁻¹r", ADVICE)?, &mut self.p),
            None => self.p.copy_from_slice(z),
        }
        // α = rᵀz / pᵀAp
        let alpha = quotient(
            r_z,
            self.a.apply_dot(&self.p, &mut self.ap, &self.p),
            "pᵀAp",
            ADVICE,
        )?;
        // x += αp, r −= αAp
        axpy(alpha, &self.p, x);
        self.r_r = axpy_square(-alpha, &self.ap, &mut self.r);
        Ok(())
    }

    fn tracked_residual(&self) -> Option<f64> {
        Some(self.r_r.sqrt())
    }
}
