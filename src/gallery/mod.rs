//! The example systems, and the catalogue of them that help, pickers and tests all read.
//!
//! To add one, write a file with its entry and its builder (`helmholtz.rs` is a short model),
//! declare the file here, and list the entry in [`EXAMPLES`].

// What the examples share.
mod dense;
mod entry;
mod stencil;

// The examples.
mod anisotropic;
mod beam;
mod convection;
mod elasticity;
mod elimination;
mod exercise;
pub mod heat;
mod heat_rod;
mod helmholtz;
mod hilbert;
mod mesh;
mod near_parallel;
mod neumann;
mod penalty;
mod plate;
mod poisson;
mod rod;
mod sensitive;
mod singular;
mod stokes;
mod tiny_pivot;
mod two_lines;
mod variable;
mod wilson;

pub use entry::{ExampleEntry, ExampleSpec};

use crate::error::Result;

pub static EXAMPLES: &[ExampleEntry] = &[
    elimination::ELIMINATION,
    two_lines::GS_CONVERGES,
    two_lines::GS_DIVERGES,
    near_parallel::NEAR_PARALLEL,
    sensitive::SENSITIVE,
    wilson::WILSON,
    singular::SINGULAR,
    tiny_pivot::TINY_PIVOT,
    exercise::EXERCISE,
    hilbert::HILBERT,
    heat::HEAT,
    rod::ROD,
    heat_rod::HEAT_ROD,
    beam::BEAM,
    poisson::LINE,
    poisson::SQUARE,
    poisson::CUBE,
    plate::PLATE,
    anisotropic::ANISOTROPIC,
    variable::VARIABLE,
    convection::CONVECTION,
    neumann::NEUMANN,
    helmholtz::HELMHOLTZ,
    mesh::MESH,
    elasticity::ELASTICITY,
    stokes::STOKES,
    penalty::PENALTY,
];

impl ExampleSpec {
    pub fn parse(text: &str) -> Result<Self> {
        let spec = Self::read(text, EXAMPLES, "example")?;
        match spec.entry.details.showcase {
            Some(parameters) if spec == Self::of(spec.entry) => {
                Self::parse(&format!("{}:{parameters}", spec.name()))
            }
            _ => Ok(spec),
        }
    }
}

#[cfg(test)]
mod tests;
