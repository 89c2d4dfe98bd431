//! What the catalogue says about a preconditioner.

use super::preconditioner::BuiltPreconditioner;
use crate::methods::{Cost, Merits, Numbering, Setup};
use crate::spec::{Entry, Param};

type Builder = fn(&mut Setup) -> BuiltPreconditioner;

#[derive(Debug)]
pub struct PreconditionerDetails {
    /// This is `None` for the identity.
    pub(super) build: Option<Builder>,
    /// Its parameters, which the user writes among those of the Krylov method.
    pub(super) takes: &'static [Param],
    pub numbering: Numbering,
    /// Whether M is symmetric and definite wherever it suits a symmetric A, as CG and MINRES need.
    pub is_definite: bool,
    pub merits: Merits,
}

pub type PreconditionerEntry = Entry<PreconditionerDetails>;

impl PreconditionerEntry {
    /// Describes a preconditioner that has no parameters, needs no grid, and is used only when it is named.
    pub(super) const fn preconditioner(
        name: &'static str,
        build: Option<Builder>,
        about: &'static str,
    ) -> Self {
        Self {
            name,
            about,
            params: &[],
            details: PreconditionerDetails {
                build,
                takes: &[],
                numbering: Numbering::Precedence,
                is_definite: false,
                merits: Merits::costing(Cost::Passes {
                    set_up: 10.0,
                    step: 1.0,
                }),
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

    pub(super) const fn definite(mut self) -> Self {
        self.details.is_definite = true;
        self
    }

    pub(super) const fn merits(mut self, merits: Merits) -> Self {
        self.details.merits = merits;
        self
    }
}
