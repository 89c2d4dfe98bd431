//! Coarse grids made of every second point, with interpolation read off the operator (after Dendy's black-box
//! multigrid). That is what lets one rule serve any grid size, variable coefficients and insulated edges.

use super::hierarchy::Level;
use crate::linalg::{Grid, Matrix, RowBuilder, Shift};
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
    std::iter::successors(Some(0), move |&subset: &Axes| {
        (subset != axes).then(|| subset.wrapping_sub(axes) & axes)
    })
}

struct Coarsening {
    fine: Grid,
    coarse: Grid,
    /// Along these axes, the coarse points are the odd ones.
    halved: Axes,
}

/// The interpolation weights of every fine point. Points known to have the same ones share a kind.
struct Kinds {
    of_point: Vec<u32>,
    /// For each kind, a weight for each corner. Those of kind 0 are zero.
    weights: Vec<f64>,
    corners: usize,
}

impl Kinds {
    fn weights(&self, point: usize) -> &[f64] {
        &self.weights[self.of_point[point] as usize * self.corners..][..self.corners]
    }

    /// Whether the point is of the kind of the one two before it. Beyond the grid, all are alike.
    fn repeats(&self, point: usize) -> bool {
        self.of_point.get(point) == self.of_point.get(point.wrapping_sub(2))
    }
}

impl Coarsening {
    fn of(fine: Grid) -> Self {
        let coarse = Grid(fine.0.map(|side| if side > 2 { side / 2 } else { side }));
        Self {
            fine,
            coarse,
            halved: (0..3)
                .filter(|&axis| coarse.0[axis] < fine.0[axis])
                .map(|axis| 1 << axis)
                .sum(),
        }
    }

    /// The axes along which a fine point lies between coarse ones.
    fn between(&self, at: [usize; 3]) -> Axes {
        self.halved & (!at[0] & 1 | (!at[1] & 1) << 1 | (!at[2] & 1) << 2)
    }

    /// A fine point takes from the corners of the coarse cell, face or edge that it lies in. A corner is named by
    /// the axes along which it lies after the point.
    fn interpolation(&self, a: &Matrix, stencils: &Matrix) -> Matrix {
        let (kinds, length) = (self.kinds(a, stencils), self.fine.0[0]);
        let mut builder = RowBuilder::new(self.coarse.points(), 3 * a.n());
        let (strides, mut i) = ([0, 1, 2].map(|axis| self.coarse.stride(axis)), 0);
        while i < a.n() {
            let at = self.fine.position(i);
            let (between, weights) = (self.between(at), kinds.weights(i));
            let last_corner = self
                .coarse
                .index([0, 1, 2].map(|axis| at[axis] >> (self.halved >> axis & 1)));
            let back = |corner: Axes| {
                (0..3)
                    .map(|axis| ((between & !corner) >> axis & 1) * strides[axis])
                    .sum::<usize>()
            };
            builder.push_sorted_row(
                subsets(between)
                    .map(|corner| (last_corner.wrapping_sub(back(corner)), weights[corner])),
            );
            let rest_of_line = i + 1..i + length - at[0];
            let copies = rest_of_line
                .take_while(|&next| at[0] > 0 && kinds.repeats(next))
                .count();
            builder.push_shifted_rows(copies, Shift::WIDENING);
            i += 1 + copies;
        }
        builder.finish()
    }

    /// Edges come first, so that faces and cells can build on them.
    fn kinds(&self, a: &Matrix, stencils: &Matrix) -> Kinds {
        let corners = self.halved + 1;
        let mut kinds = Kinds {
            of_point: vec![0; a.n()],
            weights: vec![0.0; corners],
            corners,
        };
        let steady = [a, stencils].map(|matrix| matrix.steady_rows(2, None));
        // A point builds on points that lie between fewer axes, and those have smaller sets.
        for between in subsets(self.halved) {
            let along = |axis: usize| match self.halved >> axis & 1 {
                1 => (1 - (between >> axis & 1)..self.fine.0[axis]).step_by(2),
                _ => (0..self.fine.0[axis]).step_by(1),
            };
            let around = members(between).fold(vec![0], |steps: Vec<isize>, axis| {
                let stride = self.fine.stride(axis) as isize;
                steps
                    .iter()
                    .flat_map(|step| [*step, step - stride, step + stride])
                    .collect()
            });
            for (z, y) in along(2).flat_map(|z| along(1).map(move |y| (z, y))) {
                for at in along(0).map(|x| [x, y, z]) {
                    let i = self.fine.index(at);
                    let is_like_last = (3..self.fine.0[0] - 1).contains(&at[0])
                        && steady.iter().all(|steady| steady[i])
                        && around[1..]
                            .iter()
                            .all(|&step| kinds.repeats(i.wrapping_add_signed(step)));
                    if is_like_last {
                        kinds.of_point[i] = kinds.of_point[i - 2];
                    } else if a.off_diagonal(i).next().is_some() {
                        // An unknown that its own row fixes stays of kind 0: one sweep makes it exact.
                        let own = self.weights_at(stencils, i, at, &kinds);
                        kinds.of_point[i] = (kinds.weights.len() / corners) as u32;
                        kinds.weights.extend(&own[..corners]);
                    }
                }
            }
        }
        kinds
    }

    /// Solves the point's own homogeneous equation, with its stencil summed over the axes it does not lie between.
    fn weights_at(&self, stencils: &Matrix, i: usize, at: [usize; 3], known: &Kinds) -> [f64; 8] {
        let (between, mut weights) = (self.between(at), [0.0; 8]);
        if between == 0 {
            weights[0] = 1.0;
            return weights;
        }
        let (mut centre, mut pull, strides) = (
            0.0,
            0.0,
            [1, self.fine.0[0], self.fine.0[0] * self.fine.0[1]],
        );
        for (j, value) in stencils.row(i) {
            let (there, mut neighbour, mut after, mut level) =
                (self.fine.position(j), i, 0, between);
            for axis in 0..3 {
                if between >> axis & 1 == 1 && there[axis] != at[axis] {
                    neighbour = if there[axis] > at[axis] {
                        neighbour + strides[axis]
                    } else {
                        neighbour - strides[axis]
                    };
                    after |= usize::from(there[axis] > at[axis]) << axis;
                    level &= !(1 << axis);
                }
            }
            if level == between {
                centre += value;
                continue;
            }
            pull -= value;
            let theirs = known.weights(neighbour);
            subsets(level).for_each(|corner| weights[corner | after] -= value * theirs[corner]);
        }
        // Beside a fixed boundary that runs along these axes, the row's surplus belongs to another direction.
        let is_flanked =
            members(between).all(|axis| at[axis] > 0 && at[axis] + 1 < self.fine.0[axis]);
        let has_other_axis = self.fine.axes().any(|axis| between >> axis & 1 == 0);
        let divisor = if is_flanked && has_other_axis {
            pull
        } else {
            centre
        };
        subsets(between).for_each(|corner| {
            weights[corner] = Some(weights[corner] / divisor)
                .filter(|weight| weight.is_finite())
                .unwrap_or(0.0)
        });
        weights
    }
}
