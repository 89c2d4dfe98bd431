//! Coarse grids made of every second point, with interpolation read off the operator (after Dendy's black-box
//! multigrid). That is what lets one rule serve any grid size, variable coefficients and insulated edges.

use super::hierarchy::Level;
use crate::linalg::{Grid, Matrix, RowBuilder};
use crate::methods::{Halt, Setup};

/// Coarsening ends when no side is longer than this.
const SHORT_SIDE: usize = 3;

pub fn levels(setup: &Setup) -> Result<Vec<Level>, Halt> {
    let (mut grid, symmetric) = (setup.grid()?, setup.a.structure().symmetric);
    let mut levels = vec![Level::finest(setup.a, Some(grid))];
    while grid.0.iter().any(|&side| side > SHORT_SIDE) {
        setup.cancel.check()?;
        let (coarsening, fine) = (Coarsening::of(grid), &levels[levels.len() - 1]);
        // Weights that lean with a flow would make the coarse operators unstable.
        let symmetrised = (!symmetric).then(|| fine.a.plus_transpose());
        let up = coarsening.interpolation(&fine.a, symmetrised.as_ref().unwrap_or(&fine.a));
        grid = coarsening.coarse;
        levels.push(fine.coarsened(up, Some(grid)));
    }
    Ok(levels)
}

/// A set of axes, one bit each.
type Axes = usize;

fn members(axes: Axes) -> impl Iterator<Item = usize> + Clone {
    (0..3).filter(move |axis| axes >> axis & 1 == 1)
}

/// Every subset of `axes`.
fn subsets(axes: Axes) -> impl Iterator<Item = Axes> {
    (0..=axes).filter(move |subset| subset & !axes == 0)
}

struct Coarsening {
    fine: Grid,
    coarse: Grid,
    /// Along these axes, the coarse points are the odd ones.
    halved: Axes,
}

impl Coarsening {
    fn of(fine: Grid) -> Self {
        let coarse = Grid(fine.0.map(|side| if side > 2 { side / 2 } else { side }));
        Self { fine, coarse, halved: (0..3).filter(|&axis| coarse.0[axis] < fine.0[axis]).map(|axis| 1 << axis).sum() }
    }

    /// The axes along which a fine point lies between coarse ones.
    fn between(&self, at: [usize; 3]) -> Axes {
        self.halved & (!at[0] & 1 | (!at[1] & 1) << 1 | (!at[2] & 1) << 2)
    }

    /// A fine point takes from the corners of the coarse cell, face or edge that it lies in. A corner is named by
    /// the axes along which it lies after the point. Edges come first, so that faces and cells can build on them.
    fn interpolation(&self, a: &Matrix, stencils: &Matrix) -> Matrix {
        let corners = self.halved + 1;
        let mut weights = vec![0.0; a.n() * corners];
        for order in 0..=self.halved.count_ones() {
            for (i, at) in self.fine.positions().enumerate().filter(|(_, at)| self.between(*at).count_ones() == order) {
                // An unknown that its own row fixes is exact after one sweep, and must not be disturbed.
                if a.off_diagonal(i).next().is_some() {
                    let own = self.weights_at(stencils, i, at, &weights);
                    weights[i * corners..][..corners].copy_from_slice(&own[..corners]);
                }
            }
        }
        let mut builder = RowBuilder::new(self.coarse.points(), 3 * a.n());
        for (at, weights) in self.fine.positions().zip(weights.chunks_exact(corners)) {
            let between = self.between(at);
            let parent = |corner: Axes| {
                let mut position = at;
                members(self.halved).for_each(|axis| position[axis] = at[axis] / 2 - ((between & !corner) >> axis & 1));
                (self.coarse.index(position), weights[corner])
            };
            builder.push_row(subsets(between).filter(|&corner| weights[corner] != 0.0).map(parent));
        }
        builder.finish()
    }

    /// Solves the point's own homogeneous equation, with its stencil summed over the axes it does not lie between.
    fn weights_at(&self, stencils: &Matrix, i: usize, at: [usize; 3], known: &[f64]) -> [f64; 8] {
        let (between, mut weights) = (self.between(at), [0.0; 8]);
        if between == 0 {
            weights[0] = 1.0;
            return weights;
        }
        let (mut centre, mut pull) = (0.0, 0.0);
        for (j, value) in stencils.row(i) {
            let (there, mut neighbour, mut after, mut level) = (self.fine.position(j), at, 0, between);
            for axis in members(between).filter(|&axis| there[axis] != at[axis]) {
                neighbour[axis] = if there[axis] > at[axis] { at[axis] + 1 } else { at[axis] - 1 };
                after |= usize::from(there[axis] > at[axis]) << axis;
                level &= !(1 << axis);
            }
            if level == between {
                centre += value;
                continue;
            }
            pull -= value;
            let theirs = &known[self.fine.index(neighbour) * (self.halved + 1)..];
            subsets(level).for_each(|corner| weights[corner | after] -= value * theirs[corner]);
        }
        // Beside a fixed boundary that runs along these axes, the row's surplus belongs to another direction.
        let is_flanked = members(between).all(|axis| at[axis] > 0 && at[axis] + 1 < self.fine.0[axis]);
        let has_other_axis = self.fine.axes().any(|axis| between >> axis & 1 == 0);
        let divisor = if is_flanked && has_other_axis { pull } else { centre };
        weights.map(|weight| Some(weight / divisor).filter(|weight| weight.is_finite()).unwrap_or(0.0))
    }
}
