//! Many SOR runs at once, one to a vector lane, each under a stopping test of its own.

use std::borrow::Cow;
use std::ops::{ControlFlow, Range};

use super::problem::Problem;
use super::stopping::{Criterion, Stopping};
use super::stopping_test::{Reading, StoppingTest};
use crate::linalg::lanes::{LANES, Lanes};
use crate::linalg::{Cancel, Norm, memory};
use crate::methods::Family;
use crate::status::Status;
use crate::system::System;

/// Squared residuals outside this range may have lost digits; a run that gets there is left to the driver.
const SAFE_SQUARES: Range<f64> = 1e-280..1e300;

pub struct Batch {
    problem: Problem,
    diagonal: Vec<f64>,
    x0: Vec<f64>,
    b_size: f64,
    /// A test at iteration 0, which each run gets a copy of.
    fresh_test: StoppingTest,
}

/// The run in one lane.
struct LaneRun {
    /// Which of the caller's runs it is.
    place: usize,
    iteration: u64,
    test: StoppingTest,
}

/// The status and iterations of a run, or `None` if it must be done singly.
pub type Ending = Option<(Status, u64)>;

impl Batch {
    /// Returns `None` unless the rule needs only the residual's 2-norm, and there is iterating to do.
    pub fn new(system: &System, stopping: Stopping) -> Option<Self> {
        let problem = Problem::new(system);
        let diagonal = problem.a.diagonal();
        let x0: Vec<f64> = system
            .x0
            .iter()
            .map(|&value| problem.scaled_x(value))
            .collect();
        let initial_residual = problem.a.residual_norm(&problem.b, &x0, Norm::Two);
        let b_size = Norm::Two.of(&problem.b);

        let has_plain_rule =
            stopping.criterion == Criterion::Relative && stopping.norm == Norm::Two;
        let has_work = stopping.max_iterations > 0
            && b_size > 0.0
            && initial_residual / b_size > stopping.tolerance;
        let bytes = size_of::<Lanes>() * system.n() * rayon::current_num_threads();
        if !has_plain_rule
            || !has_work
            || diagonal.contains(&0.0)
            || memory::ensure(bytes as f64).is_err()
        {
            return None;
        }
        let fresh_test = StoppingTest::new(
            &problem,
            stopping,
            Family::Stationary,
            b_size,
            initial_residual,
        );
        Some(Self {
            problem,
            diagonal,
            x0,
            b_size,
            fresh_test,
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
        let mut x = vec![Lanes::default(); a.n()];
        let mut omegas = Lanes::default();
        let refill = |lane: usize, x: &mut [Lanes], omegas: &mut Lanes| {
            for (x, &start) in x.iter_mut().zip(&self.x0) {
                x.0[lane] = start;
            }
            // An idle lane has ω = 0, and stays at x₀.
            omegas.0[lane] = 0.0;
            let (place, omega) = next().filter(|_| !cancel.is_cancelled())?;
            omegas.0[lane] = omega;
            Some(LaneRun {
                place,
                iteration: 0,
                test: self.fresh_test.clone(),
            })
        };
        let mut runs: [Option<LaneRun>; LANES] =
            std::array::from_fn(|lane| refill(lane, &mut x, &mut omegas));
        while runs.iter().any(Option::is_some) {
            let squares = a.sor_sweep_lanes(&self.diagonal, &omegas, &self.problem.b, &mut x);
            for (lane, slot) in runs.iter_mut().enumerate() {
                let Some(run) = slot else { continue };
                run.iteration += 1;
                let x_of_lane = || Cow::Owned(x.iter().map(|x| x.0[lane]).collect());
                if let ControlFlow::Break(ending) =
                    self.assess(run, squares.0[lane], x_of_lane, cancel)
                {
                    done(run.place, ending);
                    *slot = refill(lane, &mut x, &mut omegas);
                }
            }
        }
    }

    fn assess<'a>(
        &self,
        run: &mut LaneRun,
        squares: f64,
        x: impl Fn() -> Cow<'a, [f64]>,
        cancel: &Cancel,
    ) -> ControlFlow<Ending> {
        if !SAFE_SQUARES.contains(&squares) {
            return ControlFlow::Break(None);
        }
        let iteration = run.iteration;
        if cancel.is_cancelled() {
            return ControlFlow::Break(Some((Status::Cancelled, iteration)));
        }
        let residual = squares.sqrt();
        let reading = Reading {
            iteration,
            residual,
            criterion: residual / self.b_size,
        };
        run.test
            .assess(reading, &x)
            .map_break(|halt| Some((run.test.confirm(halt, &x()).status, iteration)))
    }
}
