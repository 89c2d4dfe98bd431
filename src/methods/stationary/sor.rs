//! Gauss-Seidel, SOR and SSOR: x += (D/ω + L)⁻¹(b − Ax), and for SSOR the same again with U.

use std::sync::Arc;

use crate::linalg::{Direction, Matrix};
use crate::methods::{Built, Halt, Method, Setup};

struct Sor {
    a: Arc<Matrix>,
    weights: Vec<f64>,
    sweeps: &'static [Direction],
}

pub fn forward(setup: &mut Setup) -> Built {
    build(setup, &[Direction::Forward])
}

pub fn symmetric(setup: &mut Setup) -> Built {
    build(setup, &[Direction::Forward, Direction::Backward])
}

fn build(setup: &mut Setup, sweeps: &'static [Direction]) -> Built {
    let weights = super::diagonal_weights(setup.a, super::omega(setup)?)?;
    Ok(Box::new(Sor { a: setup.a.clone(), weights, sweeps }))
}

impl Method for Sor {
    fn step(&mut self, b: &[f64], x: &mut Vec<f64>) -> Result<(), Halt> {
        for &direction in self.sweeps {
            self.a.sor_sweep(&self.weights, b, x, direction);
        }
        Ok(())
    }
}
