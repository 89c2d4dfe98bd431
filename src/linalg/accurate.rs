//! Residuals in twice the working precision, as iterative refinement needs them.

use super::Matrix;
use super::parallel::chunked_over;
use super::simd::widest;

impl Matrix {
    /// Returns b − Ax with each entry rounded only once, however much its terms cancel.
    ///
    /// This is Dot2 of Ogita, Rump and Oishi (2005): the rounding error of every product and sum is itself a number
    /// that can be computed, and those are added up on the side.
    pub fn accurate_residual(&self, b: &[f64], x: &[f64]) -> Vec<f64> {
        let mut residual = vec![0.0; self.n()];
        chunked_over(self.n(), self.nnz(), [&mut residual], |rows, [residual]| {
            widest(
                #[inline(always)]
                || {
                    for (i, residual) in rows.zip(residual) {
                        let (columns, values) = self.row_slices(i);
                        let mut sum = b[i];
                        let mut lost = 0.0;
                        for at in 0..columns.len() {
                            let factor = -x[columns[at] as usize];
                            let product = values[at] * factor;
                            let next = sum + product;
                            let added = next - sum;
                            let lost_in_sum = (sum - (next - added)) + (product - added);
                            lost += values[at].mul_add(factor, -product) + lost_in_sum;
                            sum = next;
                        }
                        *residual = sum + lost;
                    }
                },
            );
            []
        });
        residual
    }

    /// Returns |A||x| + |b|: for each equation, the size of the terms that its residual is made of.
    pub fn term_sizes(&self, b: &[f64], x: &[f64]) -> Vec<f64> {
        let mut sizes = vec![0.0; self.n()];
        chunked_over(self.n(), self.nnz(), [&mut sizes], |rows, [sizes]| {
            for (i, size) in rows.zip(sizes) {
                let terms = self.row(i).map(|(j, value)| (value * x[j]).abs());
                *size = terms.sum::<f64>() + b[i].abs();
            }
            []
        });
        sizes
    }
}
