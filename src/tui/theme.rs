//! Colours and marks. The background is always the terminal's own.

use ratatui::style::{Color, Modifier, Style};

use crate::methods::{MethodSpec, Status};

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
    pub slot: usize,
}

const MARKS: [&str; 8] = ["●", "■", "▲", "◆", "▼", "○", "□", "△"];
/// These keep their colour whatever else is in the race.
const REGULARS: [&str; 4] = ["jacobi", "gauss-seidel", "sor", "cg"];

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

    /// Settles `Auto` as far as the environment tells.
    pub fn resolved(self) -> Self {
        let variable = |name: &str| std::env::var(name).unwrap_or_default();
        match variable("COLORFGBG").rsplit(';').next().unwrap_or_default() {
            _ if self != Self::Auto => self,
            _ if !variable("NO_COLOR").is_empty() || is_plain_terminal() => Self::Mono,
            "7" | "15" => Self::Light,
            "0" | "8" => Self::Dark,
            _ => Self::Auto,
        }
    }

    /// One of the 256 indexed colours, which need no true-colour support: for an unknown, dark or light background.
    fn colour(self, [neutral, dark, light]: [u8; 3]) -> Color {
        match self {
            Self::Auto => Color::Indexed(neutral),
            Self::Dark => Color::Indexed(dark),
            Self::Light => Color::Indexed(light),
            Self::Mono => Color::Reset,
        }
    }

    fn ink(self, colours: [u8; 3]) -> Style {
        Style::new().fg(self.colour(colours))
    }

    /// Frames, axes and units.
    pub fn faint(self) -> Style {
        self.ink([244, 245, 241])
    }

    /// Entries that elimination adds.
    pub fn fill(self) -> Color {
        self.colour([245, 240, 250])
    }

    pub fn accent(self) -> Style {
        self.ink([32, 81, 25]).add_modifier(Modifier::BOLD)
    }

    pub fn bad(self) -> Style {
        self.ink([197, 203, 160]).add_modifier(Modifier::BOLD)
    }

    pub fn warning(self) -> Style {
        self.ink([172, 221, 130])
    }

    pub fn status(self, status: Status) -> Style {
        if status.is_success() {
            self.ink([35, 78, 28]).add_modifier(Modifier::BOLD)
        } else {
            self.bad()
        }
    }

    /// The series' hues follow Okabe and Ito's set, which stays distinct under the common kinds of colour blindness.
    pub fn series(self, slot: usize) -> Series {
        const HUES: [[u8; 3]; 7] = [
            [33, 75, 26],
            [172, 214, 166],
            [36, 43, 29],
            [169, 212, 126],
            [142, 227, 100],
            [99, 141, 55],
            [160, 203, 124],
        ];
        Series {
            style: self.ink(HUES[slot % HUES.len()]),
            mark: MARKS[slot % MARKS.len()],
            slot,
        }
    }

    /// A series for each method, no two alike.
    pub fn line_up<'a>(self, specs: impl Iterator<Item = &'a MethodSpec>) -> Vec<Series> {
        let mut taken: Vec<usize> = Vec::new();
        let claim = |spec: &MethodSpec| {
            let slot = REGULARS
                .iter()
                .position(|&name| name == spec.name())
                .filter(|slot| !taken.contains(slot));
            taken.extend(slot);
            slot
        };
        let claims: Vec<Option<usize>> = specs.map(claim).collect();
        let mut free = (0..).filter(|slot| !taken.contains(slot));
        claims
            .into_iter()
            .map(|claim| self.series(claim.or_else(|| free.next()).unwrap_or(0)))
            .collect()
    }

    /// Warm for positive and blue for negative entries; grey where they balance. `density` runs from 0 to 3.
    pub fn entries(self, sign: i8, density: usize) -> Color {
        let ramp: [[u8; 3]; 4] = match sign {
            1 => [
                [137, 94, 223],
                [173, 130, 215],
                [166, 172, 208],
                [202, 214, 166],
            ],
            -1 => [[67, 24, 153], [68, 25, 111], [32, 33, 33], [33, 81, 20]],
            _ => [
                [103, 60, 183],
                [97, 97, 140],
                [134, 140, 97],
                [135, 183, 54],
            ],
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
