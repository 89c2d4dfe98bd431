//! A factorised matrix together with what it cost.

use super::condition::Factors;
use super::symbolic::Cost;

pub struct Factorised {
    pub factors: Box<dyn Factors>,
    pub entries: usize,
    /// Additions, multiplications and divisions to factorise and to solve once.
    pub operations: f64,
    /// Whether those two are upper bounds and not counts.
    pub is_bound: bool,
    /// Whether singularity has been ruled out already.
    pub known_regular: bool,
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
        }
    }
}
