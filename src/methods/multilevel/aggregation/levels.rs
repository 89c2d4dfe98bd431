//! Building the levels, from the finest down.

use std::sync::Arc;

use super::aggregates::Aggregates;
use super::block::{self, Block};
use super::block_matrix::BlockMatrix;
use super::dense::DenseSolver;
use super::operator::Operator;
use super::prolongation::Pieces;
use super::sweeps::{BlockSweeps, Sweeps};
use crate::linalg::{Cancel, Matrix};
use crate::methods::multilevel::census::Census;
use crate::status::Halt;
use crate::structure::nodes::Nodes;

/// The limits on the size of the level that is solved densely. Each further level costs some iterations.
const COARSEST_UNKNOWNS: std::ops::RangeInclusive<usize> = 16..=500;

pub struct Levels {
    /// The finest comes first.
    pub upper: Vec<Arc<dyn Sweeps>>,
    pub coarsest: DenseSolver,
    /// The length of a vector on each level, the coarsest included.
    pub lengths: Vec<usize>,
    pub census: Census,
}

/// Returns the levels for nodes of B unknowns with K rigid-body motions. `slots` is as in [`BlockMatrix::of`].
pub fn build<const B: usize, const K: usize>(
    a: &Matrix,
    nodes: &Nodes,
    slots: &[u32],
    cancel: &Cancel,
) -> Result<Levels, Halt> {
    let mut modes = vec![block::zero::<B, K>(); nodes.count()];
    let mut sizes = vec![[0.0; B]; nodes.count()];
    for (i, (&slot, diagonal)) in slots.iter().zip(a.diagonal()).enumerate() {
        modes.as_flattened_mut()[slot as usize] = std::array::from_fn(|k| nodes.motion(k, i));
        sizes.as_flattened_mut()[slot as usize] = diagonal.abs();
    }
    let blocks = BlockMatrix::of(a, slots, nodes.count());
    let finest = Operator::new(blocks, sizes, a.basics().symmetric);
    // A dense solve of this size costs no more than a sweep on the finest level.
    let dense_limit = (a.nnz() / 4).isqrt();
    let builder = Builder {
        upper: Vec::new(),
        lengths: Vec::new(),
        census: Census::of(a),
        dense_limit: dense_limit.clamp(*COARSEST_UNKNOWNS.start(), *COARSEST_UNKNOWNS.end()),
        cancel,
    };
    builder.descend(finest, modes)
}

struct Builder<'a> {
    upper: Vec<Arc<dyn Sweeps>>,
    lengths: Vec<usize>,
    census: Census,
    dense_limit: usize,
    cancel: &'a Cancel,
}

impl Builder<'_> {
    /// Adds the level of `operator` and all those below it.
    fn descend<const B: usize, const K: usize>(
        mut self,
        operator: Operator<B>,
        modes: Vec<Block<B, K>>,
    ) -> Result<Levels, Halt> {
        self.cancel.check()?;
        self.lengths.push(operator.nodes() * B);
        if operator.nodes() * B <= self.dense_limit {
            return Ok(Levels {
                upper: self.upper,
                coarsest: DenseSolver::new(&operator),
                lengths: self.lengths,
                census: self.census,
            });
        }
        let aggregates = Aggregates::new(&operator);
        let pieces = Pieces::new(&operator, &aggregates, &modes);
        let mut p = pieces.smoothed();
        self.cancel.check()?;
        let coarse = operator
            .coarsened(&p, self.census.allowance())
            .unwrap_or_else(|| {
                // Around the hubs of a network, smoothed pieces all overlap. Plain ones add no couplings.
                p = pieces.tentative();
                operator
                    .coarsened(&p, usize::MAX)
                    .expect("AT has no more blocks than A")
            });
        if coarse.nodes() > 0 {
            self.census.add(coarse.nodes() * K, coarse.a.entries());
        }
        let coarse_modes = pieces.coarse_modes;
        drop((aggregates, modes));
        self.upper.push(Arc::new(BlockSweeps::new(operator, p)));
        self.descend(coarse, coarse_modes)
    }
}
