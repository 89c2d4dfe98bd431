//! The rigid-body motions of the nodes: a translation along each component and, given positions, the rotations.

use super::alignment::ORDERS;
use super::evidence::LEAST_CANCELLING_SHARE;
use super::{Nodes, Position};
use crate::linalg::Matrix;

/// The two axes of the plane of each rotation. A plane problem has only the first.
const PLANES: [[usize; 2]; 3] = [[0, 1], [1, 2], [2, 0]];

/// A rotation is a free motion of a row if it leaves at most this fraction of the terms. Rounded coordinates and
/// inertia leave a little, and those of other nodes leave far more.
const MOST_STRAIN: f64 = 0.01;

/// The entries of one row, each times the arm from the row's own node to that of the entry.
#[derive(Default)]
struct Moments {
    /// Their sum over each component.
    of_component: [Position; 3],
    /// The sum of the magnitudes of all the terms.
    size: f64,
}

impl Moments {
    /// Returns whether the row lets the body rotate freely, if component c lies along `axes[c]`.
    fn allow_rotations(&self, axes: &[usize; 3]) -> bool {
        let force = |plane: [usize; 2]| {
            let components = self.of_component.iter().zip(axes);
            components
                .map(|(&moment, &axis)| rotated(moment, plane, axis))
                .sum::<f64>()
                .abs()
        };
        PLANES.map(force).iter().sum::<f64>() <= MOST_STRAIN * self.size
    }
}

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

    /// Pairs the components with the axes of the positions, since A alone does not say which component is which.
    /// Returns whether the rotations then strain the body as little as they should.
    ///
    /// A row inside the body balances any uniform strain. Only those on a free surface tell the pairings apart.
    pub fn fit_axes(&mut self, a: &Matrix) -> bool {
        let Some(positions) = &self.positions else {
            return true;
        };
        let orders = if self.components == 2 {
            &ORDERS[..2]
        } else {
            &ORDERS[..]
        };
        let mut free_rows = vec![0; orders.len()];
        for i in 0..a.n() {
            let moments = self.moments(a, i, positions);
            for (axes, count) in orders.iter().zip(&mut free_rows) {
                *count += usize::from(moments.allow_rotations(axes));
            }
        }
        // A surface has at least √n rows. A much smaller lead is chance, and the given order stands.
        let least_lead = a.n().isqrt() / 4;
        let best = (0..orders.len())
            .filter(|&order| free_rows[order] > free_rows[0] + least_lead)
            .max_by_key(|&order| free_rows[order])
            .unwrap_or(0);
        for place in &mut self.places {
            place.component = orders[best][place.component as usize] as u8;
        }
        free_rows[best] as f64 > LEAST_CANCELLING_SHARE * a.n() as f64
    }

    fn moments(&self, a: &Matrix, i: usize, positions: &[Position]) -> Moments {
        let mut moments = Moments::default();
        for (j, value) in a.row(i) {
            let sums = &mut moments.of_component[self.component(j)];
            for (axis, sum) in sums.iter_mut().enumerate() {
                let term = value * (positions[j][axis] - positions[i][axis]);
                *sum += term;
                moments.size += term.abs();
            }
        }
        moments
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
            (Some(positions), Some(rotation)) => {
                rotated(positions[unknown], PLANES[rotation], component)
            }
            _ => f64::from(component == motion),
        };
        displacement / self.unit(unknown)
    }
}

/// Returns how far a small rotation in `plane` moves the point at `arm` along `axis`.
fn rotated(arm: Position, plane: [usize; 2], axis: usize) -> f64 {
    match plane {
        [from, to] if axis == from => -arm[to],
        [from, to] if axis == to => arm[from],
        _ => 0.0,
    }
}
