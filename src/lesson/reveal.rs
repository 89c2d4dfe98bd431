//! The key presses that bring out a slide's point, for a handout to show.

use std::fmt;

use crate::error::{Result, bail};

/// More presses than this are a slip.
const MOST_PRESSES: usize = 1000;

/// A key that moves a slide on.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum StepKey {
    Right,
    Left,
    Dot,
}

impl StepKey {
    const ALL: [Self; 3] = [Self::Right, Self::Left, Self::Dot];

    pub fn symbol(self) -> &'static str {
        match self {
            Self::Right => "→",
            Self::Left => "←",
            Self::Dot => ".",
        }
    }

    fn word(self) -> &'static str {
        match self {
            Self::Right => "right",
            Self::Left => "left",
            Self::Dot => "dot",
        }
    }
}

/// One key, pressed some times.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Presses {
    pub key: StepKey,
    pub times: usize,
}

impl Presses {
    /// Reads a key and an optional count, such as `right`, `→ 2` or `dot 5`.
    pub fn parse(text: &str) -> Result<Self> {
        let (name, times) = text.trim().split_once(' ').unwrap_or((text.trim(), "1"));
        let is_named =
            |key: &StepKey| name == key.symbol() || name.eq_ignore_ascii_case(key.word());
        match (
            StepKey::ALL.into_iter().find(is_named),
            times.trim().parse(),
        ) {
            (Some(key), Ok(times @ 1..=MOST_PRESSES)) => Ok(Self { key, times }),
            _ => bail!(
                "'{text}' is not a key and a count; write right, left or dot, \
                 then a number from 1 to {MOST_PRESSES}, as in \"right 2\""
            ),
        }
    }
}

impl fmt::Display for Presses {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{} {}", self.key.word(), self.times)
    }
}
