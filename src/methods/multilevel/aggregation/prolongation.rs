//! The prolongation of smoothed aggregation: P = (I − ωD⁻¹A)T.
//!
//! The tentative prolongation T holds the modes, cut into a piece for each aggregate. One Jacobi step then rounds off
//! the edges of the pieces.

use std::ops::Range;

use super::aggregates::Aggregates;
use super::block::{self, Block};
use super::block_matrix::{Assembly, BlockMatrix};
use super::operator::Operator;
use crate::linalg::parallel;

/// The best ω is this divided by the spectral radius of D⁻¹A.
const DAMPING: f64 = 4.0 / 3.0;

/// A mode is left out of an aggregate if the others give all but this fraction of its square there.
const DEPENDENT: f64 = 1e-12;

/// The K modes on the aggregates of a level with B unknowns a node.
pub struct Pieces<'a, const B: usize, const K: usize> {
    operator: &'a Operator<B>,
    aggregates: &'a Aggregates,
    /// The values of the modes at each node.
    modes: &'a [Block<B, K>],
    /// For each aggregate, the combinations of the modes that are orthonormal on it.
    bases: Vec<Block<K, K>>,
    /// The modes in those bases, which are the modes of the coarser level.
    pub coarse_modes: Vec<Block<K, K>>,
}

impl<'a, const B: usize, const K: usize> Pieces<'a, B, K> {
    pub fn new(
        operator: &'a Operator<B>,
        aggregates: &'a Aggregates,
        modes: &'a [Block<B, K>],
    ) -> Self {
        let mut grams = vec![block::zero(); aggregates.count];
        for (aggregate, values) in aggregates.of_node.iter().zip(modes) {
            if let Some(aggregate) = *aggregate {
                block::add_product(
                    &mut grams[aggregate as usize],
                    &block::transposed(values),
                    values,
                );
            }
        }
        let coarse_modes: Vec<_> = grams.into_iter().map(cholesky_factor).collect();
        let invert = |factor| block::inverse(factor, &[0.0; K]);
        Self {
            operator,
            aggregates,
            modes,
            bases: coarse_modes.iter().map(invert).collect(),
            coarse_modes,
        }
    }

    /// Returns T.
    pub fn tentative(&self) -> BlockMatrix<B, K> {
        let mut t = Assembly::new(self.aggregates.count, self.modes.len());
        for (aggregate, values) in self.aggregates.of_node.iter().zip(self.modes) {
            if let Some(aggregate) = *aggregate {
                let aggregate = aggregate as usize;
                *t.entry(aggregate) = block::product(values, &self.bases[aggregate]);
            }
            t.end_row();
        }
        t.finish()
    }

    /// Returns P.
    pub fn smoothed(&self) -> BlockMatrix<B, K> {
        let operator = self.operator;
        let skewness = operator.skewness(|j| self.aggregates.of_node[j].is_some());
        let radius = (B > 1).then(|| operator.jacobi_radius());
        let rows_of_p = |rows| self.smoothed_rows(rows, &skewness, radius);
        BlockMatrix::stacked(parallel::by_stretches(
            operator.nodes(),
            operator.a.entries(),
            rows_of_p,
        ))
    }

    /// Without the spectral `radius` of D⁻¹A, each row takes a bound of its own.
    fn smoothed_rows(
        &self,
        rows: Range<usize>,
        skewness: &[f64],
        radius: Option<f64>,
    ) -> BlockMatrix<B, K> {
        let Self {
            operator,
            aggregates,
            modes,
            ..
        } = *self;
        let mut p = Assembly::new(aggregates.count, operator.a.stored() / 2);
        for i in rows {
            let Some(own) = aggregates.of_node[i] else {
                p.end_row();
                continue;
            };
            let own = own as usize;
            // Where flow dominates, smoothed pieces make an unstable coarse operator, so the smoothing fades out.
            let share = 1.0 - skewness[i];
            if share > 0.0 {
                self.add_row_of_at(i, own, &mut p);
                let omega = share * DAMPING / radius.unwrap_or_else(|| self.row_radius(i));
                let step = block::scaled(&operator.inverse_diagonal[i], -omega);
                p.change_row(|_, entry| block::product(&step, entry));
            }
            for (row, values) in p.entry(own).iter_mut().zip(&modes[i]) {
                block::add_multiple(row, 1.0, values);
            }
            p.change_row(|aggregate, entry| block::product(entry, &self.bases[aggregate]));
            p.end_row();
        }
        p.finish()
    }

    /// Adds row `i` of A times the pieces. A weak neighbour counts as one of the node's `own` aggregate. That keeps
    /// P sparse, and its rows still sum to the modes.
    #[inline]
    fn add_row_of_at(&self, i: usize, own: usize, p: &mut Assembly<B, K>) {
        let a = &self.operator.a;
        for (place, (j, entry)) in a.span(i).zip(a.row(i)) {
            if let Some(theirs) = self.aggregates.of_node[j] {
                let is_strong = self.aggregates.is_strong(place);
                let aggregate = if is_strong { theirs as usize } else { own };
                block::add_product(p.entry(aggregate), entry, &self.modes[j]);
            }
        }
    }

    /// Returns Gershgorin's bound for row `i` of a scalar D⁻¹A, with its weak entries moved to the diagonal. For
    /// diffusion that is close, and it costs no iteration.
    #[inline]
    fn row_radius(&self, i: usize) -> f64 {
        let a = &self.operator.a;
        let (mut strong, mut rest) = (0.0, 0.0);
        for (place, (_, entry)) in a.span(i).zip(a.row(i)) {
            if self.aggregates.is_strong(place) {
                strong += entry[0][0].abs();
            } else {
                rest += entry[0][0];
            }
        }
        (strong + rest.abs().max(strong)) / self.operator.diagonal[i][0][0].abs()
    }
}

/// Returns the upper triangular R with RᵀR = `gram`. The row of a dependent mode is zero.
fn cholesky_factor<const K: usize>(mut gram: Block<K, K>) -> Block<K, K> {
    let squares: [f64; K] = std::array::from_fn(|k| gram[k][k]);
    let mut factor = block::zero();
    for k in 0..K {
        if gram[k][k] <= DEPENDENT * squares[k] {
            continue;
        }
        let root = gram[k][k].sqrt();
        for j in k..K {
            factor[k][j] = gram[k][j] / root;
        }
        for i in k + 1..K {
            block::add_multiple(&mut gram[i], -factor[k][i], &factor[k]);
        }
    }
    factor
}
