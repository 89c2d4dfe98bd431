//! Telling the motions of a rigid body from other free modes, without coordinates.

use super::NullSpace;
use crate::linalg::{Matrix, Norm};
use crate::structure::nodes::Nodes;

/// Computed modes are right to about this fraction, so a smaller movement or misfit is none.
const ACCURACY: f64 = 1e-6;

/// Returns whether the unknowns are vectors at nodes, the modes include their translations, and the other modes are
/// as many as the rotations: one in the plane, and three in space.
pub fn is_rigid_body(a: &Matrix, null_space: &NullSpace) -> bool {
    let axes = match null_space.dimension() {
        3 => 2,
        6 => 3,
        _ => return false,
    };
    let Some(nodes) = Nodes::detect(a) else {
        return false;
    };
    // Other bodies in the same matrix may be held.
    let movement = null_space.movement();
    let at_rest = ACCURACY * ACCURACY * Norm::Inf.of(&movement);
    let can_shift = |is_shifted: &dyn Fn(usize) -> bool| {
        let mut shift: Vec<f64> = (0..a.n())
            .map(|i| f64::from(is_shifted(i) && movement[i] > at_rest))
            .collect();
        let size = Norm::Two.of(&shift);
        null_space.remove_from(&mut shift);
        Norm::Two.of(&shift) < ACCURACY * size
    };
    // In a shuffled solid the order of a node's components is a guess, which a shift along all at once does not need.
    if nodes.components().is_multiple_of(axes) && can_shift(&|_| true) {
        return true;
    }
    let components = 0..nodes.components();
    let translations = components.filter(|&axis| can_shift(&|i| nodes.component(i) == axis));
    translations.count() == axes
}
