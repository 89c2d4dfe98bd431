//! Which methods must take which systems, as docs/methods.md says. A test that skipped every method that
//! reports `not-applicable` would pass with all of them broken.

use residuum::{Outcome, Status, Stopping, System};

use crate::support::*;

/// What decides whether a method applies to a system with no zero on its diagonal.
#[derive(Clone, Copy)]
pub struct Shape {
    pub half_bandwidth: usize,
    pub symmetric: bool,
    /// Of the grid that the unknowns lie on; 0 if there is none.
    pub dimensions: usize,
}

impl Shape {
    pub const SYMMETRIC_TRIDIAGONAL: Self = Self {
        half_bandwidth: 1,
        symmetric: true,
        dimensions: 1,
    };

    /// A method that is not named here must take every system.
    fn suits(self, method: &str, n: usize) -> bool {
        let has = |word: &str| method.split([':', '=', ',']).any(|part| part == word);
        if has("tdma") {
            self.half_bandwidth <= 1
        } else if has("pdma") {
            self.half_bandwidth <= 2
        } else if has("cramer") {
            n <= 9
        } else if has("schur") || (has("minres") && !self.symmetric) {
            false
        } else if has("cholesky") || has("ldl") || has("ic0") {
            self.symmetric
        } else if has("peaceman-rachford") {
            self.dimensions == 2
        } else if has("line") && has("z") {
            self.dimensions == 3
        } else if has("line") && has("y") {
            self.dimensions >= 2
        } else if has("line") || has("adi") || has("multigrid") {
            self.dimensions >= 1
        } else {
            true
        }
    }
}

/// Runs every method, and returns the outcomes of those that apply. Each that suits `shape` must be among them,
/// and each failure must come with a sentence that says why.
pub fn run_every_method(
    system: &System,
    shape: Shape,
    stopping: Stopping,
) -> Vec<(String, Outcome)> {
    let mut runs = Vec::new();
    for method in every_method() {
        let outcome = solve_until(system, &method, stopping);
        let is_explained = outcome.message.split(' ').count() > 3;
        assert!(
            outcome.status.is_success() || is_explained,
            "{method}: {outcome:?}"
        );
        if outcome.status == Status::NotApplicable {
            assert!(
                !shape.suits(&method, system.n()),
                "{method} must apply: {}",
                outcome.message
            );
        } else {
            runs.push((method, outcome));
        }
    }
    runs
}
