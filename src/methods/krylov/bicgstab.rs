//! BiCGSTAB: a BiCG step without Aᵀ, then a step that minimises the residual.
//!
//! - Problem class: any A. It may break down.
//! - Parameters: `precond`, and the parameters of that preconditioner.
//! - Storage: 5n.
//! - Paper: van der Vorst, 1992.

use std::sync::Arc;

use super::checks::{quotient, vectors};
use crate::linalg::Matrix;
use crate::linalg::vector::{axpy, axpy_square, dot, xpby};
use crate::methods::precond::{self, OptionalPreconditioner};
use crate::methods::{
    Built, Cost, Family, Fit, Merits, Method, MethodEntry, Notes, Numbering, Setup,
};
use crate::status::Halt;

pub const BICGSTAB: MethodEntry = MethodEntry::new(
    "bicgstab",
    Family::Krylov,
    build,
    "A smoother BiCG that needs no Aᵀ",
)
.params(&precond::PARAMS)
.numbering(Numbering::Precedence)
.merits(Merits {
    suits: |profile| {
        let fit = Fit::constant(1.0, "A is not symmetric");
        (!profile.is_symmetric()).then_some(fit)
    },
    sturdier: Some("gmres"),
    ..Merits::costing(Cost::Krylov {
        products: 2.0,
        vectors: 0.0,
    })
});

struct Bicgstab {
    a: Arc<Matrix>,
    m: OptionalPreconditioner,
    r: Vec<f64>,
    shadow: Vec<f64>,
    p: Vec<f64>,
    v: Vec<f64>,
    t: Vec<f64>,
    r_r: f64,
    shadow_norm: f64,
    /// r̃ᵀr
    rho: f64,
    /// Whether a step has ended by replacing the shadow,
    is_shadow_fresh: bool,
    /// and whether another has then used it. After the last step it makes no difference.
    has_renewed_shadow: bool,
}

fn build(setup: &mut Setup) -> Built {
    let [r, shadow, p, v, t] = vectors(setup)?;
    let m = OptionalPreconditioner::new(setup)?;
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
        is_shadow_fresh: false,
        has_renewed_shadow: false,
    }))
}

impl Method for Bicgstab {
    fn start(&mut self, b: &[f64], x: &[f64]) {
        self.r_r = self.a.residual(b, x, &mut self.r);
        self.rho = self.r_r;
        self.shadow_norm = self.r_r.sqrt();
        self.shadow.copy_from_slice(&self.r);
        self.p.copy_from_slice(&self.r);
    }

    fn step(&mut self, b: &[f64], x: &mut Vec<f64>) -> Result<(), Halt> {
        self.has_renewed_shadow |= self.is_shadow_fresh;
        // v = AM⁻¹p, α = ρ / r̃ᵀv
        let direction = self.m.apply(&self.p);
        let divisor = self.a.apply_dot(direction, &mut self.v, &self.shadow);
        let alpha = quotient(self.rho, divisor, "r̃ᵀAp")?;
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
        let rounding_of_rho = f64::EPSILON * self.shadow_norm * self.r_r.sqrt();
        if beta.is_finite() && rho.abs() > rounding_of_rho {
            axpy(-omega, &self.v, &mut self.p);
            xpby(&self.r, beta, &mut self.p);
            self.rho = rho;
        } else {
            // The shadow has become orthogonal to r, or ω is zero. A fresh shadow recovers.
            self.is_shadow_fresh = true;
            self.start(b, x);
        }
        Ok(())
    }

    fn precondition(&mut self, r: &[f64], z: &mut [f64]) {
        z.copy_from_slice(self.m.apply(r));
    }

    fn add_notes(&self, notes: &mut Notes) {
        notes.has_renewed_shadow = self.has_renewed_shadow;
    }

    fn tracked_residual(&self) -> Option<f64> {
        Some(self.r_r.sqrt())
    }
}
