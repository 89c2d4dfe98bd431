//! The methods that are compared when the user names none.

use crate::gallery::ExampleSpec;
use crate::linalg::Cancel;
use crate::methods::{MethodSpec, Notes, Splitting};
use crate::run::{Detail, Problem, Run, Stopping};
use crate::system::System;

/// A system with up to this many entries gets the methods of a first course.
const MOST_ENTRIES_OF_HOMEWORK: usize = 10_000;
/// A method that needs more iterations than this on such a system is not relied on to finish.
const PATIENCE: u64 = 1000;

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
        return specs(line_ups.large);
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
    outcome.status.is_success() && !outcome.suspect
}
