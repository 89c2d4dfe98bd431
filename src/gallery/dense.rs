//! Systems small enough to write out in full.

use crate::error::Result;
use crate::linalg::Matrix;
use crate::system::System;

pub fn from_rows<const N: usize>(rows: [[f64; N]; N], b: [f64; N]) -> Result<System> {
    System::new("", Matrix::from_rows(&rows)).with_rhs(b.to_vec())
}
