//! `auto`: which methods to try on a system, in order, and why.

use super::MethodSpec;
use crate::linalg::{Grid, Matrix, Norm};

/// Up to this size a sparse factorisation is quick, however much it fills in.
const SMALL: usize = 5000;
/// n·lower·upper, up to which a band is narrow enough to factorise.
const NARROW_BAND_WORK: f64 = 1e9;

#[derive(Debug, Clone)]
pub struct Attempt {
    pub spec: MethodSpec,
    /// Finishes "Chose … because".
    pub reason: &'static str,
    /// The iterations after which the next attempt is the better bet.
    pub patience: u64,
}

fn attempt(spec: &str, reason: &'static str) -> Attempt {
    Attempt {
        spec: MethodSpec::known(spec),
        reason,
        patience: u64::MAX,
    }
}

fn trial(spec: &str, patience: u64, reason: &'static str) -> Attempt {
    Attempt {
        patience,
        ..attempt(spec, reason)
    }
}

/// Never empty. Each attempt is made only if those before it fail.
pub fn plan(a: &Matrix, b: &[f64], grid: impl Fn() -> Option<Grid>) -> Vec<Attempt> {
    let structure = a.structure();
    let ([lower, upper], may_be_definite) = (
        structure.bandwidth,
        structure.symmetric && structure.diagonal_sign.is_some(),
    );
    let is_cheap = is_cheap_to_factorise(a);
    let mut plan = Vec::new();
    if may_be_definite
        && has_zero_row_sums(a)
        && b.iter().sum::<f64>().abs() <= 1e-9 * Norm::One.of(b)
    {
        let reason = "the rows of A and the entries of b sum to zero, so A is singular and x is fixed only up to a constant";
        plan.push(trial("cg:precond=amg", 300, reason));
    } else if lower <= 1 && upper <= 1 && (0..a.n()).all(|i| a.dominance_ratio(i) <= 1.0) {
        plan.push(attempt("tdma", "A is tridiagonal and diagonally dominant"));
    } else if !is_cheap && may_be_definite {
        if grid().is_some_and(|grid| grid.axes().count() > 1) {
            plan.push(trial(
                "cg:precond=multigrid",
                40,
                "A is large, symmetric, and lies on a grid",
            ));
        }
        plan.push(trial(
            "cg:precond=amg",
            300,
            "A is large and symmetric, with a diagonal of one sign",
        ));
    } else if !is_cheap && structure.zero_diagonals == 0 {
        plan.push(trial(
            "bicgstab:precond=ilu0",
            1000,
            "A is large, and not symmetric definite",
        ));
    }
    if may_be_definite {
        plan.push(attempt(
            "cholesky",
            "A is symmetric with a diagonal of one sign, so probably definite",
        ));
    }
    let is_first = plan.is_empty() && is_cheap;
    plan.push(attempt(
        "lu",
        if is_first {
            "A is cheap to factorise, and not symmetric definite"
        } else {
            "pivoting copes with any regular matrix"
        },
    ));
    if !is_cheap {
        let last_resort = match structure.zero_diagonals {
            _ if may_be_definite => "cg:precond=jacobi",
            0 => "gmres:precond=ilut",
            _ => "gmres",
        };
        plan.push(attempt(last_resort, "it needs little memory"));
    }
    plan
}

pub fn is_cheap_to_factorise(a: &Matrix) -> bool {
    let [lower, upper] = a.structure().bandwidth;
    a.n() <= SMALL || a.n() as f64 * lower as f64 * upper as f64 <= NARROW_BAND_WORK
}

/// Whether every row sums to zero, as when no boundary holds the solution in place.
pub fn has_zero_row_sums(a: &Matrix) -> bool {
    (0..a.n())
        .map(|i| a.row_slices(i).1)
        .all(|row| row.iter().sum::<f64>().abs() <= 8.0 * f64::EPSILON * Norm::One.of(row))
}
