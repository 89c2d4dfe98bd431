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

/// Every subset of `axes`, in rising order.
fn subsets(axes: Axes) -> impl Iterator<Item = Axes> {
    std::iter::successors(Some(0), move |&subset: &Axes| (subset != axes).then(|| subset.wrapping_sub(axes) & axes))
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
        // A point builds on points that lie between fewer axes, and those have smaller sets.
        for between in subsets(self.halved) {
            let along = |axis: usize| match self.halved >> axis & 1 {
                1 => (1 - (between >> axis & 1)..self.fine.0[axis]).step_by(2),
                _ => (0..self.fine.0[axis]).step_by(1),
            };
            for (z, y) in along(2).flat_map(|z| along(1).map(move |y| (z, y))) {
                for at in along(0).map(|x| [x, y, z]) {
                    let i = self.fine.index(at);
                    // An unknown that its own row fixes is exact after one sweep, and must not be disturbed.
                    if a.off_diagonal(i).next().is_some() {
                        let own = self.weights_at(stencils, i, at, &weights);
                        subsets(between).for_each(|corner| weights[i * corners + corner] = own[corner]);
                    }
                }
            }
        }
        let mut builder = RowBuilder::new(self.coarse.points(), 3 * a.n());
        let (strides, mut weights) = ([0, 1, 2].map(|axis| self.coarse.stride(axis)), weights.chunks_exact(corners));
        self.fine.positions().for_each(|at| {
            let (between, weights) = (self.between(at), weights.next().unwrap_or_default());
            let last_corner = self.coarse.index([0, 1, 2].map(|axis| at[axis] >> (self.halved >> axis & 1)));
            let back =
                |corner: Axes| (0..3).map(|axis| ((between & !corner) >> axis & 1) * strides[axis]).sum::<usize>();
            builder.push_sorted_row(
                subsets(between).map(|corner| (last_corner.wrapping_sub(back(corner)), weights[corner])),
            );
        });
        builder.finish()
    }

    /// Solves the point's own homogeneous equation, with its stencil summed over the axes it does not lie between.
    fn weights_at(&self, stencils: &Matrix, i: usize, at: [usize; 3], known: &[f64]) -> [f64; 8] {
        let (between, mut weights) = (self.between(at), [0.0; 8]);
        if between == 0 {
            weights[0] = 1.0;
            return weights;
        }
        let (mut centre, mut pull, strides) = (0.0, 0.0, [1, self.fine.0[0], self.fine.0[0] * self.fine.0[1]]);
        for (j, value) in stencils.row(i) {
            let (there, mut neighbour, mut after, mut level) = (self.fine.position(j), i, 0, between);
            for axis in 0..3 {
                if between >> axis & 1 == 1 && there[axis] != at[axis] {
                    neighbour =
                        if there[axis] > at[axis] { neighbour + strides[axis] } else { neighbour - strides[axis] };
                    after |= usize::from(there[axis] > at[axis]) << axis;
                    level &= !(1 << axis);
                }
            }
            if level == between {
                centre += value;
                continue;
            }
            pull -= value;
            let theirs = &known[neighbour * (self.halved + 1)..];
            subsets(level).for_each(|corner| weights[corner | after] -= value * theirs[corner]);
        }
        // Beside a fixed boundary that runs along these axes, the row's surplus belongs to another direction.
        let is_flanked = members(between).all(|axis| at[axis] > 0 && at[axis] + 1 < self.fine.0[axis]);
        let has_other_axis = self.fine.axes().any(|axis| between >> axis & 1 == 0);
        let divisor = if is_flanked && has_other_axis { pull } else { centre };
        subsets(between).for_each(|corner| {
            weights[corner] = Some(weights[corner] / divisor).filter(|weight| weight.is_finite()).unwrap_or(0.0)
        });
        weights
    }
}
