//! A system brought into the middle of f64's range, so that no method has to care about scale.

use std::borrow::Cow;
use std::sync::Arc;

use super::restatement::Shifted;
use crate::linalg::cache::Cached;
use crate::linalg::scaling::{exponents, shifted};
use crate::linalg::substitution::Substitution;
use crate::linalg::{Cancel, Grid, Matrix};
use crate::methods::{Built, MethodSpec, Notes, Setup};
use crate::structure::nodes::Nodes;
use crate::structure::{Known, Profile};
use crate::system::{Rounding, System};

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
    nodes: Option<Arc<Nodes>>,
    pub matrix_exponent: i32,
    rhs_exponent: i32,
    /// Those of A and of b, if either was rounded for showing and that moves the solution.
    pub roundings: Option<[Rounding; 2]>,
    /// How the unknowns differ from the user's in order and units, if they do.
    substitution: Option<Arc<Substitution>>,
}

/// The power of two to divide values by, given the exponents of the smallest and the largest.
fn divisor_exponent(least: i32, greatest: i32) -> i32 {
    let wanted = if greatest.abs() > COMFORTABLE_EXPONENT {
        greatest
    } else {
        0
    };
    // Scaling down stops short of losing the smallest value to underflow.
    wanted.min((least + LEAST_EXPONENT).max(0))
}

/// The binary exponents of the smallest and the largest entry of A.
#[derive(Clone)]
struct Exponents([i32; 2]);
impl Cached for Exponents {}

/// A divided by a power of two.
#[derive(Clone)]
pub(super) struct Rescaled(pub Arc<Matrix>);
impl Cached for Rescaled {}

impl Problem {
    pub fn new(system: &System) -> Self {
        let cache = &system.a.cache;
        let Exponents([a_least, a_greatest]) =
            cache.get_or(|| Exponents(exponents(system.a.arrays().2).unwrap_or([0, 0])));
        let matrix_exponent = divisor_exponent(a_least, a_greatest);

        // The first residual is as large as b or as Ax₀, whichever is larger.
        let b_range = exponents(&system.b);
        let b_greatest = b_range.map(|[_, greatest]| greatest);
        let product_greatest = exponents(&system.x0).map(|[_, greatest]| greatest + a_greatest);
        let residual_greatest = b_greatest.max(product_greatest).unwrap_or(0);
        // A b of zeros has nothing to lose to underflow.
        let b_least = b_range.map_or(i32::MAX / 2, |[least, _]| least);
        let rhs_exponent = divisor_exponent(b_least, residual_greatest);

        let a = match matrix_exponent {
            0 => system.a.clone(),
            by => {
                let rescale = || Arc::new(system.a.map(|_, _, value| shifted(value, -by)));
                cache.get_or(|| Rescaled(rescale())).0
            }
        };
        let b = match rhs_exponent {
            0 => system.b.clone(),
            by => Arc::new(system.b.iter().map(|&value| shifted(value, -by)).collect()),
        };
        let rescaled = |rounding: Rounding, by: i32| Rounding {
            absolute: shifted(rounding.absolute, -by),
            ..rounding
        };
        let roundings = [
            rescaled(system.a_rounding, matrix_exponent),
            rescaled(system.b_rounding, rhs_exponent),
        ];
        Self {
            roundings: (roundings != <[Rounding; 2]>::default() && !system.b_is_assumed)
                .then_some(roundings),
            a,
            b,
            grid: system.grid,
            nodes: system.nodes.clone(),
            matrix_exponent,
            rhs_exponent,
            substitution: system.substitution.clone(),
        }
    }

    /// The index by which the user knows row or unknown `i`.
    pub(super) fn callers_index(&self, i: usize) -> usize {
        self.substitution
            .as_ref()
            .map_or(i, |substitution| substitution.place(i))
    }

    /// The nodes, if they were given.
    pub fn nodes(&self) -> Option<&Nodes> {
        self.nodes.as_deref()
    }

    /// Returns the problem with another A and b, whose unknowns have the same places. `columns` are the factors that
    /// the columns were multiplied by, if they were.
    pub fn restated(&self, a: Matrix, b: Vec<f64>, columns: Option<&[f64]>) -> Self {
        let nodes = match (&self.nodes, columns) {
            (Some(nodes), Some(columns)) => Some(Arc::new(nodes.scaled(columns))),
            (nodes, _) => nodes.clone(),
        };
        Self {
            a: Arc::new(a),
            b: Arc::new(b),
            nodes,
            ..self.clone()
        }
    }

    /// Returns the powers of two by which this problem was scaled more than `other`.
    pub(super) fn shift_from(&self, other: &Self) -> Shifted {
        Shifted {
            matrix_exponent: other.matrix_exponent - self.matrix_exponent,
            rhs_exponent: other.rhs_exponent - self.rhs_exponent,
        }
    }

    /// A vector in the user's units as an x of this problem.
    pub fn scaled<'a>(&self, x: &'a [f64]) -> Cow<'a, [f64]> {
        if self.matrix_exponent == self.rhs_exponent {
            return Cow::Borrowed(x);
        }
        x.iter().map(|&value| self.scaled_x(value)).collect()
    }

    /// What was given with the matrix, for its profile.
    pub fn known(&self) -> Known<'_> {
        Known {
            grid: self.grid,
            nodes: self.nodes(),
            ..Known::default()
        }
    }

    pub fn profile(&self) -> Profile<'_> {
        Profile::new(&self.a, self.known())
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

    /// Returns the problem on the same grid with another matrix.
    pub fn with_matrix(&self, a: Matrix) -> Self {
        Self {
            a: Arc::new(a),
            grid: self.any_grid(),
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
        spec.build(&mut Setup {
            a,
            b: &self.b,
            matrix_exponent: *matrix_exponent,
            rhs_exponent: self.rhs_exponent,
            grid: *grid,
            nodes: self.nodes.clone(),
            settings: spec,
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

    /// An entry of x after the trip to the user's units and back, which may overflow or lose digits.
    pub fn as_the_user_gets(&self, value: f64) -> f64 {
        self.scaled_x(self.user_x(value))
    }

    pub fn user_residual(&self, value: f64) -> f64 {
        shifted(value, self.rhs_exponent)
    }
}
