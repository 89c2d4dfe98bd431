//! Operator-dependent interpolation weights. See [`super::grid_pair`] for interpolated axes and corners.

use super::axis_set::AxisSet;
use super::grid_pair::GridPair;
use crate::linalg::{Grid, Matrix};

/// Coarse and fine points alternate, so with constant coefficients the weights repeat at this distance along x.
const PERIOD: usize = 2;

/// The entry of the table whose weights are all zero.
const ZERO_ENTRY: u32 = 0;

/// The weight that each fine point gives to each of its corners. Points that are known to have the same weights
/// share one entry, which saves most of the work on an operator with constant coefficients.
pub struct WeightTable {
    entry_of_point: Vec<u32>,
    /// The entries one after another, each indexed by corner.
    weights: Vec<f64>,
    entry_length: usize,
}

impl WeightTable {
    /// Computes the weights for the operator `a` from the rows of `stencils`, which is A or A + Aᵀ.
    pub fn new(grids: &GridPair, a: &Matrix, stencils: &Matrix) -> Self {
        let entry_length = grids.halved.index() + 1;
        let mut table = Self {
            entry_of_point: vec![ZERO_ENTRY; a.n()],
            weights: vec![0.0; entry_length],
            entry_length,
        };
        let row_repeats = a.repeated_rows(PERIOD, None);
        let stencil_repeats = stencils.repeated_rows(PERIOD, None);
        // A point can share with the one a period before it only if neither is at an end of the grid line.
        let may_share = PERIOD + 1..grids.fine.0[0] - 1;

        // In this order a face comes after its edges and a cell after its faces, whose weights they need.
        for interpolated in grids.halved.subsets() {
            let neighbours = neighbour_offsets(grids.fine, interpolated);
            for z in grids.positions_along(2, interpolated) {
                for y in grids.positions_along(1, interpolated) {
                    for x in grids.positions_along(0, interpolated) {
                        let i = grids.fine.index([x, y, z]);
                        let shares = may_share.contains(&x)
                            && row_repeats[i]
                            && stencil_repeats[i]
                            && table.neighbours_repeat(i, &neighbours);
                        if shares {
                            table.entry_of_point[i] = table.entry_of_point[i - PERIOD];
                            continue;
                        }
                        // An unknown that its own row fixes keeps zero weights, since one sweep makes it exact.
                        let is_coupled = a.off_diagonal(i).next().is_some();
                        if is_coupled {
                            let weights = table.solve_row(grids, stencils, i, [x, y, z]);
                            table.insert(i, &weights);
                        }
                    }
                }
            }
        }
        table
    }

    /// Returns the weights of a fine point, indexed by corner.
    pub fn weights(&self, point: usize) -> &[f64] {
        let start = self.entry_of_point[point] as usize * self.entry_length;
        &self.weights[start..start + self.entry_length]
    }

    /// Whether a point shares its entry with the one a period before it. Two points off the grid count as sharing.
    pub fn repeats(&self, point: usize) -> bool {
        self.entry_of_point.get(point) == self.entry_of_point.get(point.wrapping_sub(PERIOD))
    }

    fn neighbours_repeat(&self, point: usize, offsets: &[isize]) -> bool {
        offsets
            .iter()
            .all(|&offset| self.repeats(point.wrapping_add_signed(offset)))
    }

    fn insert(&mut self, point: usize, weights: &[f64; AxisSet::COUNT]) {
        self.entry_of_point[point] = (self.weights.len() / self.entry_length) as u32;
        self.weights.extend(&weights[..self.entry_length]);
    }

    /// Returns the weights with which point `i` at `position` satisfies its own row of Ae = 0, given those of its
    /// neighbours. The stencil is first collapsed onto the interpolated axes, by summing it along the others.
    fn solve_row(
        &self,
        grids: &GridPair,
        stencils: &Matrix,
        i: usize,
        position: [usize; 3],
    ) -> [f64; AxisSet::COUNT] {
        let fine = grids.fine;
        let interpolated = grids.interpolated_axes(position);
        let mut weights = [0.0; AxisSet::COUNT];
        if interpolated == AxisSet::EMPTY {
            // A coarse point keeps its own value.
            weights[AxisSet::EMPTY.index()] = 1.0;
            return weights;
        }

        let strides = [0, 1, 2].map(|axis| fine.stride(axis));
        let mut diagonal = 0.0;
        let mut off_diagonal_sum = 0.0;
        for (j, value) in stencils.row(i) {
            // The entry collapses onto the neighbour that is one step towards j along each interpolated axis.
            let target = fine.position(j);
            let mut neighbour = i;
            let mut neighbour_interpolated = interpolated;
            let mut stepped_forward = AxisSet::EMPTY;
            for axis in 0..3 {
                if !interpolated.contains(axis) || target[axis] == position[axis] {
                    continue;
                }
                neighbour_interpolated = neighbour_interpolated.without(axis);
                if target[axis] > position[axis] {
                    neighbour += strides[axis];
                    stepped_forward = stepped_forward.with(axis);
                } else {
                    neighbour -= strides[axis];
                }
            }
            if neighbour == i {
                diagonal += value;
                continue;
            }
            off_diagonal_sum += value;
            // The neighbour's corners are among those of this point.
            let neighbour_weights = self.weights(neighbour);
            for corner in neighbour_interpolated.subsets() {
                weights[corner.union(stepped_forward).index()] -=
                    value * neighbour_weights[corner.index()];
            }
        }

        // Beside a fixed boundary the diagonal outweighs the rest of the row. If that boundary can only lie across
        // another axis, the excess is left out, so that constants are still interpolated exactly along it.
        let is_interior = |axis: usize| position[axis] > 0 && position[axis] + 1 < fine.0[axis];
        let has_other_axis = fine.axes().any(|axis| !interpolated.contains(axis));
        let divisor = if interpolated.axes().all(is_interior) && has_other_axis {
            -off_diagonal_sum
        } else {
            diagonal
        };
        for corner in interpolated.subsets() {
            let weight = weights[corner.index()] / divisor;
            weights[corner.index()] = if weight.is_finite() { weight } else { 0.0 };
        }
        weights
    }
}

/// Returns the distances in unknowns from a point to all its neighbours along `axes`, the diagonal ones included.
fn neighbour_offsets(grid: Grid, axes: AxisSet) -> Vec<isize> {
    let mut offsets = vec![0];
    for axis in axes.axes() {
        let stride = grid.stride(axis) as isize;
        for offset in offsets.clone() {
            offsets.extend([offset - stride, offset + stride]);
        }
    }
    // The first is the point itself.
    offsets.split_off(1)
}
