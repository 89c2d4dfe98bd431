//! The block triangular form. Where influence runs one way between parts of a system, as down a river or through
//! time, only the parts need factors, and what couples them causes no fill.

use std::ops::Range;
use std::sync::Arc;

use super::condition::Factors;
use super::factors::Factorised;
use super::lu_plan;
use super::refusals::singular;
use super::symbolic::Cost;
use crate::linalg::cache::Cached;
use crate::linalg::{Cancel, Matrix, RowBuilder};
use crate::size;
use crate::status::{Halt, Status};

/// The form is used only if no block has more than this share of the unknowns. Else it saves less than its copy of A.
const LARGEST_BLOCK: f64 = 0.75;

/// A, with rows and columns numbered by their step in the substitution.
pub struct BlockForm {
    /// The row and the column of A at each step.
    rows: Vec<u32>,
    columns: Vec<u32>,
    /// The entries outside the diagonal blocks, which all lie below them.
    coupling: Matrix,
    diagonal: Vec<f64>,
    /// The diagonal blocks of more than one step, in order.
    blocks: Vec<(Range<usize>, Matrix)>,
}

impl Cached for Option<Arc<BlockForm>> {}

impl BlockForm {
    /// Returns the form if it is worth using. It is looked for only once.
    pub fn of(a: &Matrix, cancel: &Cancel) -> Result<Option<Arc<Self>>, Halt> {
        if a.n() <= size::SMALL || a.basics().symmetric || a.has_symmetric_pattern() {
            return Ok(None);
        }
        a.cache.try_get_or(|| {
            let form = if a.basics().zero_diagonals == 0 {
                Self::with_full_diagonal(a, |i| i)
            } else if lu_plan::keeps_rows(a) {
                None
            } else {
                let matching = lu_plan::matching(a, cancel)?;
                let mut matched = RowBuilder::new(a.n(), a.nnz());
                for &i in matching.iter() {
                    matched.push_sorted_row(a.row(i));
                }
                Self::with_full_diagonal(&matched.finish(), |i| matching[i])
            };
            Ok(form.map(Arc::new))
        })
    }

    /// The blocks are the strong components. `row_of_a` says where each row of `matched` comes from.
    fn with_full_diagonal(matched: &Matrix, row_of_a: impl Fn(usize) -> usize) -> Option<Self> {
        let n = matched.n();
        let mut order: Vec<usize> = Vec::with_capacity(n);
        let mut spans = Vec::new();
        matched.for_each_strong_component(
            |_, _, _| true,
            |members| {
                let span = order.len()..order.len() + members.len();
                order.extend(members.iter().map(|&i| i as usize));
                order[span.clone()].sort_unstable();
                spans.push(span);
            },
        );
        if spans
            .iter()
            .any(|span| span.len() as f64 > LARGEST_BLOCK * n as f64)
        {
            return None;
        }
        let ordered = matched.reordered(&order);
        let mut coupling = RowBuilder::new(n, ordered.nnz());
        let mut blocks = Vec::new();
        for span in spans {
            let first = span.start;
            for i in span.clone() {
                coupling.push_sorted_row(ordered.row(i).take_while(|&(j, _)| j < first));
            }
            if span.len() > 1 {
                let mut block = RowBuilder::new(span.len(), 0);
                for i in span.clone() {
                    let inside = ordered.row(i).skip_while(|&(j, _)| j < first);
                    block.push_sorted_row(inside.map(|(j, value)| (j - first, value)));
                }
                blocks.push((span, block.finish()));
            }
        }
        Some(Self {
            rows: order.iter().map(|&i| row_of_a(i) as u32).collect(),
            columns: order.iter().map(|&j| j as u32).collect(),
            coupling: coupling.finish(),
            diagonal: (0..n).map(|i| ordered.get(i, i)).collect(),
            blocks,
        })
    }

    pub fn cost(
        &self,
        cost_of_block: impl Fn(&Matrix) -> Result<Cost, Halt>,
    ) -> Result<Cost, Halt> {
        let mut cost = self.cost_besides_blocks();
        for (_, block) in &self.blocks {
            cost.add(cost_of_block(block)?);
        }
        Ok(cost)
    }

    /// A coupling takes a multiplication and a subtraction, and a block of one step takes a division.
    fn cost_besides_blocks(&self) -> Cost {
        let in_blocks: usize = self.blocks.iter().map(|(span, _)| span.len()).sum();
        let singles = self.rows.len() - in_blocks;
        Cost {
            entries: (self.coupling.nnz() + singles) as f64,
            operations: (2 * self.coupling.nnz() + singles) as f64,
        }
    }

    pub fn factorise(
        self: Arc<Self>,
        factorise_block: impl Fn(&Matrix) -> Result<Factorised, Halt>,
        cancel: &Cancel,
    ) -> Result<Factorised, Halt> {
        let mut cost = self.cost_besides_blocks();
        let mut is_bound = false;
        let mut factors = Vec::with_capacity(self.blocks.len());
        for (span, block) in &self.blocks {
            cancel.check()?;
            let factorised = factorise_block(block).map_err(|halt| match halt.status {
                // The block's own message would count its columns from the wrong place.
                Status::Singular => singular(&format!(
                    "so is the diagonal block that holds column {}",
                    self.columns[span.start] + 1
                )),
                _ => halt,
            })?;
            cost.add(Cost {
                entries: factorised.entries as f64,
                operations: factorised.operations,
            });
            is_bound |= factorised.is_bound;
            factors.push(factorised.factors);
        }
        Ok(Factorised {
            is_bound,
            remark: Some(
                "A is block triangular in another order, so only its diagonal blocks were factorised.",
            ),
            ..Factorised::costing(
                BlockFactors {
                    form: self,
                    factors,
                },
                cost,
            )
        })
    }
}

struct BlockFactors {
    form: Arc<BlockForm>,
    /// Those of each of its blocks.
    factors: Vec<Box<dyn Factors>>,
}

impl Factors for BlockFactors {
    fn solve(&self, x: &mut [f64]) {
        let form = &self.form;
        let mut y: Vec<f64> = form.rows.iter().map(|&i| x[i as usize]).collect();
        let mut blocks = form
            .blocks
            .iter()
            .map(|(span, _)| span)
            .zip(&self.factors)
            .peekable();
        for step in 0..y.len() {
            y[step] -= form.coupling.row_product(step, &y);
            if let Some((span, factors)) = blocks.next_if(|(span, _)| span.end == step + 1) {
                factors.solve(&mut y[span.clone()]);
            } else if blocks.peek().is_none_or(|(span, _)| !span.contains(&step)) {
                y[step] /= form.diagonal[step];
            }
        }
        for (&j, value) in form.columns.iter().zip(y) {
            x[j as usize] = value;
        }
    }

    fn solve_transposed(&self, x: &mut [f64]) {
        let form = &self.form;
        let mut y: Vec<f64> = form.columns.iter().map(|&j| x[j as usize]).collect();
        let mut blocks = form
            .blocks
            .iter()
            .map(|(span, _)| span)
            .zip(&self.factors)
            .rev()
            .peekable();
        let mut solved_from = y.len();
        for step in (0..y.len()).rev() {
            if let Some((span, factors)) = blocks.next_if(|(span, _)| span.end == step + 1) {
                factors.solve_transposed(&mut y[span.clone()]);
                solved_from = span.start;
            } else if step < solved_from {
                y[step] /= form.diagonal[step];
            }
            for (earlier, value) in form.coupling.row(step) {
                y[earlier] -= value * y[step];
            }
        }
        for (&i, value) in form.rows.iter().zip(y) {
            x[i as usize] = value;
        }
    }
}
