//! Signs that go against the rest: of a few diagonal entries, or of the eigenvalues of a symmetric matrix.

use super::figures::{SMALLEST_MESH, highest};
use super::patch::Patch;
use super::statement::{Diagnosis, Treatment};
use super::submatrix::Submatrix;
use crate::linalg::Norm;
use crate::structure::DiagnosisKind;
use crate::structure::signs::wrong_signs;
use crate::text::count;

/// vᵀAv has a sure sign from this share of vᵀDv.
const ROUNDING_MARGIN: f64 = 1e-6;
const USUAL_CAUSE: &str = "as when a wave or reaction term outweighs the stiffness";

pub fn wrong_sign(part: &Submatrix) -> Option<Diagnosis> {
    let rows = wrong_signs(&part.a);
    let subject = match rows.len() {
        0 => return None,
        1 => "One diagonal entry has".to_owned(),
        many => format!("{} diagonal entries have", count(many)),
    };
    let harm = if part.is_symmetric() {
        "That makes A indefinite, so Cholesky fails, and CG, relaxation and multigrid may."
    } else {
        "Relaxation and multigrid may fail on it."
    };
    let text = format!(
        "{subject} the opposite sign from all the others, as when a coefficient is negative by mistake. {harm}"
    );
    let diagnosis = Diagnosis::new(DiagnosisKind::WrongSign, text).shown_by(part.users_rows(rows));
    Some(diagnosis.treated_by(Treatment::SuitedMethods))
}

/// Looks for two vectors v whose vᵀAv differ in sign, among the unit vectors, the constant and relaxed errors.
pub fn at_sight(part: &Submatrix, patches: &[Patch]) -> Option<Diagnosis> {
    if !part.is_symmetric() {
        return None;
    }
    let diagonal = part.a.diagonal();
    let Some(sign) = part.a.basics().diagonal_sign else {
        let (positive, negative): (Vec<usize>, Vec<usize>) = (0..part.n())
            .filter(|&i| diagonal[i] != 0.0)
            .partition(|&i| diagonal[i] > 0.0);
        let evidence = format!(
            "its diagonal has both signs, {} positive and {} negative",
            count(positive.len()),
            count(negative.len())
        );
        let rarer = std::cmp::min_by_key(negative, positive, Vec::len);
        return (!rarer.is_empty())
            .then(|| diagnosis(part.n(), &evidence).shown_by(part.users_rows(rarer)));
    };
    let deficits: Vec<f64> = (0..part.n()).map(|i| -sign * part.row_sum(i)).collect();
    if deficits.iter().sum::<f64>() > ROUNDING_MARGIN * Norm::One.of(&diagonal) {
        let evidence =
            format!("its entries add up to the opposite sign from its diagonal, {USUAL_CAUSE}");
        return Some(diagnosis(part.n(), &evidence).shown_by(part.users_rows(highest(&deficits))));
    }
    let growing = patches.iter().filter(|patch| has_negative_energy(patch));
    let centres: Vec<usize> = growing.map(|patch| patch.centre).collect();
    let evidence = format!("some v gives vᵀAv the opposite sign from the diagonal, {USUAL_CAUSE}");
    (!centres.is_empty()).then(|| diagnosis(part.n(), &evidence).shown_by(centres))
}

fn has_negative_energy(patch: &Patch) -> bool {
    let diagonal = patch.part.a.diagonal();
    let size: f64 = diagonal
        .iter()
        .zip(&patch.error)
        .map(|(d, e)| d.abs() * e * e)
        .sum();
    patch.energy < -ROUNDING_MARGIN * size
}

pub fn diagnosis(n: usize, evidence: &str) -> Diagnosis {
    let text = format!(
        "A is symmetric but indefinite: {evidence}. Cholesky fails, and CG, relaxation and multigrid may."
    );
    Diagnosis::new(DiagnosisKind::Indefinite, text)
        .treated_by(Treatment::SuitedMethods)
        .mild_if(n < SMALLEST_MESH)
}
