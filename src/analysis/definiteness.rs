//! Whether a symmetric matrix is definite, by the cheapest argument that settles it.

use super::facts::Facts;
use super::properties::Definiteness;
use crate::factor::cholesky::{self, Failure};
use crate::factor::refusals::refuse_singular;
use crate::linalg::eigen::Certainty;
use crate::linalg::{Cancel, Cancelled, Matrix, Norm, RowBuilder, vector};
use crate::status::Status;
use crate::structure::jacobi_radius::JacobiRadius;
use crate::structure::row_sums::has_zero_row_sums;

/// An eigenvalue of Jacobi's iteration matrix must exceed 1 by this much to rule out rounding.
const ROUNDING_MARGIN: f64 = 1e-12;
/// A gap in the spectrum of D⁻¹A is looked for here, well above rounding and below a fine mesh's least eigenvalue.
const GAP_CENTRE: f64 = 1e-12;
/// An eigenvalue within a factor of 30 of that gives a larger response than this.
const GAP_RESPONSE: f64 = 0.03;
const GAP_STEPS: usize = 4;

/// What is known of a matrix's definiteness, and how firmly.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Signs {
    Proved(Definiteness),
    Estimated(Definiteness),
    /// The matrix is not symmetric, or the question could not be settled.
    Unknown,
}

impl Signs {
    pub fn definiteness(self) -> Option<Definiteness> {
        match self {
            Self::Proved(kind) | Self::Estimated(kind) => Some(kind),
            Self::Unknown => None,
        }
    }
}

/// Tries the signs of the diagonal, then diagonal dominance, and last a Cholesky factorisation or,
/// without `may_factorise`, an eigenvalue estimate.
pub fn examine(
    a: &Matrix,
    facts: &Facts,
    may_factorise: bool,
    cancel: &Cancel,
) -> Result<Signs, Cancelled> {
    if !facts.basics.symmetric {
        return Ok(Signs::Unknown);
    }
    let Some(sign) = diagonal_sign(a) else {
        return Ok(Signs::Proved(Definiteness::Indefinite));
    };
    // This is the answer if the rows that are not empty form a definite matrix.
    let candidate = if facts.empty_line.is_some() {
        Definiteness::Semidefinite
    } else if sign > 0.0 {
        Definiteness::Positive
    } else {
        Definiteness::Negative
    };
    if facts.dominance_suffices() {
        return Ok(Signs::Proved(candidate));
    }
    if facts.dominance.rows_over_one == 0 && has_zero_row_sums(a) {
        return Ok(Signs::Proved(Definiteness::Semidefinite));
    }
    // A itself has its ordering and its Jacobi radius cached, which a copy does not.
    let filled = facts
        .empty_line
        .is_some()
        .then(|| with_empty_rows_filled(a, sign));
    let a = filled.as_ref().unwrap_or(a);
    if may_factorise {
        by_cholesky(a, candidate, cancel)
    } else {
        by_eigenvalues(a, candidate, cancel)
    }
}

fn is_empty_row(a: &Matrix, i: usize) -> bool {
    a.row(i).next().is_none()
}

/// Returns the sign, 1 or −1, that the diagonal has in every row that is not empty, if there is one.
fn diagonal_sign(a: &Matrix) -> Option<f64> {
    [1.0, -1.0]
        .into_iter()
        .find(|sign| (0..a.n()).all(|i| is_empty_row(a, i) || a.get(i, i) * sign > 0.0))
}

/// An empty row only adds a zero eigenvalue. Giving it a diagonal entry lets the rest be examined.
fn with_empty_rows_filled(a: &Matrix, diagonal: f64) -> Matrix {
    let mut filled = RowBuilder::new(a.n(), a.nnz());
    for i in 0..a.n() {
        if is_empty_row(a, i) {
            filled.push_row([(i, diagonal)]);
        } else {
            filled.push_row(a.row(i));
        }
    }
    filled.finish()
}

fn by_cholesky(a: &Matrix, candidate: Definiteness, cancel: &Cancel) -> Result<Signs, Cancelled> {
    let outcome = match cholesky::factorise(a, cancel) {
        Ok(factorised) => {
            refuse_singular(a, factorised.factors.as_ref(), cancel).map_err(Failure::Other)
        }
        Err(failure) => Err(failure),
    };
    cancel.check()?;
    Ok(match outcome {
        Ok(()) => Signs::Proved(candidate),
        Err(Failure::Other(halt)) if halt.status != Status::Singular => Signs::Unknown,
        Err(_) => near_zero(a, cancel),
    })
}

/// Tells apart the matrices that Cholesky refuses, by the eigenvalues λ of D⁻¹A near zero.
///
/// A is semidefinite if some are zero to rounding and a gap parts them from the rest. If they tail
/// off into rounding, as a Hilbert matrix's do, their signs cannot be told.
fn near_zero(a: &Matrix, cancel: &Cancel) -> Signs {
    let shifted = a.map(|i, j, value| {
        if i == j {
            value * (1.0 + GAP_CENTRE)
        } else {
            value
        }
    });
    let factorised = match cholesky::factorise(&shifted, cancel) {
        Ok(factorised) => factorised,
        Err(Failure::Indefinite) => return Signs::Proved(Definiteness::Indefinite),
        Err(Failure::Other(_)) => return Signs::Unknown,
    };
    // With σ the shift, T = σ·√D(A + σD)⁻¹√D has the eigenvalues t = σ/(λ + σ), up to A's sign.
    let sign = a.get(0, 0).signum();
    let roots: Vec<f64> = a.diagonal().iter().map(|d| d.abs().sqrt()).collect();
    let apply_t = |v: &[f64]| -> Vec<f64> {
        let mut image: Vec<f64> = v.iter().zip(&roots).map(|(v, root)| v * root).collect();
        factorised.factors.solve(&mut image);
        image
            .iter()
            .zip(&roots)
            .map(|(v, root)| sign * GAP_CENTRE * v * root)
            .collect()
    };
    // t(1 − t) is small unless λ is near σ, so the power method on T(I − T) finds any such λ.
    let mut v = vector::random(a.n(), 9);
    for _ in 0..GAP_STEPS {
        vector::scale(1.0 / Norm::Two.of(&v), &mut v);
        vector::axpy(-1.0, &apply_t(&v), &mut v);
        v = apply_t(&v);
        if Norm::Two.of(&v) > GAP_RESPONSE {
            return Signs::Unknown;
        }
    }
    Signs::Estimated(Definiteness::Semidefinite)
}

/// A is definite exactly when D⁻¹A = I − J has only positive eigenvalues, so when all of J's are below 1.
fn by_eigenvalues(
    a: &Matrix,
    candidate: Definiteness,
    cancel: &Cancel,
) -> Result<Signs, Cancelled> {
    let Some(jacobi) = JacobiRadius::of(a, cancel)? else {
        return Ok(Signs::Unknown);
    };
    let Some([_, greatest]) = jacobi.real_range else {
        return Ok(Signs::Unknown);
    };
    // Lanczos never overshoots, so even an estimate above 1 is proof.
    if greatest > 1.0 + ROUNDING_MARGIN {
        return Ok(Signs::Proved(Definiteness::Indefinite));
    }
    if greatest > 1.0 - ROUNDING_MARGIN {
        return Ok(Signs::Estimated(Definiteness::Semidefinite));
    }
    Ok(match jacobi.certainty {
        Certainty::Exact => Signs::Proved(candidate),
        Certainty::Estimate => Signs::Estimated(candidate),
        Certainty::Unsettled => Signs::Unknown,
    })
}
