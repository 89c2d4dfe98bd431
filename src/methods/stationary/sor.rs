//! Gauss-Seidel, SOR and SSOR: x += (D/ω + L)⁻¹(b − Ax), and for SSOR the same again with U.

use std::sync::Arc;

use super::{Relaxation, repeating};
use crate::linalg::{Direction, Matrix, Weights};
use crate::methods::{Built, Halt, Setup};

pub struct Sor {
    a: Arc<Matrix>,
    weights: Weights,
}

impl Sor {
    pub fn new(a: &Arc<Matrix>, omega: f64) -> Result<Self, Halt> {
        Ok(Self {
            a: a.clone(),
            weights: super::diagonal_weights(a, omega)?,
        })
    }
}

impl Relaxation for Sor {
    fn sweep(&mut self, b: &[f64], x: &mut [f64], direction: Direction) {
        self.a.sor_sweep(&self.weights, b, x, direction);
    }
}

pub fn forward(setup: &mut Setup) -> Built {
    repeating(
        Sor::new(setup.a, super::omega(setup)?)?,
        &[Direction::Forward],
    )
}

pub fn symmetric(setup: &mut Setup) -> Built {
    repeating(
        Sor::new(setup.a, super::omega(setup)?)?,
        &[Direction::Forward, Direction::Backward],
    )
}
