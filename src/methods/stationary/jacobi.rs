//! Jacobi's method: x += ωD⁻¹(b − Ax).
//!
//! - Problem class: no zero on the diagonal. It converges if A is strictly dominant and ω ≤ 1.
//! - Parameters: `omega`.
//! - Storage: 2n.
//! - Paper: Jacobi, 1845.

use std::sync::Arc;

use super::omega::{OMEGA, given_omega};
use super::relaxation::{Relaxation, diagonal_weights};
use crate::linalg::{Direction, Matrix, Weights};
use crate::methods::{Built, Family, Method, MethodEntry, Numbering, Setup, Splitting, Working};
use crate::search::Domain;
use crate::status::Halt;

pub const JACOBI: MethodEntry = MethodEntry::new(
    "jacobi",
    Family::Stationary,
    build,
    "Updates every unknown from the old values",
)
.params(&[OMEGA.param])
.relaxation(OMEGA.param, Domain::Factor)
.splitting(Splitting::Jacobi)
.numbering(Numbering::Precedence)
.working(Working::PointSweep);

/// Stays one iterate ahead, because the pass that makes the next x also yields the residual of this one.
pub struct Jacobi {
    a: Arc<Matrix>,
    weights: Weights,
    next: Vec<f64>,
    residual: f64,
}

impl Jacobi {
    pub fn new(a: &Arc<Matrix>, omega: f64) -> Result<Self, Halt> {
        Ok(Self {
            a: a.clone(),
            weights: diagonal_weights(a, omega)?,
            next: vec![0.0; a.n()],
            residual: 0.0,
        })
    }
}

fn build(setup: &mut Setup) -> Built {
    Ok(Box::new(Jacobi::new(setup.a, given_omega(setup))?))
}

impl Relaxation for Jacobi {
    fn sweep(&mut self, b: &[f64], x: &mut [f64], _: Direction) {
        self.start(b, x);
        x.copy_from_slice(&self.next);
    }
}

impl Method for Jacobi {
    fn start(&mut self, b: &[f64], x: &[f64]) {
        self.residual = self
            .a
            .jacobi_sweep(&self.weights, b, x, &mut self.next)
            .sqrt();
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
