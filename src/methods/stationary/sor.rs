//! Gauss-Seidel, SOR and SSOR: x += (D/ω + L)⁻¹(b − Ax), and for SSOR the same again with U.
//!
//! - Problem class: no zero on the diagonal. With 0 < ω < 2 it converges if A is symmetric definite.
//! - Parameters: `omega`, but for Gauss-Seidel.
//! - Storage: n.
//! - Paper: Seidel, 1874; Young, 1950; for SSOR, Sheldon, 1955.

use std::sync::Arc;

use super::omega::{OMEGA, OMEGA_OR_AUTO, given_omega, given_or_automatic_omega};
use super::relaxation::{Relaxation, diagonal_weights, repeating};
use crate::linalg::{Direction, Matrix, Weights};
use crate::methods::{Built, Family, MethodEntry, Numbering, Setup, Splitting, Working};
use crate::search::Domain;
use crate::status::Halt;

pub const GAUSS_SEIDEL: MethodEntry = MethodEntry::new(
    "gauss-seidel",
    Family::Stationary,
    gauss_seidel,
    "Uses each new value at once",
)
.splitting(Splitting::Sor)
.numbering(Numbering::Precedence)
.working(Working::PointSweep);

pub const SOR: MethodEntry = MethodEntry::new(
    "sor",
    Family::Stationary,
    sor,
    "Gauss-Seidel with each change stretched by ω",
)
.params(&[OMEGA_OR_AUTO.param])
.relaxation(OMEGA_OR_AUTO.param, Domain::Factor)
.splitting(Splitting::Sor)
.numbering(Numbering::Precedence)
.working(Working::PointSweep);

pub const SSOR: MethodEntry = MethodEntry::new(
    "ssor",
    Family::Stationary,
    ssor,
    "A forward SOR sweep, then a backward one",
)
.params(&[OMEGA.param])
.relaxation(OMEGA.param, Domain::Factor)
.splitting(Splitting::Ssor)
.numbering(Numbering::Precedence)
.working(Working::PointSweep);

pub struct Sor {
    a: Arc<Matrix>,
    weights: Weights,
}

impl Sor {
    pub fn new(a: &Arc<Matrix>, omega: f64) -> Result<Self, Halt> {
        Ok(Self {
            a: a.clone(),
            weights: diagonal_weights(a, omega)?,
        })
    }
}

impl Relaxation for Sor {
    fn sweep(&mut self, b: &[f64], x: &mut [f64], direction: Direction) {
        self.a.sor_sweep(&self.weights, b, x, direction);
    }

    fn smooth(&mut self, b: &[f64], x: &mut [f64], direction: Direction, count: usize) {
        self.a.smooth(&self.weights, b, x, direction, count);
    }
}

fn gauss_seidel(setup: &mut Setup) -> Built {
    repeating(Sor::new(setup.a, 1.0)?, &[Direction::Forward])
}

fn sor(setup: &mut Setup) -> Built {
    let omega = given_or_automatic_omega(setup, None)?;
    repeating(Sor::new(setup.a, omega)?, &[Direction::Forward])
}

fn ssor(setup: &mut Setup) -> Built {
    let omega = given_omega(setup);
    repeating(
        Sor::new(setup.a, omega)?,
        &[Direction::Forward, Direction::Backward],
    )
}
