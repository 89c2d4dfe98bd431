//! The one table of the methods that suit a matrix. It is drawn from their entries, and names none itself.
//!
//! A candidate is a method whose entry says that it suits the matrix. A Krylov method is paired with each
//! preconditioner that does too.

use super::cost::Price;
use crate::methods::precond::{PRECOND, PRECONDITIONERS, PreconditionerEntry};
use crate::methods::{Family, METHODS, Merits, MethodSpec};
use crate::structure::{DiagnosisKind, Profile};

#[derive(Debug, Clone)]
pub struct Candidate {
    pub spec: MethodSpec,
    /// Finishes "Chose … because".
    pub reason: String,
    pub price: Price,
}

impl Candidate {
    pub fn new(spec: MethodSpec, reason: impl Into<String>, profile: &Profile) -> Self {
        Self {
            price: Price::of(&spec, profile),
            reason: reason.into(),
            spec,
        }
    }

    /// Returns `None` for a method that takes none, and the identity for a plain Krylov method.
    pub fn preconditioner(&self) -> Option<&'static PreconditionerEntry> {
        self.spec.find(&PRECOND)
    }

    pub fn is_plain_krylov(&self) -> bool {
        self.preconditioner()
            .is_some_and(PreconditionerEntry::is_identity)
    }

    pub fn copes_with(&self, trouble: DiagnosisKind) -> bool {
        merits_of(&self.spec).any(|merits| merits.copes_with.contains(&trouble))
    }
}

/// Returns every candidate, the cheapest first. There is always a factorisation and a Krylov method.
pub fn all(profile: &Profile) -> Vec<Candidate> {
    of_families(
        &[Family::Direct, Family::Krylov, Family::Stationary],
        profile,
    )
}

/// Returns the factorisations among them, which ask next to nothing about the matrix.
pub fn factorisations(profile: &Profile) -> Vec<Candidate> {
    of_families(&[Family::Direct], profile)
}

/// Returns the Krylov methods among them, each preconditioner only with the method that serves it best.
pub fn krylov(profile: &Profile) -> Vec<Candidate> {
    let mut best: Vec<Candidate> = Vec::new();
    for candidate in of_families(&[Family::Krylov], profile) {
        let name = |candidate: &Candidate| candidate.preconditioner().map(|entry| entry.name);
        if best.iter().all(|cheaper| name(cheaper) != name(&candidate)) {
            best.push(candidate);
        }
    }
    best
}

/// Returns `spec` with each of the other settings that its entries list.
pub fn alternatives(spec: &MethodSpec) -> Vec<MethodSpec> {
    let listed = merits_of(spec).flat_map(|merits| [merits.alternatives, merits.settings].concat());
    let changed = listed.map(|setting| with_setting(spec, setting));
    changed.filter(|other| other != spec).collect()
}

/// Returns the method with the sturdier relation of its preconditioner, if the entry names one.
pub fn with_sturdier_preconditioner(spec: &MethodSpec) -> Option<MethodSpec> {
    let name = spec.find(&PRECOND)?.details.merits.sturdier?;
    let method = MethodSpec::known(spec.name());
    method.with(PRECOND.param.key, name).ok()
}

/// Puts the cheapest first. Equals keep their order, which is that of the catalogue.
pub fn rank(candidates: &mut [Candidate]) {
    candidates.sort_by(|one, other| one.price.total().total_cmp(&other.price.total()));
}

fn of_families(families: &[Family], profile: &Profile) -> Vec<Candidate> {
    let mut table = Vec::new();
    for entry in METHODS {
        if !families.contains(&entry.details.family) {
            continue;
        }
        let Some(fit) = (entry.details.merits.suits)(profile) else {
            continue;
        };
        let method = MethodSpec::of(entry);
        if method.family() != Family::Krylov {
            table.push(Candidate::new(tuned(method), fit.reason, profile));
            continue;
        }
        for preconditioner in PRECONDITIONERS {
            let details = &preconditioner.details;
            if (details.is_definite || !method.is_lanczos())
                && let Some(its_fit) = (details.merits.suits)(profile)
            {
                let reason = format!("{}, and {}", fit.reason, its_fit.reason);
                let spec = tuned(preconditioned(&method, preconditioner));
                table.push(Candidate::new(spec, reason, profile));
            }
        }
    }
    rank(&mut table);
    table
}

fn preconditioned(method: &MethodSpec, preconditioner: &PreconditionerEntry) -> MethodSpec {
    if preconditioner.is_identity() {
        return method.clone();
    }
    with_setting(
        method,
        &format!("{}={}", PRECOND.param.key, preconditioner.name),
    )
}

/// Returns `spec` with the settings that its entries prefer.
fn tuned(spec: MethodSpec) -> MethodSpec {
    let settings = merits_of(&spec).flat_map(|merits| merits.settings);
    settings.fold(spec.clone(), |spec, setting| with_setting(&spec, setting))
}

fn with_setting(spec: &MethodSpec, setting: &str) -> MethodSpec {
    let (key, value) = setting.split_once('=').expect("a setting is key=value");
    spec.with(key, value)
        .expect("an entry lists only settings that it takes")
}

/// Those of the method, and of its preconditioner if it has one.
fn merits_of(spec: &MethodSpec) -> impl Iterator<Item = &'static Merits> {
    let preconditioner = spec.find(&PRECOND).map(|entry| &entry.details.merits);
    [spec.merits()].into_iter().chain(preconditioner)
}
