//! A solution that small changes to the data move a long way.

use super::{Diagnosis, DiagnosisKind};
use crate::analysis::Analysis;
use crate::analysis::conditioning::ConditionClass;
use crate::linalg::{Matrix, Norm};
use crate::run::HOMEWORK_SIZE;

/// A fine mesh alone gives a κ₂ up to about this, and nothing is wrong with it.
const KAPPA_OF_FINE_MESH: f64 = 1e7;
/// The cosine from which two rows are nearly parallel.
const NEARLY_PARALLEL: f64 = 0.99;

pub fn diagnose(analysis: &Analysis) -> Option<Diagnosis> {
    let conditioning = analysis.conditioning?;
    let kappa = conditioning.kappa.two;
    let is_notable = analysis.facts.n <= HOMEWORK_SIZE || kappa >= KAPPA_OF_FINE_MESH;
    let mut text = match conditioning.class()? {
        ConditionClass::Singular if conditioning.singular_is_estimated => {
            "A is singular to working precision: rounding can change every digit of x.".to_owned()
        }
        ConditionClass::IllConditioned if is_notable => format!(
            "A is ill-conditioned (κ₂ {} {}): x can lose about {:.0} of the digits in A and b, and a small residual does not prove a small error.",
            conditioning.certainty.sign(),
            conditioning.headline(),
            kappa.log10()
        ),
        _ => return None,
    };
    if !analysis.parallel_rows.is_empty() {
        text += " Some equations say nearly the same thing.";
    }
    Some(Diagnosis {
        cure: analysis.remedies.accuracy.clone(),
        ..Diagnosis::new(DiagnosisKind::IllConditioned, text)
            .shown_by(analysis.parallel_rows.clone())
    })
}

/// Returns the two rows of a small matrix that are nearest to parallel, or none if no two are near it.
pub fn most_parallel_rows(a: &Matrix) -> Vec<usize> {
    let mut pair = Vec::new();
    if a.n() > HOMEWORK_SIZE {
        return pair;
    }
    let length = |i: usize| Norm::Two.of(a.row_slices(i).1);
    let mut largest = NEARLY_PARALLEL;
    for i in 0..a.n() {
        for k in 0..i {
            let product: f64 = a.row(i).map(|(j, value)| value * a.get(k, j)).sum();
            let cosine = product.abs() / length(i) / length(k);
            if cosine > largest {
                largest = cosine;
                pair = vec![k, i];
            }
        }
    }
    pair
}
