//! Choosing the best way to estimate the error that the size of the system allows.

use std::sync::Arc;

use super::correction::{self, Solve};
use super::report::Audit;
use super::{continuation, regions};
use crate::linalg::factors::Factorised;
use crate::linalg::{Cancel, Matrix, Norm};
use crate::methods::direct::affordable::factorise_within;
use crate::methods::null_space::{NullSpace, small};
use crate::methods::{Family, Method, Status};
use crate::run::problem::Problem;
use crate::run::rows::{UNEVEN, row_spread};

/// A system up to this size and this many entries is factorised for its audit, however quick the run was,
const SMALL_UNKNOWNS: usize = 20_000;
const SMALL_ENTRIES: usize = 1_000_000;
/// unless that would take more operations than this, which is some tenths of a second.
const SMALL_OPERATIONS: f64 = 6e9;
/// The search for weakly tied regions costs as much as a few iterations, so a shorter run gets it only for a reason.
const ITERATIONS_THAT_PAY_FOR_REGIONS: u64 = 200;

/// A method that has just given its x.
pub struct Finished<'a> {
    pub problem: &'a Problem,
    pub x: &'a [f64],
    /// It may be stepped on, and must be restarted before any other use.
    pub method: &'a mut dyn Method,
    pub family: Family,
    pub iterations: u64,
    /// Whether a small A may be factorised to check an iterative method.
    pub may_factorise: bool,
}

pub fn estimate_error(run: Finished, cancel: &Cancel) -> Audit {
    let Finished {
        problem,
        x,
        method,
        family,
        iterations,
        may_factorise,
    } = run;
    let Some(x_size) = size_to_compare_with(problem, x) else {
        return Audit::Unknown;
    };
    let is_small = is_small(&problem.a);
    if family == Family::Direct {
        let solve = &mut |v: &mut Vec<f64>| {
            let rhs = v.clone();
            // A direct method's step cannot fail.
            let _ = method.step(&rhs, v);
        };
        if !is_small {
            let error = correction::error_in_one_solve(problem, x, solve) / x_size;
            return Audit::Measured {
                from_residual: 0.0,
                from_rounding: error,
            };
        }
        return measured(problem, x, solve)
            .or_else(|| by_new_factors(problem, x, cancel))
            .unwrap_or_default();
    }
    if is_small
        && may_factorise
        && let Some(audit) = by_new_factors(problem, x, cancel)
    {
        return audit;
    }
    let mut error = continuation::error(problem, x, method, iterations, cancel);
    if iterations >= ITERATIONS_THAT_PAY_FOR_REGIONS || row_spread(&problem.a) >= UNEVEN {
        let least_error = least_relative_error(problem, x) * x_size;
        error = Some(least_error.max(error.unwrap_or(0.0)));
    }
    error.map_or(Audit::Unknown, |error| Audit::Rough {
        error: error / x_size,
    })
}

/// The same for an x whose method is not at hand. On a large system, only a proved large error is then known.
pub fn estimate_error_of_x(problem: &Problem, x: &[f64], cancel: &Cancel) -> Audit {
    if size_to_compare_with(problem, x).is_none() {
        return Audit::Unknown;
    }
    if is_small(&problem.a)
        && let Some(audit) = by_new_factors(problem, x, cancel)
    {
        return audit;
    }
    let bound = Audit::Rough {
        error: least_relative_error(problem, x),
    };
    if bound.is_suspect() {
        bound
    } else {
        Audit::Unknown
    }
}

/// Returns ‖x‖∞, or `None` if an error relative to it would mean nothing, as when b = 0 and the solution is zero.
fn size_to_compare_with(problem: &Problem, x: &[f64]) -> Option<f64> {
    let x_size = problem.largest_entry(x);
    let is_homogeneous = problem.b.iter().all(|&value| value == 0.0);
    (x_size != 0.0 && x_size.is_finite() && !is_homogeneous).then_some(x_size)
}

fn is_small(a: &Matrix) -> bool {
    a.n() <= SMALL_UNKNOWNS && a.nnz() <= SMALL_ENTRIES
}

/// The bound is on the unknowns as they are here, whatever their units.
fn least_relative_error(problem: &Problem, x: &[f64]) -> f64 {
    regions::least_error(problem, x) / Norm::Inf.of(x)
}

fn measured(problem: &Problem, x: &[f64], solve: &mut Solve) -> Option<Audit> {
    let parts = correction::error_parts(problem, x, solve)?;
    let x_size = problem.largest_entry(x);
    Some(Audit::Measured {
        from_residual: parts.from_residual / x_size,
        from_rounding: parts.from_rounding / x_size,
    })
}

/// Returns `None` if factors would cost too much, or prove unstable.
fn by_new_factors(problem: &Problem, x: &[f64], cancel: &Cancel) -> Option<Audit> {
    // Rounding may leave the factors of a singular matrix just short of being refused.
    if NullSpace::of_constants(&problem.a).is_some() {
        return Some(of_singular(problem, x, cancel));
    }
    match cheap_factors(&problem.a, cancel) {
        Ok(factorised) => measured(problem, x, &mut |v| factorised.factors.solve(v)),
        Err(Status::Singular) => Some(of_singular(problem, x, cancel)),
        Err(_) => None,
    }
}

fn of_singular(problem: &Problem, x: &[f64], cancel: &Cancel) -> Audit {
    if let Some(null_space) = NullSpace::known(&problem.a) {
        // The error that matters is the distance to the nearest solution.
        let pinned = null_space.pinned(&problem.a);
        let nearest = |factorised: Factorised| {
            measured(problem, x, &mut |v| {
                null_space.make_consistent(v);
                factorised.factors.solve(v);
                null_space.remove_from(v);
            })
        };
        let audit = factorise_within(&pinned, SMALL_OPERATIONS, cancel)
            .ok()
            .and_then(nearest);
        return audit.filter(Audit::is_suspect).unwrap_or(Audit::OneOfMany);
    }
    match small::examine(&problem.a, &problem.b).and_then(|found| found.solutions) {
        Some(small::Solutions::Many) => Audit::OneOfMany,
        Some(small::Solutions::None) | None => Audit::Singular,
    }
}

/// Factors of `a`, or the status with which they were refused.
fn cheap_factors(a: &Matrix, cancel: &Cancel) -> Result<Arc<Factorised>, Status> {
    a.cache
        .audit_factors
        .try_get_or(|| match factorise_within(a, SMALL_OPERATIONS, cancel) {
            Ok(factorised) => Ok(Arc::new(factorised)),
            Err(halt) => Err(halt.status),
        })
}
