//! The two halves of a V(1,1) cycle on one level, with block Gauss-Seidel as the smoother.
//!
//! With A = L + D + U, a forward sweep from zero solves (L + D)x = b and leaves the residual −Ux. U is stored by
//! columns, which for a symmetric A are the rows of L. So each half of the cycle reads half of A, and only once.
//!
//! Where flow outweighs the diagonal, a sweep would blow up. There it divides by D + E, and the residual is (E − U)x.

use std::sync::Arc;

use super::block::{self, Block};
use super::block_matrix::BlockMatrix;
use super::operator::Operator;

/// The diagonal that a sweep divides by is at least this many times the skew part of its row.
const DOMINANCE: f64 = 1.5;

/// A level above the coarsest, whatever the sizes of its blocks. `work` is as long as b.
pub trait Sweeps: Send + Sync {
    /// Smooths from x = 0, and restricts the residual.
    fn descend(&self, b: &[f64], x: &mut [f64], work: &mut [f64], coarse_b: &mut [f64]);

    /// Adds the coarse correction to x, and smooths in the opposite order.
    fn ascend(&self, b: &[f64], x: &mut [f64], work: &mut [f64], coarse_x: &[f64]);

    /// Returns the matching level for Aᵀ.
    fn transposed(&self) -> Arc<dyn Sweeps>;
}

/// A level with B unknowns a node, above one with K.
pub struct BlockSweeps<const B: usize, const K: usize> {
    lower: Arc<BlockMatrix<B, B>>,
    upper_transposed: Arc<BlockMatrix<B, B>>,
    /// (D + E)⁻¹.
    inverse_diagonal: Vec<Block<B, B>>,
    /// E, which is empty for a symmetric A.
    excess: Vec<Block<B, B>>,
    prolongation: Arc<BlockMatrix<B, K>>,
}

impl<const B: usize, const K: usize> BlockSweeps<B, K> {
    pub fn new(mut operator: Operator<B>, prolongation: BlockMatrix<B, K>) -> Self {
        let excess = stabilise(&mut operator);
        let lower = Arc::new(operator.a.lower_triangle());
        Self {
            upper_transposed: match &operator.transpose {
                Some(transpose) => Arc::new(transpose.lower_triangle()),
                None => lower.clone(),
            },
            lower,
            inverse_diagonal: operator.inverse_diagonal,
            excess,
            prolongation: Arc::new(prolongation),
        }
    }

    /// Returns row `i` of Ex, less `upper_sum`.
    #[inline(always)]
    fn remainder(&self, i: usize, x_i: &[f64; B], upper_sum: &[f64; B]) -> [f64; B] {
        let mut remainder = match self.excess.get(i) {
            Some(excess) => block::times(excess, x_i),
            None => [0.0; B],
        };
        block::add_multiple(&mut remainder, -1.0, upper_sum);
        remainder
    }

    /// Solves for node `i` with right-hand side `rest`, and adds its column of Ux to `upper_sums`.
    #[inline(always)]
    fn relax(&self, i: usize, mut rest: [f64; B], x: &mut [[f64; B]], upper_sums: &mut [[f64; B]]) {
        block::add_multiple(&mut rest, -1.0, &self.lower.row_times(i, x));
        let x_i = block::times(&self.inverse_diagonal[i], &rest);
        x[i] = x_i;
        self.upper_transposed.scatter_row(i, &x_i, upper_sums);
    }
}

impl<const B: usize, const K: usize> Sweeps for BlockSweeps<B, K> {
    fn descend(&self, b: &[f64], x: &mut [f64], work: &mut [f64], coarse_b: &mut [f64]) {
        let (x, upper_sums) = (x.as_chunks_mut().0, work.as_chunks_mut().0);
        for (i, &b_i) in b.as_chunks::<B>().0.iter().enumerate() {
            upper_sums[i] = [0.0; B];
            self.relax(i, b_i, x, upper_sums);
        }
        coarse_b.fill(0.0);
        let coarse_b = coarse_b.as_chunks_mut().0;
        for (i, sum) in upper_sums.iter().enumerate() {
            let residual = self.remainder(i, &x[i], sum);
            self.prolongation.scatter_row(i, &residual, coarse_b);
        }
    }

    fn ascend(&self, b: &[f64], x: &mut [f64], work: &mut [f64], coarse_x: &[f64]) {
        work.fill(0.0);
        let (x, upper_sums) = (x.as_chunks_mut().0, work.as_chunks_mut().0);
        let coarse_x = coarse_x.as_chunks().0;
        for (i, x_i) in x.iter_mut().enumerate() {
            block::add_multiple(x_i, 1.0, &self.prolongation.row_times(i, coarse_x));
        }
        for (i, &b_i) in b.as_chunks::<B>().0.iter().enumerate().rev() {
            let mut rest = self.remainder(i, &x[i], &upper_sums[i]);
            block::add_multiple(&mut rest, 1.0, &b_i);
            self.relax(i, rest, x, upper_sums);
        }
    }

    fn transposed(&self) -> Arc<dyn Sweeps> {
        Arc::new(Self {
            lower: self.upper_transposed.clone(),
            upper_transposed: self.lower.clone(),
            inverse_diagonal: self
                .inverse_diagonal
                .iter()
                .map(block::transposed)
                .collect(),
            excess: self.excess.iter().map(block::transposed).collect(),
            prolongation: self.prolongation.clone(),
        })
    }
}

/// Enlarges each diagonal block until it outweighs the skew part of its row. Returns the excess E, and puts (D + E)⁻¹
/// in place of D⁻¹.
fn stabilise<const B: usize>(operator: &mut Operator<B>) -> Vec<Block<B, B>> {
    if operator.transpose.is_none() {
        return Vec::new();
    }
    let mut excess = Vec::with_capacity(operator.nodes());
    for (i, skewness) in operator.skewness(|_| true).into_iter().enumerate() {
        let neighbours = operator.a.row(i).filter(|&(j, _)| j != i);
        let coupling: f64 = neighbours.map(|(_, entry)| block::norm(entry)).sum();
        let own = block::norm(&operator.diagonal[i]);
        let ratio = DOMINANCE * skewness * coupling / own;
        let factor = if ratio.is_finite() {
            ratio.max(1.0)
        } else {
            1.0
        };
        excess.push(block::scaled(&operator.diagonal[i], factor - 1.0));
        operator.inverse_diagonal[i] = block::scaled(&operator.inverse_diagonal[i], factor.recip());
    }
    excess
}
