//! Running a large, scattered system in an order that suits the cache. The caller sees only its own order.

use std::sync::Arc;

use super::transform::renumbered;
use crate::linalg::cache::Cached;
use crate::linalg::substitution::Substitution;
use crate::linalg::{Matrix, memory};
use crate::methods::{Family, MethodSpec, Numbering};
use crate::structure::dominance;
use crate::system::System;

/// A matrix with its rows and columns in another order.
#[derive(Debug)]
pub struct Renumbered {
    /// Gives the old index of each new unknown.
    pub substitution: Arc<Substitution>,
    pub a: Arc<Matrix>,
}

impl Cached for Arc<Renumbered> {}

/// Returns the renumbered copy of `a`, if one has been made.
pub fn renumbering_of(a: &Matrix) -> Option<Arc<Renumbered>> {
    a.cache.get()
}

/// Returns a cache-friendly ordering, or `None` if it would gain nothing or change the iterates.
pub fn suitable_order(system: &System, spec: &MethodSpec) -> Option<Arc<Renumbered>> {
    let a = &system.a;
    if system.grid.is_some() || !a.is_scattered() {
        return None;
    }
    let is_safe = match spec.family() {
        // On other matrices a later attempt could fail and name a row, which would be in the wrong numbering.
        // A dominant matrix is solved before the new order has repaid itself.
        Family::Automatic => {
            a.basics().symmetric
                && a.basics().diagonal_sign.is_some()
                && dominance::contraction(a).is_none()
        }
        _ => spec.numbering() == Numbering::Precedence,
    };
    let fits = renumbering_of(a).is_some() || memory::ensure_copies(a).is_ok();
    if !is_safe || !fits {
        return None;
    }
    Some(a.cache.get_or(|| {
        let order = a.local_order();
        let a = Arc::new(a.reordered(&order).prepared());
        let substitution = Arc::new(Substitution::of_order(&order));
        Arc::new(Renumbered { substitution, a })
    }))
}

/// The system in the new order. Its substitution takes x back to the caller's.
pub fn apply(new: &Renumbered, system: &System) -> System {
    let order: Vec<usize> = (0..system.n()).map(|j| new.substitution.place(j)).collect();
    let substitution = match &system.substitution {
        Some(earlier) => Arc::new(earlier.reordered(&order)),
        None => new.substitution.clone(),
    };
    System {
        substitution: Some(substitution),
        ..renumbered(system, new.a.clone(), &order)
    }
}
