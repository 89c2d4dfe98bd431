//! The one search for the best value of a parameter. SOR's choice of ω and every sweep refine their minimum here.
//!
//! A search knows only where values lie. Whoever asks for it says how a value is tried, and which is best so far.

use crate::text::rounded;

/// The greatest ω below 2 that a search tries.
pub const GREATEST_FACTOR: f64 = 1.9999;
/// The least ω that it tries.
const LEAST_FACTOR: f64 = 1e-6;
/// The digits of a shift that matter.
const SHIFT_DIGITS: usize = 3;
/// Each step past the greatest or the least shift tried changes it by this factor.
const OUTWARD_RATIO: f64 = 2.0;
/// Under-relaxation may cure divergence, and a factor close to 2 may cure slowness.
const FAR_FACTORS: [f64; 14] = [
    0.4, 0.3, 0.2, 0.1, 0.05, 0.02, 0.005, 0.001, 1.98, 1.99, 1.996, 1.998, 1.999, 1.9997,
];
/// The far shifts are the extreme ones so far, multiplied and divided by these.
const FAR_SHIFT_RATIOS: [f64; 3] = [4.0, 16.0, 100.0];

/// Where the values of a parameter lie.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Domain {
    /// ω, a pure number between 0 and 2.
    Factor,
    /// ρ, in the units of A, with no natural range.
    Shift,
}

/// What a search minimises.
pub trait Objective {
    type Error;

    /// Finds how good each value is. They come nearest to the best first.
    fn try_values(&mut self, values: &[f64]) -> Result<(), Self::Error>;

    /// The best value so far, if any works.
    fn best(&self) -> Option<f64>;

    /// Every value that has been tried, in any order.
    fn tried(&self) -> Vec<f64>;
}

impl Domain {
    /// Tries `per_side` values on each side of the best, again and again, until rounding leaves none that is new.
    pub fn refine<O: Objective>(
        self,
        objective: &mut O,
        per_side: usize,
        most_rounds: usize,
    ) -> Result<(), O::Error> {
        for _ in 0..most_rounds {
            let Some(best) = objective.best() else { break };
            let values = self.values_around(best, &objective.tried(), per_side);
            if values.is_empty() {
                break;
            }
            objective.try_values(&values)?;
        }
        Ok(())
    }

    /// Returns new values that cut the gaps between `centre` and its neighbours among those `tried` evenly. Where it
    /// has no neighbour, they go on towards the end of the domain.
    pub fn values_around(self, centre: f64, tried: &[f64], per_side: usize) -> Vec<f64> {
        let above = tried
            .iter()
            .copied()
            .filter(|&value| value > centre)
            .reduce(f64::min);
        let below = tried
            .iter()
            .copied()
            .filter(|&value| value < centre)
            .reduce(f64::max);
        let mut values = Vec::new();
        for step in 1..=per_side {
            let fraction = step as f64 / (per_side + 1) as f64;
            let towards = |end: f64| centre + fraction * (end - centre);
            let ratio = OUTWARD_RATIO.powi(step as i32);
            values.extend(match self {
                Self::Factor => [above.unwrap_or(2.0), below.unwrap_or(0.0)].map(towards),
                Self::Shift => [
                    above.map_or(centre * ratio, towards),
                    below.map_or(centre / ratio, towards),
                ],
            });
        }
        self.untried(values, tried)
    }

    /// Returns new values far outside the usual range, for when none of those `tried` works.
    pub fn far_values(self, tried: &[f64]) -> Vec<f64> {
        let least = tried.iter().copied().fold(f64::NAN, f64::min);
        let greatest = tried.iter().copied().fold(f64::NAN, f64::max);
        let values = match self {
            Self::Factor => FAR_FACTORS.to_vec(),
            Self::Shift => FAR_SHIFT_RATIOS
                .map(|ratio| [least / ratio, greatest * ratio])
                .concat(),
        };
        self.untried(values, tried)
    }

    /// Rounds the values, and keeps one of each that is new.
    fn untried(self, values: Vec<f64>, tried: &[f64]) -> Vec<f64> {
        let mut kept = Vec::new();
        for value in values {
            let value = match self {
                Self::Factor => round_factor(value).clamp(LEAST_FACTOR, GREATEST_FACTOR),
                Self::Shift => rounded(value, SHIFT_DIGITS),
            };
            if value.is_normal() && !tried.contains(&value) && !kept.contains(&value) {
                kept.push(value);
            }
        }
        kept
    }
}

/// Rounds a relaxation factor to the digits that matter, which are also those that are shown.
pub fn round_factor(omega: f64) -> f64 {
    let digits = match omega {
        ..1.0 => 3,
        ..=1.99 => 4,
        _ => 5,
    };
    rounded(omega, digits)
}
