//! The six walls of a body, and what happens at each.

use crate::error::{Result, bail};
use crate::formats::formula::Varying;
use crate::spec::Kind;
use crate::text::{clip, nearest};

pub const CONDITION: Kind = Kind::Text {
    check: |text| Condition::parse(text).map(drop),
    allowed: "a temperature, insulated, flux:Q or convect:H:AMBIENT",
};
const LONGEST_QUOTE: usize = 40;

/// A wall of the body, or the face of a cell that looks towards it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Side {
    pub axis: usize,
    /// 0 where the coordinate is least, and 1 where it is greatest.
    pub end: usize,
}

impl Side {
    pub fn all() -> impl Iterator<Item = Self> + Clone {
        (0..6).map(|index| Self {
            axis: index / 2,
            end: index % 2,
        })
    }

    pub fn index(self) -> usize {
        2 * self.axis + self.end
    }

    pub fn name(self) -> &'static str {
        ["left", "right", "bottom", "top", "front", "back"][self.index()]
    }

    /// The letter of the neighbour on this side: by the compass in a plane, and then front and back.
    pub fn letter(self) -> &'static str {
        ["W", "E", "S", "N", "F", "B"][self.index()]
    }
}

#[derive(Debug, Clone)]
pub enum Condition {
    Held(Varying),
    Insulated,
    /// Inwards, for each unit of area.
    Flux(Varying),
    Convection {
        coefficient: Varying,
        ambient: Varying,
    },
}

impl Condition {
    pub fn parse(text: &str) -> Result<Self> {
        let parts: Vec<&str> = text.split(':').map(str::trim).collect();
        Ok(match parts.as_slice() {
            ["insulated"] => Self::Insulated,
            ["flux", flux] => Self::Flux(Varying::parse(flux)?),
            ["convect", coefficient, ambient] => Self::Convection {
                coefficient: Varying::parse(coefficient)?,
                ambient: Varying::parse(ambient)?,
            },
            ["flux", ..] => {
                bail!("write flux:Q, such as flux:500, with Q inwards for each unit of area")
            }
            ["convect", ..] => bail!("write convect:H:AMBIENT, such as convect:25:20"),
            [formula] if !formula.is_empty() && !is_other_word(formula) => {
                Self::Held(Varying::parse(formula)?)
            }
            _ => bail!(
                Parameter,
                "'{}' is not a temperature, insulated, flux:Q or convect:H:AMBIENT{}",
                clip(text, LONGEST_QUOTE),
                nearest(parts[0], ["insulated", "flux", "convect"])
                    .map_or_else(String::new, |word| format!("; did you mean '{word}'?"))
            ),
        })
    }

    /// Says in a few words what `text`, which must be a condition, does.
    pub fn describe(text: &str) -> String {
        let parts: Vec<&str> = text.split(':').map(str::trim).collect();
        match parts.as_slice() {
            ["insulated"] => "insulated".to_owned(),
            ["flux", flux] => format!("heat flux {flux}"),
            ["convect", coefficient, ambient] => {
                format!("fluid at {}, h={coefficient}", in_degrees(ambient))
            }
            _ => format!("held at {}", in_degrees(text)),
        }
    }
}

/// Whether `text` is one word that no formula has.
fn is_other_word(text: &str) -> bool {
    text.len() > "pi".len() && text.chars().all(char::is_alphabetic)
}

/// After a formula, the sign would seem to belong to its last letter.
fn in_degrees(temperature: &str) -> String {
    let sign = if temperature.parse::<f64>().is_ok() {
        "°"
    } else {
        ""
    };
    format!("{temperature}{sign}")
}
