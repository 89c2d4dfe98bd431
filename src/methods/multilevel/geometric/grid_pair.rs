//! Where the points of a fine grid lie among those of its coarse grid.
//!
//! Along an axis that is halved, the coarse points (C) are those at odd positions, counting from 0:
//!
//! ```text
//! fine position     0   1   2   3   4   5
//!                   F   C   F   C   F   C
//! coarse position       0       1       2
//! ```
//!
//! A fine point lies between coarse points along none, one, two or three axes: its *interpolated axes*. It is then a
//! coarse point itself, or the centre of a coarse edge, face or cell, and it interpolates from the *corners* of that.
//! A corner is named by the set of interpolated axes along which it lies after the point.

use super::axis_set::AxisSet;
use crate::linalg::Grid;

/// A shorter side is kept as it is, since it has no point with a neighbour on both sides.
const SHORTEST_HALVED_SIDE: usize = 3;

pub struct GridPair {
    pub fine: Grid,
    pub coarse: Grid,
    /// The axes along which the coarse grid has fewer points.
    pub halved: AxisSet,
}

impl GridPair {
    pub fn new(fine: Grid) -> Self {
        let halved = AxisSet::from_fn(|axis| fine.0[axis] >= SHORTEST_HALVED_SIDE);
        let mut coarse = fine;
        for axis in halved.axes() {
            coarse.0[axis] /= 2;
        }
        Self {
            fine,
            coarse,
            halved,
        }
    }

    /// Returns the axes along which the fine point at `position` lies between coarse points.
    #[inline]
    pub fn interpolated_axes(&self, position: [usize; 3]) -> AxisSet {
        AxisSet::from_fn(|axis| self.halved.contains(axis) && position[axis].is_multiple_of(2))
    }

    /// Returns the positions along `axis` of the fine points whose interpolated axes are `interpolated`.
    pub fn positions_along(
        &self,
        axis: usize,
        interpolated: AxisSet,
    ) -> impl Iterator<Item = usize> {
        let side = self.fine.0[axis];
        if interpolated.contains(axis) {
            (0..side).step_by(2)
        } else if self.halved.contains(axis) {
            (1..side).step_by(2)
        } else {
            (0..side).step_by(1)
        }
    }

    /// Returns the coarse unknown at a `corner` of the fine point at `position`. The corner must be on the grid.
    #[inline]
    pub fn coarse_point(&self, mut position: [usize; 3], corner: AxisSet) -> usize {
        for axis in self.halved.axes() {
            // A point at 2k + 1 is the coarse point k, and one at 2k lies between k − 1 and k.
            position[axis] = if corner.contains(axis) {
                position[axis] / 2
            } else {
                (position[axis] - 1) / 2
            };
        }
        self.coarse.index(position)
    }
}
