//! A list of levels and the one recursive cycle, whichever way the levels were made.

use std::sync::Arc;

use super::coarsest::Coarsest;
use super::smoother::Smoother;
use crate::linalg::{Direction, Grid, Matrix};
use crate::methods::precond::{Preconditioner, Prepared};
use crate::methods::stationary::relaxation::Relaxation;
use crate::methods::{Halt, Method, Status};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Cycle {
    V,
    W,
    F,
}

#[derive(Debug, Clone, Copy)]
pub struct Schedule {
    pub cycle: Cycle,
    pub pre: usize,
    pub post: usize,
    pub smoother: Smoother,
}

/// Interpolation P from a level to the finer one above it, and restriction Pᵀ back.
struct Transfer {
    up: Matrix,
    down: Matrix,
}

#[derive(Clone)]
pub struct Level {
    pub a: Arc<Matrix>,
    pub grid: Option<Grid>,
    /// Nothing on the finest level.
    transfer: Option<Arc<Transfer>>,
}

impl Level {
    pub fn finest(a: &Arc<Matrix>, grid: Option<Grid>) -> Self {
        Self {
            a: a.clone(),
            grid,
            transfer: None,
        }
    }

    /// The level below this one, with Galerkin's operator PᵀAP.
    pub fn coarsened(&self, up: Matrix, grid: Option<Grid>) -> Self {
        let down = up.transposed();
        let a = self.a.galerkin_product(&down, &up);
        Self {
            a: Arc::new(a.prepared()),
            grid,
            transfer: Some(Arc::new(Transfer {
                up: up.prepared(),
                down: down.prepared(),
            })),
        }
    }
}

enum Work {
    Smooth(Box<dyn Relaxation>),
    Solve(Coarsest),
}

/// A level with what a cycle needs on it.
struct Stage {
    level: Level,
    work: Work,
    residual: Vec<f64>,
    /// The right-hand side and solution of the next coarser level.
    coarse: [Vec<f64>; 2],
}

pub struct Hierarchy {
    stages: Vec<Stage>,
    schedule: Schedule,
}

impl Hierarchy {
    pub fn new(levels: Vec<Level>, schedule: Schedule) -> Result<Self, Halt> {
        let stage = |(depth, level): (usize, &Level)| {
            let coarser = levels.get(depth + 1).map(|coarser| coarser.a.n());
            let blame = |halt: Halt| match depth {
                0 => halt,
                _ => Halt {
                    status: Status::Breakdown,
                    message: format!("Level {} cannot be smoothed. {}", depth + 1, halt.message),
                    ..halt
                },
            };
            // If coarsening stalled on a large level, little couples its unknowns, and smoothing does the job.
            let work = match coarser
                .is_none()
                .then(|| Coarsest::new(&level.a, levels[0].a.n()))
                .flatten()
            {
                Some(coarsest) => Work::Solve(coarsest),
                None => Work::Smooth(schedule.smoother.on(level).map_err(blame)?),
            };
            let coarse = [(); 2].map(|()| vec![0.0; coarser.unwrap_or(0)]);
            Ok(Stage {
                level: level.clone(),
                work,
                residual: vec![0.0; level.a.n()],
                coarse,
            })
        };
        Ok(Self {
            stages: levels
                .iter()
                .enumerate()
                .map(stage)
                .collect::<Result<_, Halt>>()?,
            schedule,
        })
    }
}

fn run_cycle(stages: &mut [Stage], schedule: Schedule, b: &[f64], x: &mut [f64]) {
    let Some((
        Stage {
            level,
            work,
            residual,
            coarse: [coarse_b, coarse_x],
        },
        coarser,
    )) = stages.split_first_mut()
    else {
        return;
    };
    let smoother = match work {
        Work::Solve(coarsest) => return coarsest.correct(&level.a, b, x),
        Work::Smooth(smoother) => smoother,
    };
    (0..schedule.pre).for_each(|_| smoother.sweep(b, x, Direction::Forward));
    if let Some(transfer) = coarser.first().and_then(|next| next.level.transfer.clone()) {
        // Solve (PᵀAP)e = Pᵀr roughly, then x += Pe.
        level.a.residual(b, x, residual);
        transfer.down.apply(residual, coarse_b);
        coarse_x.fill(0.0);
        run_cycle(coarser, schedule, coarse_b, coarse_x);
        match schedule.cycle {
            Cycle::V => {}
            Cycle::W => run_cycle(coarser, schedule, coarse_b, coarse_x),
            Cycle::F => run_cycle(
                coarser,
                Schedule {
                    cycle: Cycle::V,
                    ..schedule
                },
                coarse_b,
                coarse_x,
            ),
        }
        transfer.up.apply_add(coarse_x, x);
    }
    // Going backward mirrors the first sweeps, which makes the cycle symmetric.
    (0..schedule.post).for_each(|_| smoother.sweep(b, x, Direction::Backward));
}

impl Method for Hierarchy {
    fn step(&mut self, b: &[f64], x: &mut Vec<f64>) -> Result<(), Halt> {
        run_cycle(&mut self.stages, self.schedule, b, x);
        Ok(())
    }
}

impl Preconditioner for Hierarchy {
    fn apply(&mut self, r: &[f64], z: &mut [f64]) {
        z.fill(0.0);
        run_cycle(&mut self.stages, self.schedule, r, z);
    }

    /// The same transfers with each operator transposed.
    fn transposed(&self) -> Prepared {
        let level = |stage: &Stage| Level {
            a: Arc::new(stage.level.a.transposed().prepared()),
            ..stage.level.clone()
        };
        Ok(Box::new(Self::new(
            self.stages.iter().map(level).collect(),
            self.schedule,
        )?))
    }
}
