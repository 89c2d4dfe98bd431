//! PAQ = LDU, one front after another.

use super::assembly::Assembler;
use super::front::Front;
use super::pivoting::{Elimination, Thresholds};
use super::traversal::{Allowance, Failure, Fronts, traverse};
use super::triangle::{Columns, Triangle};
use crate::factor::condition::Factors;
use crate::factor::faer_support::{ensure_room, too_large};
use crate::factor::refusals::no_pivot;
use crate::factor::symbolic::{AssemblyTree, Cost, Supernode};
use crate::linalg::simd::widest;
use crate::linalg::{Cancel, Matrix};
use crate::status::Halt;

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
    let task = Task {
        a,
        transposed,
        tree,
        thresholds,
        allowance: Allowance::new(operations),
        cancel,
    };
    let mut factors = Ldu::default();
    for part in traverse(tree, &task)? {
        factors.lower.0.push(part.lower);
        factors.pivots.extend(part.pivots);
        factors.upper.0.push(part.upper);
        factors.cost.add(part.cost);
    }
    Ok(factors)
}

struct Task<'a> {
    a: &'a Matrix,
    transposed: &'a Matrix,
    tree: &'a AssemblyTree,
    thresholds: Thresholds,
    allowance: Allowance,
    cancel: &'a Cancel,
}

impl<'a> Fronts for Task<'a> {
    type Workspace = (Assembler<'a>, Front);
    type Remainder = Front;
    type Part = Part;
    type Error = Failure;

    fn workspace(&self) -> Self::Workspace {
        (
            Assembler::new(self.a, self.transposed, self.tree),
            Front::default(),
        )
    }

    fn part(&self, entries: usize) -> Result<Part, Failure> {
        Ok(Part {
            lower: Columns::planned(entries).map_err(too_large)?,
            upper: Columns::planned(entries).map_err(too_large)?,
            ..Part::default()
        })
    }

    fn eliminate(
        &self,
        node: &Supernode,
        children: Vec<Front>,
        (assembler, front): &mut Self::Workspace,
        part: &mut Part,
    ) -> Result<Option<Front>, Failure> {
        let Self { tree, cancel, .. } = *self;
        cancel.check().map_err(Halt::from)?;
        let delayed: usize = children.iter().map(|child| child.summed).sum();
        let summed = node.steps.len() + delayed;
        let size = summed + node.border.len();
        let operations = |pivots| Cost::default().with_lu_front(size, pivots).operations;
        self.allowance.ensure(operations(summed))?;
        // The front, and the copies of it that go to the factors and to the parent.
        ensure_room(2.0 * (size as f64).powi(2))?;
        assembler.assemble(node, &children, front);
        drop(children);

        let elimination = Elimination {
            front,
            first_dense: summed + tree.sparse_border(node),
            thresholds: self.thresholds,
            cancel,
        };
        let pivots = elimination.run().map_err(Halt::from)?;
        for j in pivots..summed {
            // A root rejects only what is zero or has overflowed, and has nobody to pass it to.
            if node.is_root() || front.column(j)[pivots..].iter().all(|&v| v == 0.0) {
                return Err(no_pivot(tree.columns[front.columns[j] as usize] as usize).into());
            }
        }
        // A front whose pivots are all delayed still takes this much copying.
        self.allowance
            .spend(operations(pivots) + (delayed * size) as f64);
        part.reserve(pivots * size - pivots * (pivots + 1) / 2)?;
        widest(
            #[inline(always)]
            || part.push(front, pivots, tree),
        );
        Ok((!node.is_root()).then(|| front.remainder(pivots)))
    }
}

/// What consecutive fronts give to an [`Ldu`].
#[derive(Default)]
struct Part {
    lower: Columns,
    pivots: Vec<f64>,
    upper: Columns,
    cost: Cost,
}

impl Part {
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
}

impl Ldu {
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
