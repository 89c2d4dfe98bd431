//! How fast the race is allowed to go.

use crate::error::{Result, bail};
use crate::text::{count, exact};

/// Above this many unknowns, full speed is slow enough to watch.
const SLOW_BY_ITSELF: usize = 50_000;
const LADDER: [f64; 12] = [
    1.0, 2.0, 5.0, 10.0, 20.0, 50.0, 100.0, 200.0, 500.0, 1000.0, 5000.0, 20_000.0,
];

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Pace {
    /// Slow enough at first to follow each step, then ever faster, so that long runs end too.
    Auto,
    PerSecond(f64),
    Max,
}

impl Pace {
    pub fn parse(text: &str) -> Result<Self> {
        match (text.to_lowercase().as_str(), text.parse::<f64>()) {
            ("auto", _) => Ok(Self::Auto),
            ("max", _) => Ok(Self::Max),
            (_, Ok(rate)) if rate > 0.0 && rate.is_finite() => Ok(Self::PerSecond(rate)),
            _ => bail!("the pace is a number of iterations a second above 0, or max, or auto"),
        }
    }

    /// Iterations a second, once `done` of them are done on `n` unknowns.
    pub fn rate(self, done: f64, n: usize) -> f64 {
        match self {
            Self::PerSecond(rate) => rate,
            Self::Auto if n < SLOW_BY_ITSELF => (done / 3.0).max(if n <= 10 { 4.0 } else { 15.0 }),
            Self::Auto | Self::Max => f64::INFINITY,
        }
    }

    pub fn faster_than(rate: f64) -> Self {
        LADDER
            .into_iter()
            .find(|&rung| rung > rate)
            .map_or(Self::Max, Self::PerSecond)
    }

    pub fn slower_than(rate: f64) -> Self {
        Self::PerSecond(
            LADDER
                .into_iter()
                .rfind(|&rung| rung < rate)
                .unwrap_or(rate),
        )
    }

    pub fn describe(self) -> String {
        match self {
            Self::Auto => "pace auto".to_owned(),
            Self::PerSecond(rate) if rate.fract() == 0.0 && rate < 1e9 => {
                format!("pace {}/s", count(rate as u64))
            }
            Self::PerSecond(rate) => format!("pace {}/s", exact(rate)),
            Self::Max => "pace max".to_owned(),
        }
    }
}
