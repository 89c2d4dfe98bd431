//! Diagonal entries whose sign is a slip, and not the mark of a constraint.

use crate::linalg::Matrix;

/// The odd rows are at most this share of all.
const FEW: f64 = 0.05;
/// A constraint has at most a stabilising term on its diagonal, which the rest of its row outweighs by more than this.
const OUTWEIGHED: f64 = 4.0;

/// Returns the rows whose diagonal entry has the rarer sign, if they are few and are otherwise ordinary rows.
pub fn wrong_signs(a: &Matrix) -> Vec<usize> {
    let basics = a.basics();
    if basics.diagonal_sign.is_some() || basics.zero_diagonals > 0 {
        return Vec::new();
    }
    let diagonal = a.diagonal();
    let (positive, negative): (Vec<usize>, Vec<usize>) =
        (0..a.n()).partition(|&i| diagonal[i] > 0.0);
    let rarer = std::cmp::min_by_key(negative, positive, Vec::len);
    let is_ordinary =
        |&i: &usize| (OUTWEIGHED.recip()..=OUTWEIGHED).contains(&a.dominance_ratio(i));
    if rarer.len() as f64 <= FEW * a.n() as f64 && rarer.iter().all(is_ordinary) {
        rarer
    } else {
        Vec::new()
    }
}
