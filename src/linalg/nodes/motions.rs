//! The rigid-body motions of the nodes: a translation along each component and, given positions, the rotations.

use super::Nodes;

/// A point in space. A plane problem leaves z at zero.
pub type Position = [f64; 3];

/// The two axes of the plane of each rotation. A plane problem has only the first.
const PLANES: [[usize; 2]; 3] = [[0, 1], [1, 2], [2, 0]];

impl Nodes {
    /// Records where each unknown lies. The components must be the displacements along the two or three axes.
    pub fn at_positions(mut self, mut positions: Vec<Position>) -> Self {
        // About a distant origin, a rotation could hardly be told from a translation.
        let first = positions[0];
        let mut extent = f64::MIN_POSITIVE;
        for position in &mut positions {
            for (value, origin) in position.iter_mut().zip(first) {
                *value -= origin;
                extent = extent.max(value.abs());
            }
        }
        for value in positions.as_flattened_mut() {
            *value /= extent;
        }
        self.positions = Some(positions);
        self
    }

    /// The number of known rigid-body motions. The translations come first.
    pub fn motions(&self) -> usize {
        match self.positions {
            Some(_) => self.components * (self.components + 1) / 2,
            None => self.components,
        }
    }

    /// Returns the value of an unknown in one of the rigid-body motions.
    pub fn motion(&self, motion: usize, unknown: usize) -> f64 {
        let component = self.component(unknown);
        let displacement = match (&self.positions, motion.checked_sub(self.components)) {
            (Some(positions), Some(rotation)) => match PLANES[rotation] {
                [from, to] if component == from => -positions[unknown][to],
                [from, to] if component == to => positions[unknown][from],
                _ => 0.0,
            },
            _ => f64::from(component == motion),
        };
        displacement / self.unit(unknown)
    }
}
