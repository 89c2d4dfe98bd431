//! What an entry suits and what it costs. `select` knows of a method or a preconditioner only what is said here.
//!
//! The figures were fitted to runs on many kinds of matrix, and are good to a factor of about two.

use crate::structure::{DiagnosisKind, Profile};

#[derive(Debug, Clone, Copy)]
pub struct Merits {
    /// Returns what to expect on this kind of matrix, or `None` if the entry is not to be chosen for it.
    pub suits: fn(&Profile) -> Option<Fit>,
    pub cost: Cost,
    /// Settings to choose it with, each as `key=value`, where the defaults are the textbook's and not the best.
    pub settings: &'static [&'static str],
    /// Other settings that are worth a trial when there is time, or after a failure.
    pub alternatives: &'static [&'static str],
    /// The troubles for which it is the first remedy to try.
    pub copes_with: &'static [DiagnosisKind],
    /// The entry of the same catalogue that differs from this one mainly in being harder to break.
    pub sturdier: Option<&'static str>,
}

impl Merits {
    /// The merits of an entry that runs only when it is named.
    pub const fn costing(cost: Cost) -> Self {
        Self {
            suits: |_| None,
            cost,
            settings: &[],
            alternatives: &[],
            copes_with: &[],
            sturdier: None,
        }
    }
}

#[derive(Debug, Clone, Copy)]
pub enum Cost {
    /// That of factors, which the pattern of A decides.
    Factors(Fill),
    /// The passes over A to set up, and then for each iteration or application.
    Passes { set_up: f64, step: f64 },
    /// A Krylov step applies A and the preconditioner `products` times, and reads `vectors` more vectors than CG's.
    Krylov { products: f64, vectors: f64 },
}

/// The entries that a factorisation stores.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Fill {
    /// All n² of them, eliminated one at a time as by hand.
    Dense,
    /// Those within the band.
    Band,
    /// Those of L, in an order that keeps them few.
    OneTriangle,
    /// Those of L and of U, in such an order.
    TwoTriangles,
}

/// How well an entry suits one matrix.
#[derive(Debug, Clone, Copy)]
pub struct Fit {
    pub iterations: Iterations,
    /// A clause that finishes "Chose … because".
    pub reason: &'static str,
}

/// The iterations to expect. Those of a Krylov method multiply those of its preconditioner.
#[derive(Debug, Clone, Copy)]
pub enum Iterations {
    /// This many at any size, as with a coarse grid.
    Constant(f64),
    /// This many for each level of the graph, which a method without a coarse grid has to cross.
    PerLevel(f64),
}

impl Fit {
    pub fn direct(reason: &'static str) -> Self {
        Self::constant(1.0, reason)
    }

    pub fn constant(iterations: f64, reason: &'static str) -> Self {
        Self {
            iterations: Iterations::Constant(iterations),
            reason,
        }
    }

    pub fn per_level(iterations: f64, reason: &'static str) -> Self {
        Self {
            iterations: Iterations::PerLevel(iterations),
            reason,
        }
    }
}
