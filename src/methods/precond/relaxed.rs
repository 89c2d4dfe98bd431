//! One iteration of Jacobi or SSOR from zero, as a preconditioner.

use std::sync::Arc;

use super::{Preconditioner, Prepared, require_diagonal};
use crate::linalg::{Direction, Matrix, Weights, chunked};
use crate::methods::Setup;
use crate::methods::stationary::relaxation::diagonal_weights;
use crate::spec::Key;

pub const OMEGA: Key<f64> = Key::positive("omega", "1", "relaxation factor of precond=ssor");

#[derive(Clone)]
struct Jacobi(Weights);

pub fn jacobi(setup: &mut Setup) -> Prepared {
    require_diagonal(setup)?;
    Ok(Box::new(Jacobi(diagonal_weights(setup.a, 1.0)?)))
}

impl Preconditioner for Jacobi {
    fn apply(&mut self, r: &[f64], z: &mut [f64]) {
        chunked(r.len(), [z], |rows, [z]| {
            z.iter_mut()
                .zip(&r[rows.clone()])
                .zip(self.0.of(rows))
                .for_each(|((z, r), weight)| *z = weight * r);
            []
        });
    }

    fn transposed(&self) -> Prepared {
        Ok(Box::new(self.clone()))
    }
}

struct Ssor {
    a: Arc<Matrix>,
    weights: Weights,
}

pub fn ssor(setup: &mut Setup) -> Prepared {
    require_diagonal(setup)?;
    Ok(Box::new(Ssor {
        a: setup.a.clone(),
        weights: diagonal_weights(setup.a, setup.settings.get(&OMEGA))?,
    }))
}

impl Preconditioner for Ssor {
    fn apply(&mut self, r: &[f64], z: &mut [f64]) {
        z.fill(0.0);
        self.a.sor_sweep(&self.weights, r, z, Direction::Forward);
        self.a.sor_sweep(&self.weights, r, z, Direction::Backward);
    }

    fn transposed(&self) -> Prepared {
        Ok(Box::new(Self {
            a: Arc::new(self.a.transposed().prepared()),
            weights: self.weights.clone(),
        }))
    }
}
