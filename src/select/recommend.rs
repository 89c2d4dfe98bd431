//! What to advise for a system: in general, or against one trouble. The caller tries each before it offers one.

use super::candidates::{self, Candidate};
use super::cost::{self, SECOND};
use crate::linalg::Cancel;
use crate::methods::auto::AUTO;
use crate::methods::{Family, MethodSpec, Numbering};
use crate::size;
use crate::structure::{DiagnosisKind, Profile};

/// A method that is further down the table than this is too slow to be good advice.
const MOST_ADVISED: usize = 4;

/// Returns the named methods in the order in which to advise them, and then `auto`.
pub fn in_general(profile: &Profile, cancel: &Cancel) -> Vec<Candidate> {
    let mut table = ranked(profile, cancel);
    table.truncate(MOST_ADVISED);
    table.push(auto(profile));
    table
}

/// Returns those whose entries say that they cope with `trouble`, and then the others.
pub fn against(trouble: DiagnosisKind, profile: &Profile, cancel: &Cancel) -> Vec<Candidate> {
    let mut table = ranked(profile, cancel);
    table.push(auto(profile));
    // Homework is solved by elimination, whatever would suit a large system of its kind.
    let is_apt = |candidate: &Candidate| {
        candidate.copes_with(trouble)
            && (profile.a.n() > size::HOMEWORK || candidate.spec.family() != Family::Krylov)
    };
    table.retain(is_apt);
    table.extend(in_general(profile, cancel));
    table
}

/// Returns the iterations to try after a change of scale or of the stopping rule. A factorisation would work without
/// that change, and so say nothing for it.
pub fn iterations_against(trouble: DiagnosisKind, profile: &Profile) -> Vec<Candidate> {
    let mut table = candidates::krylov(profile);
    table.sort_by_key(|candidate| !candidate.copes_with(trouble));
    table.truncate(MOST_ADVISED);
    table.push(auto(profile));
    table
}

/// Returns the work to allow for trying such a list: several times what the best of them should take, and some
/// seconds at least.
pub fn work_to_allow(profile: &Profile, cancel: &Cancel) -> f64 {
    /// A hard system takes a good method about this many passes.
    const PASSES: f64 = 1e4;
    const TIMES_BEST: f64 = 10.0;
    let best = ranked(profile, cancel)[0].price.total();
    (4.0 * SECOND)
        .max(PASSES * cost::of_pass(profile.a))
        .max(TIMES_BEST * best)
}

/// Returns CG or MINRES, whose iterations eigenvalues predict: plain, and with the strongest preconditioners of one
/// level and of several that need only the entries of A. There are none unless A is symmetric.
pub fn to_forecast(profile: &Profile) -> Vec<MethodSpec> {
    let mut table = candidates::all(profile);
    table.retain(|one| one.spec.is_lanczos() && one.spec.numbering() == Numbering::Precedence);
    table.sort_by(|one, other| one.price.iterations.total_cmp(&other.price.iterations));
    let plain = table.iter().find(|one| one.is_plain_krylov());
    let strongest = |is_one_level: bool| {
        table
            .iter()
            .find(|one| !one.is_plain_krylov() && one.price.is_one_level == is_one_level)
    };
    let chosen = [plain, strongest(true), strongest(false)]
        .into_iter()
        .flatten();
    chosen.map(|candidate| candidate.spec.clone()).collect()
}

pub fn auto(profile: &Profile) -> Candidate {
    let reason = "it scales, refines and changes method as it needs to";
    Candidate::new(MethodSpec::of(&AUTO), reason, profile)
}

/// Returns the table by price, with the factors counted where that is quick.
fn ranked(profile: &Profile, cancel: &Cancel) -> Vec<Candidate> {
    let mut table = candidates::krylov(profile);
    // A named factorisation refuses a singular matrix.
    if profile.known.is_singular {
        return table;
    }
    let mut factorisations = candidates::factorisations(profile);
    // An iteration has to be tuned and may fail on the next system, so factors that nobody waits for come first.
    if cost::are_factors_within(cost::UNNOTICED, profile, cancel) {
        factorisations.extend(table);
        return factorisations;
    }
    if cost::are_factors_within(table[0].price.total().max(SECOND), profile, cancel) {
        for candidate in &mut factorisations {
            candidate.price.confirm(profile.a, cancel);
        }
    }
    // The best factorisation is the one sure method, so it stays among the first few.
    let sure = factorisations.remove(0);
    let place = table.partition_point(|other| other.price.total() < sure.price.total());
    table.insert(place.min(MOST_ADVISED / 2), sure);
    table.extend(factorisations);
    table
}
