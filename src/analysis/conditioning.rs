//! Definiteness, singularity and condition numbers: exact for a small matrix, estimated for a large one.

use super::facts::Facts;
use super::inverse::IterativeInverse;
use crate::linalg::condition::{Factors, estimate_one_norm};
use crate::linalg::eigen::{self, Certainty, DENSE_LIMIT, Effort, Operator};
use crate::linalg::jacobi_radius::JacobiRadius;
use crate::linalg::{Cancel, Cancelled, Matrix, Norm, RowBuilder, vector};
use crate::methods::direct::{self, Factorised, cholesky, lu};
use crate::methods::{Family, Halt, Status, auto};
use crate::run::Problem;
use crate::text::significant;

/// From here on, three or more digits of the data can be lost.
const ILL_CONDITIONED: f64 = 1e3;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Definiteness {
    Positive,
    Negative,
    Indefinite,
    Semidefinite,
}

impl Definiteness {
    pub fn name(self) -> &'static str {
        match self {
            Self::Positive => "positive",
            Self::Negative => "negative",
            Self::Indefinite => "indefinite",
            Self::Semidefinite => "semidefinite",
        }
    }

    pub fn is_definite(self) -> bool {
        matches!(self, Self::Positive | Self::Negative)
    }
}

#[derive(Debug, Clone, Copy)]
pub struct Conditioning {
    /// Nothing for a matrix that is not symmetric, or if it could not be settled.
    pub definiteness: Option<Definiteness>,
    pub definiteness_is_estimated: bool,
    pub singular: Option<bool>,
    pub singular_is_estimated: bool,
    /// κ₁, κ₂ and κ∞; infinite for a singular matrix, NaN where unknown.
    pub kappa: [f64; 3],
    pub certainty: Certainty,
}

impl Conditioning {
    pub fn of(problem: &Problem, facts: &Facts, cancel: &Cancel) -> Result<Self, Cancelled> {
        problem
            .a
            .try_remember("conditioning", || Self::compute(problem, facts, cancel))
            .map(|known| *known)
    }

    fn compute(problem: &Problem, facts: &Facts, cancel: &Cancel) -> Result<Self, Cancelled> {
        let a = &problem.a;
        // With a b that no singular system could satisfy, the plan is the one for a regular matrix.
        let plan = auto::plan(a, &vec![1.0; a.n()], || problem.any_grid());
        let factorises = plan[0].spec.family() == Family::Direct && auto::is_cheap_to_factorise(a);
        let (definiteness, definiteness_is_estimated) = definiteness(a, facts, factorises, cancel)?;
        let mut found = Self {
            definiteness,
            definiteness_is_estimated,
            singular: facts.dominance_suffices().then_some(false),
            singular_is_estimated: false,
            kappa: [f64::NAN; 3],
            certainty: Certainty::Unsettled,
        };
        let singular = Self {
            singular: Some(true),
            kappa: [f64::INFINITY; 3],
            certainty: Certainty::Exact,
            ..found
        };
        if facts.empty_line.is_some()
            || auto::has_zero_row_sums(a)
            || definiteness == Some(Definiteness::Semidefinite)
        {
            return Ok(singular);
        }
        let factorised = |factorised: Result<Factorised, Halt>| {
            factorised.and_then(|done| {
                direct::refuse_singular(a, done.factors.as_ref(), cancel).map(|()| done)
            })
        };
        if factorises || plan[0].spec.family() == Family::Direct && a.n() <= 200_000 {
            let is_definite = definiteness.is_some_and(Definiteness::is_definite);
            match factorised(if is_definite {
                cholesky::factorise(a, cancel)
            } else {
                lu::factorise(a, cancel)
            }) {
                Ok(done) => {
                    (found.kappa, found.certainty) =
                        condition_numbers(a, done.factors.as_ref(), cancel)?;
                    found.singular = Some(false);
                }
                Err(Halt {
                    status: Status::Singular,
                    ..
                }) => return Ok(singular),
                Err(_) => {}
            }
        }
        let iterative = plan
            .iter()
            .filter(|attempt| attempt.spec.family() == Family::Krylov)
            .take(2);
        for inverse in iterative
            .filter(|_| !factorises)
            .filter_map(|attempt| IterativeInverse::new(problem, attempt, cancel).ok())
        {
            let estimate = condition_numbers(a, &inverse, cancel)?;
            if !inverse.has_failed() && found.kappa[0].is_nan() {
                (found.kappa, found.certainty) = estimate;
                (found.singular_is_estimated, found.singular) =
                    (found.singular.is_none(), Some(false));
                break;
            }
        }
        cancel.check().map(|()| found)
    }

    pub fn verdict(&self) -> Option<&'static str> {
        match self.kappa[1] {
            _ if self.singular == Some(true) => Some("singular"),
            ILL_CONDITIONED.. => Some("ill-conditioned"),
            ..ILL_CONDITIONED => Some("well-conditioned"),
            _ => None,
        }
    }

    /// One of κ₁, κ₂ and κ∞ with the digits it deserves, marked if it is an estimate.
    pub fn kappa_text(&self, which: usize) -> String {
        match (self.kappa[which], self.certainty) {
            (f64::INFINITY, _) => "∞".to_owned(),
            (kappa, _) if kappa.is_nan() => "unknown".to_owned(),
            (kappa, Certainty::Exact) => significant(kappa, if kappa < 1e6 { 6 } else { 3 }),
            (kappa, _) => format!("≈{}", significant(kappa, 3)),
        }
    }

    /// κ₂ in a few digits.
    pub fn headline(&self) -> String {
        significant(
            self.kappa[1],
            if (1e3..1e4).contains(&self.kappa[1]) {
                4
            } else {
                3
            },
        )
    }

    pub fn summary(&self) -> Vec<(&'static str, String)> {
        let marked = |text: &str, estimated: bool| {
            format!("{text}{}", if estimated { " (estimate)" } else { "" })
        };
        let verdict = match (self.verdict(), self.certainty) {
            (Some(verdict), Certainty::Unsettled) => format!("{verdict} (unsettled)"),
            (Some(verdict), Certainty::Estimate) => format!("≈ {verdict}"),
            (Some(verdict), Certainty::Exact) => verdict.to_owned(),
            (None, _) => "unknown: no solve succeeded".to_owned(),
        };
        let definiteness = self.definiteness.map(|kind| {
            (
                "definiteness",
                marked(kind.name(), self.definiteness_is_estimated),
            )
        });
        let kappas = (
            "κ₁, κ₂, κ∞",
            [0, 1, 2].map(|which| self.kappa_text(which)).join(", "),
        );
        definiteness
            .into_iter()
            .chain([kappas, ("condition", verdict)])
            .collect()
    }
}

/// The answer, and whether it is an estimate.
fn definiteness(
    a: &Matrix,
    facts: &Facts,
    factorises: bool,
    cancel: &Cancel,
) -> Result<(Option<Definiteness>, bool), Cancelled> {
    if !facts.structure.symmetric {
        return Ok((None, false));
    }
    let is_empty = |i: usize| a.row(i).next().is_none();
    let signs = || (0..a.n()).filter(|&i| !is_empty(i)).map(|i| a.get(i, i));
    let Some(sign) = [1.0, -1.0]
        .into_iter()
        .find(|sign| signs().all(|diagonal| diagonal * sign > 0.0))
    else {
        return Ok((Some(Definiteness::Indefinite), false));
    };
    let definite = match sign {
        _ if facts.empty_line.is_some() => Definiteness::Semidefinite,
        1.0 => Definiteness::Positive,
        _ => Definiteness::Negative,
    };
    if facts.dominance_suffices() {
        return Ok((Some(definite), false));
    }
    if facts.dominance.rows_over_one == 0 && auto::has_zero_row_sums(a) {
        return Ok((Some(Definiteness::Semidefinite), false));
    }
    // An empty row adds a zero eigenvalue and no more, so it is set aside with a diagonal entry of its own.
    let mut filled = RowBuilder::new(a.n(), a.nnz());
    (0..a.n()).for_each(|i| filled.push_row(a.row(i).chain(is_empty(i).then_some((i, sign)))));
    let filled = filled.finish();
    if factorises {
        let outcome = cholesky::factorise(&filled, cancel)
            .and_then(|done| direct::refuse_singular(&filled, done.factors.as_ref(), cancel));
        let kind = match outcome {
            Ok(()) => Some(definite),
            Err(Halt {
                status: Status::Singular,
                ..
            }) => Some(Definiteness::Semidefinite),
            Err(halt) => (halt == cholesky::indefinite()).then_some(Definiteness::Indefinite),
        };
        return cancel.check().map(|()| (kind, false));
    }
    // D⁻¹A has A's signs of eigenvalues, and is I − J. Lanczos never overshoots, so a value past 1 is proof.
    let jacobi = JacobiRadius::of(
        if facts.empty_line.is_some() {
            &filled
        } else {
            a
        },
        cancel,
    )?;
    Ok(
        match jacobi.and_then(|jacobi| Some((jacobi.real_range?[1], jacobi.certainty))) {
            Some((greatest, _)) if greatest > 1.0 + 1e-12 => {
                (Some(Definiteness::Indefinite), false)
            }
            Some((_, Certainty::Unsettled)) | None => (None, false),
            Some((_, certainty)) => (Some(definite), certainty != Certainty::Exact),
        },
    )
}

fn condition_numbers(
    a: &Matrix,
    inverse: &dyn Factors,
    cancel: &Cancel,
) -> Result<([f64; 3], Certainty), Cancelled> {
    let n = a.n();
    let solve = &mut |x: &[f64], y: &mut [f64]| {
        y.copy_from_slice(x);
        inverse.solve(y);
    };
    if n <= DENSE_LIMIT {
        // The norm of the inverse keeps its digits where the least singular value of A would lose them.
        let norms = [a.to_dense(), eigen::written_out(n, solve)].map(|dense| {
            let two = vector::all_finite(dense.as_slice()).then(|| {
                dense
                    .clone()
                    .try_svd(false, false, f64::EPSILON, 100 * n + 100)
            });
            let two = two
                .flatten()
                .map_or(f64::NAN, |svd| svd.singular_values.max());
            [
                dense.abs().row_sum().max(),
                two,
                dense.abs().column_sum().max(),
            ]
        });
        return Ok((
            [0, 1, 2].map(|which| norms[0][which] * norms[1][which]),
            Certainty::Exact,
        ));
    }
    let (symmetric, transposed) = (a.structure().symmetric, a.transposed());
    let largest_row = |a: &Matrix| {
        (0..n)
            .map(|i| Norm::One.of(a.row_slices(i).1))
            .fold(0.0, f64::max)
    };
    let (forward, backward) = (&|x: &mut [f64]| inverse.solve(x), &|x: &mut [f64]| {
        inverse.solve_transposed(x)
    });
    let one = largest_row(&transposed) * estimate_one_norm(n, forward, backward, cancel)?.0;
    let inf = if symmetric {
        one
    } else {
        largest_row(a) * estimate_one_norm(n, backward, forward, cancel)?.0
    };
    // ‖B‖₂ is the largest eigenvalue in size of B, or for a nonsymmetric B the root of that of BᵀB.
    let two_norm = |operator: &mut Operator, start: Vec<f64>, effort: Effort| {
        let ends = eigen::extreme_eigenvalues(
            operator,
            start,
            effort,
            |least, greatest| greatest.max(-least),
            cancel,
        )?;
        let size = ends.greatest.max(-ends.least);
        Ok((if symmetric { size } else { size.sqrt() }, ends.settled))
    };
    let stretch = &mut |x: &[f64], y: &mut [f64]| {
        if symmetric {
            a.apply(x, y)
        } else {
            transposed.apply(&a.times(x), y)
        }
    };
    let (largest, largest_settled) = two_norm(
        stretch,
        vector::random(n, 4),
        Effort {
            least: (50_000_000 / a.nnz()).clamp(30, 200),
            most: 300,
        },
    )?;
    let shrink = &mut |x: &[f64], y: &mut [f64]| {
        solve(x, y);
        if !symmetric {
            inverse.solve_transposed(y);
        }
    };
    let start = vector::random(n, 5)
        .into_iter()
        .map(|noise| 1.0 + noise)
        .collect();
    let (inverse_norm, settled) = two_norm(shrink, start, Effort { least: 3, most: 30 })?;
    Ok((
        [one, largest * inverse_norm, inf],
        Certainty::of_estimate(settled && largest_settled),
    ))
}
