//! A symmetric matrix with eigenvalues of both signs.

use super::patch::Patch;
use super::submatrix::Submatrix;
use super::{Diagnosis, DiagnosisKind, SMALLEST_MESH, highest};
use crate::linalg::Norm;
use crate::text::count;

/// vᵀAv has a sure sign from this share of vᵀDv.
const ROUNDING_MARGIN: f64 = 1e-6;
const USUAL_CAUSE: &str = "as when a wave or reaction term outweighs the stiffness";

/// Looks for two vectors v whose vᵀAv differ in sign, among the unit vectors, the constant and relaxed errors.
pub fn at_sight(part: &Submatrix, patches: &[Patch]) -> Option<Diagnosis> {
    if !part.is_symmetric() {
        return None;
    }
    let diagonal = part.a.diagonal();
    let Some(sign) = part.a.structure().diagonal_sign else {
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
        .trying(&["ldl", "minres", "auto"])
        .mild_if(n < SMALLEST_MESH)
}
