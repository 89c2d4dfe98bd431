//! Finding SOR's ω by trial on the system: a heat over the whole range, then heats around its leader.
//!
//! ω = 1 runs in the first heat and wins ties, so a winner is never slower than Gauss-Seidel. The
//! work is counted and not timed, so a system always gets the same ω.

use super::digits::{GREATEST_FACTOR, round_factor};
use super::heat::{Heat, TOLERANCE, Winner};
use super::slow_modes::SlowModes;
use crate::linalg::eigen::{self, Effort};
use crate::linalg::lanes::{LANES, Lanes};
use crate::linalg::young::young_formula;
use crate::linalg::{Cancel, Cancelled, Matrix, memory};

/// The values of the first heat. They crowd towards 0 and 2, where the valleys are narrow.
const FIRST_HEAT: [f64; LANES] = [
    1.0, 1.25, 0.75, 1.5, 0.55, 1.7, 0.35, 1.85, 0.2, 1.93, 0.1, 1.975, 0.03, 1.992, 0.01, 1.998,
];
const HIGHEST_TRIED: f64 = FIRST_HEAT[LANES - 1];
/// An estimate is at most this many times nearer to 2 than the ω that led its heat.
const MOST_EXTENSION: f64 = 10.0;
/// The heats that follow the first, each about eight times finer than the one before.
const FINER_HEATS: usize = 2;
/// The matrix entries that one heat may sweep over, which is about a second's work.
const HEAT_WORK: usize = 200_000_000;
/// However large the matrix, a heat is long enough to show a rate.
const FEWEST_SWEEPS: usize = 48;
/// However small the matrix, a heat ends at the default iteration limit.
const MOST_SWEEPS: usize = 100_000;
/// A residual that would need more sweeps than this is not counted as falling.
const MOST_PROJECTED_SWEEPS: f64 = 1e7;
/// An ω shows its final rate only once the sweeps, times its distance from 0 or 2, have passed this.
const SETTLING_SWEEPS: f64 = 8.0;
/// The Lanczos steps allowed for each sweep of a heat. They cost about as much.
const LANCZOS_STEPS_PER_SWEEP: usize = 8;
const LANCZOS_STEPS: Effort = Effort {
    least: 30,
    most: 5000,
};
/// An eigenvalue of D⁻¹A below this may be a zero one, with rounding.
const ZERO_EIGENVALUE: f64 = 1e-12;

/// What a trial found.
#[derive(Debug, Clone, Copy)]
pub enum Finding {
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
pub struct Trial<'a> {
    pub a: &'a Matrix,
    pub b: &'a [f64],
    pub cancel: &'a Cancel,
}

impl Trial<'_> {
    /// Returns whether `omega` is seen to do worse than Gauss-Seidel, or to diverge.
    pub fn refutes(&self, omega: f64) -> Result<bool, Cancelled> {
        if !self.has_room() {
            return Ok(false);
        }
        let heat = self.heat(&[omega, 1.0], self.most_sweeps())?;
        Ok(match heat.winner {
            Some(winner) => winner.omega != omega,
            None => heat.runners[0].is_lost || heat.runners[0].is_growing(),
        })
    }

    pub fn search(&self) -> Result<Finding, Cancelled> {
        if !self.has_room() {
            return Ok(Finding::NoRoom);
        }
        let sweeps = self.most_sweeps();
        let first = self.heat(&FIRST_HEAT, sweeps)?;
        if let Some(winner) = first.winner {
            return self.improve(winner, FIRST_HEAT.to_vec());
        }

        let unconfirmed = match self.least_eigenvalue()? {
            // By Ostrowski and Reich, SOR diverges on an indefinite A at every ω.
            Some(least) if least < -ZERO_EIGENVALUE => return Ok(Finding::Nothing),
            Some(least) if least > ZERO_EIGENVALUE => {
                let (omega, finding) = match SlowModes::of(self.a, self.cancel)? {
                    Some(modes) => {
                        let omega = modes.best_omega();
                        (omega, Finding::SmoothestMode { omega, sweeps })
                    }
                    None => estimate_if_definite(&first, least),
                };
                // No sweep shrinks the error by more than ω − 1, so another heat may be hopeless.
                if (omega - 1.0).powf(sweeps as f64) > TOLERANCE {
                    return Ok(finding);
                }
                finding
            }
            _ => match leader(&first) {
                Some(omega) => Finding::Leading { omega, sweeps },
                None => Finding::Nothing,
            },
        };
        let centre = match unconfirmed {
            Finding::SmoothestMode { omega, .. } | Finding::Leading { omega, .. } => omega,
            // The residual may dip to the tolerance in a narrow range of ω, and grow afterwards.
            _ => deepest_dip(&first),
        };
        let omegas = values_around(centre, &FIRST_HEAT);
        match self.heat(&omegas, sweeps)?.winner {
            Some(winner) => self.improve(winner, [&FIRST_HEAT[..], &omegas].concat()),
            None => Ok(unconfirmed),
        }
    }

    /// Tries to beat `best` between its neighbours among the values `tried`.
    fn improve(&self, mut best: Winner, mut tried: Vec<f64>) -> Result<Finding, Cancelled> {
        for _ in 0..FINER_HEATS {
            let omegas = values_around(best.omega, &tried);
            if let Some(winner) = self.heat(&omegas, best.sweeps - 1)?.winner {
                best = winner;
            }
            tried.extend(omegas);
        }
        Ok(Finding::Won(best))
    }

    fn heat(&self, omegas: &[f64], limit: usize) -> Result<Heat, Cancelled> {
        Heat::run(self.a, self.b, omegas, limit, self.cancel)
    }

    fn most_sweeps(&self) -> usize {
        (HEAT_WORK / self.a.nnz()).clamp(FEWEST_SWEEPS, MOST_SWEEPS)
    }

    fn has_room(&self) -> bool {
        memory::ensure((size_of::<Lanes>() * self.a.n()) as f64).is_ok()
    }

    /// Estimates, from above, the least eigenvalue of D⁻¹A among the modes that b excites. Returns
    /// `None` unless A is symmetric with a diagonal of one sign.
    fn least_eigenvalue(&self) -> Result<Option<f64>, Cancelled> {
        let structure = self.a.structure();
        let Some(sign) = structure.diagonal_sign.filter(|_| structure.symmetric) else {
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

/// Returns an ω for a definite A, and how it was found, from a heat that nobody won and the least
/// eigenvalue of D⁻¹A.
///
/// Young's formula can be far too high, as in elasticity, so it only extends a lead that the heat was
/// too short to confirm.
fn estimate_if_definite(heat: &Heat, least: f64) -> (f64, Finding) {
    let sweeps = heat.sweeps;
    let runners = heat.runners.iter().filter(|runner| !runner.is_lost);
    let lowest = runners.min_by(|one, other| one.energy.total_cmp(&other.energy));
    let leader = lowest.map_or(1.0, |runner| runner.omega);
    let young = young_formula((1.0 - least).max(0.0));
    let has_settled = (2.0 - leader) * sweeps as f64 > SETTLING_SWEEPS && leader < HIGHEST_TRIED;
    if has_settled || young <= leader {
        return (
            leader,
            Finding::Leading {
                omega: leader,
                sweeps,
            },
        );
    }
    let furthest = 2.0 - (2.0 - leader) / MOST_EXTENSION;
    let omega = round_factor(young.min(furthest)).min(GREATEST_FACTOR);
    (omega, Finding::SmoothestMode { omega, sweeps })
}

/// Returns the ω that was on course to converge first, in a heat that nobody won.
fn leader(heat: &Heat) -> Option<f64> {
    let mut leader = None;
    let mut fewest = MOST_PROJECTED_SWEEPS;
    for runner in &heat.runners {
        if runner.omega * heat.sweeps as f64 >= SETTLING_SWEEPS
            && let Some(sweeps) = heat.projected_sweeps(runner)
            && sweeps < fewest
        {
            leader = Some(runner.omega);
            fewest = sweeps;
        }
    }
    leader
}

fn deepest_dip(heat: &Heat) -> f64 {
    let runners = heat.runners.iter();
    let deepest = runners.min_by(|one, other| one.lowest.total_cmp(&other.lowest));
    deepest.map_or(1.0, |runner| runner.omega)
}

/// Returns a heat's worth of values between the neighbours of `centre` among those `tried`, nearest first.
fn values_around(centre: f64, tried: &[f64]) -> Vec<f64> {
    const A_SIDE: usize = LANES / 2;
    let tried = || tried.iter().copied();
    let below = tried().filter(|&omega| omega < centre).fold(0.0, f64::max);
    let above = tried().filter(|&omega| omega > centre).fold(2.0, f64::min);
    let mut omegas = Vec::with_capacity(LANES);
    for step in 1..=A_SIDE {
        let fraction = step as f64 / (A_SIDE + 1) as f64;
        for end in [above, below] {
            omegas.push(round_factor(centre + fraction * (end - centre)).min(GREATEST_FACTOR));
        }
    }
    omegas
}
