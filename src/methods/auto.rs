//! `auto`: which methods to try on a system, in order, and why.

use super::{Built, Family, MethodEntry, MethodSpec, Setup, Status};
use crate::linalg::{Grid, Matrix, Norm};

pub const AUTO: MethodEntry = MethodEntry::new(
    "auto",
    Family::Automatic,
    refuse_to_build,
    "Chooses from structure and size, and falls back if that fails",
);

/// Up to this size a sparse factorisation is quick, however much it fills in.
const SMALL: usize = 5000;
/// n·lower·upper, up to which a band is narrow enough to factorise.
const NARROW_BAND_WORK: f64 = 1e9;
/// The entries of b count as summing to zero if the sum is below this fraction of ‖b‖₁.
const BALANCED_RHS: f64 = 1e-9;
/// A row counts as summing to zero if the sum is within the rounding of this many additions.
const ROW_SUM_ROUNDING: f64 = 8.0 * f64::EPSILON;

// The iterations that each trial gets: several times what it needs on a problem that suits it.
const MULTIGRID_PATIENCE: u64 = 40;
const AMG_PATIENCE: u64 = 300;
const ILU_PATIENCE: u64 = 1000;

/// GMRES stores a vector for each step of a cycle.
const LONGEST_RESTART: usize = 300;

#[derive(Debug, Clone)]
pub struct Attempt {
    pub spec: MethodSpec,
    /// Finishes "Chose … because".
    pub reason: &'static str,
    /// The iterations after which the next attempt is the better bet.
    pub patience: u64,
}

/// The driver runs `auto`'s attempts, and never builds `auto` itself.
fn refuse_to_build(_: &mut Setup) -> Built {
    Err(Status::NotApplicable.because("auto stands for other methods; name one of them."))
}

fn attempt(spec: &str, reason: &'static str) -> Attempt {
    trial(spec, u64::MAX, reason)
}

fn trial(spec: &str, patience: u64, reason: &'static str) -> Attempt {
    Attempt {
        spec: MethodSpec::known(spec),
        reason,
        patience,
    }
}

/// The direct methods that a plan may hold, whose factors `auto` can reuse.
pub fn factorisations() -> [MethodSpec; 3] {
    ["tdma", "cholesky", "lu"].map(MethodSpec::known)
}

/// Returns at least one attempt. Each is made only if those before it fail.
pub fn plan(a: &Matrix, b: &[f64], grid: impl Fn() -> Option<Grid>) -> Vec<Attempt> {
    let structure = a.structure();
    let may_be_definite = structure.symmetric && structure.diagonal_sign.is_some();
    let is_cheap = is_cheap_to_factorise(a);
    let mut plan = Vec::new();

    if may_be_definite && has_zero_row_sums(a) && sums_to_zero(b, BALANCED_RHS) {
        let reason = "it copes with rows that sum to zero";
        plan.push(trial("cg:precond=amg", AMG_PATIENCE, reason));
    } else if is_tridiagonal_and_dominant(a) {
        plan.push(attempt("tdma", "A is tridiagonal and diagonally dominant"));
    } else if !is_cheap && may_be_definite {
        if grid().is_some_and(|grid| grid.axes().count() > 1) {
            plan.push(trial(
                "cg:precond=multigrid",
                MULTIGRID_PATIENCE,
                "A is large, symmetric, and lies on a grid",
            ));
        }
        plan.push(trial(
            "cg:precond=amg",
            AMG_PATIENCE,
            "A is large and symmetric, with a diagonal of one sign",
        ));
    } else if !is_cheap && structure.zero_diagonals == 0 {
        plan.push(trial(
            "bicgstab:precond=ilu0",
            ILU_PATIENCE,
            "A is large, and not symmetric definite",
        ));
    }

    if may_be_definite {
        plan.push(attempt(
            "cholesky",
            "A is symmetric with a diagonal of one sign, so probably definite",
        ));
    }
    if plan.is_empty() && is_cheap {
        plan.push(attempt(
            "lu",
            "A is cheap to factorise, and not symmetric definite",
        ));
    } else {
        plan.push(attempt("lu", "pivoting copes with any regular matrix"));
    }

    if is_cheap {
        let spec = format!("gmres:restart={}", a.n().min(LONGEST_RESTART));
        plan.push(trial(&spec, ILU_PATIENCE, "it has no pivots to go wrong"));
    } else {
        let last_resort = if may_be_definite {
            "cg:precond=jacobi"
        } else if structure.zero_diagonals == 0 {
            "gmres:precond=ilut"
        } else {
            "gmres"
        };
        plan.push(attempt(last_resort, "it needs little memory"));
    }
    plan
}

fn is_tridiagonal_and_dominant(a: &Matrix) -> bool {
    let [lower, upper] = a.structure().bandwidth;
    lower <= 1 && upper <= 1 && (0..a.n()).all(|i| a.dominance_ratio(i) <= 1.0)
}

pub fn is_cheap_to_factorise(a: &Matrix) -> bool {
    let [lower, upper] = a.structure().bandwidth;
    a.n() <= SMALL || a.n() as f64 * lower as f64 * upper as f64 <= NARROW_BAND_WORK
}

/// Whether every row sums to zero, as when no boundary holds the solution in place.
pub fn has_zero_row_sums(a: &Matrix) -> bool {
    (0..a.n()).all(|i| sums_to_zero(a.row_slices(i).1, ROW_SUM_ROUNDING))
}

fn sums_to_zero(values: &[f64], tolerance: f64) -> bool {
    values.iter().sum::<f64>().abs() <= tolerance * Norm::One.of(values)
}
