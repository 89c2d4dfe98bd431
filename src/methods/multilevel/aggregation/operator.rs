//! The operator of one level, with what its smoother and its coarsening both need.

use super::block::{self, Block};
use super::block_matrix::BlockMatrix;
use crate::linalg::vector;

/// The steps of the power method that estimate a spectral radius.
const POWER_STEPS: usize = 8;

pub struct Operator<const B: usize> {
    pub a: BlockMatrix<B, B>,
    /// Aᵀ, unless A is symmetric.
    pub transpose: Option<BlockMatrix<B, B>>,
    pub diagonal: Vec<Block<B, B>>,
    pub inverse_diagonal: Vec<Block<B, B>>,
    /// For each unknown, what its diagonal entry would be if no terms had cancelled on the way from the finest
    /// level. Beside it, the entry of a null vector is only rounding.
    pub sizes: Vec<[f64; B]>,
}

impl<const B: usize> Operator<B> {
    pub fn new(a: BlockMatrix<B, B>, sizes: Vec<[f64; B]>, is_symmetric: bool) -> Self {
        let diagonal = a.diagonal();
        let inverses = diagonal.iter().zip(&sizes);
        Self {
            transpose: (!is_symmetric).then(|| a.transposed()),
            inverse_diagonal: inverses
                .map(|(d, sizes)| block::inverse(d, sizes))
                .collect(),
            diagonal,
            sizes,
            a,
        }
    }

    pub fn nodes(&self) -> usize {
        self.a.height()
    }

    /// Returns the operator PᵀAP, or `None` if it or the work for it would far exceed `most_entries`.
    pub fn coarsened<const K: usize>(
        &self,
        p: &BlockMatrix<B, K>,
        most_entries: usize,
    ) -> Option<Operator<K>> {
        /// On a mesh, AP has about as many blocks as A.
        const MOST_GROWTH_OF_AP: usize = 4;
        let ap = self.a.times(p, MOST_GROWTH_OF_AP * self.a.stored())?;
        let coarse = p.transposed().times(&ap, most_entries / (K * K))?;
        let mut sizes = vec![[0.0; K]; p.width()];
        for (i, fine_sizes) in self.sizes.iter().enumerate() {
            for (j, weights) in p.row(i) {
                for (row, &size) in weights.iter().zip(fine_sizes) {
                    block::add_multiple(&mut sizes[j], size, &row.map(|weight| weight * weight));
                }
            }
        }
        Some(Operator::new(coarse, sizes, self.transpose.is_none()))
    }

    /// Estimates the spectral radius of D⁻¹A, from below.
    pub fn jacobi_radius(&self) -> f64 {
        let mut x = vector::random(self.nodes() * B, 1);
        let mut next = x.clone();
        let mut radius = 1.0;
        for _ in 0..POWER_STEPS {
            // In the inner product of D, each step is symmetric and the estimate does not depend on units.
            let (mut before, mut after) = (0.0, 0.0);
            let nodes = x.as_chunks::<B>().0;
            for (i, next) in next.as_chunks_mut::<B>().0.iter_mut().enumerate() {
                let product = self.a.row_times(i, nodes);
                *next = block::times(&self.inverse_diagonal[i], &product);
                let weighted = block::times(&self.diagonal[i], &nodes[i]);
                before += block::times(&[weighted], &nodes[i])[0].abs();
                after += block::times(&[product], next)[0].abs();
            }
            radius = (after / before).sqrt();
            std::mem::swap(&mut x, &mut next);
        }
        // The eigenvalues average 1, so no radius is smaller. This also replaces a NaN.
        radius.max(1.0)
    }

    /// Returns, for each node, how far its couplings are from symmetric: 0 for diffusion and 1 for upwinded flow.
    /// Only couplings to the nodes that count are weighed.
    pub fn skewness(&self, counts: impl Fn(usize) -> bool) -> Vec<f64> {
        let mut skewness = vec![0.0; self.nodes()];
        let Some(transpose) = &self.transpose else {
            return skewness;
        };
        let mut differences = vec![block::zero::<B, B>(); self.nodes()];
        for (i, skewness) in skewness.iter_mut().enumerate() {
            let is_weighed = |&(j, _): &(usize, _)| j != i && counts(j);
            let row = self.a.row(i).map(|(j, entry)| (j, (1.0, entry)));
            let column = transpose.row(i).map(|(j, entry)| (j, (-1.0, entry)));
            let both = row.chain(column).filter(is_weighed);
            let mut size = f64::MIN_POSITIVE;
            for (j, (sign, entry)) in both.clone() {
                size += block::norm(entry);
                for (difference, row) in differences[j].iter_mut().zip(entry) {
                    block::add_multiple(difference, sign, row);
                }
            }
            for (j, _) in both {
                *skewness += block::norm(&differences[j]) / size;
                differences[j] = block::zero();
            }
        }
        skewness
    }
}
