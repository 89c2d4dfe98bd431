//! Whether Jacobi and Gauss-Seidel converge, and how quickly.

use super::statement::{Diagnosis, Topic, Treatment};
use crate::analysis::Analysis;
use crate::analysis::forecast::{Forecast, MeasuredRun};
use crate::analysis::prospects::RowSwap;
use crate::linalg::eigen::Certainty;
use crate::methods::MethodSpec;
use crate::methods::stationary::sor::{GAUSS_SEIDEL, SOR};
use crate::run::Transform;
use crate::run::remedy::{Evidence, Remedy};
use crate::size;
use crate::status::Status;
use crate::structure::DiagnosisKind;
use crate::text::{counted, near_one, omega_text, roughly};

/// A spectral radius from here up cannot be told from 1 or more.
const RADIUS_OF_ONE: f64 = 1.0 - 1e-13;
/// A smaller spectral radius is only rounding.
const RADIUS_OF_ZERO: f64 = 1e-12;

/// Returns the outcome of Scarborough's test, or `None` if other troubles make it idle.
pub fn dominance(analysis: &Analysis) -> Option<Diagnosis> {
    let facts = &analysis.facts;
    if analysis.has_seen(DiagnosisKind::SaddlePoint) {
        return None;
    }
    if facts.dominance.passes() {
        let text = if !facts.dominance_suffices() {
            "Scarborough's test passes, but A is reducible, so the test alone proves nothing."
        } else if analysis.is_singular() {
            // What is proved in exact arithmetic would not be seen in a run.
            return None;
        } else if facts.dominance.is_strict() {
            "Every row is strictly dominant, so Jacobi and Gauss-Seidel converge."
        } else {
            "Scarborough's test passes and A is irreducible, so Jacobi and Gauss-Seidel converge."
        };
        return Some(Diagnosis::on(Topic::Dominance, text));
    }
    let has_zeros = facts.basics.zero_diagonals > 0;
    let row_swap = analysis.prospects.row_swap;
    let is_misordered = row_swap == RowSwap::PassesScarborough;
    // Nobody relaxes a large matrix, so there the test counts only if it shows the rows to be out of order.
    let matters = facts.n <= size::HOMEWORK || is_misordered || has_zeros;
    let topic = if matters && facts.dominance.rows_over_one > 0 && !analysis.is_singular() {
        Topic::Trouble(DiagnosisKind::Dominance)
    } else {
        Topic::Dominance
    };
    let text = if has_zeros {
        zero_diagonal(analysis)
    } else {
        failed_test(analysis)
    };
    let outweighed = facts
        .dominance
        .worst
        .iter()
        .filter(|worst| worst.ratio > 1.0);
    let mut diagnosis = Diagnosis::on(topic, text);
    if diagnosis.kind().is_some() {
        diagnosis = diagnosis.shown_by(outweighed.map(|worst| worst.row));
    }
    if (is_misordered || (has_zeros && row_swap != RowSwap::NoChange)) && !analysis.is_singular() {
        let swapped = Remedy::using(MethodSpec::of(&GAUSS_SEIDEL)).after(Transform::SwapRows);
        diagnosis.treatment = Treatment::Listed(vec![swapped]);
    }
    Some(diagnosis)
}

fn zero_diagonal(analysis: &Analysis) -> String {
    let rows = counted(analysis.facts.basics.zero_diagonals, "row");
    let first = analysis.facts.dominance.worst[0].row + 1;
    format!(
        "The diagonal is zero in {rows}, starting with row {first}, so Jacobi, Gauss-Seidel and SOR cannot run."
    )
}

fn failed_test(analysis: &Analysis) -> String {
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
    let outlook = if analysis.prospects.row_swap == RowSwap::PassesScarborough {
        "Another order of the rows passes it."
    } else if analysis.is_definite() {
        "Gauss-Seidel converges anyway, as on every symmetric definite matrix."
    } else {
        "The test is sufficient, not necessary, so that alone proves nothing."
    };
    format!("Scarborough's test fails: {fault}. {outlook}")
}

pub fn jacobi_speed(analysis: &Analysis, forecast: Option<&Forecast>) -> Option<Diagnosis> {
    let jacobi = analysis.prospects.jacobi?;
    let radius = format!("ρ {} {}", jacobi.certainty.sign(), near_one(jacobi.radius));
    let measured = forecast.and_then(|forecast| forecast.measured);
    let needed = measured
        .filter(|run| run.status.is_success())
        .map(|run| run.iterations);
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
    let rival = match jacobi.young_omega() {
        Some(_) => &SOR,
        None => &GAUSS_SEIDEL,
    };
    let diagnosis = Diagnosis::on(Topic::JacobiSpeed, text);
    // Another method is a remedy only if it beats Jacobi.
    let evidence = analysis
        .cure_of(Topic::JacobiSpeed)
        .map(|cure| cure.evidence);
    if let (Some(Evidence::Converged { iterations }), Some(needed)) = (evidence, needed)
        && iterations >= needed
    {
        return Some(diagnosis);
    }
    Some(
        diagnosis.treated_by(Treatment::Listed(vec![Remedy::using(MethodSpec::of(
            rival,
        ))])),
    )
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
