//! Which candidate is at work, whether it should give way, and which comes next.

use super::plan::{PROBE_ITERATIONS, Plan, rank, risked_work};
use crate::linalg::{Cancel, Matrix};
use crate::methods::Family;
use crate::select::candidates::Candidate;
use crate::select::progress::Progress;

/// A residual may rise at first, so the rate is judged only after this share of the expected iterations.
const GRACE_SHARE: f64 = 0.7;
/// An attempt is given up after this many times the expected iterations, even if the next one costs far more.
const MOST_OVERRUN: f64 = 100.0;
/// The last resort gets this many iterations where factors were free, since it then solves exactly or not at all.
const LAST_RESORT_ON_SMALL: u64 = 1000;
/// A Krylov method gathers speed, so it may look this many times costlier than its rival and still go on.
const BENEFIT_OF_DOUBT: f64 = 1.5;
/// Whatever slows an attempt will probably slow another iteration too, by this factor at least.
const SHARED_DIFFICULTY: f64 = 3.0;
/// An attempt on a plateau is taken to need at most this many times the iterations that it has had.
const PLATEAU_FACTOR: f64 = 4.0;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Role {
    Probe,
    Planned,
    LastResort,
}

pub struct Schedule {
    pub current: Candidate,
    role: Role,
    progress: Progress,
    /// What is left of the plan.
    plan: Plan,
}

impl Schedule {
    pub fn new(plan: Plan, a: &Matrix, cancel: &Cancel) -> Self {
        let mut schedule = Self {
            current: plan.last_resort.clone(),
            role: Role::Probe,
            progress: Progress::default(),
            plan,
        };
        schedule.advance(a, cancel);
        schedule
    }

    pub fn has_next(&self) -> bool {
        self.role != Role::LastResort
    }

    pub fn factors_are_free(&self) -> bool {
        self.plan.factors_are_free
    }

    /// The iterations after which the current candidate is given up, whatever its rate.
    pub fn iteration_limit(&self) -> u64 {
        match self.role {
            Role::LastResort if self.plan.factors_are_free => LAST_RESORT_ON_SMALL,
            Role::LastResort => u64::MAX,
            Role::Probe | Role::Planned => (MOST_OVERRUN * self.current.price.iterations) as u64,
        }
    }

    /// Moves on to the next probe, or else to the cheapest attempt that is left.
    pub fn advance(&mut self, a: &Matrix, cancel: &Cancel) {
        self.progress = Progress::default();
        (self.role, self.current) = if !self.plan.probes.is_empty() {
            (Role::Probe, self.plan.probes.remove(0))
        } else if !self.plan.attempts.is_empty() {
            self.confirm_factors_if_next(a, cancel);
            (Role::Planned, self.plan.attempts.remove(0))
        } else {
            (Role::LastResort, self.plan.last_resort.clone())
        };
    }

    /// Notes the criterion after an iteration, and returns whether the candidate should give way at its present rate.
    /// It may order A to tell.
    pub fn is_losing(
        &mut self,
        criterion: f64,
        tolerance: f64,
        a: &Matrix,
        cancel: &Cancel,
    ) -> bool {
        self.progress.note(criterion);
        let price = self.current.price;
        let done = self.progress.iterations();
        let grace = match self.role {
            Role::Probe => PROBE_ITERATIONS,
            Role::Planned => PROBE_ITERATIONS.max(GRACE_SHARE * price.iterations).floor(),
            Role::LastResort => return false,
        };
        if done < grace {
            return false;
        }
        let mut remaining = self.progress.remaining_iterations(tolerance);
        if self.role == Role::Planned {
            // On a plateau there is no rate to go by, and the work so far is the best guess of what is left.
            remaining = remaining.min(PLATEAU_FACTOR * done);
        }
        let difficulty = (done + remaining) / price.iterations;
        let work_left = remaining * price.step;
        let is_beaten = |this: &Self| this.has_rival_below(work_left, difficulty);
        is_beaten(self) && {
            self.confirm_factors_if_next(a, cancel);
            is_beaten(self)
        }
    }

    /// `difficulty` is how many times more iterations the current candidate needs than was expected.
    fn has_rival_below(&self, work_left: f64, difficulty: f64) -> bool {
        // A probe that finds the system easy has shown it to be as easy for a stronger method of one level.
        let eased = |rival: &Candidate| rival.price.after(difficulty * rival.price.iterations);
        if let Some(stronger) = self.plan.probes.first()
            && eased(stronger) < work_left
        {
            return true;
        }
        let slowdown = |rival: &Candidate| match rival.spec.family() {
            Family::Direct => 1.0,
            _ if self.role == Role::Probe => 1.0,
            _ if rival.price.is_one_level => SHARED_DIFFICULTY.max(difficulty),
            _ => SHARED_DIFFICULTY,
        };
        let mut rivals = self.plan.attempts.iter();
        rivals.any(|rival| BENEFIT_OF_DOUBT * slowdown(rival) * risked_work(rival) < work_left)
    }

    /// If a factorisation is next on a guess, counts its factors, and ranks the attempts again.
    fn confirm_factors_if_next(&mut self, a: &Matrix, cancel: &Cancel) {
        let attempts = &mut self.plan.attempts;
        if attempts
            .first()
            .is_some_and(|next| next.price.guessed.is_some())
        {
            for attempt in attempts.iter_mut() {
                attempt.price.confirm(a, cancel);
            }
            rank(attempts);
        }
    }
}
