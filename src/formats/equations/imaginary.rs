//! Telling whether i or j is an unknown or the imaginary unit.

use std::collections::HashSet;

use super::equation::Equation;
use crate::formats::complex::Complex;

/// A way to write imaginary numbers.
#[derive(Clone, Copy)]
pub struct Unit {
    pub letter: char,
    /// Whether the unit may stand before its number, as in `3 + j4`. If not, j4 is an unknown.
    pub may_lead: bool,
}

impl Unit {
    /// The order in which they are tried.
    pub const ALL: [Self; 4] = [
        Self {
            letter: 'j',
            may_lead: false,
        },
        Self {
            letter: 'i',
            may_lead: false,
        },
        Self {
            letter: 'j',
            may_lead: true,
        },
        Self {
            letter: 'i',
            may_lead: true,
        },
    ];

    /// Makes `ix` a multiple of x, where x is an unknown too. Returns whether there was such a name.
    pub fn part_from_unknowns(self, equations: &mut [Equation], names: &[String]) -> bool {
        let names: HashSet<&str> = names.iter().map(String::as_str).collect();
        let mut has_parted = false;
        for equation in equations {
            for term in &mut equation.left_minus_right.terms {
                if let Some(name) = term.unknown.strip_prefix(self.letter)
                    && names.contains(name)
                {
                    term.unknown = name.to_owned();
                    term.coefficient *= Complex::i();
                    equation.left_unknown = None;
                    has_parted = true;
                }
            }
        }
        has_parted
    }

    pub fn warning(self) -> String {
        format!(
            "{} is read as the imaginary unit. If it is an unknown or part of a name, an equation is missing.",
            self.letter
        )
    }
}
