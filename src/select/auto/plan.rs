//! The candidates that `auto` means to try, in order.

use crate::methods::Family;
use crate::methods::krylov::gmres;
use crate::select::candidates::{self, Candidate};
use crate::select::cost::{self, Price, UNNOTICED};
use crate::size;
use crate::structure::Profile;

/// An iteration may disappoint where a factorisation cannot, so its expected work counts this many times.
const RISK: f64 = 1.3;
/// Where this many iterations have failed, another is unlikely to do better than the last resort.
const MOST_ITERATIVE_ATTEMPTS: usize = 3;
/// A probe is first judged after this many iterations.
pub const PROBE_ITERATIONS: f64 = 4.0;
/// A probe is made if losing it would add at most this share to the work.
const PROBE_SHARE: f64 = 0.15;
/// No iteration ends in fewer passes over A than this.
const FEWEST_PASSES: f64 = 8.0;

pub struct Plan {
    /// Cheap methods that are not expected to win, but get a few iterations in case the system is easy.
    pub probes: Vec<Candidate>,
    /// The likeliest to be quickest first. Each is made only if those before it fail or prove too slow.
    pub attempts: Vec<Candidate>,
    /// It is made when all else has failed, and nothing cuts it short.
    pub last_resort: Candidate,
    /// Whether factors would cost too little to notice.
    pub factors_are_free: bool,
    /// Whether the first attempt is sure to be quick, so that nothing more is worth learning about A.
    pub is_easy: bool,
}

impl Plan {
    pub fn new(profile: &Profile) -> Self {
        let mut attempts = candidates::factorisations(profile);
        let factors = attempts[0].price;
        let factors_are_free = profile.a.n() <= size::SMALL
            || factors.total() <= UNNOTICED.max(FEWEST_PASSES * cost::of_pass(profile.a));
        if factors_are_free {
            for attempt in &mut attempts {
                attempt.price.guessed = None;
            }
            let spec = gmres::with_longest_cycle(profile.a.n());
            return Self {
                probes: Vec::new(),
                attempts,
                last_resort: Candidate::new(spec, "it has no pivots to go wrong", profile),
                factors_are_free,
                is_easy: true,
            };
        }
        let iterative = candidates::krylov(profile);
        attempts.extend(iterative.iter().take(MOST_ITERATIVE_ATTEMPTS).cloned());
        rank(&mut attempts);
        Self {
            probes: probes(&iterative, &attempts[0]),
            attempts,
            last_resort: last_resort(&iterative),
            factors_are_free,
            is_easy: profile.strong_dominance().is_some(),
        }
    }
}

/// The work by which a candidate is ranked.
pub fn risked_work(candidate: &Candidate) -> f64 {
    match candidate.spec.family() {
        Family::Direct => candidate.price.total(),
        _ => RISK * candidate.price.total(),
    }
}

pub fn rank(attempts: &mut [Candidate]) {
    attempts.sort_by(|one, other| risked_work(one).total_cmp(&risked_work(other)));
}

/// What an iteration costs before it can first be judged.
pub fn stake(price: &Price) -> f64 {
    price.after(PROBE_ITERATIONS)
}

pub fn is_worth_probing(probe: &Candidate, favourite: &Candidate) -> bool {
    probe.spec != favourite.spec && stake(&probe.price) <= PROBE_SHARE * risked_work(favourite)
}

/// Returns the iterations that cost little to try, each dearer to try than the one before and expected to be quicker.
fn probes(iterative: &[Candidate], favourite: &Candidate) -> Vec<Candidate> {
    let mut probes: Vec<Candidate> = Vec::new();
    let mut least_stake = f64::INFINITY;
    for candidate in iterative {
        if stake(&candidate.price) >= least_stake {
            continue;
        }
        least_stake = stake(&candidate.price);
        if is_worth_probing(candidate, favourite) {
            let reason = "a short trial showed it to converge quickly here".to_owned();
            probes.insert(
                0,
                Candidate {
                    reason,
                    ..candidate.clone()
                },
            );
        }
    }
    probes
}

/// Returns the strongest method of one level, since those have the least to go wrong and to store.
fn last_resort(iterative: &[Candidate]) -> Candidate {
    let one_level = iterative.iter().filter(|one| one.price.is_one_level);
    let strongest =
        one_level.min_by(|one, other| one.price.iterations.total_cmp(&other.price.iterations));
    Candidate {
        reason: "it needs little memory".to_owned(),
        ..strongest
            .expect("a plain Krylov method suits every matrix")
            .clone()
    }
}
