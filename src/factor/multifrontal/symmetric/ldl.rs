//! PSASPᵀ = LDLᵀ, one front after another. S is a diagonal scaling.

use super::assembly::Assembler;
use super::front::{Front, Remainder};
use super::pivot::Pivot;
use super::pivoting::{Elimination, PivotTest};
use super::task::Task;
use crate::factor::condition::Factors;
use crate::factor::factors::Inertia;
use crate::factor::faer_support::too_large;
use crate::factor::multifrontal::Failure;
use crate::factor::multifrontal::triangle::{SPARE_ROOM, Triangle};
use crate::factor::refusals::no_pivot;
use crate::factor::symbolic::{AssemblyTree, Cost};
use crate::factor::transformed::multiply;
use crate::linalg::Cancel;
use crate::linalg::simd::widest;
use crate::status::Halt;

#[derive(Default)]
pub struct Ldl {
    scales: Vec<f64>,
    lower: Triangle,
    pivots: Vec<Pivot>,
    /// Counts only the entries that are not zero.
    pub cost: Cost,
}

impl Task<'_> {
    /// Returns `None` if a pivot breaks [`PivotTest::Sign`].
    pub fn factorise(&self, cancel: &Cancel) -> Result<Option<Ldl>, Failure> {
        let tree = self.tree;
        let mut factors = Ldl {
            scales: self.scales.to_vec(),
            ..Ldl::default()
        };
        let planned = (SPARE_ROOM * tree.symmetric_cost().entries) as usize;
        factors.lower.reserve(planned).map_err(too_large)?;
        let mut assembler = Assembler::new(self);
        let mut front = Front::default();
        let mut remainders: Vec<Vec<Remainder>> = Vec::new();
        remainders.resize_with(tree.supernodes.len(), Vec::new);
        let mut spent = Cost::default();
        for (index, node) in tree.supernodes.iter().enumerate() {
            cancel.check().map_err(Halt::from)?;
            let children = std::mem::take(&mut remainders[index]);
            let delayed: usize = children.iter().map(|child| child.delayed).sum();
            let summed = node.steps.len() + delayed;
            let size = summed + node.border.len();
            if spent.with_symmetric_front(size, summed).operations > self.operations {
                return Err(Failure::OverBudget);
            }
            assembler.assemble(node, &children, &mut front)?;
            drop(children);

            let elimination = Elimination {
                front: &mut front,
                first_dense: summed + tree.sparse_border(node),
                rule: self.rule,
                pivots: &mut factors.pivots,
                cancel,
            };
            let eliminated = elimination.run().map_err(Halt::from)?;
            if eliminated < summed && matches!(self.rule, PivotTest::Sign(_)) {
                return Ok(None);
            }
            // A root rejects only what is zero or has overflowed, and has nobody to pass it to.
            if eliminated < summed && node.parent.is_none() {
                let column = tree.columns[front.steps[eliminated] as usize];
                return Err(no_pivot(column as usize).into());
            }
            spent = spent.with_symmetric_front(size, eliminated);
            // A front whose pivots are all delayed still takes this much copying.
            spent.operations += (delayed * size) as f64;
            factors.push(&front, eliminated, tree)?;
            if let Some(parent) = node.parent {
                remainders[parent].push(front.remainder(eliminated));
            }
        }
        Ok(Some(factors))
    }
}

impl Ldl {
    /// By Sylvester's law, D has as many eigenvalues of each sign as LDLᵀ.
    pub fn inertia(&self) -> Inertia {
        let negatives = self.pivots.iter().map(|pivot| pivot.negative_eigenvalues());
        let negative = negatives.sum();
        Inertia {
            zero: 0,
            positive: self.scales.len() - negative,
            negative,
        }
    }

    /// Keeps the first `width` columns of an eliminated front.
    fn push(&mut self, front: &Front, width: usize, tree: &AssemblyTree) -> Result<(), Halt> {
        if width == 0 {
            return Ok(());
        }
        let entries = width * front.size() - width * (width + 1) / 2;
        self.lower.reserve(entries).map_err(too_large)?;
        let rows = front.steps.iter().map(|&step| tree.columns[step as usize]);
        self.lower.push_block(width, rows);
        widest(
            #[inline(always)]
            || {
                for k in 0..width {
                    let below = self.lower.push_column(&front.column(k)[1..]);
                    self.cost.add_symmetric_pivot(below);
                }
            },
        );
        Ok(())
    }
}

impl Factors for Ldl {
    fn solve(&self, x: &mut [f64]) {
        multiply(x, &self.scales);
        let mut y = self.lower.solve(x);
        let mut k = 0;
        for pivot in &self.pivots {
            match pivot {
                Pivot::Single(value) => {
                    y[k] /= value;
                    k += 1;
                }
                Pivot::Pair(pair) => {
                    [y[k], y[k + 1]] = pair.solve([y[k], y[k + 1]]);
                    k += 2;
                }
            }
        }
        self.lower.solve_transposed(&y, x);
        multiply(x, &self.scales);
    }

    fn solve_transposed(&self, x: &mut [f64]) {
        self.solve(x);
    }
}
