//! BiCGSTAB (van der Vorst, 1992): a BiCG step without Aᵀ, then a step that minimises the residual.

use std::sync::Arc;

use super::{TRY_GMRES, quotient};
use crate::linalg::Matrix;
use crate::linalg::vector::{axpy, axpy_square, dot, xpby};
use crate::methods::precond::Precondition;
use crate::methods::{Built, Halt, Method, Setup};

struct Bicgstab {
    a: Arc<Matrix>,
    m: Precondition,
    r: Vec<f64>,
    shadow: Vec<f64>,
    p: Vec<f64>,
    v: Vec<f64>,
    t: Vec<f64>,
    r_r: f64,
    shadow_norm: f64,
    /// r̃ᵀr
    rho: f64,
}

pub fn build(setup: &mut Setup) -> Built {
    let ([r, shadow, p, v, t], m) = (super::vectors(setup)?, Precondition::new(setup)?);
    Ok(Box::new(Bicgstab {
        a: setup.a.clone(),
        m,
        r,
        shadow,
        p,
        v,
        t,
        r_r: 0.0,
        shadow_norm: 0.0,
        rho: 0.0,
    }))
}

impl Method for Bicgstab {
    fn start(&mut self, b: &[f64], x: &[f64]) {
        self.r_r = self.a.residual(b, x, &mut self.r);
        (self.rho, self.shadow_norm) = (self.r_r, self.r_r.sqrt());
        self.shadow.copy_from_slice(&self.r);
        self.p.copy_from_slice(&self.r);
    }

    fn step(&mut self, b: &[f64], x: &mut Vec<f64>) -> Result<(), Halt> {
        // v = AM⁻¹p, α = ρ / r̃ᵀv
        let direction = self.m.apply(&self.p);
        let alpha = quotient(
            self.rho,
            self.a.apply_dot(direction, &mut self.v, &self.shadow),
            "r̃ᵀAp",
            TRY_GMRES,
        )?;
        // x += αM⁻¹p, r −= αv
        axpy(alpha, direction, x);
        axpy(-alpha, &self.v, &mut self.r);
        // t = AM⁻¹r, ω = rᵀt / tᵀt; t is zero if the first half was exact
        let direction = self.m.apply(&self.r);
        let omega = self.a.apply_dot(direction, &mut self.t, &self.r) / dot(&self.t, &self.t);
        let omega = if omega.is_finite() { omega } else { 0.0 };
        // x += ωM⁻¹r, r −= ωt
        axpy(omega, direction, x);
        self.r_r = axpy_square(-omega, &self.t, &mut self.r);
        // p = r + β(p − ωv), β = (ρ′/ρ)(α/ω)
        let rho = dot(&self.shadow, &self.r);
        let beta = rho / self.rho * (alpha / omega);
        if beta.is_finite() && rho.abs() > f64::EPSILON * self.shadow_norm * self.r_r.sqrt() {
            axpy(-omega, &self.v, &mut self.p);
            xpby(&self.r, beta, &mut self.p);
            self.rho = rho;
        } else {
            // The recurrence has lost its footing; a fresh shadow recovers.
            self.start(b, x);
        }
        Ok(())
    }

    fn tracked_residual(&self) -> Option<f64> {
        Some(self.r_r.sqrt())
    }
}
