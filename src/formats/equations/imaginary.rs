//! Telling whether i or j is an unknown or the imaginary unit.

use std::collections::HashSet;

use super::equation::Equation;
use crate::formats::formula::{Exact, Unit};

/// The ways to write an imaginary number, in the order in which they are tried.
pub const UNITS: [Unit; 4] = [
    Unit {
        letter: 'j',
        may_lead: false,
    },
    Unit {
        letter: 'i',
        may_lead: false,
    },
    Unit {
        letter: 'j',
        may_lead: true,
    },
    Unit {
        letter: 'i',
        may_lead: true,
    },
];

/// Makes `ix` a multiple of x, where x is an unknown too. Returns whether there was such a name.
pub fn part_from_unknowns(unit: Unit, equations: &mut [Equation], names: &[String]) -> bool {
    let names: HashSet<&str> = names.iter().map(String::as_str).collect();
    let mut has_parted = false;
    for equation in equations {
        for term in &mut equation.left_minus_right.terms {
            if let Some(name) = term.unknown.strip_prefix(unit.letter)
                && names.contains(name)
            {
                term.unknown = name.to_owned();
                term.coefficient = &term.coefficient * &Exact::i();
                equation.left_unknown = None;
                has_parted = true;
            }
        }
    }
    has_parted
}
