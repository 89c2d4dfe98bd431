//! What the facts mean, in sentences. Each rule makes one finding, with a remedy only if that is known to work.

use super::Analysis;
use super::diagnosis::DiagnosisKind;
use super::forecast::{Forecast, MeasuredRun};
use super::prospects::{RowSwap, UNEVEN_ROWS, widest};
use super::remedies::Cure;
use crate::advice::Evidence;
use crate::linalg::eigen::Certainty;
use crate::linalg::properties::Definiteness;
use crate::methods::{MethodSpec, Status};
use crate::run::HOMEWORK_SIZE;
use crate::text::{count, counted, exact, near_one, omega_text, roughly, significant};

/// A spectral radius from here up cannot be told from 1 or more.
const RADIUS_OF_ONE: f64 = 1.0 - 1e-13;
/// A smaller spectral radius is only rounding.
const RADIUS_OF_ZERO: f64 = 1e-12;

#[derive(Debug, Clone)]
pub struct Finding {
    pub text: String,
    pub cure: Option<Cure>,
    /// The diagnoses that say the same, and better.
    restated_by: &'static [DiagnosisKind],
}

impl Finding {
    pub fn stating(text: impl Into<String>) -> Self {
        Self {
            text: text.into(),
            cure: None,
            restated_by: &[],
        }
    }

    fn restated_by(self, kinds: &'static [DiagnosisKind]) -> Self {
        Self {
            restated_by: kinds,
            ..self
        }
    }

    pub fn cured_by(self, cure: Option<&Cure>) -> Self {
        Self {
            cure: cure.cloned(),
            ..self
        }
    }
}

impl Analysis {
    /// Returns the findings so far, the most pressing first. A run measured in `forecasts` overrules theory.
    pub fn findings(&self, forecasts: &[Forecast]) -> Vec<Finding> {
        let jacobi = MethodSpec::known("jacobi");
        let jacobi = forecasts.iter().find(|forecast| forecast.spec == jacobi);
        let dominance = Some(
            dominance(self).restated_by(&[DiagnosisKind::Dominance, DiagnosisKind::SaddlePoint]),
        );
        let scaling = scaling(self).map(|finding| {
            finding.restated_by(&[
                DiagnosisKind::Scaling,
                DiagnosisKind::PenaltyRows,
                DiagnosisKind::CoefficientJumps,
            ])
        });
        let mut on_relaxation = vec![dominance];
        let mut candidates = Vec::new();
        let others = if self.is_singular() {
            candidates.push(Some(singularity(self).restated_by(&[
                DiagnosisKind::NullSpace,
                DiagnosisKind::Inconsistent,
                DiagnosisKind::IllConditioned,
            ])));
            vec![scaling, wide_band(self), recommendation(self)]
        } else {
            on_relaxation.push(jacobi_speed(self, jacobi));
            vec![
                accuracy(self),
                scaling,
                wide_band(self),
                obstacle_to_cg(self),
                recommendation(self),
            ]
        };
        // Relaxation is what a small system is set for, and the last thing to run on a large one.
        if self.facts.n <= HOMEWORK_SIZE {
            candidates.extend(on_relaxation.into_iter().chain(others));
        } else {
            candidates.extend(others.into_iter().chain(on_relaxation));
        }
        with_each_cure_once(candidates.into_iter().flatten())
    }

    /// Returns the diagnoses, followed by the findings that add to them.
    pub fn explanation(&self, forecasts: &[Forecast]) -> Vec<Finding> {
        let diagnoses = self.diagnoses();
        let is_diagnosed = |kind: &DiagnosisKind| diagnoses.iter().any(|found| found.kind == *kind);
        let leading = diagnoses
            .iter()
            .map(|found| Finding::stating(found.with_examples()).cured_by(found.cure.as_ref()));
        let mut others = self.findings(forecasts);
        others.retain(|finding| !finding.restated_by.iter().any(is_diagnosed));
        with_each_cure_once(leading.chain(others))
    }
}

/// Leaves a remedy with the most pressing finding that it cures.
fn with_each_cure_once(candidates: impl Iterator<Item = Finding>) -> Vec<Finding> {
    let mut findings: Vec<Finding> = Vec::new();
    for mut finding in candidates {
        if findings.iter().any(|earlier| earlier.cure == finding.cure) {
            finding.cure = None;
        }
        findings.push(finding);
    }
    findings
}

fn singularity(analysis: &Analysis) -> Finding {
    let mut text = if let Some(small) = &analysis.singularity {
        small.sentence()
    } else if let Some(freedom) = &analysis.freedom {
        let consequence = if !freedom.is_balanced() {
            format!(
                " There is no solution: b is out of balance, so ‖r‖₂/‖b‖₂ cannot fall below {}.",
                significant(freedom.imbalance, 2)
            )
        } else if analysis.remedies.recommended.is_some() {
            " b is in balance, so there are infinitely many solutions.".to_owned()
        } else {
            String::new()
        };
        format!("A is singular: {}.{consequence}", freedom.description)
    } else if analysis
        .conditioning
        .is_some_and(|known| known.singular_is_estimated)
    {
        "A is singular to working precision: rounding can change every digit of x.".to_owned()
    } else {
        "A is singular: there is no solution, or there are infinitely many.".to_owned()
    };
    if let Some(line) = &analysis.facts.empty_line {
        text += &format!(" In A, {line} is all zeros.");
    }
    Finding::stating(text)
}

pub(super) fn dominance(analysis: &Analysis) -> Finding {
    let facts = &analysis.facts;
    if facts.structure.zero_diagonals > 0 {
        return zero_diagonal(analysis);
    }
    if !facts.dominance.passes() {
        return failed_dominance(analysis);
    }
    Finding::stating(if facts.dominance.is_strict() {
        "Every row is strictly dominant, so Jacobi and Gauss-Seidel converge."
    } else if facts.irreducible {
        "Scarborough's test passes and A is irreducible, so Jacobi and Gauss-Seidel converge."
    } else {
        "Scarborough's test passes, but A is reducible, so the test alone proves nothing."
    })
}

fn zero_diagonal(analysis: &Analysis) -> Finding {
    let rows = counted(analysis.facts.structure.zero_diagonals, "row");
    let first = analysis.facts.dominance.worst[0].row + 1;
    Finding::stating(format!(
        "The diagonal is zero in {rows}, starting with row {first}, so Jacobi, Gauss-Seidel and SOR cannot run."
    ))
    .cured_by(analysis.remedies.row_swap.as_ref())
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
    let mut cure = None;
    let outlook = if analysis.prospects.row_swap == RowSwap::PassesScarborough {
        cure = analysis.remedies.row_swap.as_ref();
        "Another order of the rows passes it."
    } else if analysis.is_definite() {
        "Gauss-Seidel converges anyway, as on every symmetric definite matrix."
    } else {
        "The test is sufficient, not necessary, so that alone proves nothing."
    };
    Finding::stating(format!("Scarborough's test fails: {fault}. {outlook}")).cured_by(cure)
}

fn jacobi_speed(analysis: &Analysis, forecast: Option<&Forecast>) -> Option<Finding> {
    let jacobi = analysis.prospects.jacobi?;
    let radius = format!("ρ {} {}", jacobi.certainty.sign(), near_one(jacobi.radius));
    let measured = forecast.and_then(|forecast| forecast.measured);
    let needed = measured
        .filter(|run| run.status.is_success())
        .map(|run| run.iterations);
    // Another method is a remedy only if it beats Jacobi.
    let cure = analysis
        .remedies
        .relaxation
        .as_ref()
        .filter(|cure| match (cure.evidence, needed) {
            (Evidence::Converged { iterations }, Some(needed)) => iterations < needed,
            _ => true,
        });

    let text = if jacobi.certainty == Certainty::Unsettled {
        format!("The estimate of Jacobi's {radius} has not settled, so it predicts nothing.")
    } else if jacobi.radius >= RADIUS_OF_ONE {
        match needed {
            Some(needed) => format!(
                "Jacobi's {radius} is not below 1, so other data can defeat it, yet here it converges in {}.",
                counted(needed, "iteration")
            ),
            None => format!(
                "Jacobi's {radius} is not below 1, so it does not converge from every start."
            ),
        }
    } else if jacobi.radius < RADIUS_OF_ZERO {
        return None;
    } else if analysis.prospects.is_far_from_normal {
        format!(
            "Jacobi's {radius} is below 1, but its G is far from normal, so the residual can grow first and ρ gives no count.{}",
            jacobi_count(measured, None)
        )
    } else {
        let predicted = forecast.and_then(|forecast| forecast.predicted);
        let mut text = format!(
            "In the long run Jacobi shrinks the error by {radius} a step.{}",
            jacobi_count(measured, predicted)
        );
        if let Some(omega) = jacobi.young_omega().filter(|_| jacobi.young_applies()) {
            text += &format!(" SOR's ρ is least at ω = {}.", omega_text(omega));
        }
        text
    };
    Some(Finding::stating(text).cured_by(cure))
}

/// Returns a sentence, after a space, on how Jacobi's run went or should go. It is empty if neither is known.
fn jacobi_count(measured: Option<MeasuredRun>, predicted: Option<f64>) -> String {
    match (measured, predicted) {
        (Some(run), _) if run.status.is_success() => {
            format!(" Here it takes {}.", counted(run.iterations, "iteration"))
        }
        (Some(run), _) if run.status != Status::MaxIterations => {
            format!(" Here its run ends as {}.", run.status)
        }
        (_, Some(steps)) => format!(" It should take about {} iterations.", roughly(steps)),
        (_, None) => String::new(),
    }
}

fn accuracy(analysis: &Analysis) -> Option<Finding> {
    let conditioning = analysis.conditioning?;
    let tolerance = analysis.stopping.tolerance;
    let mut text = format!(
        "A is {} (κ₂ {} {}): a relative residual of {} bounds the relative error by {}.",
        conditioning.class()?.name(),
        conditioning.certainty.sign(),
        conditioning.headline(),
        exact(tolerance),
        significant(conditioning.kappa.two * tolerance, 2)
    );
    let cure = analysis.remedies.accuracy.as_ref();
    match cure.map(|cure| cure.remedy.tolerance) {
        Some(Some(tighter)) => {
            let bound = significant(conditioning.kappa.two * tighter, 2);
            text += &format!(" One of {} bounds it by {bound}.", exact(tighter));
        }
        Some(None) => text += " A direct solve does not depend on the tolerance.",
        None => {}
    }
    Some(Finding::stating(text).cured_by(cure))
}

fn scaling(analysis: &Analysis) -> Option<Finding> {
    let prospects = &analysis.prospects;
    let mut sentences = Vec::new();
    if prospects.row_spread > UNEVEN_ROWS {
        sentences.push(format!(
            "The rows differ in size by a factor of {}, which hides the small ones in ‖r‖.",
            significant(prospects.row_spread, 1)
        ));
    }
    if prospects.scaling_restores_symmetry {
        sentences.push(
            "Only the scaling of its rows or columns keeps A from being symmetric, as CG needs and multigrid prefers."
                .to_owned(),
        );
    }
    let finding = Finding::stating(sentences.join(" "));
    (!sentences.is_empty()).then(|| finding.cured_by(analysis.remedies.scaling.as_ref()))
}

fn wide_band(analysis: &Analysis) -> Option<Finding> {
    let text = format!(
        "The numbering spreads A over a band of {}; reordering by RCM narrows it to {}.",
        count(widest(analysis.facts.structure.bandwidth)),
        count(analysis.prospects.narrower_band(&analysis.facts)?)
    );
    Some(Finding::stating(text).cured_by(analysis.remedies.ordering.as_ref()))
}

fn obstacle_to_cg(analysis: &Analysis) -> Option<Finding> {
    if analysis.prospects.scaling_restores_symmetry {
        // The finding on scaling has said so.
        None
    } else if !analysis.facts.structure.symmetric {
        Some(
            Finding::stating("A is not symmetric, so CG and Cholesky do not apply.").restated_by(
                &[
                    DiagnosisKind::IdentityRows,
                    DiagnosisKind::Convection,
                    DiagnosisKind::Asymmetry,
                ],
            ),
        )
    } else if analysis.definiteness() == Some(Definiteness::Indefinite) {
        Some(
            Finding::stating("A is indefinite, so Cholesky fails and CG may.")
                .restated_by(&[DiagnosisKind::Indefinite, DiagnosisKind::SaddlePoint]),
        )
    } else {
        None
    }
}

fn recommendation(analysis: &Analysis) -> Option<Finding> {
    let cure = analysis.remedies.recommended.as_ref()?;
    let recommended = &analysis.recommended;
    let text = format!(
        "{} suits this system, because {}.",
        recommended.spec, recommended.reason
    );
    Some(Finding::stating(text).cured_by(Some(cure)))
}
