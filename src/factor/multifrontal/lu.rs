//! PAQ = LDU, one front after another.

use super::assembly::Assembler;
use super::front::Front;
use super::pivoting::{Elimination, Thresholds};
use super::triangle::{SPARE_ROOM, Triangle};
use crate::factor::condition::Factors;
use crate::factor::faer_support::{ensure_room, too_large};
use crate::factor::refusals::no_pivot;
use crate::factor::symbolic::{AssemblyTree, Cost};
use crate::linalg::simd::widest;
use crate::linalg::{Cancel, Matrix};
use crate::status::Halt;

pub enum Failure {
    /// Delayed pivots have made the fronts so large that the work would pass its limit.
    OverBudget,
    Other(Halt),
}

impl From<Halt> for Failure {
    fn from(halt: Halt) -> Self {
        Self::Other(halt)
    }
}

#[derive(Default)]
pub struct Ldu {
    lower: Triangle,
    pivots: Vec<f64>,
    /// Uᵀ
    upper: Triangle,
    /// Counts only the entries that are not zero.
    pub cost: Cost,
}

/// Factorises `a` along `tree`, in at most `operations`.
pub fn factorise(
    a: &Matrix,
    transposed: &Matrix,
    tree: &AssemblyTree,
    thresholds: Thresholds,
    operations: f64,
    cancel: &Cancel,
) -> Result<Ldu, Failure> {
    let mut factors = Ldu::default();
    factors.reserve((SPARE_ROOM * tree.lu_cost().entries) as usize / 2)?;
    let mut assembler = Assembler::new(a, transposed, tree);
    let mut front = Front::default();
    let mut remainders: Vec<Vec<Front>> = tree.supernodes.iter().map(|_| Vec::new()).collect();
    let mut spent = Cost::default();
    for (index, node) in tree.supernodes.iter().enumerate() {
        cancel.check().map_err(Halt::from)?;
        let children = std::mem::take(&mut remainders[index]);
        let delayed: usize = children.iter().map(|child| child.summed).sum();
        let summed = node.steps.len() + delayed;
        let size = summed + node.border.len();
        if with_front(spent, size, summed).operations > operations {
            return Err(Failure::OverBudget);
        }
        // The front, and the copies of it that go to the factors and to the parent.
        ensure_room(2.0 * (size as f64).powi(2))?;
        assembler.assemble(node, &children, &mut front);
        drop(children);

        let elimination = Elimination {
            front: &mut front,
            first_dense: summed + tree.sparse_border(node),
            thresholds,
            cancel,
        };
        let pivots = elimination.run().map_err(Halt::from)?;
        for j in pivots..summed {
            // A root rejects only what is zero or has overflowed, and has nobody to pass it to.
            if node.parent.is_none() || front.column(j)[pivots..].iter().all(|&v| v == 0.0) {
                return Err(no_pivot(tree.columns[front.columns[j] as usize] as usize).into());
            }
        }
        spent = with_front(spent, size, pivots);
        // A front whose pivots are all delayed still takes this much copying.
        spent.operations += (delayed * size) as f64;
        factors.reserve(pivots * size - pivots * (pivots + 1) / 2)?;
        widest(
            #[inline(always)]
            || factors.push(&front, pivots, tree),
        );
        if let Some(parent) = node.parent {
            remainders[parent].push(front.remainder(pivots));
        }
    }
    Ok(factors)
}

/// Returns `cost` plus that of the first `pivots` steps in a front of this `size`.
fn with_front(mut cost: Cost, size: usize, pivots: usize) -> Cost {
    for length in size - pivots..size {
        cost.add_lu_pivot(length, length);
    }
    cost
}

impl Ldu {
    /// Makes room for this many more entries in each triangle.
    fn reserve(&mut self, entries: usize) -> Result<(), Halt> {
        self.lower.reserve(entries).map_err(too_large)?;
        self.upper.reserve(entries).map_err(too_large)
    }

    /// Keeps the first `pivots` rows and columns of an eliminated front.
    #[inline(always)]
    fn push(&mut self, front: &Front, pivots: usize, tree: &AssemblyTree) {
        if pivots == 0 {
            return;
        }
        let rows = front.rows.iter().map(|&step| tree.rows[step as usize]);
        let columns = front
            .columns
            .iter()
            .map(|&step| tree.columns[step as usize]);
        self.lower.push_block(pivots, rows);
        self.upper.push_block(pivots, columns);
        let size = front.size();
        let mut row = Vec::with_capacity(size);
        for k in 0..pivots {
            let column = front.column(k);
            let pivot = column[k];
            row.clear();
            row.extend((k + 1..size).map(|j| front.values[j * size + k] / pivot));
            let below = self.lower.push_column(&column[k + 1..]);
            let beside = self.upper.push_column(&row);
            self.pivots.push(pivot);
            self.cost.add_lu_pivot(below, beside);
        }
    }

    fn substitute(&self, forward: &Triangle, backward: &Triangle, x: &mut [f64]) {
        let mut y = forward.solve(x);
        for (y, pivot) in y.iter_mut().zip(&self.pivots) {
            *y /= pivot;
        }
        backward.solve_transposed(&y, x);
    }
}

impl Factors for Ldu {
    fn solve(&self, x: &mut [f64]) {
        self.substitute(&self.lower, &self.upper, x);
    }

    fn solve_transposed(&self, x: &mut [f64]) {
        self.substitute(&self.upper, &self.lower, x);
    }
}
