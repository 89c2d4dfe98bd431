//! What the Krylov methods share: work vectors, and checks on divisors and on the matrix.

use crate::methods::{Setup, ensure_memory};
use crate::status::{Halt, Status};

/// Work vectors of zeros, if they fit in memory.
pub fn vectors<const COUNT: usize>(setup: &Setup) -> Result<[Vec<f64>; COUNT], Halt> {
    ensure_memory((COUNT * setup.a.n()) as f64, "sor needs the least.")?;
    Ok(std::array::from_fn(|_| vec![0.0; setup.a.n()]))
}

/// `top / bottom`, or a breakdown that names the divisor.
pub fn quotient(top: f64, bottom: f64, divisor: &str) -> Result<f64, Halt> {
    let quotient = top / bottom;
    if quotient.is_finite() && bottom.is_finite() {
        return Ok(quotient);
    }
    let fault = if bottom.abs() < 1.0 {
        "zero"
    } else {
        "not finite"
    };
    Err(Status::Breakdown.because(format!("The divisor {divisor} is {fault}.")))
}

/// Watches a quantity that keeps its sign as long as A and the preconditioner are definite.
#[derive(Default)]
pub struct SignWatch {
    latest: f64,
    pub has_changed: bool,
}

impl SignWatch {
    pub fn observe(&mut self, value: f64) {
        self.has_changed |= self.latest * value < 0.0;
        self.latest = value;
    }
}

/// For methods that need A symmetric and definite. They run anyway, so that a class can watch them fail.
pub fn warn_unless_definite(setup: &mut Setup) {
    let basics = setup.a.basics();
    if !basics.symmetric {
        setup
            .notes
            .warnings
            .push("A is not symmetric, so this method may fail.".to_owned());
    } else if basics.diagonal_sign.is_none() {
        setup
            .notes
            .warnings
            .push("A is not definite, so this method may fail.".to_owned());
    }
}
