//! The factors M = (I + L)D(I + U) that every incomplete factorisation ends with.

use std::sync::Arc;

use super::preconditioner::{BuiltPreconditioner, Preconditioner};
use crate::linalg::triangle::Triangle;
use crate::status::{Halt, Status};

#[derive(Clone)]
pub struct Ldu {
    pub lower: Arc<Triangle>,
    /// The diagonal of D⁻¹.
    pub inverse_pivots: Vec<f64>,
    /// This is `None` if U = Lᵀ.
    pub upper: Option<Arc<Triangle>>,
}

impl Ldu {
    /// Returns the number of nonzero entries in L, D and U.
    pub fn entries(&self) -> usize {
        let upper = self.upper.as_ref().unwrap_or(&self.lower);
        self.lower.nnz() + self.inverse_pivots.len() + upper.nnz()
    }
}

impl Preconditioner for Ldu {
    fn apply(&mut self, r: &[f64], z: &mut [f64]) {
        self.lower.solve_lower(r, z);
        for (z, inverse_pivot) in z.iter_mut().zip(&self.inverse_pivots) {
            *z *= inverse_pivot;
        }
        match &self.upper {
            Some(upper) => upper.solve_upper(z),
            None => self.lower.solve_lower_transposed(z),
        }
    }

    fn transposed(&self) -> BuiltPreconditioner {
        let mut transposed = self.clone();
        if let Some(upper) = &self.upper {
            transposed.lower = Arc::new(upper.transposed());
            transposed.upper = Some(Arc::new(self.lower.transposed()));
        }
        Ok(Box::new(transposed))
    }
}

/// Returns 1/`pivot`, or a breakdown if the pivot of `row` cannot be divided by.
pub fn invert_pivot(row: usize, pivot: f64) -> Result<f64, Halt> {
    if !pivot.is_finite() {
        Err(bad_pivot(row, "overflowed"))
    } else if !pivot.is_normal() {
        Err(bad_pivot(row, "is zero"))
    } else {
        Ok(1.0 / pivot)
    }
}

pub fn bad_pivot(row: usize, fault: &str) -> Halt {
    Status::Breakdown.because(format!("Its pivot in row {} {fault}.", row + 1))
}
