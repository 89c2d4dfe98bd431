//! How fast the race is allowed to go.

use crate::error::{Result, bail};
use crate::text::{count, exact};

/// From this many unknowns on, full speed is slow enough to watch.
const LARGE_SYSTEM: usize = 50_000;
/// Up to this many unknowns, a viewer reads the numbers of each step and needs longer.
const TINY_SYSTEM: usize = 10;
/// The iterations a second at which the automatic pace starts.
const FIRST_RATE: f64 = 15.0;
const FIRST_RATE_IF_TINY: f64 = 4.0;
/// The automatic pace then multiplies the iteration count by e in this many seconds.
const GROWTH_SECONDS: f64 = 3.0;
/// The iterations a second that the faster and slower keys step through.
const RATES: [f64; 12] = [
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

    /// Returns the iterations a second, once `done` of them are done on `n` unknowns.
    pub fn rate(self, done: f64, n: usize) -> f64 {
        match self {
            Self::PerSecond(rate) => rate,
            Self::Auto if n < LARGE_SYSTEM => {
                let first_rate = if n <= TINY_SYSTEM {
                    FIRST_RATE_IF_TINY
                } else {
                    FIRST_RATE
                };
                (done / GROWTH_SECONDS).max(first_rate)
            }
            Self::Auto | Self::Max => f64::INFINITY,
        }
    }

    pub fn faster_than(rate: f64) -> Self {
        let faster = RATES.into_iter().find(|&faster| faster > rate);
        faster.map_or(Self::Max, Self::PerSecond)
    }

    pub fn slower_than(rate: f64) -> Self {
        let slower = RATES.into_iter().rfind(|&slower| slower < rate);
        Self::PerSecond(slower.unwrap_or(rate))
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
