//! Scales and their ticks.

use crate::text::significant;

/// How far rounding may move a value past a tick or a decade while it still counts as on it.
const SLACK: f64 = 1e-9;
/// A range narrower than this, relative to its end, is a single value for drawing.
const NARROWEST_RANGE: f64 = 1e-12;
/// A single value that is smaller than this is drawn as zero is, between −1 and 1.
const SMALLEST_SIZE: f64 = 1e-300;
/// The powers of ten that a normal `f64` can hold.
const MIN_EXPONENT: f64 = f64::MIN_10_EXP as f64;
const MAX_EXPONENT: f64 = f64::MAX_10_EXP as f64;
/// The factor of room that `snug_log` leaves at each end, to keep marks off the frame.
const SNUG_MARGIN: f64 = 1.4;
/// Enough digits to tell close ticks apart, and few enough to hide their rounding errors.
const LABEL_DIGITS: usize = 7;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Scale {
    Linear,
    Log,
    /// Logarithmic in 2 − ω, because the best ω of a large system lies just below 2.
    BelowTwo,
}

#[derive(Debug, Clone, Copy)]
pub struct Axis {
    scale: Scale,
    pub low: f64,
    pub high: f64,
    /// Whether the values are counts, which take no fractional ticks.
    is_count: bool,
}

impl Axis {
    fn new(scale: Scale, low: f64, high: f64) -> Self {
        Self {
            scale,
            low,
            high,
            is_count: false,
        }
    }

    /// Returns a linear axis. If `low` and `high` all but coincide, it is widened around them.
    pub fn linear(low: f64, high: f64) -> Self {
        let margin = if high - low > NARROWEST_RANGE * high.abs() {
            0.0
        } else if high.abs() < SMALLEST_SIZE {
            1.0
        } else {
            high.abs() / 2.0
        };
        Self::new(Scale::Linear, low - margin, high + margin)
    }

    /// Returns an axis from zero to a round number at or above `high`, so that a growing run does
    /// not rescale it at every frame.
    pub fn from_zero(high: f64) -> Self {
        let decade = 10f64.powf(high.log10().floor());
        for multiple in [1.0, 1.5, 2.0, 3.0, 4.0, 6.0, 8.0] {
            if multiple * decade >= high {
                return Self::linear(0.0, multiple * decade);
            }
        }
        Self::linear(0.0, 10.0 * decade)
    }

    /// Returns a log axis of whole decades that holds all the positive, finite values.
    pub fn decades(values: impl IntoIterator<Item = f64>) -> Self {
        let mut lowest = f64::MAX;
        let mut highest = f64::MIN;
        for value in values {
            let exponent = value.log10();
            if exponent.is_finite() {
                lowest = lowest.min(exponent);
                highest = highest.max(exponent);
            }
        }
        if lowest > highest {
            return Self::log(1.0, 10.0);
        }
        let low = (lowest + SLACK)
            .floor()
            .clamp(MIN_EXPONENT, MAX_EXPONENT - 1.0);
        let high = (highest - SLACK).ceil().clamp(low + 1.0, MAX_EXPONENT);
        Self::log(10f64.powf(low), 10f64.powf(high))
    }

    /// Like `decades`, but no wider than the values need, provided that two ticks remain.
    pub fn snug_log(values: impl Iterator<Item = f64> + Clone) -> Self {
        let decades = Self::decades(values.clone());
        let positive = values.filter(|value| value.is_normal() && *value > 0.0);
        let low = positive.clone().fold(f64::MAX, f64::min) / SNUG_MARGIN;
        let high = positive.fold(0.0, f64::max) * SNUG_MARGIN;
        let has_two_ticks = high.log10().floor() > low.log10().ceil();
        if has_two_ticks {
            Self::log(low.max(decades.low), high.min(decades.high))
        } else {
            decades
        }
    }

    pub fn log(low: f64, high: f64) -> Self {
        Self::new(Scale::Log, low, high)
    }

    /// Returns an axis for ω that is stretched towards 2.
    pub fn below_two(low: f64, high: f64) -> Self {
        Self::new(Scale::BelowTwo, low, high)
    }

    /// Returns the same axis with ticks only at whole numbers, labelled like `20k`.
    pub fn counting(self) -> Self {
        Self {
            is_count: true,
            ..self
        }
    }

    /// Returns where a value lies: 0 at the low end and 1 at the high end.
    pub fn fraction(&self, value: f64) -> f64 {
        let position = |value: f64| match self.scale {
            // Halving keeps the difference of two huge values from overflowing.
            Scale::Linear => value / 2.0,
            Scale::Log => value.log10(),
            Scale::BelowTwo => -(2.0 - value).max(0.0).log10(),
        };
        (position(value) - position(self.low)) / (position(self.high) - position(self.low))
    }

    /// Returns the value that lies this share of the axis's length further along.
    pub fn moved(&self, value: f64, share: f64) -> f64 {
        let factor = |low: f64, high: f64| high.powf(share) / low.powf(share);
        match self.scale {
            Scale::Linear => value + share * (self.high - self.low),
            Scale::Log => value * factor(self.low, self.high),
            Scale::BelowTwo => 2.0 - (2.0 - value) * factor(2.0 - self.low, 2.0 - self.high),
        }
    }

    fn contains(&self, value: f64) -> bool {
        (-SLACK..=1.0 + SLACK).contains(&self.fraction(value))
    }

    /// Returns at most `most` round values, each with its label.
    pub fn ticks(&self, most: usize) -> Vec<(f64, String)> {
        let most = most.max(2);
        let values = match self.scale {
            Scale::Linear => self.linear_ticks(most),
            Scale::Log => self.log_ticks(most),
            Scale::BelowTwo => [1.0, 1.9, 1.99, 1.999, 1.9999]
                .into_iter()
                .filter(|&value| self.contains(value))
                .collect(),
        };
        values
            .into_iter()
            .map(|value| (value, self.label(value)))
            .collect()
    }

    /// Returns the multiples of the smallest round step that gives at most `most` ticks.
    fn linear_ticks(&self, most: usize) -> Vec<f64> {
        let multiples = |step: f64| {
            let first = (self.low / step - SLACK).ceil() as i64;
            let last = (self.high / step + SLACK).floor() as i64;
            first..=last
        };
        let even_step = (self.high - self.low) / most as f64;
        let decade = 10f64.powf(even_step.log10().floor());
        let mut step = [1.0, 2.0, 5.0, 10.0]
            .into_iter()
            .map(|multiple| multiple * decade)
            .find(|&step| multiples(step).take(most + 1).count() <= most)
            .unwrap_or(20.0 * decade);
        if self.is_count {
            step = step.max(1.0);
        }
        multiples(step)
            .take(most)
            .map(|multiple| multiple as f64 * step)
            .filter(|&value| self.contains(value))
            .collect()
    }

    /// Returns powers of ten, with as few decades between them as `most` allows.
    fn log_ticks(&self, most: usize) -> Vec<f64> {
        let low = (self.low.log10() - SLACK).ceil() as i32;
        let high = (self.high.log10() + SLACK).floor() as i32;
        let every = |step: i32| (low..=high).filter(move |exponent| exponent % step == 0);
        let step = [1, 2, 4, 5, 8, 10, 20, 50, 100]
            .into_iter()
            .find(|&step| every(step).count() <= most)
            .unwrap_or(300);
        let mut exponents: Vec<i32> = every(step).collect();
        // A single tick gives no scale, so the two ends are labelled instead.
        if exponents.len() < 2 && low < high {
            exponents = vec![low, high];
        }
        exponents
            .into_iter()
            .map(|exponent| 10f64.powi(exponent))
            .collect()
    }

    fn label(&self, value: f64) -> String {
        if self.is_count {
            count_label(value)
        } else if self.scale == Scale::Log && value != 1.0 {
            format!("{value:.0e}")
        } else {
            significant(value, LABEL_DIGITS)
        }
    }
}

/// Returns a count in few characters, such as `500`, `20k` or `1.5M`.
fn count_label(count: f64) -> String {
    if count >= 1e9 {
        significant(count, 3)
    } else if count >= 1e6 {
        format!("{}M", significant(count / 1e6, 4))
    } else if count >= 1e3 {
        format!("{}k", significant(count / 1e3, 4))
    } else {
        significant(count, LABEL_DIGITS)
    }
}
