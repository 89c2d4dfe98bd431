//! The methods that are compared when the user names none.

use std::time::Duration;

use super::budget::Budget;
use super::candidates::{self, Candidate};
use super::cost::{self, SECOND, UNNOTICED};
use super::start::first_choice;
use super::trial::Trials;
use crate::linalg::Cancel;
use crate::methods::auto::AUTO;
use crate::methods::stationary::jacobi::JACOBI;
use crate::methods::stationary::sor::{GAUSS_SEIDEL, SOR};
use crate::methods::{Family, MethodSpec, Notes};
use crate::run::remedy::Remedy;
use crate::run::{Problem, Stopping};
use crate::structure::Profile;
use crate::structure::fixed_rows::FixedRows;
use crate::system::System;

/// More curves than this are hard to tell apart.
const LANES: usize = 4;
/// The methods of a first course are relied on for this many iterations.
const COURSE_ITERATIONS: u64 = 1000;

/// Returns the methods of a first course where their runs are quick, and else `auto` with some rivals.
pub fn choose(system: &System, cancel: &Cancel) -> Vec<MethodSpec> {
    if COURSE_ITERATIONS as f64 * cost::of_pass(&system.a) > UNNOTICED {
        return for_large(system, cancel);
    }
    // What the trials leave in a cache would flatter the times of the race.
    let system = system.without_cache();
    let mut line_up = of_a_course(&Problem::new(&system), cancel);
    if !one_finishes(&line_up, &system, cancel) {
        line_up.push(MethodSpec::of(&AUTO));
    }
    line_up
}

/// Returns the classic relaxations, or elimination where they would divide by zero, and then Krylov methods.
fn of_a_course(problem: &Problem, cancel: &Cancel) -> Vec<MethodSpec> {
    let profile = problem.profile();
    let table = candidates::all(&profile);
    let plain = table.iter().rev().filter(|one| one.is_plain_krylov());
    let mut krylov: Vec<MethodSpec> = plain.map(|one| MethodSpec::of(one.spec.entry)).collect();
    if !profile.has_full_diagonal() {
        let most_general = table
            .iter()
            .rfind(|one| one.spec.family() == Family::Direct);
        return most_general
            .map(|one| one.spec.clone())
            .into_iter()
            .chain(krylov)
            .collect();
    }
    // Of two Krylov lanes, one shows what a preconditioner does.
    if let [_, second] = &mut krylov[..]
        && let Some(preconditioned) = strongest_cheap_variant(second, &table)
    {
        *second = preconditioned.spec.clone();
    }
    let mut line_up = [&JACOBI, &GAUSS_SEIDEL, &SOR].map(MethodSpec::of).to_vec();
    if line_up.len() + krylov.len() > LANES {
        // SOR's search includes Gauss-Seidel.
        line_up.remove(1);
    } else if chooses_omega_of_one(&line_up[2], problem, cancel) {
        line_up.remove(2);
    }
    line_up.extend(krylov);
    line_up
}

/// Returns the method with the one-level preconditioner that takes the least work once it is set up.
fn strongest_cheap_variant<'a>(
    method: &MethodSpec,
    table: &'a [Candidate],
) -> Option<&'a Candidate> {
    let variants = table
        .iter()
        .filter(|one| one.spec.name() == method.name() && one.price.is_one_level);
    variants.min_by(|one, other| one.price.iterating().total_cmp(&other.price.iterating()))
}

fn chooses_omega_of_one(sor: &MethodSpec, problem: &Problem, cancel: &Cancel) -> bool {
    let mut notes = Notes::default();
    problem.build(sor, cancel, &mut notes).is_ok() && notes.relaxation == Some(1.0)
}

fn one_finishes(line_up: &[MethodSpec], system: &System, cancel: &Cancel) -> bool {
    let stopping = Stopping {
        max_iterations: COURSE_ITERATIONS,
        ..Stopping::default()
    };
    let time = Budget::starting_now(Duration::MAX, cancel);
    let likeliest_first = line_up.iter().rev().cloned().map(Remedy::using);
    let mut trials = Trials::new(system, MethodSpec::of(&AUTO), stopping, time);
    matches!(trials.first_cure(likeliest_first, f64::MAX), Ok(Some(_)))
}

/// Returns `auto`, the best preconditioned method besides its choice, and plain methods to show what they gain.
fn for_large(system: &System, cancel: &Cancel) -> Vec<MethodSpec> {
    let problem = Problem::new(system);
    let profile = problem.profile();
    let first = first_choice(system);
    let mut rivals = candidates::all(&profile);
    rivals.retain(|one| one.spec != first);
    let is_preconditioned =
        |one: &&Candidate| one.preconditioner().is_some() && !one.is_plain_krylov();

    let mut line_up = vec![MethodSpec::of(&AUTO)];
    line_up.extend(
        rivals
            .iter()
            .find(is_preconditioned)
            .map(|one| one.spec.clone()),
    );
    if FixedRows::of(&problem.a).swamp(&problem.a, &problem.b) {
        // Every iteration would stop at once with a wrong x, and one lane is enough to show that.
        line_up.extend(quick_factorisation(&rivals, &profile, cancel));
        return line_up;
    }
    let plain = rivals.iter().filter(|one| one.is_plain_krylov());
    line_up.extend(plain.map(|one| MethodSpec::of(one.spec.entry)));
    if profile.is_elliptic() {
        line_up.truncate(LANES - 1);
        line_up.push(MethodSpec::of(&GAUSS_SEIDEL));
    }
    line_up
}

fn quick_factorisation(
    rivals: &[Candidate],
    profile: &Profile,
    cancel: &Cancel,
) -> Option<MethodSpec> {
    let most_general = rivals
        .iter()
        .rfind(|one| one.spec.family() == Family::Direct)?;
    cost::are_factors_within(SECOND, profile, cancel).then(|| most_general.spec.clone())
}
