//! `petsc`: a method that PETSc carries out under MPI. `crate::petsc` starts and follows it.

use super::entry::{Family, MethodEntry, MethodSpec};
use super::method::{Built, Setup};
use crate::spec::Key;
use crate::status::Status;

pub const PETSC: MethodEntry = MethodEntry::new(
    "petsc",
    Family::External,
    refuse_to_build,
    "Any solver of PETSc's, on several ranks or hosts; needs petsc4py",
)
.params(&[KSP.param, PC.param, RANKS.param]);

/// The value of `pc` that leaves the choice to PETSc.
const DEFAULT_PC: &str = "default";

const KSP: Key<&str> = Key::name("ksp", "gmres", "PETSc's solver, such as cg or bcgs");
const PC: Key<&str> = Key::name(
    "pc",
    DEFAULT_PC,
    "its preconditioner, such as gamg or hypre",
);
const RANKS: Key<usize> = Key::count("ranks", 1, "1", "MPI ranks, unless --launcher sets them");

fn refuse_to_build(_: &mut Setup) -> Built {
    Err(Status::NotApplicable
        .because("PETSc's methods run outside residuum, so they can only be raced."))
}

/// The parameters of `petsc`.
#[derive(Debug, Clone, Copy)]
pub struct PetscMethod {
    pub ksp: &'static str,
    /// `None` for PETSc's default.
    pub pc: Option<&'static str>,
    pub ranks: usize,
    pub are_ranks_given: bool,
}

impl PetscMethod {
    /// Returns `None` for a method of residuum's own.
    pub fn of(spec: &MethodSpec) -> Option<Self> {
        (spec.family() == Family::External).then(|| Self {
            ksp: spec.get(&KSP),
            pc: Some(spec.get(&PC)).filter(|&pc| pc != DEFAULT_PC),
            ranks: spec.get(&RANKS),
            are_ranks_given: spec.is_set(&RANKS.param),
        })
    }

    /// Returns a short name, such as `petsc cg+hypre ×4`.
    pub fn label(&self) -> String {
        let mut label = format!("{} {}", PETSC.name, self.ksp);
        if let Some(pc) = self.pc {
            label += &format!("+{pc}");
        }
        if self.ranks > 1 {
            label += &format!(" ×{}", self.ranks);
        }
        label
    }
}
