//! Why a system cannot be worked by hand.

use std::fmt;

use crate::methods::Halt;
use crate::system::System;
use crate::text::count;

#[derive(Debug, Clone)]
pub enum Obstacle {
    TooLarge {
        /// The name of the walk, to begin a sentence.
        walk: &'static str,
        max_unknowns: usize,
        unknowns: usize,
    },
    NotTridiagonal,
    /// The method itself cannot take the system.
    Refused(Halt),
}

impl Obstacle {
    /// Names some examples that do not have this obstacle, for a front end to offer.
    pub fn examples_to_try(&self) -> Option<&'static str> {
        match self {
            Self::TooLarge { .. } => Some("elimination, tiny-pivot or rod"),
            Self::NotTridiagonal => Some("rod or heat-rod"),
            Self::Refused(_) => None,
        }
    }
}

impl fmt::Display for Obstacle {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::TooLarge {
                walk,
                max_unknowns,
                unknowns,
            } => write!(
                out,
                "{walk} fits up to {max_unknowns} unknowns, and this system has {}.",
                count(*unknowns)
            ),
            Self::NotTridiagonal => out.write_str("TDMA needs a tridiagonal matrix."),
            Self::Refused(halt) => out.write_str(&halt.message),
        }
    }
}

pub fn check_size(
    system: &System,
    max_unknowns: usize,
    walk: &'static str,
) -> Result<(), Obstacle> {
    let unknowns = system.n();
    if unknowns > max_unknowns {
        return Err(Obstacle::TooLarge {
            walk,
            max_unknowns,
            unknowns,
        });
    }
    Ok(())
}
