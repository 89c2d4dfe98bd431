//! How far a small residual vouches for x, in a regular system.

use super::statement::{Diagnosis, Topic, Treatment};
use crate::analysis::Analysis;
use crate::analysis::conditioning::ConditionClass;
use crate::run::remedy::Remedy;
use crate::size;
use crate::structure::DiagnosisKind;
use crate::text::{exact, significant};

/// A fine mesh alone gives a κ₂ up to about this, and nothing is wrong with it.
const KAPPA_OF_FINE_MESH: f64 = 1e7;
/// A bound on the relative error above this promises fewer than three digits.
const WEAK_ERROR_BOUND: f64 = 1e-3;
/// Rounding errors keep most runs from reaching a tolerance below this.
const TIGHTEST_TOLERANCE: f64 = 1e-14;
/// Each of these inflates κ, and is the better name for the trouble.
const INFLATING: [DiagnosisKind; 3] = [
    DiagnosisKind::PenaltyRows,
    DiagnosisKind::Scaling,
    DiagnosisKind::DenseRows,
];

pub fn diagnose(analysis: &Analysis) -> Option<Diagnosis> {
    let conditioning = analysis.conditioning?;
    let class = conditioning.class()?;
    let kappa = conditioning.kappa.two;
    let tolerance = analysis.stopping.tolerance;
    let is_trouble = class == ConditionClass::IllConditioned
        && (analysis.facts.n <= size::HOMEWORK || kappa >= KAPPA_OF_FINE_MESH)
        && !INFLATING.iter().any(|&kind| analysis.has_seen(kind));
    let topic = if is_trouble {
        Topic::Trouble(DiagnosisKind::IllConditioned)
    } else {
        Topic::Accuracy
    };

    let mut text = format!(
        "A is {} (κ₂ {} {}): ",
        class.name(),
        conditioning.certainty.sign(),
        conditioning.headline()
    );
    if is_trouble {
        text += &format!(
            "x can lose about {:.0} of the digits in A and b, and ",
            kappa.log10()
        );
    }
    let bound = |tolerance: f64| significant(kappa * tolerance, 2);
    text += &format!(
        "a relative residual of {} bounds the relative error by {}.",
        exact(tolerance),
        bound(tolerance)
    );
    match analysis.cure_of(topic).map(|cure| cure.remedy.tolerance) {
        Some(Some(tighter)) => {
            text += &format!(
                " One of {} bounds it by {}.",
                exact(tighter),
                bound(tighter)
            )
        }
        Some(None) => text += " A direct solve does not depend on the tolerance.",
        None => {}
    }
    let mut rows = Vec::new();
    if is_trouble && !analysis.parallel_rows.is_empty() {
        text += " Some equations say nearly the same thing.";
        rows.clone_from(&analysis.parallel_rows);
    }
    Some(
        Diagnosis::on(topic, text)
            .shown_by(rows)
            .treated_by(treatment(analysis, kappa)),
    )
}

/// Lists a direct solve, and then a tolerance that makes the error bound worth having.
fn treatment(analysis: &Analysis, kappa: f64) -> Treatment {
    if kappa * analysis.stopping.tolerance <= WEAK_ERROR_BOUND {
        return Treatment::None;
    }
    let mut remedies = Vec::from_iter(analysis.factorisation.clone().map(Remedy::using));
    let exponent = (WEAK_ERROR_BOUND / kappa).log10().floor();
    if let Some(recommended) = analysis.cure_of(Topic::Recommendation)
        && let Ok(tolerance) = format!("1e{exponent}").parse()
        && tolerance >= TIGHTEST_TOLERANCE
    {
        remedies.push(Remedy {
            tolerance: Some(tolerance),
            ..recommended.remedy.clone()
        });
    }
    Treatment::Listed(remedies)
}
