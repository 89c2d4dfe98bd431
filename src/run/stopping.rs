//! When a run has done enough.

use crate::error::{Result, bail};
use crate::linalg::Norm;

/// A larger share of b out of balance is a fault of the model, which no looser tolerance should hide.
pub const SLIGHT_IMBALANCE: f64 = 5e-4;

/// The quantity that must fall to the tolerance. r is b − Ax and D is the diagonal of A.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Criterion {
    /// ‖r‖/‖b‖, or ‖r‖/‖r₀‖ if b = 0
    #[default]
    Relative,
    /// ‖r‖
    Absolute,
    /// ‖r‖/‖Dx‖
    Diagonal,
    /// ‖r‖/‖r₁‖, r₁ being the residual after one iteration
    First,
    /// ‖Δx‖
    Change,
    /// ‖Δx‖/‖x of the iteration before‖
    RelativeChange,
    /// 100·max|Δxᵢ/xᵢ|
    PercentChange,
    /// ‖Sr‖/‖Sb‖, where S divides each row by its largest entry, so that every equation counts alike
    Scaled,
}

impl Criterion {
    pub(crate) const ALL: [Self; 8] = [
        Self::Relative,
        Self::Absolute,
        Self::Diagonal,
        Self::First,
        Self::Change,
        Self::RelativeChange,
        Self::PercentChange,
        Self::Scaled,
    ];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Relative => "relative",
            Self::Absolute => "absolute",
            Self::Diagonal => "diagonal",
            Self::First => "first",
            Self::Change => "change",
            Self::RelativeChange => "relative-change",
            Self::PercentChange => "percent-change",
            Self::Scaled => "scaled",
        }
    }

    pub(crate) fn formula(self) -> &'static str {
        match self {
            Self::Relative => "‖r‖/‖b‖",
            Self::Absolute => "‖r‖",
            Self::Diagonal => "‖r‖/‖Dx‖",
            Self::First => "‖r‖/‖r₁‖",
            Self::Change => "‖Δx‖",
            Self::RelativeChange => "‖Δx‖/‖x‖",
            Self::PercentChange => "% change",
            Self::Scaled => "‖Sr‖/‖Sb‖",
        }
    }

    /// Whether its value follows from one x, without earlier iterates.
    pub(crate) fn needs_only_x(self) -> bool {
        self != Self::First && !self.watches_change()
    }

    pub(crate) fn watches_change(self) -> bool {
        matches!(
            self,
            Self::Change | Self::RelativeChange | Self::PercentChange
        )
    }
}

/// A stopping rule. Start from `Stopping::default()` and set the fields that should differ.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Stopping {
    /// What is measured; relative residual by default.
    pub criterion: Criterion,
    /// The norm it is measured in; the 2-norm by default.
    pub norm: Norm,
    /// The run has converged when the criterion is at most this; 1e-8 by default.
    pub tolerance: f64,
    /// The iteration limit; 100,000 by default.
    pub max_iterations: u64,
}

impl Default for Stopping {
    fn default() -> Self {
        Self {
            criterion: Criterion::Relative,
            norm: Norm::Two,
            tolerance: 1e-8,
            max_iterations: 100_000,
        }
    }
}

impl Stopping {
    /// Returns the rule with a tolerance that can be met although this share of b is out of any x's reach. Returns
    /// `None` if no change is needed, or if b is too far out for that to be sensible.
    pub(crate) fn allowing_imbalance(self, imbalance: f64) -> Option<Self> {
        let needs_it = self.criterion == Criterion::Relative && imbalance > self.tolerance;
        if !needs_it || imbalance > SLIGHT_IMBALANCE {
            return None;
        }
        // A power of ten, with room for the error of the iteration.
        let exponent = (2.0 * imbalance).log10().ceil();
        let tolerance = format!("1e{exponent}").parse().ok()?;
        Some(Self { tolerance, ..self })
    }
    pub(crate) fn parse_tolerance(text: &str) -> Result<f64> {
        match text.trim().parse() {
            Ok(tolerance) if (0.0..f64::INFINITY).contains(&tolerance) => Ok(tolerance),
            _ => bail!("the tolerance must be a number from 0 up, such as 1e-8, not '{text}'"),
        }
    }

    pub(crate) fn parse_limit(text: &str) -> Result<u64> {
        match text.trim().parse::<f64>() {
            Ok(limit) if limit >= 0.0 && limit.fract() == 0.0 => Ok(limit as u64),
            _ => bail!("the iteration limit must be a whole number from 0 up, not '{text}'"),
        }
    }

    /// The rule as a formula, such as `‖r‖/‖b‖ ≤ 1e-8`.
    pub(crate) fn describe(&self) -> String {
        let norm = match (self.criterion, self.norm) {
            (Criterion::PercentChange, _) | (_, Norm::Two) => String::new(),
            (_, norm) => format!(" ({}-norm)", norm.name()),
        };
        format!(
            "{} ≤ {}{norm}",
            self.criterion.formula(),
            crate::text::exact(self.tolerance)
        )
    }
}

/// `top / bottom`, where nothing out of nothing is 0, and a divisor that overflowed proves nothing.
#[inline]
pub(super) fn ratio(top: f64, bottom: f64) -> f64 {
    if top == 0.0 {
        0.0
    } else if bottom.is_finite() {
        top / bottom
    } else {
        f64::NAN
    }
}
