//! What the catalogue says about a preconditioner.

use super::preconditioner::BuiltPreconditioner;
use crate::methods::petsc::Translation;
use crate::methods::{Numbering, Setup};
use crate::spec::{Entry, Param};

type Builder = fn(&mut Setup) -> BuiltPreconditioner;

#[derive(Debug)]
pub struct PreconditionerDetails {
    /// This is `None` for the identity.
    pub(super) build: Option<Builder>,
    /// Its parameters, which the user writes among those of the Krylov method.
    pub(super) takes: &'static [Param],
    pub numbering: Numbering,
    pub petsc: Translation,
}

pub type PreconditionerEntry = Entry<PreconditionerDetails>;

impl PreconditionerEntry {
    /// Describes a preconditioner that has no parameters and needs no grid.
    pub(super) const fn preconditioner(
        name: &'static str,
        build: Option<Builder>,
        about: &'static str,
        petsc: Translation,
    ) -> Self {
        Self {
            name,
            about,
            params: &[],
            details: PreconditionerDetails {
                build,
                takes: &[],
                numbering: Numbering::Precedence,
                petsc,
            },
        }
    }

    pub fn is_identity(&self) -> bool {
        self.details.build.is_none()
    }

    /// Gives it parameters.
    pub(super) const fn takes(mut self, params: &'static [Param]) -> Self {
        self.details.takes = params;
        self
    }

    /// Says that it depends on where each unknown lies on the grid.
    pub(super) const fn needs_positions(mut self) -> Self {
        self.details.numbering = Numbering::Positions;
        self
    }
}
