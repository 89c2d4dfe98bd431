//! The methods that are compared when the user names none.

use crate::gallery::ExampleSpec;
use crate::linalg::{Cancel, Norm};
use crate::methods::auto::{self, Plan};
use crate::methods::saddle::Saddle;
use crate::methods::{MethodSpec, Notes, Splitting};
use crate::run::{Detail, Problem, Run, Stopping};
use crate::system::System;

/// A system with up to this many entries gets the methods of a first course.
const MOST_ENTRIES_OF_HOMEWORK: usize = 10_000;
/// A method that needs more iterations than this on such a system is not relied on to finish.
const PATIENCE: u64 = 1000;
/// A row is a penalty row if its other entries are at most this share of its diagonal entry.
const PENALTY_RATIO: f64 = 1e-4;
/// Penalty rows blind the stopping rule if they leave the other rows less than this share of ‖b‖.
const SWAMPED: f64 = 1e-6;

/// The lanes for one kind of matrix.
struct LineUps {
    /// The last is the likeliest to finish.
    homework: &'static [&'static str],
    /// `auto` finishes. The others are too plain for it to choose, so no two lanes do the same thing.
    large: &'static [&'static str],
}

/// These never divide by a diagonal entry.
const FOR_ZERO_ON_DIAGONAL: LineUps = LineUps {
    homework: &["lu", "gmres", "bicgstab"],
    large: &["auto", "gmres:restart=50", "bicgstab"],
};
/// A symmetric matrix whose diagonal has one sign may be definite, which CG needs.
const FOR_POSSIBLY_DEFINITE: LineUps = LineUps {
    homework: &["jacobi", "gauss-seidel", "sor", "cg"],
    large: &["auto", "cg:precond=ssor", "cg", "gauss-seidel"],
};
const FOR_GENERAL: LineUps = LineUps {
    homework: &["jacobi", "sor", "gmres", "bicgstab:precond=ilu0"],
    large: &["auto", "bicgstab:precond=ssor", "gmres", "gauss-seidel"],
};

/// Returns an example's own line-up, or one that suits the structure of any other matrix.
pub fn choose(example: Option<ExampleSpec>, system: &System, cancel: &Cancel) -> Vec<MethodSpec> {
    let structure = system.a.structure();
    let line_ups = match example {
        Some(example) => return specs(example.entry.details.line_up),
        None if structure.zero_diagonals > 0 => FOR_ZERO_ON_DIAGONAL,
        None if structure.symmetric && structure.diagonal_sign.is_some() => FOR_POSSIBLY_DEFINITE,
        None => FOR_GENERAL,
    };
    if system.a.nnz() > MOST_ENTRIES_OF_HOMEWORK {
        return for_large(system, line_ups.large);
    }

    // What these runs leave in a cache would flatter the times of the race.
    let system = system.without_cache();
    let mut line_up = specs(line_ups.homework);
    if line_up.iter().any(is_gauss_seidel) {
        line_up.retain(|spec| !turns_into_gauss_seidel(&system, spec, cancel));
    }
    let mut likeliest_first = line_up.iter().rev();
    if !likeliest_first.any(|spec| finishes(&system, spec, cancel)) {
        line_up.push(MethodSpec::known("auto"));
    }
    line_up
}

/// Returns `auto`, the method that the structure calls for, and the plain methods that follow `auto` in `usual`.
fn for_large(system: &System, usual: &[&str]) -> Vec<MethodSpec> {
    let mut line_up = specs(usual);
    if is_swamped_by_penalties(system) {
        // Every iteration would stop at once with a wrong x, and one lane is enough to show that.
        line_up.truncate(2);
        // For a symmetric matrix `auto` prefers other factors.
        if system.a.structure().symmetric && auto::is_cheap_to_factorise(&system.a) {
            line_up.push(MethodSpec::known("lu"));
        }
    } else if let Some(specialist) = specialist(system) {
        line_up.insert(1, specialist);
    }
    line_up
}

/// Returns a method for a saddle point or for vector unknowns, other than the one that `auto` plans to use.
fn specialist(system: &System) -> Option<MethodSpec> {
    const SCHUR: &str = "gmres:precond=schur,restart=100";
    let a = &system.a;
    let structure = a.structure();
    let has_vectors = || {
        system
            .any_nodes()
            .is_some_and(|nodes| nodes.components() > 1)
    };
    let suited: &[&str] = match (Saddle::of(a).is_some(), structure.symmetric) {
        (true, true) => &[SCHUR, "minres"],
        (true, false) => &[SCHUR],
        _ if structure.diagonal_sign.is_none() || !has_vectors() => return None,
        (false, true) => &["cg:precond=aggregation"],
        (false, false) => &["gmres:precond=aggregation"],
    };
    let plan = Plan::new(a, &system.b, &|| None, system.nodes.as_deref());
    specs(suited)
        .into_iter()
        .find(|spec| *spec != plan.attempts[0].spec)
}

fn is_swamped_by_penalties(system: &System) -> bool {
    let is_ordinary = |&i: &usize| {
        let ratio = system.a.dominance_ratio(i);
        ratio == 0.0 || ratio > PENALTY_RATIO
    };
    let rest: Vec<f64> = (0..system.n())
        .filter(is_ordinary)
        .map(|i| system.b[i])
        .collect();
    !rest.is_empty() && Norm::Two.of(&rest) < SWAMPED * Norm::Two.of(&system.b)
}

fn specs(names: &[&str]) -> Vec<MethodSpec> {
    names.iter().map(|name| MethodSpec::known(name)).collect()
}

fn is_gauss_seidel(spec: &MethodSpec) -> bool {
    spec.splitting() == Some(Splitting::Sor) && spec.relaxation().is_none()
}

/// Whether this is SOR, and the ω that it chooses is 1.
fn turns_into_gauss_seidel(system: &System, spec: &MethodSpec, cancel: &Cancel) -> bool {
    if spec.splitting() != Some(Splitting::Sor) || is_gauss_seidel(spec) {
        return false;
    }
    let mut notes = Notes::default();
    let built = Problem::new(system).build(spec, cancel, &mut notes);
    built.is_ok() && notes.relaxation == Some(1.0)
}

fn finishes(system: &System, spec: &MethodSpec, cancel: &Cancel) -> bool {
    let stopping = Stopping {
        max_iterations: PATIENCE,
        ..Stopping::default()
    };
    let outcome = Run::new(system, spec, stopping, Detail::Verdict, cancel).finish();
    outcome.status.is_success()
}
