//! What the facts mean, in sentences, each with something to do about it.

use super::conditioning::ConditionClass;
use super::facts::Facts;
use super::prospects::{Prospects, RowSwap, widest};
use super::stages::Analysis;
use crate::linalg::eigen::Certainty;
use crate::linalg::properties::{Conditioning, Definiteness};
use crate::methods::MethodSpec;
use crate::run::{Stopping, Transform};
use crate::text::{count, counted, exact, near_one, omega_text, roughly, significant};

/// Rows that differ in size by more than this factor are worth scaling.
const UNEVEN_ROWS: f64 = 1e3;
/// RCM is advised if the band is more than this many times as wide without it.
const WORTHWHILE_NARROWING: f64 = 1.5;
/// A spectral radius from here up cannot be told from 1 or more.
const RADIUS_OF_ONE: f64 = 1.0 - 1e-13;
/// A bound on the relative error above this promises fewer than three digits.
const WEAK_ERROR_BOUND: f64 = 1e-3;

#[derive(Debug, Clone, PartialEq)]
pub enum Remedy {
    Transform(Transform),
    Method(MethodSpec),
}

impl Remedy {
    fn method(spec: &str) -> Self {
        Self::Method(MethodSpec::known(spec))
    }

    pub fn describe(&self) -> String {
        match self {
            Self::Transform(Transform::SwapRows) => "swap the rows".to_owned(),
            Self::Transform(Transform::ScaleRows) => "scale the rows".to_owned(),
            Self::Transform(Transform::Rcm) => "reorder by RCM".to_owned(),
            Self::Transform(Transform::Reorder) => "reorder the unknowns".to_owned(),
            Self::Transform(Transform::Equilibrate) => "scale the rows and columns".to_owned(),
            Self::Method(spec) => format!("use {spec}"),
        }
    }
}

#[derive(Debug, Clone)]
pub struct Finding {
    pub text: String,
    pub remedy: Option<Remedy>,
}

impl Analysis {
    /// Returns the findings so far, the most pressing first.
    pub fn findings(&self, stopping: &Stopping) -> Vec<Finding> {
        let candidates = if self.conditioning.is_some_and(|known| known.is_singular()) {
            vec![
                Some(singularity(self)),
                Some(dominance(self)),
                uneven_rows(&self.prospects),
                wide_band(&self.facts, &self.prospects),
            ]
        } else {
            vec![
                Some(dominance(self)),
                jacobi_speed(self, stopping),
                self.conditioning
                    .and_then(|known| accuracy(&known, stopping)),
                uneven_rows(&self.prospects),
                wide_band(&self.facts, &self.prospects),
                obstacle_to_cg(self),
                Some(recommendation(self)),
            ]
        };
        candidates.into_iter().flatten().collect()
    }
}

fn use_recommended(analysis: &Analysis) -> Remedy {
    Remedy::Method(analysis.recommended.spec.clone())
}

fn singularity(analysis: &Analysis) -> Finding {
    let mut text = "A is singular".to_owned();
    let mut remedy = None;
    if let Some(line) = &analysis.facts.empty_line {
        text += &format!(" ({line} is all zeros)");
    }
    text += ": there is no solution, or there are many.";
    if analysis.definiteness() == Some(Definiteness::Semidefinite) {
        text += " If b is consistent, CG finds one of them.";
        remedy = Some(use_recommended(analysis));
    }
    text += " Look for a repeated equation or a missing boundary condition.";
    Finding { text, remedy }
}

fn dominance(analysis: &Analysis) -> Finding {
    let facts = &analysis.facts;
    if facts.structure.zero_diagonals > 0 {
        return zero_diagonal(facts, &analysis.prospects);
    }
    if !facts.dominance.passes() {
        return failed_dominance(analysis);
    }
    let text = if facts.dominance.is_strict() {
        "Every row is strictly dominant, so Jacobi and Gauss-Seidel converge."
    } else if facts.irreducible {
        "Scarborough's test passes and A is irreducible, so Jacobi and Gauss-Seidel converge."
    } else {
        "Scarborough's test passes, but A is reducible, so the test alone proves nothing; ρ decides."
    };
    Finding {
        text: text.to_owned(),
        remedy: None,
    }
}

fn zero_diagonal(facts: &Facts, prospects: &Prospects) -> Finding {
    let rows = counted(facts.structure.zero_diagonals, "row");
    let first = facts.dominance.worst[0].row + 1;
    let text = format!(
        "The diagonal is zero in {rows}, starting with row {first}, so Jacobi, Gauss-Seidel and SOR cannot run."
    );
    let remedy = match prospects.row_swap {
        RowSwap::NoChange => Remedy::method("lu"),
        RowSwap::StrengthensDiagonal | RowSwap::PassesScarborough => {
            Remedy::Transform(Transform::SwapRows)
        }
    };
    Finding {
        text,
        remedy: Some(remedy),
    }
}

fn failed_dominance(analysis: &Analysis) -> Finding {
    let dominance = &analysis.facts.dominance;
    let fault = if dominance.rows_over_one == 0 {
        "no row is strictly dominant".to_owned()
    } else {
        format!(
            "the diagonal is outweighed in {}, most of all in row {}",
            counted(dominance.rows_over_one, "row"),
            dominance.worst[0].row + 1
        )
    };
    let swap_passes = analysis.prospects.row_swap == RowSwap::PassesScarborough;
    let outlook = if swap_passes {
        "Another order of the rows passes it."
    } else if analysis.is_definite() {
        "Gauss-Seidel converges anyway, as on every symmetric definite matrix."
    } else {
        "The test is sufficient, not necessary; ρ decides."
    };
    Finding {
        text: format!("Scarborough's test fails: {fault}. {outlook}"),
        remedy: swap_passes.then_some(Remedy::Transform(Transform::SwapRows)),
    }
}

fn jacobi_speed(analysis: &Analysis, stopping: &Stopping) -> Option<Finding> {
    let jacobi = analysis.prospects.jacobi?;
    let radius = format!("ρ {} {}", jacobi.certainty.sign(), near_one(jacobi.radius));
    if jacobi.certainty == Certainty::Unsettled {
        return Some(Finding {
            text: format!(
                "The estimate of Jacobi's {radius} has not settled, so it predicts nothing."
            ),
            remedy: None,
        });
    }
    if jacobi.radius >= RADIUS_OF_ONE {
        let remedy = if analysis.is_definite() {
            Remedy::method("gauss-seidel")
        } else {
            use_recommended(analysis)
        };
        return Some(Finding {
            text: format!("Jacobi's {radius} is not below 1, so it does not converge."),
            remedy: Some(remedy),
        });
    }
    let omega = omega_text(jacobi.young_omega()?);
    let steps = stopping.tolerance.max(f64::EPSILON).ln() / jacobi.radius.ln();
    let promise = if jacobi.young_applies() {
        "is best at"
    } else {
        "may do well near"
    };
    let text = format!(
        "Jacobi shrinks the error by {radius} a step: about {} steps to cut it by {}. SOR {promise} ω = {omega}.",
        roughly(steps),
        exact(stopping.tolerance)
    );
    (steps > 1.0).then(|| Finding {
        text,
        remedy: Some(Remedy::method("sor")),
    })
}

fn accuracy(conditioning: &Conditioning, stopping: &Stopping) -> Option<Finding> {
    let class = conditioning.class()?;
    let error_bound = conditioning.kappa.two * stopping.tolerance;
    let mut text = format!(
        "A is {} (κ₂ {} {}): a relative residual of {} bounds the relative error by {}.",
        class.name(),
        conditioning.certainty.sign(),
        conditioning.headline(),
        exact(stopping.tolerance),
        significant(error_bound, 2)
    );
    let mut remedy = None;
    if class == ConditionClass::IllConditioned && error_bound > WEAK_ERROR_BOUND {
        text += " Tighten the tolerance, or solve directly.";
        remedy = Some(Remedy::method("auto"));
    }
    Some(Finding { text, remedy })
}

fn uneven_rows(prospects: &Prospects) -> Option<Finding> {
    let spread = significant(prospects.row_spread, 1);
    let text = format!(
        "The rows differ in size by a factor of {spread}, which misleads pivoting and hides the small ones in ‖r‖."
    );
    let remedy = Some(Remedy::Transform(Transform::ScaleRows));
    (prospects.row_spread > UNEVEN_ROWS).then_some(Finding { text, remedy })
}

fn wide_band(facts: &Facts, prospects: &Prospects) -> Option<Finding> {
    let before = widest(facts.structure.bandwidth);
    let after = prospects.rcm_bandwidth?;
    if before as f64 <= WORTHWHILE_NARROWING * after as f64 {
        return None;
    }
    let text = format!(
        "The numbering spreads A over a band of {}; RCM narrows it to {}, so band-lu fills in less.",
        count(before),
        count(after)
    );
    Some(Finding {
        text,
        remedy: Some(Remedy::Transform(Transform::Rcm)),
    })
}

fn obstacle_to_cg(analysis: &Analysis) -> Option<Finding> {
    let text = if !analysis.facts.structure.symmetric {
        "A is not symmetric, so CG and Cholesky do not apply."
    } else if analysis.definiteness() == Some(Definiteness::Indefinite) {
        "A is indefinite, so Cholesky fails and CG may."
    } else {
        return None;
    };
    Some(Finding {
        text: text.to_owned(),
        remedy: Some(use_recommended(analysis)),
    })
}

fn recommendation(analysis: &Analysis) -> Finding {
    let recommended = &analysis.recommended;
    Finding {
        text: format!(
            "{} suits this system, because {}.",
            recommended.spec, recommended.reason
        ),
        remedy: Some(use_recommended(analysis)),
    }
}
