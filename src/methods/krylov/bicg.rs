//! Biconjugate gradients (Fletcher, 1976): CG on A, shadowed by CG on Aᵀ. A name that ends in `s` is a shadow.

use std::sync::Arc;

use super::{TRY_GMRES, quotient};
use crate::linalg::Matrix;
use crate::linalg::vector::{axpy, axpy_square, dot, xpby};
use crate::methods::precond::Precondition;
use crate::methods::{Built, Halt, Method, Setup};

struct Bicg {
    a: Arc<Matrix>,
    a_transposed: Matrix,
    m: Precondition,
    m_transposed: Precondition,
    r: Vec<f64>,
    rs: Vec<f64>,
    p: Vec<f64>,
    ps: Vec<f64>,
    product: Vec<f64>,
    r_r: f64,
    /// r̃ᵀM⁻¹r of the step before, or nothing at the start.
    rho: Option<f64>,
}

pub fn build(setup: &mut Setup) -> Built {
    let ([r, rs, p, ps, product], m) = (super::vectors(setup)?, Precondition::new(setup)?);
    let (a, a_transposed, m_transposed) = (
        setup.a.clone(),
        setup.a.transposed().prepared(),
        m.transposed()?,
    );
    Ok(Box::new(Bicg {
        a,
        a_transposed,
        m,
        m_transposed,
        r,
        rs,
        p,
        ps,
        product,
        r_r: 0.0,
        rho: None,
    }))
}

impl Method for Bicg {
    fn start(&mut self, b: &[f64], x: &[f64]) {
        (self.r_r, self.rho) = (self.a.residual(b, x, &mut self.r), None);
        self.rs.copy_from_slice(&self.r);
    }

    fn step(&mut self, b: &[f64], x: &mut Vec<f64>) -> Result<(), Halt> {
        let (z, zs) = (self.m.apply(&self.r), self.m_transposed.apply(&self.rs));
        let rho = dot(&self.rs, z);
        // p = z + βp, p̃ = z̃ + βp̃
        match self.rho.replace(rho) {
            // The shadow has become orthogonal to r; a fresh one recovers.
            Some(_) if rho == 0.0 => {
                self.start(b, x);
                return self.step(b, x);
            }
            Some(before) => {
                let beta = quotient(rho, before, "r̃ᵀM⁻¹r", TRY_GMRES)?;
                xpby(z, beta, &mut self.p);
                xpby(zs, beta, &mut self.ps);
            }
            None => {
                quotient(1.0, rho, "r̃ᵀM⁻¹r", TRY_GMRES)?;
                self.p.copy_from_slice(z);
                self.ps.copy_from_slice(zs);
            }
        }
        // α = r̃ᵀz / p̃ᵀAp
        let alpha = quotient(
            rho,
            self.a.apply_dot(&self.p, &mut self.product, &self.ps),
            "p̃ᵀAp",
            TRY_GMRES,
        )?;
        // x += αp, r −= αAp, r̃ −= αAᵀp̃
        axpy(alpha, &self.p, x);
        self.r_r = axpy_square(-alpha, &self.product, &mut self.r);
        self.a_transposed.apply(&self.ps, &mut self.product);
        axpy(-alpha, &self.product, &mut self.rs);
        Ok(())
    }

    fn tracked_residual(&self) -> Option<f64> {
        Some(self.r_r.sqrt())
    }
}
