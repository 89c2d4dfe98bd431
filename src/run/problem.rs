//! A system brought into the middle of f64's range, so that no method has to care about scale.

use std::sync::Arc;

use crate::linalg::scaling::{exponents, shifted};
use crate::linalg::{Cancel, Grid, Matrix};
use crate::methods::{Built, MethodSpec, Notes, Setup};
use crate::system::System;

/// Sizes within 2 to this power of 1 are left alone, which saves copying A.
const COMFORTABLE_EXPONENT: i32 = 60;
/// No entry is scaled below 2 to minus this power.
const LEAST_EXPONENT: i32 = 960;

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
        let needed = |exponent: i32| {
            if exponent.abs() > COMFORTABLE_EXPONENT {
                exponent
            } else {
                0
            }
        };
        let ([a_least, a_size], b_range) = (
            system
                .a
                .remember("exponents", || exponents(system.a.arrays().2))
                .unwrap_or([0, 0]),
            exponents(&system.b),
        );
        let residual_size = b_range
            .map(|range| range[1])
            .max(exponents(&system.x0).map(|range| range[1] + a_size));
        // Scaling down stops short of losing the smallest entry to underflow.
        let sparing = |size: i32, least: i32| needed(size).min((least + LEAST_EXPONENT).max(0));
        let (matrix_exponent, rhs_exponent) = (
            sparing(a_size, a_least),
            sparing(
                residual_size.unwrap_or(0),
                b_range.map_or(i32::MAX / 2, |range| range[0]),
            ),
        );
        let a = match matrix_exponent {
            0 => system.a.clone(),
            by => system
                .a
                .remember("scaled", || system.a.map(|_, _, value| shifted(value, -by))),
        };
        let b = match rhs_exponent {
            0 => system.b.clone(),
            by => Arc::new(system.b.iter().map(|&value| shifted(value, -by)).collect()),
        };
        Self {
            a,
            b,
            grid: system.grid,
            matrix_exponent,
            rhs_exponent,
        }
    }

    pub fn any_grid(&self) -> Option<Grid> {
        self.grid.or_else(|| Grid::recognise(&self.a))
    }

    pub fn transposed(&self) -> Self {
        Self {
            a: Arc::new(self.a.transposed()),
            ..self.clone()
        }
    }

    /// Sets a method up on the scaled matrix.
    pub fn build(&self, spec: &MethodSpec, cancel: &Cancel, notes: &mut Notes) -> Built {
        let Self {
            a,
            matrix_exponent,
            grid,
            ..
        } = self;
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
