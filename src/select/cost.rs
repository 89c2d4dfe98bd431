//! What each way of solving is expected to cost.
//!
//! Work is counted and never timed, so that a system always gets the same choice. Its unit is one entry of a product
//! with A, which takes about a nanosecond. The constants are good to a factor of about two.

use crate::factor::affordable::{predicted_cost, suits_dense};
use crate::factor::fill_order::share_after_dissection;
use crate::factor::symbolic;
use crate::linalg::graph::levels::Levels;
use crate::linalg::{Cancel, Matrix};
use crate::methods::precond::PRECOND;
use crate::methods::{Cost, Fill, Iterations, Merits, MethodSpec};
use crate::size;
use crate::structure::Profile;

/// The work of about a second.
pub const SECOND: f64 = 1e9;
/// Nobody waits for this much work.
pub const UNNOTICED: f64 = 0.015 * SECOND;

/// Ordering takes this much for each entry of A, and for each unknown.
const PER_ORDERED_ENTRY: f64 = 15.0;
const PER_ORDERED_UNKNOWN: f64 = 250.0;
/// Planning and copying take this much for each entry of a sparse A, and of a dense one.
const PER_PLANNED_ENTRY: f64 = 20.0;
const PER_DENSE_ENTRY: f64 = 4.0;
/// Assembling, checking and solving take this much for each entry of the factors.
const PER_FACTOR_ENTRY: f64 = 30.0;
/// The dense kernels do this many operations in one unit of work.
const OPERATIONS_PER_UNIT: f64 = 30.0;
/// In a plane, Cholesky's operations for each unknown are this many times the width of a level.
const PLANE_OPERATIONS: f64 = 40.0;
/// In a solid, they are this many times the power 3/2 of that width.
const SOLID_OPERATIONS: f64 = 15.0;
/// The factors have this many times √(n · operations) entries. It would be 1 if all columns were equally long.
const ENTRIES_OVER_MEAN: f64 = 0.6;
/// A guess at the factors may be this many times too high, so only a greater one spares the ordering.
const WORST_GUESS: f64 = 30.0;
/// The vector operations of one step take this much for each unknown.
const PER_UNKNOWN: f64 = 3.0;
/// However small A is, a pass over it takes this much.
const PER_PASS: f64 = 200.0;

/// What one method is expected to take on one matrix.
#[derive(Debug, Clone, Copy)]
pub struct Price {
    pub set_up: f64,
    pub step: f64,
    pub iterations: f64,
    /// Whether the iterations grow with the size, and so with whatever else makes the system hard.
    pub is_one_level: bool,
    /// The sparse factors whose size `set_up` only guesses, until [`Self::confirm`] has ordered A.
    pub guessed: Option<Fill>,
}

impl Price {
    pub fn of(spec: &MethodSpec, profile: &Profile) -> Self {
        let a = profile.a;
        let pass = of_pass(a);
        let mut price = Self {
            set_up: 0.0,
            step: 0.0,
            iterations: 1.0,
            is_one_level: false,
            guessed: None,
        };
        // A method multiplies the work of its preconditioner, so that comes first.
        let preconditioner = spec.find(&PRECOND).map(|entry| &entry.details.merits);
        for merits in preconditioner.into_iter().chain([spec.merits()]) {
            match merits.cost {
                Cost::Passes { set_up, step } => {
                    price.set_up = set_up * pass;
                    price.step = step * pass;
                }
                Cost::Krylov { products, vectors } => {
                    price.step = products * (pass + price.step) + vectors * a.n() as f64;
                }
                Cost::Factors(fill) => {
                    price.set_up = guess_at_factors(profile, fill);
                    let is_sparse =
                        matches!(fill, Fill::OneTriangle | Fill::TwoTriangles) && !suits_dense(a);
                    price.guessed = is_sparse.then_some(fill);
                }
            }
            price.expect_iterations(merits, profile);
        }
        price
    }

    fn expect_iterations(&mut self, merits: &Merits, profile: &Profile) {
        match (merits.suits)(profile).map(|fit| fit.iterations) {
            Some(Iterations::Constant(count)) => self.iterations *= count,
            Some(Iterations::PerLevel(count)) => {
                self.iterations *= count * profile.levels().depth as f64;
                self.is_one_level = true;
            }
            None => {}
        }
    }

    pub fn total(&self) -> f64 {
        self.after(self.iterations)
    }

    pub fn iterating(&self) -> f64 {
        self.iterations * self.step
    }

    /// The work of the set-up and this many iterations.
    pub fn after(&self, iterations: f64) -> f64 {
        self.set_up + iterations * self.step
    }

    /// Replaces a guess at sparse factors by their count. The ordering stays with `a`, so only the first call costs.
    pub fn confirm(&mut self, a: &Matrix, cancel: &Cancel) {
        if let Some(fill) = self.guessed.take() {
            self.set_up = counted_factors(a, fill, cancel);
        }
    }
}

/// The work of one product with A, and of the vector operations that go with it.
pub fn of_pass(a: &Matrix) -> f64 {
    a.nnz() as f64 + PER_UNKNOWN * a.n() as f64 + PER_PASS
}

/// The work of ordering A, which is what it takes to learn the price of its factors.
pub fn of_ordering(a: &Matrix) -> f64 {
    PER_ORDERED_ENTRY * a.nnz() as f64 + PER_ORDERED_UNKNOWN * a.n() as f64
}

/// Whether the factors that suit A take at most `work`. It orders A to tell, unless a guess rules that out.
pub fn are_factors_within(work: f64, profile: &Profile, cancel: &Cancel) -> bool {
    let a = profile.a;
    let fill = if profile.is_symmetric() {
        Fill::OneTriangle
    } else {
        Fill::TwoTriangles
    };
    let is_worth_ordering = || {
        size::is_medium(a.n(), a.nnz())
            || suits_dense(a)
            || (of_ordering(a) <= work && guess_at_factors(profile, fill) <= WORST_GUESS * work)
    };
    a.n() <= size::SMALL || (is_worth_ordering() && counted_factors(a, fill, cancel) <= work)
}

fn counted_factors(a: &Matrix, fill: Fill, cancel: &Cancel) -> f64 {
    // The count for a symmetric matrix is that of one triangle.
    let is_doubled = fill == Fill::TwoTriangles && a.basics().symmetric;
    match predicted_cost(a, cancel) {
        Ok(factors) => of_factors(a, factors, if is_doubled { 2.0 } else { 1.0 }),
        // Whatever stops the analysis will stop the factorisation too, which then says why.
        Err(_) => of_ordering(a),
    }
}

fn guess_at_factors(profile: &Profile, fill: Fill) -> f64 {
    let a = profile.a;
    let n = a.n() as f64;
    match fill {
        Fill::Dense => n.powi(3) / 3.0,
        Fill::Band => {
            let [lower, upper] = a.basics().bandwidth.map(|width| width as f64 + 1.0);
            n * lower * (lower + upper)
        }
        Fill::OneTriangle => guess_at_triangles(profile, 1.0),
        Fill::TwoTriangles => guess_at_triangles(profile, 2.0),
    }
}

fn guess_at_triangles(profile: &Profile, copies: f64) -> f64 {
    let a = profile.a;
    if suits_dense(a) {
        let triangle = symbolic::Cost::default().with_symmetric_front(a.n(), a.n());
        return of_factors(a, triangle, copies);
    }
    let triangle = triangle_by_levels(a.n() as f64, profile.levels());
    let share = share_after_dissection(triangle.operations, a.nnz());
    of_ordering(a) + of_factors(a, triangle.reduced_to(share), copies)
}

/// The work that is left once A is ordered.
fn of_factors(a: &Matrix, factors: symbolic::Cost, copies: f64) -> f64 {
    let eliminating = copies * factors.operations / OPERATIONS_PER_UNIT;
    if suits_dense(a) {
        return copies * PER_DENSE_ENTRY * factors.entries + eliminating;
    }
    PER_PLANNED_ENTRY * a.nnz() as f64 + copies * PER_FACTOR_ENTRY * factors.entries + eliminating
}

/// Guesses Cholesky's factor from the shape of the graph, which is far cheaper than ordering it.
fn triangle_by_levels(n: f64, levels: Levels) -> symbolic::Cost {
    let width = levels.width;
    let by_dissection = if levels.is_solid {
        SOLID_OPERATIONS * width.powf(1.5)
    } else {
        PLANE_OPERATIONS * width
    };
    let operations = n * by_dissection.min(width * width);
    symbolic::Cost {
        entries: ENTRIES_OVER_MEAN * (n * operations).sqrt(),
        operations,
    }
}
