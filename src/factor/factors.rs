//! A factorised matrix together with what it cost.

use super::condition::Factors;
use super::symbolic::Cost;
use crate::linalg::Matrix;
use crate::text::count;

/// How many eigenvalues of a symmetric matrix have each sign.
#[derive(Debug, Clone, Copy)]
pub struct Inertia {
    pub positive: usize,
    pub negative: usize,
    pub zero: usize,
}

impl Inertia {
    /// Turns the inertia of `pinned` into that of the singular `a`. Each pin has given one zero eigenvalue its own sign.
    pub fn before_pinning(mut self, a: &Matrix, pinned: &Matrix) -> Self {
        for (before, after) in a.diagonal().into_iter().zip(pinned.diagonal()) {
            self.positive = self.positive.saturating_sub(usize::from(after > before));
            self.negative = self.negative.saturating_sub(usize::from(after < before));
            self.zero += usize::from(after != before);
        }
        self
    }

    pub fn sentence(self) -> String {
        let zeros = match self.zero {
            0 => String::new(),
            zeros => format!(", {} zero", count(zeros)),
        };
        format!(
            "Eigenvalues of A, by the signs in D: {} positive, {} negative{zeros}.",
            count(self.positive),
            count(self.negative)
        )
    }

    pub fn is_definite(self) -> bool {
        self.positive == 0 || self.negative == 0
    }
}

pub struct Factorised {
    pub factors: Box<dyn Factors>,
    pub entries: usize,
    /// Additions, multiplications and divisions to factorise and to solve once.
    pub operations: f64,
    /// Whether those two are upper bounds and not counts.
    pub is_bound: bool,
    /// Whether singularity has been ruled out already.
    pub known_regular: bool,
    /// That of A, if the factors show it and A is regular.
    pub inertia: Option<Inertia>,
    /// A sentence for the user on how the factors were made.
    pub remark: Option<&'static str>,
}

impl Factorised {
    pub fn costing(factors: impl Factors + 'static, cost: Cost) -> Self {
        Self::new(factors, cost.entries as usize, cost.operations)
    }

    pub fn new(factors: impl Factors + 'static, entries: usize, operations: f64) -> Self {
        Self {
            factors: Box::new(factors),
            entries,
            operations,
            is_bound: false,
            known_regular: false,
            inertia: None,
            remark: None,
        }
    }
}
