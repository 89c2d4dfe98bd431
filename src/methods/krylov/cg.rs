//! Conjugate gradients, and steepest descent, which is the same with β = 0.
//!
//! - Problem class: a symmetric definite A and M.
//! - Parameters: `precond`, and the parameters of that preconditioner.
//! - Storage: 3n.
//! - Paper: Hestenes and Stiefel, 1952.

use std::sync::Arc;

use super::checks::{SignWatch, quotient, vectors, warn_unless_definite};
use crate::linalg::Matrix;
use crate::linalg::vector::{axpy, axpy_square, dot, xpby};
use crate::methods::precond::{self, OptionalPreconditioner};
use crate::methods::{
    Built, Cost, Family, Fit, Merits, Method, MethodEntry, Notes, Numbering, Setup, Working,
};
use crate::status::Halt;

pub const CG: MethodEntry = MethodEntry::new(
    "cg",
    Family::Krylov,
    |setup| build(setup, Directions::Conjugate),
    "Conjugate gradients, for symmetric definite A",
)
.params(&precond::PARAMS)
.needs_definite()
.lanczos()
.numbering(Numbering::Precedence)
.working(Working::ConjugateGradient)
.merits(Merits {
    suits: |profile| {
        let reason = "A is symmetric and seems definite";
        profile.seems_definite().then(|| Fit::constant(1.0, reason))
    },
    sturdier: Some("gmres"),
    ..Merits::costing(Cost::Krylov {
        products: 1.0,
        vectors: 0.0,
    })
});

pub const STEEPEST_DESCENT: MethodEntry = MethodEntry::new(
    "steepest-descent",
    Family::Krylov,
    |setup| build(setup, Directions::Steepest),
    "Goes straight downhill, for symmetric definite A",
)
.params(&precond::PARAMS)
.needs_definite()
.numbering(Numbering::Precedence)
.working(Working::SteepestDescent)
.merits(Merits {
    sturdier: Some("gmres"),
    ..Merits::costing(Cost::Krylov {
        products: 1.0,
        vectors: 0.0,
    })
});

/// Adds to a breakdown the only way that it can come about in CG.
fn with_cause(mut breakdown: Halt) -> Halt {
    breakdown.message += " A or its preconditioner is singular, or not symmetric definite.";
    breakdown
}

#[derive(Clone, Copy)]
enum Directions {
    Conjugate,
    Steepest,
}

struct Descent {
    a: Arc<Matrix>,
    m: OptionalPreconditioner,
    directions: Directions,
    r: Vec<f64>,
    p: Vec<f64>,
    ap: Vec<f64>,
    r_r: f64,
    /// rᵀM⁻¹r of the step before, or `None` at the start.
    r_z: Option<f64>,
    r_z_sign: SignWatch,
    curvature_sign: SignWatch,
}

fn build(setup: &mut Setup, directions: Directions) -> Built {
    warn_unless_definite(setup);
    let [r, p, ap] = vectors(setup)?;
    Ok(Box::new(Descent {
        a: setup.a.clone(),
        m: OptionalPreconditioner::new(setup)?,
        directions,
        r,
        p,
        ap,
        r_r: 0.0,
        r_z: None,
        r_z_sign: SignWatch::default(),
        curvature_sign: SignWatch::default(),
    }))
}

impl Method for Descent {
    fn start(&mut self, b: &[f64], x: &[f64]) {
        self.r_r = self.a.residual(b, x, &mut self.r);
        self.r_z = None;
    }

    fn step(&mut self, _b: &[f64], x: &mut Vec<f64>) -> Result<(), Halt> {
        // z = M⁻¹r
        let is_plain = self.m.is_identity();
        let z = self.m.apply(&self.r);
        let r_z = if is_plain { self.r_r } else { dot(&self.r, z) };
        // p = z + βp, with β = rᵀz over its value before
        match (self.directions, self.r_z) {
            (Directions::Conjugate, Some(before)) => {
                let beta = quotient(r_z, before, "rᵀM⁻¹r").map_err(with_cause)?;
                xpby(z, beta, &mut self.p);
            }
            _ => self.p.copy_from_slice(z),
        }
        self.r_z_sign.observe(r_z);
        self.r_z = Some(r_z);
        // α = rᵀz / pᵀAp
        let curvature = self.a.apply_dot(&self.p, &mut self.ap, &self.p);
        self.curvature_sign.observe(curvature);
        let alpha = quotient(r_z, curvature, "pᵀAp").map_err(with_cause)?;
        // x += αp, r −= αAp
        axpy(alpha, &self.p, x);
        self.r_r = axpy_square(-alpha, &self.ap, &mut self.r);
        Ok(())
    }

    fn precondition(&mut self, r: &[f64], z: &mut [f64]) {
        z.copy_from_slice(self.m.apply(r));
    }

    fn add_notes(&self, notes: &mut Notes) {
        notes.has_changed_sign = self.r_z_sign.has_changed || self.curvature_sign.has_changed;
    }

    fn tracked_residual(&self) -> Option<f64> {
        Some(self.r_r.sqrt())
    }
}
