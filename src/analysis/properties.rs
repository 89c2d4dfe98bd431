//! Costly properties of a matrix, as plain data.

use crate::linalg::eigen::Certainty;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Definiteness {
    Positive,
    Negative,
    Indefinite,
    Semidefinite,
}

impl Definiteness {
    pub fn name(self) -> &'static str {
        match self {
            Self::Positive => "positive",
            Self::Negative => "negative",
            Self::Indefinite => "indefinite",
            Self::Semidefinite => "semidefinite",
        }
    }

    pub fn is_definite(self) -> bool {
        matches!(self, Self::Positive | Self::Negative)
    }
}

/// κ₁, κ₂ and κ∞. Each is infinite for a singular matrix, and NaN where unknown.
#[derive(Debug, Clone, Copy)]
pub struct ConditionNumbers {
    pub one: f64,
    pub two: f64,
    pub infinity: f64,
}

impl ConditionNumbers {
    pub const UNKNOWN: Self = Self {
        one: f64::NAN,
        two: f64::NAN,
        infinity: f64::NAN,
    };
    pub const SINGULAR: Self = Self {
        one: f64::INFINITY,
        two: f64::INFINITY,
        infinity: f64::INFINITY,
    };
}

#[derive(Debug, Clone, Copy)]
pub struct Conditioning {
    /// `None` for a matrix that is not symmetric, or if it could not be settled.
    pub definiteness: Option<Definiteness>,
    pub definiteness_is_estimated: bool,
    /// `None` if it could not be settled.
    pub singular: Option<bool>,
    /// For a singular matrix, this means that it is only known to be so to working precision.
    pub singular_is_estimated: bool,
    pub kappa: ConditionNumbers,
    /// How far `kappa` can be trusted.
    pub certainty: Certainty,
}

/// ρ(G), the factor by which each iteration shrinks the error in the long run.
#[derive(Debug, Clone, Copy)]
pub struct SpectralRadius {
    pub value: f64,
    pub certainty: Certainty,
}
