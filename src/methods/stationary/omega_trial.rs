//! Found SOR's ω by trial on the system: a round over the whole range, then rounds around its leader.
//!
//! ω = 1 runs in the first round and wins ties, so a winner is never slower than Gauss-Seidel. The
//! work is counted and not timed, so a system always gets the same ω.

use super::round::{Round, TOLERANCE, Winner};
use super::slow_modes::SlowModes;
use crate::linalg::eigen::{self, Effort};
use crate::linalg::lanes::{LANES, Lanes};
use crate::linalg::{Cancel, Cancelled, Matrix, memory};
use crate::search::{Domain, GREATEST_FACTOR, Objective, round_factor};
use crate::structure::young::young_formula;

/// The values of the first round. They crowd towards 0 and 2, where the valleys are narrow.
const FIRST_ROUND: [f64; LANES] = [
    1.0, 1.25, 0.75, 1.5, 0.55, 1.7, 0.35, 1.85, 0.2, 1.93, 0.1, 1.975, 0.03, 1.992, 0.01, 1.998,
];
const HIGHEST_TRIED: f64 = FIRST_ROUND[LANES - 1];
/// An estimate is at most this many times nearer to 2 than the ω that led its round.
const MOST_EXTENSION: f64 = 10.0;
/// The rounds that follow the first, each about eight times finer than the one before.
const FINER_ROUNDS: usize = 2;
/// The matrix entries that one round may sweep over, which is about a second's work.
const ROUND_WORK: usize = 200_000_000;
/// However large the matrix, a round is long enough to show a rate.
const FEWEST_SWEEPS: usize = 48;
/// However small the matrix, a round ends at the default iteration limit.
const MOST_SWEEPS: usize = 100_000;
/// A residual that would need more sweeps than this is not counted as falling.
const MOST_PROJECTED_SWEEPS: f64 = 1e7;
/// An ω shows its final rate only once the sweeps, times its distance from 0 or 2, have passed this.
const SETTLING_SWEEPS: f64 = 8.0;
/// The Lanczos steps allowed for each sweep of a round. They cost about as much.
const LANCZOS_STEPS_PER_SWEEP: usize = 8;
const LANCZOS_STEPS: Effort = Effort {
    least: 30,
    most: 5000,
};
/// An eigenvalue of D⁻¹A below this may be a zero one, with rounding.
const ZERO_EIGENVALUE: f64 = 1e-12;

/// What a trial found.
#[derive(Debug, Clone, Copy)]
pub enum Found {
    /// This ω converged first.
    Won(Winner),
    /// None converged within the sweeps. This ω suits the smoothest modes, which are the last to go.
    SmoothestMode { omega: f64, sweeps: usize },
    /// None converged within the sweeps, and this one was on course to be the first.
    Leading { omega: f64, sweeps: usize },
    /// No ω was on course to converge.
    Nothing,
    /// The trial's vectors do not fit in memory.
    NoRoom,
}

/// A system to try values of ω on. The diagonal of A has no zero, and b is not zero.
pub struct OmegaTrial<'a> {
    pub a: &'a Matrix,
    pub b: &'a [f64],
    pub cancel: &'a Cancel,
}

impl OmegaTrial<'_> {
    /// Returns whether `omega` is seen to do worse than Gauss-Seidel, or to diverge.
    pub fn refutes(&self, omega: f64) -> Result<bool, Cancelled> {
        if !self.has_room() {
            return Ok(false);
        }
        let round = self.round(&[omega, 1.0], self.most_sweeps())?;
        Ok(match round.winner {
            Some(winner) => winner.omega != omega,
            None => round.lanes[0].is_lost || round.lanes[0].is_growing(),
        })
    }

    pub fn search(&self) -> Result<Found, Cancelled> {
        if !self.has_room() {
            return Ok(Found::NoRoom);
        }
        let sweeps = self.most_sweeps();
        let first = self.round(&FIRST_ROUND, sweeps)?;
        if let Some(winner) = first.winner {
            return self.improve(winner, FIRST_ROUND.to_vec());
        }

        let unconfirmed = match self.least_eigenvalue()? {
            // By Ostrowski and Reich, SOR diverges on an indefinite A at every ω.
            Some(least) if least < -ZERO_EIGENVALUE => return Ok(Found::Nothing),
            Some(least) if least > ZERO_EIGENVALUE => {
                let (omega, found) = match SlowModes::of(self.a, self.cancel)? {
                    Some(modes) => {
                        let omega = modes.best_omega();
                        (omega, Found::SmoothestMode { omega, sweeps })
                    }
                    None => estimate_if_definite(&first, least),
                };
                // No sweep shrinks the error by more than ω − 1, so another round may be hopeless.
                if (omega - 1.0).powf(sweeps as f64) > TOLERANCE {
                    return Ok(found);
                }
                found
            }
            _ => match leader(&first) {
                Some(omega) => Found::Leading { omega, sweeps },
                None => Found::Nothing,
            },
        };
        let centre = match unconfirmed {
            Found::SmoothestMode { omega, .. } | Found::Leading { omega, .. } => omega,
            // The residual may dip to the tolerance in a narrow range of ω, and grow afterwards.
            _ => deepest_dip(&first),
        };
        let omegas = Domain::Factor.values_around(centre, &FIRST_ROUND, LANES / 2);
        match self.round(&omegas, sweeps)?.winner {
            Some(winner) => self.improve(winner, [&FIRST_ROUND[..], &omegas].concat()),
            None => Ok(unconfirmed),
        }
    }

    /// Tries to beat `best` between its neighbours among the values `tried`.
    fn improve(&self, best: Winner, tried: Vec<f64>) -> Result<Found, Cancelled> {
        let mut challenge = Challenge {
            trial: self,
            best,
            tried,
        };
        Domain::Factor.refine(&mut challenge, LANES / 2, FINER_ROUNDS)?;
        Ok(Found::Won(challenge.best))
    }

    fn round(&self, omegas: &[f64], limit: usize) -> Result<Round, Cancelled> {
        Round::run(self.a, self.b, omegas, limit, self.cancel)
    }

    fn most_sweeps(&self) -> usize {
        (ROUND_WORK / self.a.nnz()).clamp(FEWEST_SWEEPS, MOST_SWEEPS)
    }

    fn has_room(&self) -> bool {
        memory::ensure((size_of::<Lanes>() * self.a.n()) as f64).is_ok()
    }

    /// Estimates, from above, the least eigenvalue of D⁻¹A among the modes that b excites. Returns
    /// `None` unless A is symmetric with a diagonal of one sign.
    fn least_eigenvalue(&self) -> Result<Option<f64>, Cancelled> {
        let basics = self.a.basics();
        let Some(sign) = basics.diagonal_sign.filter(|_| basics.symmetric) else {
            return Ok(None);
        };
        let roots: Vec<f64> = self.a.diagonal().iter().map(|d| d.abs().sqrt()).collect();
        let scaled = self.a.map(|i, j, value| sign * value / roots[i] / roots[j]);
        let start = self
            .b
            .iter()
            .zip(&roots)
            .map(|(b, root)| b / root)
            .collect();
        let effort = Effort {
            most: (LANCZOS_STEPS_PER_SWEEP * self.most_sweeps()).min(LANCZOS_STEPS.most),
            ..LANCZOS_STEPS
        };
        let apply = &mut |x: &[f64], y: &mut [f64]| scaled.apply(x, y);
        let ends = eigen::extreme_eigenvalues(apply, start, effort, |least, _| least, self.cancel)?;
        Ok(Some(ends.least))
    }
}

/// Further rounds, each of which ends a sweep before the best ω so far converged.
struct Challenge<'a> {
    trial: &'a OmegaTrial<'a>,
    best: Winner,
    tried: Vec<f64>,
}

impl Objective for Challenge<'_> {
    type Error = Cancelled;

    fn try_values(&mut self, omegas: &[f64]) -> Result<(), Cancelled> {
        let round = self.trial.round(omegas, self.best.sweeps - 1)?;
        self.best = round.winner.unwrap_or(self.best);
        self.tried.extend(omegas);
        Ok(())
    }

    fn best(&self) -> Option<f64> {
        Some(self.best.omega)
    }

    fn tried(&self) -> Vec<f64> {
        self.tried.clone()
    }
}

/// Returns an ω for a definite A, and how it was found, from a round that nobody won and the least
/// eigenvalue of D⁻¹A.
///
/// Young's formula can be far too high, as in elasticity, so it only extends a lead that the round was
/// too short to confirm.
fn estimate_if_definite(round: &Round, least: f64) -> (f64, Found) {
    let sweeps = round.sweeps;
    let lanes = round.lanes.iter().filter(|lane| !lane.is_lost);
    let lowest = lanes.min_by(|one, other| one.energy.total_cmp(&other.energy));
    let leader = lowest.map_or(1.0, |lane| lane.omega);
    let young = young_formula((1.0 - least).max(0.0));
    let has_settled = (2.0 - leader) * sweeps as f64 > SETTLING_SWEEPS && leader < HIGHEST_TRIED;
    if has_settled || young <= leader {
        return (
            leader,
            Found::Leading {
                omega: leader,
                sweeps,
            },
        );
    }
    let furthest = 2.0 - (2.0 - leader) / MOST_EXTENSION;
    let omega = round_factor(young.min(furthest)).min(GREATEST_FACTOR);
    (omega, Found::SmoothestMode { omega, sweeps })
}

/// Returns the ω that was on course to converge first, in a round that nobody won.
fn leader(round: &Round) -> Option<f64> {
    let mut leader = None;
    let mut fewest = MOST_PROJECTED_SWEEPS;
    for lane in &round.lanes {
        if lane.omega * round.sweeps as f64 >= SETTLING_SWEEPS
            && let Some(sweeps) = round.projected_sweeps(lane)
            && sweeps < fewest
        {
            leader = Some(lane.omega);
            fewest = sweeps;
        }
    }
    leader
}

fn deepest_dip(round: &Round) -> f64 {
    let lanes = round.lanes.iter();
    let deepest = lanes.min_by(|one, other| one.lowest.total_cmp(&other.lowest));
    deepest.map_or(1.0, |lane| lane.omega)
}
