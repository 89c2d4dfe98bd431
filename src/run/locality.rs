//! Running a large, scattered system in an order that suits the cache. The caller sees only its own order.

use std::sync::Arc;

use super::transform::renumbered;
use crate::linalg::Matrix;
use crate::methods::{Family, MethodSpec};
use crate::system::System;

/// The old index of each new unknown, and A in that order.
pub struct Renumbering(Vec<usize>, Arc<Matrix>);

impl Renumbering {
    /// Nothing if it would not pay, or if the method looks at more of the order than which of two unknowns is first.
    pub fn suiting(system: &System, spec: &MethodSpec) -> Option<Arc<Self>> {
        let is_indifferent = || match spec.family() {
            Family::Krylov => spec.word("precond") != "multigrid",
            Family::Stationary => {
                ["jacobi", "gauss-seidel", "sor", "ssor", "red-black", "amg"].contains(&spec.name())
            }
            // Only then is none of its attempts able to fail with the number of a row.
            Family::Automatic => {
                system.a.structure().symmetric && system.a.structure().diagonal_sign.is_some()
            }
            Family::Direct => false,
        };
        (system.grid.is_none() && system.a.is_scattered() && is_indifferent()).then(|| {
            system.a.remember("local order", || {
                let order = system.a.local_order();
                let a = Arc::new(system.a.reordered(&order).prepared());
                Self(order, a)
            })
        })
    }

    pub fn apply(&self, system: &System) -> System {
        renumbered(system, self.1.clone(), &self.0)
    }

    pub fn undo(&self, x: &[f64]) -> Vec<f64> {
        let mut original = vec![0.0; x.len()];
        self.0
            .iter()
            .zip(x)
            .for_each(|(&old, &value)| original[old] = value);
        original
    }
}
