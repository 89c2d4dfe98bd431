//! A null space in the user's terms.

use super::{Kind, NullSpace};
use crate::text::{count, significant};

impl NullSpace {
    /// Returns sentences on the null space, and on the share of b that is out of any x's reach.
    pub fn describe_imbalance(&self, imbalance: f64) -> String {
        format!(
            "A is singular: {}. b is out of balance by {} of its size, which no x can remove.",
            self.describe(),
            significant(imbalance, 2)
        )
    }
    /// Returns a clause to follow "A is singular: ".
    pub fn describe(&self) -> String {
        let number = spelt(self.dimension());
        let free = count(self.free_unknowns());
        let first = self.example_rows(1).first().map_or(0, |row| row + 1);
        match (self.kind(), self.dimension()) {
            (Kind::Constant, _) => "x is fixed only up to a constant".to_owned(),
            (Kind::Pieces, 1) => format!(
                "x is fixed only up to a constant on a disconnected piece of {free} unknowns, among them that of row {first}"
            ),
            (Kind::Pieces, _) => {
                format!("x is fixed only up to a constant on each of {number} disconnected pieces")
            }
            (Kind::Field, 1) => format!(
                "one field, such as a pressure, is fixed only up to a constant ({free} unknowns, among them that of row {first})"
            ),
            (Kind::Field, _) => {
                format!("{number} sets of unknowns are each fixed only up to a constant")
            }
            (Kind::Unused, 1) => format!("unknown {first} appears in no equation"),
            (Kind::Unused, _) => format!("{number} unknowns appear in no equation"),
            (Kind::Modes, _) if self.is_rigid_body => format!(
                "it has {number} free modes, the rigid-body translations and rotations, so a support is probably missing"
            ),
            (Kind::Modes, 1) => "it has one free mode".to_owned(),
            (Kind::Modes, _) => format!("it has {number} free modes"),
        }
    }
}

/// Writes a number below ten as a word.
pub(super) fn spelt(number: usize) -> String {
    const WORDS: [&str; 10] = [
        "no", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine",
    ];
    WORDS
        .get(number)
        .map_or_else(|| count(number), |&word| word.to_owned())
}
