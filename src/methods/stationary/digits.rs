//! The digits of a relaxation factor that a search tries.

use crate::text::rounded;

/// The greatest ω below 2 that `round_factor` gives.
pub const GREATEST_FACTOR: f64 = 1.9999;

/// Rounds a relaxation factor to the digits that matter, which are also those that are shown.
pub fn round_factor(omega: f64) -> f64 {
    let digits = match omega {
        ..1.0 => 3,
        ..=1.99 => 4,
        _ => 5,
    };
    rounded(omega, digits)
}
