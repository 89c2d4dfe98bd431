//! PSASPᵀ = LDLᵀ, one front after another. S is a diagonal scaling.

use super::assembly::Assembler;
use super::front::{Front, Remainder};
use super::pivot::Pivot;
use super::pivoting::{Elimination, PivotTest};
use super::task::Task;
use crate::factor::condition::Factors;
use crate::factor::factors::Inertia;
use crate::factor::faer_support::too_large;
use crate::factor::multifrontal::traversal::{Allowance, Failure, Fronts, traverse};
use crate::factor::multifrontal::triangle::{Columns, Triangle};
use crate::factor::refusals::no_pivot;
use crate::factor::symbolic::{AssemblyTree, Cost, Supernode};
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
        let work = Work {
            task: self,
            allowance: Allowance::new(self.operations),
            cancel,
        };
        let parts = match traverse(self.tree, &work) {
            Ok(parts) => parts,
            Err(Stop::WrongSign) => return Ok(None),
            Err(Stop::Failed(failure)) => return Err(failure),
        };
        let mut factors = Ldl {
            scales: self.scales.to_vec(),
            ..Ldl::default()
        };
        for part in parts {
            factors.lower.0.push(part.lower);
            factors.pivots.extend(part.pivots);
            factors.cost.add(part.cost);
        }
        Ok(Some(factors))
    }
}

/// A task that is under way.
struct Work<'a> {
    task: &'a Task<'a>,
    allowance: Allowance,
    cancel: &'a Cancel,
}

enum Stop {
    WrongSign,
    Failed(Failure),
}

impl From<Halt> for Stop {
    fn from(halt: Halt) -> Self {
        Self::Failed(halt.into())
    }
}

impl<'a> Fronts for Work<'a> {
    type Workspace = (Assembler<'a>, Front);
    type Remainder = Remainder;
    type Part = Part;
    type Error = Stop;

    fn workspace(&self) -> Self::Workspace {
        (Assembler::new(self.task), Front::default())
    }

    fn part(&self, entries: usize) -> Result<Part, Stop> {
        Ok(Part {
            lower: Columns::planned(entries).map_err(too_large)?,
            ..Part::default()
        })
    }

    fn eliminate(
        &self,
        node: &Supernode,
        children: Vec<Remainder>,
        (assembler, front): &mut Self::Workspace,
        part: &mut Part,
    ) -> Result<Option<Remainder>, Stop> {
        let Task { tree, rule, .. } = *self.task;
        self.cancel.check().map_err(Halt::from)?;
        let delayed: usize = children.iter().map(|child| child.delayed).sum();
        let summed = node.steps.len() + delayed;
        let size = summed + node.border.len();
        let operations = |pivots| {
            Cost::default()
                .with_symmetric_front(size, pivots)
                .operations
        };
        self.allowance
            .ensure(operations(summed))
            .map_err(Stop::Failed)?;
        assembler.assemble(node, &children, front)?;
        drop(children);

        let elimination = Elimination {
            front,
            first_dense: summed + tree.sparse_border(node),
            rule,
            pivots: &mut part.pivots,
            cancel: self.cancel,
        };
        let eliminated = elimination.run().map_err(Halt::from)?;
        if eliminated < summed && matches!(rule, PivotTest::Sign(_)) {
            return Err(Stop::WrongSign);
        }
        // A root rejects only what is zero or has overflowed, and has nobody to pass it to.
        if eliminated < summed && node.is_root() {
            let column = tree.columns[front.steps[eliminated] as usize];
            return Err(no_pivot(column as usize).into());
        }
        // A front whose pivots are all delayed still takes this much copying.
        self.allowance
            .spend(operations(eliminated) + (delayed * size) as f64);
        part.push(front, eliminated, tree)?;
        Ok((!node.is_root()).then(|| front.remainder(eliminated)))
    }
}

/// What consecutive fronts give to an [`Ldl`].
#[derive(Default)]
struct Part {
    lower: Columns,
    pivots: Vec<Pivot>,
    cost: Cost,
}

impl Part {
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
