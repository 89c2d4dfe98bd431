//! Matrix-vector products, fused with the sums that follow them.

use std::ops::Range;

use super::parallel::{CHUNK, chunked_over};
use super::simd::widest;
use super::vector::{chunk_axpy, chunk_dot};
use super::{Matrix, Norm, Weights};

/// Each addition in a row waits for the one before. From this mean length on, two rows at a time hide that wait.
const LONG_ROW: usize = 32;

impl Matrix {
    /// Row `i` of Ax.
    #[inline]
    pub fn row_product(&self, i: usize, x: &[f64]) -> f64 {
        self.row(i).fold(0.0, |sum, (j, value)| sum + value * x[j])
    }

    /// Writes these rows of Ax into `out`, from the fastest storage that the matrix has.
    fn product_chunk(&self, rows: Range<usize>, x: &[f64], out: &mut [f64]) {
        if let Some(diagonals) = self.diagonal_storage() {
            return widest(
                #[inline(always)]
                || diagonals.product(rows, x, out),
            );
        }
        if let Some(runs) = self.runs() {
            return widest(
                #[inline(always)]
                || runs.product(&self.csr, rows, x, out),
            );
        }
        let mut paired = 0;
        if self.nnz() >= LONG_ROW * self.n() {
            // Rows from the two halves make two long streams, which the prefetcher follows better than many short ones.
            let (upper, lower) = out.split_at_mut(rows.len() / 2);
            let half = upper.len();
            for (i, (upper, lower)) in rows.clone().zip(upper.iter_mut().zip(lower)) {
                [*upper, *lower] = self
                    .csr
                    .sparse_row(i)
                    .dot_beside(self.csr.sparse_row(i + half), x);
            }
            paired = 2 * half;
        }
        for (i, out) in rows.zip(out).skip(paired) {
            *out = self.csr.sparse_row(i).dot(x);
        }
    }

    /// Writes these rows of b − Ax into `out`. Ax is summed first: were its terms taken from b one
    /// by one, huge terms that cancel would round b away and leave a false zero.
    pub fn residual_chunk(&self, rows: Range<usize>, b: &[f64], x: &[f64], out: &mut [f64]) {
        self.product_chunk(rows.clone(), x, out);
        widest(
            #[inline(always)]
            || {
                for (out, b) in out.iter_mut().zip(&b[rows]) {
                    *out = b - *out;
                }
            },
        );
    }

    /// y = Ax
    pub fn apply(&self, x: &[f64], y: &mut [f64]) {
        chunked_over(self.n(), self.nnz(), [y], |rows, [y]| {
            self.product_chunk(rows, x, y);
            []
        });
    }

    /// y += Ax
    pub fn apply_add(&self, x: &[f64], y: &mut [f64]) {
        chunked_over(self.n(), self.nnz(), [y], |rows, [y]| {
            let product = &mut [0.0; CHUNK][..y.len()];
            self.product_chunk(rows, x, product);
            chunk_axpy(1.0, product, y);
            []
        });
    }

    /// Ax as a new vector.
    pub fn times(&self, x: &[f64]) -> Vec<f64> {
        let mut y = vec![0.0; self.n()];
        self.apply(x, &mut y);
        y
    }

    /// y = Ax, returning w·y.
    pub fn apply_dot(&self, x: &[f64], y: &mut [f64], w: &[f64]) -> f64 {
        chunked_over(self.n(), self.nnz(), [y], |rows, [y]| {
            self.product_chunk(rows.clone(), x, y);
            [chunk_dot(&w[rows], y)]
        })[0]
    }

    /// r = b − Ax, returning r·r.
    pub fn residual(&self, b: &[f64], x: &[f64], r: &mut [f64]) -> f64 {
        chunked_over(self.n(), self.nnz(), [r], |rows, [r]| {
            self.residual_chunk(rows, b, x, r);
            [chunk_dot(r, r)]
        })[0]
    }

    /// ‖b − Ax‖, without storing the residual.
    pub fn residual_norm(&self, b: &[f64], x: &[f64], norm: Norm) -> f64 {
        norm.of_chunks(self.n(), &|rows, out| self.residual_chunk(rows, b, x, out))
    }

    /// ε‖|A||x|‖: the size of the rounding errors in a computed residual.
    pub fn residual_noise(&self, x: &[f64], norm: Norm) -> f64 {
        let fill = |rows: Range<usize>, out: &mut [f64]| {
            for (i, out) in rows.zip(out) {
                *out = self.row(i).map(|(j, value)| (value * x[j]).abs()).sum();
            }
        };
        f64::EPSILON * norm.of_chunks(self.n(), &fill)
    }

    /// nextᵢ = xᵢ + weightᵢ·rᵢ with r = b − Ax, returning r·r.
    pub fn jacobi_sweep(&self, weights: &Weights, b: &[f64], x: &[f64], next: &mut [f64]) -> f64 {
        chunked_over(self.n(), self.nnz(), [next], |rows, [next]| {
            self.residual_chunk(rows.clone(), b, x, next);
            let squares = chunk_dot(next, next);
            let x = &x[rows.clone()];
            let weights = weights.of(rows);
            widest(
                #[inline(always)]
                || {
                    for ((next, x), weight) in next.iter_mut().zip(x).zip(weights) {
                        *next = x + weight * *next;
                    }
                },
            );
            [squares]
        })[0]
    }
}
