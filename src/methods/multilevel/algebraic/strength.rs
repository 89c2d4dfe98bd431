//! Strength of connection. Error that smoothing leaves behind varies slowly along strong connections.

use crate::linalg::Matrix;
use crate::spec::Key;

/// The threshold θ. The default is the customary value.
pub const STRENGTH: Key<f64> = Key::fraction(
    "strength",
    "0.25",
    "share of a row's largest coupling that amg counts as strong",
);

/// Returns the entries aᵢⱼ for which i depends strongly on j: −aᵢⱼ ≥ θ maxₖ(−aᵢₖ). The signs are reversed in a row
/// whose diagonal is negative.
pub fn strong_connections(a: &Matrix, diagonal: &[f64], threshold: f64) -> Matrix {
    let strength = |i: usize, value: f64| -value * diagonal[i].signum();
    let mut cutoffs = Vec::with_capacity(a.n());
    for i in 0..a.n() {
        let mut strongest: f64 = 0.0;
        for (_, value) in a.row(i) {
            strongest = strongest.max(strength(i, value));
        }
        cutoffs.push(threshold * strongest);
    }
    a.map(|i, _, value| {
        if strength(i, value) >= cutoffs[i] {
            value
        } else {
            0.0
        }
    })
}
