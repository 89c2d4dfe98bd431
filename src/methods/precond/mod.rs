//! Preconditioners: cheap stand-ins M for A, which the Krylov methods solve with at each step.

mod incomplete;
mod relaxed;

use super::{Halt, Setup, Status, multilevel};
use crate::spec::Entry;

pub trait Preconditioner: Send {
    /// z = M⁻¹r, without allocating.
    fn apply(&mut self, r: &[f64], z: &mut [f64]);
    /// The preconditioner Mᵀ, which BiCG needs.
    fn transposed(&self) -> Prepared;
}

pub type Prepared = Result<Box<dyn Preconditioner>, Halt>;

type Builder = fn(&mut Setup) -> Prepared;

const fn entry(
    name: &'static str,
    build: Option<Builder>,
    about: &'static str,
) -> Entry<Option<Builder>> {
    Entry {
        name,
        about,
        params: &[],
        details: build,
    }
}

pub const PRECONDITIONERS: [Entry<Option<Builder>>; 8] = [
    entry("none", None, "No preconditioner"),
    entry("jacobi", Some(relaxed::jacobi), "Divides by the diagonal"),
    entry(
        "ssor",
        Some(relaxed::ssor),
        "One SSOR iteration from zero, with the method's omega",
    ),
    entry(
        "ic0",
        Some(incomplete::ic0),
        "Incomplete Cholesky without fill, for symmetric definite A",
    ),
    entry("ilu0", Some(incomplete::ilu0), "Incomplete LU without fill"),
    entry(
        "ilut",
        Some(incomplete::ilut),
        "Incomplete LU that keeps fill above the method's drop",
    ),
    entry(
        "multigrid",
        Some(multilevel::geometric_preconditioner),
        "One geometric V-cycle",
    ),
    entry(
        "amg",
        Some(multilevel::algebraic_preconditioner),
        "One algebraic V-cycle",
    ),
];

pub const NAMES: [&str; PRECONDITIONERS.len()] = {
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
        let name = setup.spec.word("precond");
        for (key, user) in [("omega", "ssor"), ("drop", "ilut")] {
            if setup.spec.is_given(key) && name != user {
                setup
                    .notes
                    .warnings
                    .push(format!("{key} has no effect without precond={user}."));
            }
        }
        let Some(build) = PRECONDITIONERS
            .iter()
            .find(|entry| entry.name == name)
            .and_then(|entry| entry.details)
        else {
            return Ok(Self(None));
        };
        let blame = |halt: Halt| match halt.status {
            Status::Cancelled => halt,
            status => status.because(format!(
                "The {name} preconditioner failed. {}",
                halt.message
            )),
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
