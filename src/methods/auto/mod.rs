//! `auto`: which methods to try on a system, in which order, and why. `run::automatic` carries the plan out.

mod attempt;
mod planner;
mod signs;
pub mod work;

pub use attempt::{Attempt, Outlook, rank};
pub use planner::{ALWAYS_FACTORISED, Plan};
pub use signs::{
    has_zero_row_sums, is_cheap_to_factorise, is_tridiagonal_and_dominant, seems_shifted_past_zero,
};

use super::{Built, Family, MethodEntry, MethodSpec, Setup, Status};
use crate::linalg::{Grid, Matrix};

pub const AUTO: MethodEntry = MethodEntry::new(
    "auto",
    Family::Automatic,
    refuse_to_build,
    "Chooses by structure, fill and short trials, and checks its answer",
);

/// The driver runs `auto`'s attempts, and never builds `auto` itself.
fn refuse_to_build(_: &mut Setup) -> Built {
    Err(Status::NotApplicable.because("auto stands for other methods; name one of them."))
}

/// The direct methods that a plan may hold, whose factors `auto` can reuse.
pub fn factorisations() -> [MethodSpec; 4] {
    ["tdma", "cholesky", "ldl", "lu"].map(MethodSpec::known)
}

/// Returns the methods that suit a system, the likeliest to be quickest first. There is at least one.
pub fn plan(a: &Matrix, b: &[f64], grid: impl Fn() -> Option<Grid>) -> Vec<Attempt> {
    Plan::new(a, b, &grid, None).attempts
}
