//! Which candidate is at work, whether it should give way, and which comes next.
//!
//! Factors are the sure way to finish, so their price is the measure of everything else. It is counted as soon as
//! ordering A is cheap beside what the iterations are expected to take, or have taken. From then on, attempts that do
//! not look like winning get only a share of it.

use super::plan::{PROBE_ITERATIONS, Plan, is_worth_probing, rank, risked_work, stake};
use crate::factor::affordable::is_graph_misleading;
use crate::linalg::{Cancel, Matrix};
use crate::methods::Family;
use crate::select::candidates::Candidate;
use crate::select::cost;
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
/// A is ordered if that adds at most this share to the work that an iteration is expected to take.
const ORDERING_SHARE: f64 = 0.2;
/// A probe is about to end if it needs no more than this many times the work of ordering A.
const SOON: f64 = 2.0;
/// Attempts that do not look like winning may take this share of the price of the factors between them.
const LOSING_SHARE: f64 = 0.25;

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
    /// The work of the iterations that have been given up.
    lost: f64,
    /// What is left of the plan.
    plan: Plan,
}

impl Schedule {
    pub fn new(plan: Plan, a: &Matrix, cancel: &Cancel) -> Self {
        let mut schedule = Self {
            current: plan.last_resort.clone(),
            role: Role::Probe,
            progress: Progress::default(),
            lost: 0.0,
            plan,
        };
        if !schedule.plan.is_easy && is_graph_misleading(a, cancel) {
            schedule.count_factors(a, cancel);
        }
        schedule.start_next(a, cancel);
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

    /// Gives up the current candidate.
    pub fn advance(&mut self, a: &Matrix, cancel: &Cancel) {
        self.lost = self.spent();
        self.start_next(a, cancel);
    }

    /// Moves on to the next probe, or else to the cheapest attempt that is left and is worth its stake.
    fn start_next(&mut self, a: &Matrix, cancel: &Cancel) {
        self.progress = Progress::default();
        (self.role, self.current) = if !self.plan.probes.is_empty() {
            (Role::Probe, self.plan.probes.remove(0))
        } else if !self.plan.attempts.is_empty() {
            let expected = risked_work(&self.plan.attempts[0]);
            if self.are_factors_next() || self.is_worth_ordering(a, expected) {
                self.count_factors(a, cancel);
            }
            // The favourite always gets its turn.
            let is_too_dear = self.role == Role::Planned
                && self.is_past_share(self.lost + stake(&self.plan.attempts[0].price));
            let next = self.place_of_factors().filter(|_| is_too_dear).unwrap_or(0);
            (Role::Planned, self.plan.attempts.remove(next))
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
        if self.role == Role::LastResort || done < PROBE_ITERATIONS {
            return false;
        }
        let spent = self.spent();
        let is_in_grace = done < (GRACE_SHARE * price.iterations).floor();
        let mut remaining = self.progress.remaining_iterations(tolerance);
        if self.is_worth_ordering(a, self.work_to_come(remaining * price.step, a)) {
            self.count_factors(a, cancel);
        }
        if self.role == Role::Planned && !self.is_past_share(spent) {
            if is_in_grace {
                return false;
            }
            // On a plateau there is no rate to go by, and the work so far is the best guess of what is left.
            remaining = remaining.min(PLATEAU_FACTOR * done);
        }
        let difficulty = (done + remaining) / price.iterations;
        let work_left = remaining * price.step;
        let is_beaten = |this: &Self| this.has_rival_below(work_left, difficulty);
        is_beaten(self) && {
            if self.are_factors_next() && self.plan.probes.is_empty() {
                self.count_factors(a, cancel);
            }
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
            // An attempt that has had its share gets no more benefit of the doubt.
            Family::Direct if self.is_past_share(self.spent()) => BENEFIT_OF_DOUBT.recip(),
            Family::Direct => 1.0,
            _ if self.role == Role::Probe => 1.0,
            _ if rival.price.is_one_level => SHARED_DIFFICULTY.max(difficulty),
            _ => SHARED_DIFFICULTY,
        };
        let mut rivals = self.plan.attempts.iter();
        rivals.any(|rival| BENEFIT_OF_DOUBT * slowdown(rival) * risked_work(rival) < work_left)
    }

    /// Returns the work to expect without factors, given what the current candidate's rate leaves it to do.
    fn work_to_come(&self, work_left: f64, a: &Matrix) -> f64 {
        match (self.role, self.plan.attempts.first()) {
            // A probe that is not about to end is likely to give way to the favourite.
            (Role::Probe, Some(favourite))
                if work_left > SOON * cost::of_ordering(a) && work_left.is_finite() =>
            {
                risked_work(favourite)
            }
            _ => work_left.min(PLATEAU_FACTOR * self.spent()),
        }
    }

    /// The work of all the iterations so far.
    fn spent(&self) -> f64 {
        match self.current.spec.family() {
            Family::Direct => self.lost,
            _ => self.lost + self.current.price.after(self.progress.iterations()),
        }
    }

    /// Returns the place of the cheapest factorisation among the attempts that are left.
    fn place_of_factors(&self) -> Option<usize> {
        let mut attempts = self.plan.attempts.iter();
        attempts.position(|attempt| attempt.spec.family() == Family::Direct)
    }

    fn factors(&self) -> Option<cost::Price> {
        Some(self.plan.attempts[self.place_of_factors()?].price)
    }

    fn are_factors_next(&self) -> bool {
        self.place_of_factors() == Some(0)
    }

    /// Whether this much work is more than attempts may lose, now that the price of the factors is known.
    fn is_past_share(&self, work: f64) -> bool {
        self.factors()
            .is_some_and(|price| price.guessed.is_none() && work > LOSING_SHARE * price.total())
    }

    /// Whether ordering A is cheap beside the work that is `to_come`, given the chance that the factors beat that.
    fn is_worth_ordering(&self, a: &Matrix, to_come: f64) -> bool {
        self.factors().is_some_and(|price| {
            let chance = (to_come / price.total()).min(1.0);
            price.guessed.is_some() && cost::of_ordering(a) <= chance * ORDERING_SHARE * to_come
        })
    }

    /// Replaces the guesses at the factors by counts, and drops the probes that are then too dear.
    fn count_factors(&mut self, a: &Matrix, cancel: &Cancel) {
        let Plan {
            probes, attempts, ..
        } = &mut self.plan;
        for attempt in attempts.iter_mut() {
            attempt.price.confirm(a, cancel);
        }
        rank(attempts);
        probes.retain(|probe| is_worth_probing(probe, &attempts[0]));
    }
}
