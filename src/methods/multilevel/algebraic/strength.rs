//! Strength of connection. Error that smoothing leaves behind varies slowly along strong connections.

use crate::linalg::Matrix;

/// A connection is strong if it is at least this fraction θ of the strongest in its row. This is the customary value.
const STRENGTH_THRESHOLD: f64 = 0.25;

/// Returns the entries aᵢⱼ for which i depends strongly on j: −aᵢⱼ ≥ θ maxₖ(−aᵢₖ). The signs are reversed in a row
/// whose diagonal is negative.
pub fn strong_connections(a: &Matrix, diagonal: &[f64]) -> Matrix {
    let strength = |i: usize, value: f64| -value * diagonal[i].signum();
    let mut cutoffs = Vec::with_capacity(a.n());
    for i in 0..a.n() {
        let mut strongest: f64 = 0.0;
        for (_, value) in a.row(i) {
            strongest = strongest.max(strength(i, value));
        }
        cutoffs.push(STRENGTH_THRESHOLD * strongest);
    }
    a.map(|i, _, value| {
        if strength(i, value) >= cutoffs[i] {
            value
        } else {
            0.0
        }
    })
}
