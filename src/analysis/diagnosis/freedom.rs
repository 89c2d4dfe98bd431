//! What the equations leave free, and how much of b is out of their reach.

use super::figures::{EXAMPLES, highest};
use crate::linalg::{Norm, vector};
use crate::run::Problem;
use crate::structure::null_space::{Kind, NullSpace};

/// A smaller share of b outside the range of A is only rounding.
const BALANCED: f64 = 1e-12;
/// The same where the null vectors are themselves computed.
const BALANCED_FOR_MODES: f64 = 1e-8;

/// The null space of A, as far as it is known.
#[derive(Debug, Clone)]
pub struct Freedom {
    /// A clause to follow "A is singular: ".
    pub description: String,
    /// No x has a smaller relative residual.
    pub imbalance: f64,
    /// `None` if only a part of the null space is known.
    pub dimension: Option<usize>,
    pub is_computed: bool,
    /// Whether the description already blames a missing support.
    pub is_rigid_body: bool,
    /// Whether the null vectors are unknowns that no equation has.
    pub is_unused: bool,
    pub rows: Vec<usize>,
    /// Where the part of b that no x can match is largest.
    pub unmatched_rows: Vec<usize>,
}

impl Freedom {
    pub fn of(null_space: &NullSpace, b: &[f64]) -> Self {
        let mut unmatched = b.to_vec();
        null_space.make_consistent(&mut unmatched);
        vector::axpy(-1.0, b, &mut unmatched);
        let sizes: Vec<f64> = unmatched.iter().map(|value| value.abs()).collect();
        let mut unmatched_rows = highest(&sizes);
        unmatched_rows.retain(|&i| sizes[i] > 0.0);
        Self {
            description: null_space.describe(),
            imbalance: null_space.imbalance(b),
            dimension: Some(null_space.dimension()),
            is_computed: null_space.kind() == Kind::Modes,
            is_rigid_body: null_space.is_rigid_body,
            is_unused: null_space.kind() == Kind::Unused,
            rows: null_space.example_rows(EXAMPLES),
            unmatched_rows,
        }
    }

    /// Describes a matrix whose rows sum to zero, and which may have other null vectors than the constant.
    pub fn of_zero_row_sums(problem: &Problem) -> Self {
        let b = &problem.b;
        let along_constant = b.iter().sum::<f64>().abs() / (b.len() as f64).sqrt();
        // Only a symmetric matrix is known to have the same null vector on the left.
        let is_known = problem.a.basics().symmetric && along_constant > 0.0;
        Self {
            description: "every row sums to zero, so all the unknowns can shift together"
                .to_owned(),
            imbalance: if is_known {
                along_constant / Norm::Two.of(b)
            } else {
                0.0
            },
            dimension: None,
            is_computed: false,
            is_rigid_body: false,
            is_unused: false,
            rows: vec![0],
            unmatched_rows: vec![0],
        }
    }

    pub fn is_balanced(&self) -> bool {
        let rounding = if self.is_computed {
            BALANCED_FOR_MODES
        } else {
            BALANCED
        };
        self.imbalance <= rounding
    }
}
