//! ∇·(k∇T) + source − loss·T = 0 by finite volumes (Patankar, 1980), on a rod, a plate or a block of the user's own.
//!
//! `problem` holds what was posed, and `balance` gives the heat balance of one cell. A, b, the `budget` of the whole
//! body and the explanation of a row all come from that. `exact` solves a uniform rod by formula.

pub mod balance;
pub mod budget;
mod exact;
pub mod problem;
pub mod wall;

use super::entry::{ExampleEntry, Ladder};
use crate::error::Result;
use crate::size;
use crate::spec::Settings;
use crate::system::System;
use crate::text::rounded;
use problem::{CELLS, Conduction, PARAMS};

pub const HEAT: ExampleEntry = ExampleEntry::new(
    "heat",
    build,
    &["gauss-seidel", "sor", "adi", "multigrid"],
    "Your own rod, plate or block, with any condition on each wall",
)
.params(&PARAMS)
.sized_by(
    &[CELLS[0].param, CELLS[1].param, CELLS[2].param],
    Ladder::DOUBLING,
)
.in_proportion()
.showcase("nx=30,ny=20,width=0.3,height=0.2,k=50,left=100,right=convect:400:20,top=flux:1e4");

fn build(settings: &Settings) -> Result<System> {
    let problem = Conduction::of(settings)?;
    let mut system = problem.assemble()?;
    if system.n() <= size::HOMEWORK {
        let b = system.b.iter().map(|&value| tidy(value)).collect();
        system = System::new("", system.a.map(|_, _, value| tidy(value)))
            .with_rhs(b)?
            .on_grid(problem.grid)?;
        system.unknowns = (1..=system.n()).map(|i| format!("T{i}")).collect();
    }
    system.warnings.extend(problem.why_singular());
    Ok(system)
}

/// Takes the rounding errors off a coefficient that is a short decimal by hand, so that homework stays in fractions.
fn tidy(value: f64) -> f64 {
    const SHORT: usize = 10;
    const ROUNDING: f64 = 8.0 * f64::EPSILON;
    let short = rounded(value, SHORT);
    if (short - value).abs() <= ROUNDING * value.abs() {
        short
    } else {
        value
    }
}
