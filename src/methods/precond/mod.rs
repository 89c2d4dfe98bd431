//! Preconditioners: cheap stand-ins M for A, which the Krylov methods solve with at each step.

mod incomplete;
mod relaxed;

use super::petsc::{self, Counterpart, Translation};
use super::{Halt, Numbering, Setup, Status, multilevel};
use crate::spec::{Entry, Key, Kind, Param, Value};

pub trait Preconditioner: Send {
    /// z = M⁻¹r, without allocating.
    fn apply(&mut self, r: &[f64], z: &mut [f64]);
    /// The preconditioner Mᵀ, which BiCG needs.
    fn transposed(&self) -> Prepared;
}

pub type Prepared = Result<Box<dyn Preconditioner>, Halt>;

type Builder = fn(&mut Setup) -> Prepared;

#[derive(Debug)]
pub struct PreconditionerDetails {
    /// `None` for the identity.
    build: Option<Builder>,
    /// Its parameters. They are written among the Krylov method's own, so `PARAMS` lists them too.
    takes: &'static [Param],
    pub numbering: Numbering,
    pub petsc: Translation,
}

pub type PreconditionerEntry = Entry<PreconditionerDetails>;

impl PreconditionerEntry {
    const fn preconditioner(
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

    const fn takes(mut self, params: &'static [Param]) -> Self {
        self.details.takes = params;
        self
    }

    const fn needs_positions(mut self) -> Self {
        self.details.numbering = Numbering::Positions;
        self
    }
}

pub const PRECONDITIONERS: [PreconditionerEntry; 8] = [
    Entry::preconditioner("none", None, "No preconditioner", |_| {
        Counterpart::new("none")
    }),
    Entry::preconditioner(
        "jacobi",
        Some(relaxed::jacobi),
        "Divides by the diagonal",
        |_| Counterpart::new("jacobi"),
    ),
    Entry::preconditioner(
        "ssor",
        Some(relaxed::ssor),
        "One SSOR iteration from zero, with the method's omega",
        |context| petsc::symmetric_sor(context.settings.get(&relaxed::OMEGA)),
    )
    .takes(&[relaxed::OMEGA.param]),
    Entry::preconditioner(
        "ic0",
        Some(incomplete::ic0),
        "Incomplete Cholesky without fill, for symmetric definite A",
        |_| Counterpart::new("bjacobi -sub_pc_type icc").per_rank(),
    ),
    Entry::preconditioner(
        "ilu0",
        Some(incomplete::ilu0),
        "Incomplete LU without fill",
        |_| Counterpart::new("bjacobi -sub_pc_type ilu").per_rank(),
    ),
    Entry::preconditioner(
        "ilut",
        Some(incomplete::ilut),
        "Incomplete LU that keeps fill above the method's drop",
        |_| {
            Counterpart::new("bjacobi -sub_pc_type ilu -sub_pc_factor_levels 3")
                .standing_in("ilut", "ILU(3)")
                .per_rank()
        },
    )
    .takes(&[DROP.param]),
    Entry::preconditioner(
        "multigrid",
        Some(multilevel::geometric_preconditioner),
        "One geometric V-cycle",
        |_| petsc::gamg_standing_in("multigrid"),
    )
    .needs_positions(),
    Entry::preconditioner(
        "amg",
        Some(multilevel::algebraic_preconditioner),
        "One algebraic V-cycle",
        |_| petsc::gamg_standing_in("amg"),
    ),
];

const DROP: Key<f64> = Key::positive(
    "drop",
    "0.0001",
    "relative size of the fill that precond=ilut drops",
);

pub const PRECOND: Key<&'static PreconditionerEntry> = Key::new(
    Param::new("precond", Kind::Choice(&NAMES), "none", "preconditioner"),
    |value| {
        PRECONDITIONERS
            .iter()
            .find(|entry| value == Value::Word(entry.name))
    },
);

/// The parameters that every Krylov method has: its preconditioner, and those of each one.
pub const PARAMS: [Param; 3] = [PRECOND.param, relaxed::OMEGA.param, DROP.param];

const NAMES: [&str; PRECONDITIONERS.len()] = {
    let (mut names, mut at) = ([""; PRECONDITIONERS.len()], 0);
    while at < names.len() {
        names[at] = PRECONDITIONERS[at].name;
        at += 1;
    }
    names
};

/// A preconditioner with room for its result, or the identity, which needs none.
pub struct Precondition(Option<(Box<dyn Preconditioner>, Vec<f64>)>);

impl Precondition {
    /// The one that the spec names. If it fails, the message blames it and not the method.
    pub fn new(setup: &mut Setup) -> Result<Self, Halt> {
        let chosen = setup.settings.get(&PRECOND);
        let name = chosen.name;
        for owner in PRECONDITIONERS.iter().filter(|entry| entry.name != name) {
            for param in owner
                .details
                .takes
                .iter()
                .filter(|param| setup.settings.is_set(param))
            {
                setup.notes.warnings.push(format!(
                    "{} has no effect without precond={}.",
                    param.key, owner.name
                ));
            }
        }
        let Some(build) = chosen.details.build else {
            return Ok(Self(None));
        };
        let blame = |halt: Halt| match halt.status {
            Status::Cancelled => halt,
            _ => Halt {
                message: format!("The {name} preconditioner failed. {}", halt.message),
                ..halt
            },
        };
        Ok(Self(Some((
            build(setup).map_err(blame)?,
            vec![0.0; setup.a.n()],
        ))))
    }

    pub fn transposed(&self) -> Result<Self, Halt> {
        Ok(Self(
            self.0
                .as_ref()
                .map(|(inner, z)| inner.transposed().map(|inner| (inner, z.clone())))
                .transpose()?,
        ))
    }

    pub fn is_identity(&self) -> bool {
        self.0.is_none()
    }

    /// M⁻¹r
    pub fn apply<'a>(&'a mut self, r: &'a [f64]) -> &'a [f64] {
        let Some((inner, z)) = &mut self.0 else {
            return r;
        };
        inner.apply(r, z);
        z
    }
}

/// Multilevel methods and preconditioners that divide by the diagonal meet a zero there as a breakdown.
pub fn require_diagonal(setup: &Setup) -> Result<(), Halt> {
    match setup.a.diagonal().iter().position(|&value| value == 0.0) {
        Some(row) => Err(Status::Breakdown.because(format!(
            "The diagonal is zero in row {}. Use precond=none, or lu.",
            row + 1
        ))),
        None => Ok(()),
    }
}
