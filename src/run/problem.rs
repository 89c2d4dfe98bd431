//! A system brought into the middle of f64's range, so that no method has to care about scale.

use std::sync::Arc;

use crate::linalg::scaling::{exponent, shifted};
use crate::linalg::{Cancel, Grid, Matrix, Norm};
use crate::methods::{Built, MethodSpec, Notes, Setup};
use crate::system::System;

/// Sizes within 2 to this power of 1 are left alone, which saves copying A.
const COMFORTABLE_EXPONENT: i32 = 60;

/// The user's A and b divided by powers of two, which changes no digit of any iterate.
#[derive(Debug, Clone)]
pub struct Problem {
    pub a: Arc<Matrix>,
    pub b: Arc<Vec<f64>>,
    grid: Option<Grid>,
    pub matrix_exponent: i32,
    rhs_exponent: i32,
}

impl Problem {
    pub fn new(system: &System) -> Self {
        let needed = |exponent: i32| if exponent.abs() > COMFORTABLE_EXPONENT { exponent } else { 0 };
        let a_size = *system.a.remember("exponent", || exponent(Norm::Inf.of(system.a.arrays().2)));
        let size = |v: &[f64]| Some(Norm::Inf.of(v)).filter(|&largest| largest > 0.0).map(exponent);
        let residual_size = size(&system.b).max(size(&system.x0).map(|x_size| x_size + a_size));
        let (matrix_exponent, rhs_exponent) = (needed(a_size), needed(residual_size.unwrap_or(0)));
        let a = match matrix_exponent {
            0 => system.a.clone(),
            by => system.a.remember("scaled", || system.a.map(|_, _, value| shifted(value, -by))),
        };
        let b = match rhs_exponent {
            0 => system.b.clone(),
            by => Arc::new(system.b.iter().map(|&value| shifted(value, -by)).collect()),
        };
        Self { a, b, grid: system.grid, matrix_exponent, rhs_exponent }
    }

    pub fn any_grid(&self) -> Option<Grid> {
        self.grid.or_else(|| Grid::recognise(&self.a))
    }

    pub fn transposed(&self) -> Self {
        Self { a: Arc::new(self.a.transposed()), ..self.clone() }
    }

    /// Sets a method up on the scaled matrix.
    pub fn build(&self, spec: &MethodSpec, cancel: &Cancel, notes: &mut Notes) -> Built {
        let Self { a, matrix_exponent, grid, .. } = self;
        cancel.check()?;
        (spec.entry.details.build)(&mut Setup {
            a,
            matrix_exponent: *matrix_exponent,
            grid: *grid,
            spec,
            cancel,
            notes,
        })
    }

    pub fn scaled_x(&self, user_value: f64) -> f64 {
        shifted(user_value, self.matrix_exponent - self.rhs_exponent)
    }

    pub fn user_x(&self, value: f64) -> f64 {
        shifted(value, self.rhs_exponent - self.matrix_exponent)
    }

    pub fn user_residual(&self, value: f64) -> f64 {
        shifted(value, self.rhs_exponent)
    }
}
