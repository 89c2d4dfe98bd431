//! Scales and their ticks.

use crate::text::significant;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Scale {
    Linear,
    Log,
    /// Logarithmic in the distance below 2, which opens up the place where a large system's best ω lies.
    BelowTwo,
}

#[derive(Debug, Clone, Copy)]
pub struct Axis {
    scale: Scale,
    pub low: f64,
    pub high: f64,
    /// Whether the values are counts, which take no fractional ticks.
    whole: bool,
}

impl Axis {
    pub fn linear(low: f64, high: f64) -> Self {
        let margin = if high - low > 1e-12 * high.abs() {
            0.0
        } else {
            high.abs().max(1e-300) / 2.0
        };
        Self {
            scale: Scale::Linear,
            low: low - margin,
            high: high + margin,
            whole: false,
        }
    }

    /// From zero to a round number past `high`, so that a growing run does not rescale at every frame.
    pub fn from_zero(high: f64) -> Self {
        let unit = 10f64.powf(high.log10().floor());
        let round = [1.0, 1.5, 2.0, 3.0, 4.0, 6.0, 8.0]
            .into_iter()
            .map(|step| step * unit)
            .find(|&end| end >= high);
        Self::linear(0.0, round.unwrap_or(10.0 * unit))
    }

    /// Whole decades that hold all the positive, finite values.
    pub fn decades(values: impl IntoIterator<Item = f64>) -> Self {
        let exponents = values
            .into_iter()
            .map(f64::log10)
            .filter(|exponent| exponent.is_finite());
        let (low, high) = exponents.fold((f64::MAX, f64::MIN), |(low, high), at| {
            (low.min(at), high.max(at))
        });
        let (low, high) = if low > high {
            (0.0, 1.0)
        } else {
            ((low + 1e-9).floor(), (high - 1e-9).ceil())
        };
        let low = low.clamp(-307.0, 307.0);
        Self::log(10f64.powf(low), 10f64.powf(high.clamp(low + 1.0, 308.0)))
    }

    /// Like `decades`, but no wider than the values need, provided that two ticks remain.
    pub fn snug_log(values: impl Iterator<Item = f64> + Clone) -> Self {
        let (whole, usable) = (
            Self::decades(values.clone()),
            values.filter(|value| value.is_normal() && *value > 0.0),
        );
        let (low, high) = (
            usable.clone().fold(f64::MAX, f64::min) / 1.4,
            usable.fold(0.0, f64::max) * 1.4,
        );
        if high.log10().floor() > low.log10().ceil() {
            Self::log(low.max(whole.low), high.min(whole.high))
        } else {
            whole
        }
    }

    pub fn log(low: f64, high: f64) -> Self {
        Self {
            scale: Scale::Log,
            low,
            high,
            whole: false,
        }
    }

    pub fn below_two(low: f64, high: f64) -> Self {
        Self {
            scale: Scale::BelowTwo,
            low,
            high,
            whole: false,
        }
    }

    pub fn counting(self) -> Self {
        Self {
            whole: true,
            ..self
        }
    }

    /// Where a value lies: 0 at the low end and 1 at the high end.
    pub fn fraction(&self, value: f64) -> f64 {
        let place = |value: f64| match self.scale {
            Scale::Linear => value / 2.0,
            Scale::Log => value.log10(),
            Scale::BelowTwo => -(2.0 - value).max(0.0).log10(),
        };
        (place(value) - place(self.low)) / (place(self.high) - place(self.low))
    }

    /// At most `most` round values with their labels.
    pub fn ticks(&self, most: usize) -> Vec<(f64, String)> {
        let most = most.max(2);
        let inside = |value: &f64| (-1e-9..=1.0 + 1e-9).contains(&self.fraction(*value));
        let values: Vec<f64> = match self.scale {
            Scale::Linear => {
                let unit = 10f64.powf(((self.high - self.low) / most as f64).log10().floor());
                let multiples = |step: f64| {
                    (self.low / step - 1e-9).ceil() as i64
                        ..=(self.high / step + 1e-9).floor() as i64
                };
                let fits = |&step: &f64| multiples(step).take(most + 1).count() <= most;
                let step = [1.0, 2.0, 5.0, 10.0]
                    .map(|size| size * unit)
                    .into_iter()
                    .find(fits)
                    .unwrap_or(20.0 * unit);
                let step = if self.whole { step.max(1.0) } else { step };
                multiples(step)
                    .take(most)
                    .map(|multiple| multiple as f64 * step)
                    .filter(inside)
                    .collect()
            }
            Scale::Log => {
                let (low, high) = (
                    (self.low.log10() - 1e-9).ceil() as i32,
                    (self.high.log10() + 1e-9).floor() as i32,
                );
                let exponents =
                    |step: i32| (low..=high).filter(move |exponent| exponent % step == 0);
                let step = [1, 2, 4, 5, 8, 10, 20, 50, 100]
                    .into_iter()
                    .find(|&step| exponents(step).count() <= most);
                let chosen: Vec<i32> = exponents(step.unwrap_or(300)).collect();
                let chosen = if chosen.len() < 2 && low < high {
                    vec![low, high]
                } else {
                    chosen
                };
                chosen
                    .into_iter()
                    .map(|exponent| 10f64.powi(exponent))
                    .collect()
            }
            Scale::BelowTwo => [1.0, 1.9, 1.99, 1.999, 1.9999]
                .into_iter()
                .filter(inside)
                .collect(),
        };
        values
            .into_iter()
            .map(|value| (value, self.label(value)))
            .collect()
    }

    fn label(&self, value: f64) -> String {
        match value {
            _ if self.whole && value >= 1e9 => significant(value, 3),
            _ if self.whole && value >= 1e6 => format!("{}M", significant(value / 1e6, 4)),
            _ if self.whole && value >= 1e3 => format!("{}k", significant(value / 1e3, 4)),
            _ if self.scale == Scale::Log && !self.whole && value != 1.0 => format!("{value:.0e}"),
            _ => significant(value, 7),
        }
    }
}
