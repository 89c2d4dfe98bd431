//! Colours and marks. The background is always the terminal's own.

use ratatui::style::{Color, Modifier, Style};

use crate::methods::MethodSpec;
use crate::status::Status;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Palette {
    /// Mid tones that read on black and on white, for when the background is unknown.
    Auto,
    Dark,
    Light,
    Mono,
}

/// The colour and mark that a method keeps in every panel.
#[derive(Debug, Clone, Copy)]
pub struct Series {
    pub style: Style,
    pub mark: &'static str,
}

const MARKS: [&str; 8] = ["●", "■", "▲", "◆", "▼", "○", "□", "△"];

/// A colour for each kind of background, from the 256 indexed colours that need no true-colour
/// support.
#[derive(Clone, Copy)]
struct Shades {
    on_unknown: u8,
    on_dark: u8,
    on_light: u8,
}

const fn shades(on_unknown: u8, on_dark: u8, on_light: u8) -> Shades {
    Shades {
        on_unknown,
        on_dark,
        on_light,
    }
}

const FAINT: Shades = shades(244, 245, 241);
const FILL_IN: Shades = shades(245, 240, 250);
const ACCENT: Shades = shades(32, 81, 25);
const BAD: Shades = shades(197, 203, 160);
const WARNING: Shades = shades(172, 221, 130);
const GOOD: Shades = shades(35, 78, 28);

/// These follow Okabe and Ito's set, which stays distinct under the common kinds of colour
/// blindness.
const SERIES_HUES: [Shades; 7] = [
    shades(33, 75, 26),
    shades(172, 214, 166),
    shades(36, 43, 29),
    shades(169, 212, 126),
    shades(142, 227, 100),
    shades(99, 141, 55),
    shades(160, 203, 124),
];

// The colours of a matrix's entries, from sparse to dense.
const POSITIVE_ENTRIES: [Shades; 4] = [
    shades(137, 94, 223),
    shades(173, 130, 215),
    shades(166, 172, 208),
    shades(202, 214, 166),
];
const NEGATIVE_ENTRIES: [Shades; 4] = [
    shades(67, 24, 153),
    shades(68, 25, 111),
    shades(32, 33, 33),
    shades(33, 81, 20),
];
const MIXED_ENTRIES: [Shades; 4] = [
    shades(103, 60, 183),
    shades(97, 97, 140),
    shades(134, 140, 97),
    shades(135, 183, 54),
];

impl Palette {
    pub const ALL: [Self; 4] = [Self::Auto, Self::Dark, Self::Light, Self::Mono];

    pub fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::Dark => "dark",
            Self::Light => "light",
            Self::Mono => "mono",
        }
    }

    /// Replaces `Auto` with another palette if the environment tells which one fits.
    pub fn resolved(self) -> Self {
        if self != Self::Auto {
            return self;
        }
        let variable = |name: &str| std::env::var(name).unwrap_or_default();
        if !variable("NO_COLOR").is_empty() || is_plain_terminal() {
            return Self::Mono;
        }
        // COLORFGBG ends with the background's ANSI colour number.
        match variable("COLORFGBG").rsplit(';').next() {
            Some("7" | "15") => Self::Light,
            Some("0" | "8") => Self::Dark,
            _ => Self::Auto,
        }
    }

    fn colour(self, shades: Shades) -> Color {
        match self {
            Self::Auto => Color::Indexed(shades.on_unknown),
            Self::Dark => Color::Indexed(shades.on_dark),
            Self::Light => Color::Indexed(shades.on_light),
            Self::Mono => Color::Reset,
        }
    }

    fn foreground(self, shades: Shades) -> Style {
        Style::new().fg(self.colour(shades))
    }

    /// Frames, axes and units.
    pub fn faint(self) -> Style {
        self.foreground(FAINT)
    }

    /// Entries that elimination adds.
    pub fn fill(self) -> Color {
        self.colour(FILL_IN)
    }

    pub fn accent(self) -> Style {
        self.foreground(ACCENT).add_modifier(Modifier::BOLD)
    }

    pub fn bad(self) -> Style {
        self.foreground(BAD).add_modifier(Modifier::BOLD)
    }

    pub fn warning(self) -> Style {
        self.foreground(WARNING)
    }

    pub fn status(self, status: Status) -> Style {
        if status.is_success() {
            self.foreground(GOOD).add_modifier(Modifier::BOLD)
        } else {
            self.bad()
        }
    }

    pub fn series(self, slot: usize) -> Series {
        Series {
            style: self.foreground(SERIES_HUES[slot % SERIES_HUES.len()]),
            mark: MARKS[slot % MARKS.len()],
        }
    }

    /// Returns a series for each method, no two alike.
    pub fn line_up<'a>(self, specs: impl Iterator<Item = &'a MethodSpec>) -> Vec<Series> {
        // Reserved slots are handed out first, so that no other method takes one that is wanted.
        let mut claims: Vec<Option<usize>> = Vec::new();
        for spec in specs {
            // The classic methods keep their colour and mark whatever else is in the race.
            let reserved = spec.classic_place();
            let is_taken = claims.contains(&reserved);
            claims.push(if is_taken { None } else { reserved });
        }
        let mut free_slots = (0..).filter(|&slot| !claims.contains(&Some(slot)));
        let mut series = Vec::new();
        for claim in &claims {
            let slot = claim.or_else(|| free_slots.next()).unwrap_or(0);
            series.push(self.series(slot));
        }
        series
    }

    /// Returns a warm colour for positive entries, a blue for negative ones, and a purple where they
    /// balance. `density` runs from 0 to 3.
    pub fn entries(self, sign: i8, density: usize) -> Color {
        let ramp = match sign {
            1 => POSITIVE_ENTRIES,
            -1 => NEGATIVE_ENTRIES,
            _ => MIXED_ENTRIES,
        };
        self.colour(ramp[density])
    }
}

/// Colours from low to high for a heat map, which paints its own background. The one for signed values runs from
/// blue through white to red; the other rises steadily in brightness.
pub fn heat(signed: bool) -> &'static [u8] {
    if signed {
        &[
            18, 19, 26, 27, 33, 75, 117, 153, 189, 255, 224, 217, 216, 209, 203, 196, 160, 124, 88,
        ]
    } else {
        &[
            17, 18, 54, 55, 91, 127, 126, 162, 161, 167, 203, 202, 208, 214, 220, 226, 228, 230,
        ]
    }
}

pub fn bold() -> Style {
    Style::new().add_modifier(Modifier::BOLD)
}

pub fn selected() -> Style {
    Style::new().add_modifier(Modifier::REVERSED)
}

/// Whether `TERM` names a terminal without colours or Unicode.
pub fn is_plain_terminal() -> bool {
    std::env::var("TERM").is_ok_and(|name| {
        ["dumb", "vt52", "vt1", "vt2", "vt3", "vt4", "vt5"]
            .iter()
            .any(|start| name.starts_with(start))
    })
}
