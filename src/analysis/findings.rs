//! What the facts mean, in sentences, each with something to do about it.

use super::Analysis;
use super::conditioning::{Conditioning, Definiteness};
use super::facts::Facts;
use crate::linalg::eigen::Certainty;
use crate::linalg::jacobi_radius::JacobiRadius;
use crate::linalg::{Cancel, Cancelled, Matrix, Norm};
use crate::methods::MethodSpec;
use crate::run::{Stopping, Transform};
use crate::text::{count, counted, exact, near_one, omega_text, roughly, significant};

/// Rows that differ in size by more than this are worth scaling.
const UNEVEN_ROWS: f64 = 1e3;
/// The search for a better row order is skipped above this size.
const MATCHING_LIMIT: usize = 100_000;

#[derive(Debug, Clone, PartialEq)]
pub enum Remedy {
    Transform(Transform),
    Method(MethodSpec),
}

impl Remedy {
    pub fn describe(&self) -> String {
        match self {
            Self::Transform(Transform::SwapRows) => "swap the rows".to_owned(),
            Self::Transform(Transform::ScaleRows) => "scale the rows".to_owned(),
            Self::Transform(Transform::Rcm) => "reorder by RCM".to_owned(),
            Self::Method(spec) => format!("use {spec}"),
        }
    }

    /// The same, as command-line arguments.
    pub fn arguments(&self) -> String {
        match self {
            Self::Transform(transform) => format!("--remedy {}", transform.name()),
            Self::Method(spec) => format!("-m {spec}"),
        }
    }
}

#[derive(Debug, Clone)]
pub struct Finding {
    pub text: String,
    pub remedy: Option<Remedy>,
}

/// What each remedy would achieve.
#[derive(Debug, Clone, Default)]
pub struct Prospects {
    /// Whether Scarborough's test would pass after swapping rows, if a swap changes anything.
    swapped_passes: Option<bool>,
    /// The largest row over the smallest.
    row_spread: f64,
    rcm_bandwidth: Option<usize>,
    pub jacobi: Option<JacobiRadius>,
}

impl Prospects {
    pub fn of(a: &Matrix, facts: &Facts, cancel: &Cancel) -> Result<Self, Cancelled> {
        let order = if facts.dominance.passes() || a.n() > MATCHING_LIMIT {
            None
        } else {
            a.strongest_diagonal(cancel)?
        };
        let swapped_passes = order.filter(|order| !order.is_sorted()).map(|order| {
            let margins = order
                .iter()
                .enumerate()
                .map(|(j, &i)| 2.0 * a.get(i, j).abs() / Norm::One.of(a.row_slices(i).1));
            margins.clone().all(|margin| margin >= 1.0 - 1e-15)
                && margins.clone().any(|margin| margin > 1.0 + 1e-15)
        });
        // A row that only fixes its own unknown is solved exactly at any scale.
        let sizes = (0..a.n())
            .map(|i| a.row_slices(i).1)
            .filter(|row| row.len() > 1)
            .map(|row| Norm::Inf.of(row));
        let row_spread = sizes.clone().fold(0.0, f64::max) / sizes.fold(f64::MAX, f64::min);
        let is_wide =
            widest(facts.structure.bandwidth) > 8 && crate::linalg::Grid::recognise(a).is_none();
        let rcm_bandwidth = is_wide.then(|| widest(a.reordered(&a.rcm_order()).bandwidth()));
        Ok(Self {
            swapped_passes,
            row_spread,
            rcm_bandwidth,
            jacobi: JacobiRadius::of(a, cancel)?,
        })
    }
}

fn widest([lower, upper]: [usize; 2]) -> usize {
    lower.max(upper)
}

fn finding(text: String, remedy: impl Into<Option<Remedy>>) -> Finding {
    Finding {
        text,
        remedy: remedy.into(),
    }
}

fn method(spec: &str) -> Remedy {
    Remedy::Method(MethodSpec::known(spec))
}

/// The findings so far, the most pressing first.
pub fn of(analysis: &Analysis, stopping: &Stopping) -> Vec<Finding> {
    let Analysis {
        facts,
        prospects,
        conditioning,
        recommended,
    } = analysis;
    let definiteness = conditioning.and_then(|known| known.definiteness);
    let is_singular = conditioning.is_some_and(|known| known.singular == Some(true));
    let take_recommended = Remedy::Method(recommended.spec.clone());
    let instead_of_jacobi = if definiteness.is_some_and(Definiteness::is_definite) {
        method("gauss-seidel")
    } else {
        take_recommended.clone()
    };
    let mut findings = Vec::from_iter(
        is_singular.then(|| singular(facts, definiteness, take_recommended.clone())),
    );
    findings.push(dominance(facts, prospects, definiteness));
    findings.extend(
        prospects
            .jacobi
            .filter(|_| !is_singular)
            .and_then(|jacobi| speed(&jacobi, stopping, instead_of_jacobi)),
    );
    findings.extend(
        conditioning
            .filter(|_| !is_singular)
            .and_then(|known| accuracy(&known, stopping)),
    );
    if prospects.row_spread > UNEVEN_ROWS {
        let spread = significant(prospects.row_spread, 1);
        let text = format!(
            "The rows differ in size by a factor of {spread}, which misleads pivoting and hides the small ones in ‖r‖."
        );
        findings.push(finding(text, Remedy::Transform(Transform::ScaleRows)));
    }
    let band = widest(facts.structure.bandwidth);
    if let Some(narrower) = prospects
        .rcm_bandwidth
        .filter(|&narrower| 3 * narrower < 2 * band)
    {
        let (band, narrower) = (count(band), count(narrower));
        let text = format!(
            "The numbering spreads A over a band of {band}; RCM narrows it to {narrower}, so band-lu fills in less."
        );
        findings.push(finding(text, Remedy::Transform(Transform::Rcm)));
    }
    if !is_singular && !facts.structure.symmetric {
        findings.push(finding(
            "A is not symmetric, so CG and Cholesky do not apply.".to_owned(),
            take_recommended.clone(),
        ));
    } else if !is_singular && definiteness == Some(Definiteness::Indefinite) {
        findings.push(finding(
            "A is indefinite, so Cholesky fails and CG may.".to_owned(),
            take_recommended.clone(),
        ));
    }
    if !is_singular {
        let text = format!(
            "{} suits this system, because {}.",
            recommended.spec, recommended.reason
        );
        findings.push(finding(text, take_recommended));
    }
    findings
}

fn singular(facts: &Facts, definiteness: Option<Definiteness>, by_cg: Remedy) -> Finding {
    let cause = facts
        .empty_line
        .as_ref()
        .map_or(String::new(), |line| format!(" ({line} is all zeros)"));
    let semidefinite = definiteness == Some(Definiteness::Semidefinite);
    let hope = if semidefinite {
        " If b is consistent, CG finds one of them."
    } else {
        ""
    };
    let text = format!(
        "A is singular{cause}: there is no solution, or there are many.{hope} \
         Look for a repeated equation or a missing boundary condition."
    );
    finding(text, semidefinite.then_some(by_cg))
}

fn dominance(facts: &Facts, prospects: &Prospects, definiteness: Option<Definiteness>) -> Finding {
    let swap = Remedy::Transform(Transform::SwapRows);
    let zeros = facts.structure.zero_diagonals;
    if zeros > 0 {
        let (rows, first) = (counted(zeros, "row"), facts.dominance.worst[0].0 + 1);
        let text = format!(
            "The diagonal is zero in {rows}, starting with row {first}, so Jacobi, Gauss-Seidel and SOR cannot run."
        );
        return finding(
            text,
            if prospects.swapped_passes.is_some() {
                swap
            } else {
                method("lu")
            },
        );
    }
    let text = match (facts.dominance.passes(), facts.dominance.rows_over_one) {
        _ if facts.dominance.is_strict() => {
            "Every row is strictly dominant, so Jacobi and Gauss-Seidel converge.".to_owned()
        }
        (true, _) if facts.irreducible => {
            "Scarborough's test passes and A is irreducible, so Jacobi and Gauss-Seidel converge.".to_owned()
        }
        (true, _) => {
            "Scarborough's test passes, but A is reducible, so the test alone proves nothing; ρ decides.".to_owned()
        }
        (false, over) => {
            let fault = match over {
                0 => "no row is strictly dominant".to_owned(),
                _ => format!(
                    "the diagonal is outweighed in {}, most of all in row {}",
                    counted(over, "row"),
                    facts.dominance.worst[0].0 + 1
                ),
            };
            let outlook = match definiteness {
                _ if prospects.swapped_passes == Some(true) => "Another order of the rows passes it.",
                Some(kind) if kind.is_definite() => {
                    "Gauss-Seidel converges anyway, as on every symmetric definite matrix."
                }
                _ => "The test is sufficient, not necessary; ρ decides.",
            };
            format!("Scarborough's test fails: {fault}. {outlook}")
        }
    };
    finding(
        text,
        (prospects.swapped_passes == Some(true)).then_some(swap),
    )
}

fn speed(jacobi: &JacobiRadius, stopping: &Stopping, instead: Remedy) -> Option<Finding> {
    let radius = format!("ρ {} {}", jacobi.certainty.sign(), near_one(jacobi.radius));
    if jacobi.certainty == Certainty::Unsettled {
        return Some(finding(
            format!("The estimate of Jacobi's {radius} has not settled, so it predicts nothing."),
            None,
        ));
    }
    let Some(omega) = jacobi.young_omega() else {
        return (jacobi.radius >= 1.0 - 1e-13).then(|| {
            finding(
                format!("Jacobi's {radius} is not below 1, so it does not converge."),
                instead,
            )
        });
    };
    let steps = stopping.tolerance.max(f64::EPSILON).ln() / jacobi.radius.ln();
    let young = if jacobi.young_applies() {
        "is best at"
    } else {
        "may do well near"
    };
    let (about, tolerance, omega) = (roughly(steps), exact(stopping.tolerance), omega_text(omega));
    let text = format!(
        "Jacobi shrinks the error by {radius} a step: about {about} steps to cut it by {tolerance}. SOR {young} ω = {omega}."
    );
    (steps > 1.0).then(|| finding(text, method("sor")))
}

fn accuracy(conditioning: &Conditioning, stopping: &Stopping) -> Option<Finding> {
    let (verdict, kappa) = (conditioning.verdict()?, conditioning.kappa[1]);
    let value = format!(
        "κ₂ {} {}",
        conditioning.certainty.sign(),
        conditioning.headline()
    );
    let (tolerance, bound) = (
        exact(stopping.tolerance),
        significant(kappa * stopping.tolerance, 2),
    );
    let advice = match verdict {
        "ill-conditioned" if kappa * stopping.tolerance > 1e-3 => {
            " Tighten the tolerance, or solve directly."
        }
        _ => "",
    };
    let text = format!(
        "A is {verdict} ({value}): a relative residual of {tolerance} bounds the relative error by {bound}.{advice}"
    );
    Some(finding(text, (!advice.is_empty()).then(|| method("auto"))))
}
