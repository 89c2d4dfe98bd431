//! A symmetric matrix with eigenvalues of both signs.

use super::submatrix::Submatrix;
use super::{Diagnosis, Kind, SMALLEST_MESH, highest};
use crate::linalg::Norm;
use crate::text::count;

/// The sum of all entries has a sure sign from this share of the diagonal's size.
const ROUNDING_MARGIN: f64 = 1e-6;

/// Looks for two vectors v whose vᵀAv differ in sign, among the unit vectors and the constant one.
pub fn at_sight(part: &Submatrix) -> Option<Diagnosis> {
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
    if deficits.iter().sum::<f64>() <= ROUNDING_MARGIN * Norm::One.of(&diagonal) {
        return None;
    }
    let evidence = "its entries add up to the opposite sign from its diagonal, as when a wave or reaction term outweighs diffusion";
    Some(diagnosis(part.n(), evidence).shown_by(part.users_rows(highest(&deficits))))
}

pub fn diagnosis(n: usize, evidence: &str) -> Diagnosis {
    let text = format!(
        "A is symmetric but indefinite: {evidence}. Cholesky fails, and CG, relaxation and multigrid may."
    );
    Diagnosis::new(Kind::Indefinite, text)
        .trying(&["ldl", "minres", "auto"])
        .mild_if(n < SMALLEST_MESH)
}
