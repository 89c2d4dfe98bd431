//! Many SOR runs at once, one to a vector lane, under the driver's own monitor and verdict.

use super::monitor::Monitor;
use super::{Criterion, Problem, Stopping, verdict};
use crate::linalg::lanes::{LANES, Lanes};
use crate::linalg::{Cancel, Norm, memory};
use crate::methods::{Halt, Status};
use crate::system::System;

/// Squared residuals outside this range may have lost digits; a run that gets there is left to the driver.
const SAFE_SQUARES: std::ops::Range<f64> = 1e-280..1e300;

pub struct Batch {
    problem: Problem,
    stopping: Stopping,
    diagonal: Vec<f64>,
    x0: Vec<f64>,
    initial: f64,
    reference: f64,
}

struct Lane {
    place: usize,
    iteration: u64,
    monitor: Monitor,
}

/// The status and iterations of a run, or nothing if it must be done singly.
pub type Ending = Option<(Status, u64)>;

impl Batch {
    /// Nothing unless the rule needs only the residual's 2-norm, and there is iterating to do.
    pub fn new(system: &System, stopping: Stopping) -> Option<Self> {
        let problem = Problem::new(system);
        let (diagonal, x0) = (
            problem.a.diagonal(),
            system
                .x0
                .iter()
                .map(|&value| problem.scaled_x(value))
                .collect::<Vec<_>>(),
        );
        let (initial, reference) = (
            problem.a.residual_norm(&problem.b, &x0, Norm::Two),
            Norm::Two.of(&problem.b),
        );
        let is_plain = stopping.criterion == Criterion::Relative
            && stopping.norm == Norm::Two
            && stopping.max_iterations > 0;
        let fits =
            memory::ensure((size_of::<Lanes>() * system.n() * rayon::current_num_threads()) as f64)
                .is_ok();
        let applies = is_plain
            && fits
            && !diagonal.contains(&0.0)
            && reference > 0.0
            && initial / reference > stopping.tolerance;
        applies.then_some(Self {
            problem,
            stopping,
            diagonal,
            x0,
            initial,
            reference,
        })
    }

    /// Takes a place and its ω from `next` whenever a lane is free, and gives each place's ending to `done`.
    pub fn run(
        &self,
        next: &dyn Fn() -> Option<(usize, f64)>,
        done: &dyn Fn(usize, Ending),
        cancel: &Cancel,
    ) {
        let a = &self.problem.a;
        let (mut x, mut omegas) = (vec![Lanes::default(); a.n()], Lanes::default());
        let mut lanes: [Option<Lane>; LANES] = Default::default();
        let refill = |lane: usize, x: &mut [Lanes], omegas: &mut Lanes| {
            // An idle lane has ω = 0, and stays at x0.
            let job = next().filter(|_| !cancel.is_cancelled());
            omegas.0[lane] = job.map_or(0.0, |job| job.1);
            x.iter_mut()
                .zip(&self.x0)
                .for_each(|(x, &start)| x.0[lane] = start);
            job.map(|(place, _)| Lane {
                place,
                iteration: 0,
                monitor: Monitor::new(a.n(), self.initial),
            })
        };
        (0..LANES).for_each(|lane| lanes[lane] = refill(lane, &mut x, &mut omegas));
        while lanes.iter().any(Option::is_some) {
            let squares = a.sor_sweep_lanes(&self.diagonal, &omegas, &self.problem.b, &mut x);
            for (at, slot) in lanes.iter_mut().enumerate() {
                let Some(lane) = slot else { continue };
                lane.iteration += 1;
                let verdict = || {
                    cancel.check().map_err(Halt::from).and_then(|()| {
                        self.judge(lane, squares.0[at].sqrt(), &|| {
                            x.iter().map(|x| x.0[at]).collect()
                        })
                    })
                };
                let ending = match SAFE_SQUARES.contains(&squares.0[at]).then(verdict) {
                    Some(Ok(())) => continue,
                    Some(Err(halt)) => Some((halt.status, lane.iteration)),
                    None => None,
                };
                done(lane.place, ending);
                *slot = refill(at, &mut x, &mut omegas);
            }
        }
    }

    fn judge(&self, lane: &mut Lane, residual: f64, x: &dyn Fn() -> Vec<f64>) -> Result<(), Halt> {
        if residual / self.reference <= self.stopping.tolerance {
            return Err(verdict::representable(
                &self.problem,
                &x(),
                verdict::of_iterative(&self.problem, &x(), self.reference, Norm::Two),
            ));
        }
        lane.monitor.observe(lane.iteration, residual, || {
            self.problem.a.residual_noise(&x(), Norm::Two)
        })?;
        lane.monitor
            .check_limit(lane.iteration, self.stopping.max_iterations, residual)
    }
}
