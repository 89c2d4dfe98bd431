//! The preconditioner that a Krylov method holds, which may be the identity.

use super::catalogue::{PRECOND, PRECONDITIONERS};
use super::entry::PreconditionerEntry;
use super::preconditioner::Preconditioner;
use crate::methods::Setup;
use crate::status::{Halt, Status};

pub enum OptionalPreconditioner {
    /// M = I, which costs neither a vector nor a copy.
    Identity,
    Present {
        preconditioner: Box<dyn Preconditioner>,
        /// Room for M⁻¹r.
        z: Vec<f64>,
    },
}

impl OptionalPreconditioner {
    /// Builds the preconditioner that the settings name. If that fails, the message blames it and not the method.
    pub fn new(setup: &mut Setup) -> Result<Self, Halt> {
        let chosen = setup.settings.get(&PRECOND);
        warn_of_unused_parameters(setup, chosen);
        let Some(build) = chosen.details.build else {
            return Ok(Self::Identity);
        };
        let preconditioner =
            build(setup).map_err(|halt| blame(&setup.settings.text(&PRECOND.param), halt))?;
        Ok(Self::Present {
            preconditioner,
            z: vec![0.0; setup.a.n()],
        })
    }

    /// Returns Mᵀ.
    pub fn transposed(&self) -> Result<Self, Halt> {
        Ok(match self {
            Self::Identity => Self::Identity,
            Self::Present { preconditioner, z } => Self::Present {
                preconditioner: preconditioner.transposed()?,
                z: vec![0.0; z.len()],
            },
        })
    }

    pub fn is_identity(&self) -> bool {
        matches!(self, Self::Identity)
    }

    /// Returns M⁻¹r.
    pub fn apply<'a>(&'a mut self, r: &'a [f64]) -> &'a [f64] {
        match self {
            Self::Identity => r,
            Self::Present { preconditioner, z } => {
                preconditioner.apply(r, z);
                z
            }
        }
    }
}

/// Warns of each parameter that the user has set for some other preconditioner than the `chosen` one.
fn warn_of_unused_parameters(setup: &mut Setup, chosen: &PreconditionerEntry) {
    for owner in PRECONDITIONERS {
        for param in owner.details.takes {
            let is_used = chosen
                .details
                .takes
                .iter()
                .any(|taken| taken.key == param.key);
            if setup.settings.is_set(param) && !is_used {
                let warning = format!(
                    "{} has no effect without precond={}.",
                    param.key, owner.name
                );
                setup.notes.warnings.push(warning);
            }
        }
    }
}

/// Names the preconditioner in the message of its failure.
fn blame(name: &str, halt: Halt) -> Halt {
    if halt.status == Status::Cancelled {
        return halt;
    }
    Halt {
        message: format!("The {name} preconditioner failed. {}", halt.message),
        ..halt
    }
}
