//! Biconjugate gradients: CG on A, shadowed by CG on Aᵀ.
//!
//! - Problem class: any A. It may break down.
//! - Parameters: `precond`, and the parameters of that preconditioner.
//! - Storage: 5n, and Aᵀ.
//! - Paper: Fletcher, 1976.

use std::sync::Arc;

use super::checks::{SignWatch, quotient, vectors};
use crate::linalg::Matrix;
use crate::linalg::vector::{axpy, axpy_square, dot, xpby};
use crate::methods::precond::{self, OptionalPreconditioner};
use crate::methods::{Built, Cost, Family, Merits, Method, MethodEntry, Notes, Numbering, Setup};
use crate::status::Halt;

pub const BICG: MethodEntry = MethodEntry::new(
    "bicg",
    Family::Krylov,
    build,
    "CG's short recurrence for any A, using Aᵀ too",
)
.params(&precond::PARAMS)
.numbering(Numbering::Precedence)
.merits(Merits {
    sturdier: Some("gmres"),
    ..Merits::costing(Cost::Krylov {
        products: 2.0,
        vectors: 0.0,
    })
});

struct Bicg {
    a: Arc<Matrix>,
    a_transposed: Matrix,
    m: OptionalPreconditioner,
    m_transposed: OptionalPreconditioner,
    r: Vec<f64>,
    shadow_r: Vec<f64>,
    p: Vec<f64>,
    shadow_p: Vec<f64>,
    product: Vec<f64>,
    r_r: f64,
    /// r̃ᵀM⁻¹r of the step before, or `None` at the start.
    rho: Option<f64>,
    has_renewed_shadow: bool,
    rho_sign: SignWatch,
    divisor_sign: SignWatch,
}

fn build(setup: &mut Setup) -> Built {
    let [r, shadow_r, p, shadow_p, product] = vectors(setup)?;
    let m = OptionalPreconditioner::new(setup)?;
    let m_transposed = m.transposed()?;
    let a = setup.a.clone();
    let a_transposed = a.transposed().prepared();
    Ok(Box::new(Bicg {
        a,
        a_transposed,
        m,
        m_transposed,
        r,
        shadow_r,
        p,
        shadow_p,
        product,
        r_r: 0.0,
        rho: None,
        has_renewed_shadow: false,
        rho_sign: SignWatch::default(),
        divisor_sign: SignWatch::default(),
    }))
}

impl Method for Bicg {
    fn start(&mut self, b: &[f64], x: &[f64]) {
        self.r_r = self.a.residual(b, x, &mut self.r);
        self.rho = None;
        self.shadow_r.copy_from_slice(&self.r);
    }

    fn step(&mut self, b: &[f64], x: &mut Vec<f64>) -> Result<(), Halt> {
        let z = self.m.apply(&self.r);
        let shadow_z = self.m_transposed.apply(&self.shadow_r);
        let rho = dot(&self.shadow_r, z);
        // p = z + βp, p̃ = z̃ + βp̃
        match self.rho.replace(rho) {
            // The shadow has become orthogonal to r; a fresh one recovers.
            Some(_) if rho == 0.0 => {
                self.has_renewed_shadow = true;
                self.start(b, x);
                return self.step(b, x);
            }
            Some(before) => {
                let beta = quotient(rho, before, "r̃ᵀM⁻¹r")?;
                xpby(z, beta, &mut self.p);
                xpby(shadow_z, beta, &mut self.shadow_p);
            }
            None => {
                quotient(1.0, rho, "r̃ᵀM⁻¹r")?;
                self.p.copy_from_slice(z);
                self.shadow_p.copy_from_slice(shadow_z);
            }
        }
        // α = r̃ᵀz / p̃ᵀAp
        let divisor = self.a.apply_dot(&self.p, &mut self.product, &self.shadow_p);
        self.rho_sign.observe(rho);
        self.divisor_sign.observe(divisor);
        let alpha = quotient(rho, divisor, "p̃ᵀAp")?;
        // x += αp, r −= αAp, r̃ −= αAᵀp̃
        axpy(alpha, &self.p, x);
        self.r_r = axpy_square(-alpha, &self.product, &mut self.r);
        self.a_transposed.apply(&self.shadow_p, &mut self.product);
        axpy(-alpha, &self.product, &mut self.shadow_r);
        Ok(())
    }

    fn precondition(&mut self, r: &[f64], z: &mut [f64]) {
        z.copy_from_slice(self.m.apply(r));
    }

    fn add_notes(&self, notes: &mut Notes) {
        notes.has_renewed_shadow = self.has_renewed_shadow;
        notes.has_changed_sign = self.rho_sign.has_changed || self.divisor_sign.has_changed;
    }

    fn tracked_residual(&self) -> Option<f64> {
        Some(self.r_r.sqrt())
    }
}
