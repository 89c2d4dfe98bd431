//! One round of a trial: SOR from x = 0 at several values of ω side by side, until the first converges.

use crate::linalg::lanes::{LANES, Lanes};
use crate::linalg::{Cancel, Cancelled, Matrix, Norm, vector};

/// The relative residual that wins a round. It is the default tolerance.
pub const TOLERANCE: f64 = 1e-8;
/// A residual that has grown this much is lost.
const HOPELESS_GROWTH: f64 = 1e60;
/// So is one that has grown this much, once any transient has had time to pass.
const LASTING_GROWTH: f64 = 1e10;
/// A transient may last this many sweeps for each unknown, up to `LONGEST_TRANSIENT`.
const TRANSIENT_PER_UNKNOWN: usize = 10;
const LONGEST_TRANSIENT: usize = 5000;

/// An ω that converged.
#[derive(Debug, Clone, Copy)]
pub struct Winner {
    pub omega: f64,
    pub sweeps: usize,
}

/// What was seen of one ω. Residuals are relative to ‖b‖.
#[derive(Debug, Clone, Copy)]
pub struct Lane {
    pub omega: f64,
    pub lowest: f64,
    pub is_lost: bool,
    /// ½xᵀAx − bᵀx at the end of a round that nobody won, with the sign that suits a positive diagonal. If A is
    /// symmetric and definite, the lower it is, the smaller the error in the energy norm.
    pub energy: f64,
    /// The highest residual in the third and in the last quarter of the round. Peaks are compared
    /// because the residual may oscillate.
    earlier_peak: f64,
    later_peak: f64,
}

pub struct Round {
    pub winner: Option<Winner>,
    pub lanes: Vec<Lane>,
    /// The sweeps done.
    pub sweeps: usize,
}

impl Round {
    /// Runs up to `LANES` values for at most `limit` sweeps. In a tie, the first listed wins.
    pub fn run(
        a: &Matrix,
        b: &[f64],
        omegas: &[f64],
        limit: usize,
        cancel: &Cancel,
    ) -> Result<Self, Cancelled> {
        let diagonal = a.diagonal();
        let b_size = Norm::Two.of(b);
        let transient = (TRANSIENT_PER_UNKNOWN * a.n()).min(LONGEST_TRANSIENT);
        let mut x = vec![Lanes::default(); a.n()];
        // An idle lane has ω = 0, and stays at zero.
        let mut factors = Lanes([0.0; LANES]);
        factors.0[..omegas.len()].copy_from_slice(omegas);
        let mut round = Self {
            winner: None,
            lanes: omegas.iter().map(|&omega| Lane::new(omega)).collect(),
            sweeps: 0,
        };
        while round.sweeps < limit && round.lanes.iter().any(|lane| !lane.is_lost) {
            cancel.check()?;
            let squares = a.sor_sweep_lanes(&diagonal, &factors, b, &mut x);
            round.sweeps += 1;
            let most_growth = if round.sweeps > transient {
                LASTING_GROWTH
            } else {
                HOPELESS_GROWTH
            };
            for (lane, square) in round.lanes.iter_mut().zip(squares.0) {
                let residual = square.sqrt() / b_size;
                lane.is_lost |= residual > most_growth || residual.is_nan();
                if lane.is_lost {
                    continue;
                }
                if residual <= TOLERANCE {
                    round.winner = Some(Winner {
                        omega: lane.omega,
                        sweeps: round.sweeps,
                    });
                    return Ok(round);
                }
                lane.lowest = lane.lowest.min(residual);
                if 4 * round.sweeps > 3 * limit {
                    lane.later_peak = lane.later_peak.max(residual);
                } else if 2 * round.sweeps > limit {
                    lane.earlier_peak = lane.earlier_peak.max(residual);
                }
            }
        }
        for (place, lane) in round.lanes.iter_mut().enumerate() {
            let x: Vec<f64> = x.iter().map(|x| x.0[place]).collect();
            let energy = vector::dot(&x, &a.times(&x)) / 2.0 - vector::dot(&x, b);
            lane.energy = diagonal[0].signum() * energy;
        }
        Ok(round)
    }

    /// Returns the sweeps that a lane would need at its latest rate, or `None` if its residual is
    /// not falling. It is meant for a round that nobody won.
    pub fn projected_sweeps(&self, lane: &Lane) -> Option<f64> {
        if lane.is_lost || lane.later_peak >= lane.earlier_peak.min(1.0) {
            return None;
        }
        let quarter = self.sweeps as f64 / 4.0;
        let fall_per_sweep = (lane.earlier_peak / lane.later_peak).ln() / quarter;
        Some(3.0 * quarter + (lane.later_peak / TOLERANCE).ln() / fall_per_sweep)
    }
}

impl Lane {
    /// Returns whether the residual was above ‖b‖ and rising at the end of the round.
    pub fn is_growing(&self) -> bool {
        self.later_peak >= self.earlier_peak.max(1.0)
    }

    fn new(omega: f64) -> Self {
        Self {
            omega,
            lowest: f64::INFINITY,
            is_lost: false,
            energy: 0.0,
            earlier_peak: 0.0,
            later_peak: 0.0,
        }
    }
}
