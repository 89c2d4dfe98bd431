//! A factorised matrix together with what it cost.

use super::condition::Factors;
use super::symbolic::Cost;

/// How many eigenvalues of a regular symmetric matrix have each sign.
#[derive(Debug, Clone, Copy)]
pub struct Inertia {
    pub positive: usize,
    pub negative: usize,
}

impl Inertia {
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
