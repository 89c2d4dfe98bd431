//! The multigrid cycle, which is the same however the levels were made.

use super::coarsest::CoarsestSolver;
use super::level::Level;
use super::smoother::Smoother;
use crate::linalg::Direction;
use crate::methods::Method;
use crate::methods::stationary::relaxation::Relaxation;
use crate::status::{Halt, Status};

/// How a level visits the next coarser one.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Cycle {
    /// With one V-cycle.
    V,
    /// With two W-cycles.
    W,
    /// With an F-cycle and then a V-cycle.
    F,
}

/// The order of the work in one cycle.
#[derive(Debug, Clone, Copy)]
pub struct Schedule {
    pub cycle: Cycle,
    /// The smoothing sweeps before the coarse-grid correction.
    pub pre_sweeps: usize,
    /// The smoothing sweeps after it.
    pub post_sweeps: usize,
}

/// What a cycle does to the x of a level.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Operation {
    Smooth,
    /// The level is given the finer one's residual as its b, and starts from zero.
    Restrict,
    Solve,
    /// The level is corrected from the coarser one.
    Interpolate,
}

/// Is told after each operation of the level's depth, its b and its x.
type Watcher<'a> = dyn FnMut(Operation, usize, &[f64], &[f64]) + 'a;

/// Levels that are ready to run cycles.
pub struct Hierarchy {
    /// The finest comes first.
    stages: Vec<Stage>,
    smoother: Smoother,
    schedule: Schedule,
}

/// A level with the solver and the vectors that a cycle needs on it.
struct Stage {
    /// 0 for the finest.
    depth: usize,
    level: Level,
    solver: LevelSolver,
    residual: Vec<f64>,
    /// The right-hand side of the next coarser level.
    coarse_b: Vec<f64>,
    /// The solution of the next coarser level.
    coarse_x: Vec<f64>,
}

enum LevelSolver {
    Smoother(Box<dyn Relaxation>),
    Dense(CoarsestSolver),
}

impl Hierarchy {
    /// Sets up a smoother or a dense solve on each of `levels`, of which the finest comes first.
    pub fn new(levels: Vec<Level>, smoother: Smoother, schedule: Schedule) -> Result<Self, Halt> {
        let finest_unknowns = levels[0].a.n();
        let mut stages = Vec::with_capacity(levels.len());
        for (depth, level) in levels.into_iter().enumerate() {
            let solver = LevelSolver::new(&level, smoother, finest_unknowns)
                .map_err(|halt| blame_level(depth, halt))?;
            let coarse_unknowns = match &level.transfer {
                Some(transfer) => transfer.prolongation.columns(),
                None => 0,
            };
            stages.push(Stage {
                depth,
                solver,
                residual: vec![0.0; level.a.n()],
                coarse_b: vec![0.0; coarse_unknowns],
                coarse_x: vec![0.0; coarse_unknowns],
                level,
            });
        }
        Ok(Self {
            stages,
            smoother,
            schedule,
        })
    }

    /// Improves `x` by one cycle.
    pub fn cycle(&mut self, b: &[f64], x: &mut [f64]) {
        self.watched_cycle(b, x, &mut |_, _, _, _| {});
    }

    pub(super) fn watched_cycle(&mut self, b: &[f64], x: &mut [f64], watch: &mut Watcher) {
        run_cycle(&mut self.stages, self.schedule, b, x, watch);
    }

    pub(super) fn level_count(&self) -> usize {
        self.stages.len()
    }

    pub(super) fn level(&self, depth: usize) -> &Level {
        &self.stages[depth].level
    }

    /// Returns the hierarchy for Aᵀ. Its V- or W-cycle from zero is the transpose of this one's.
    pub fn for_transpose(&self) -> Result<Self, Halt> {
        let levels = self
            .stages
            .iter()
            .map(|stage| stage.level.transposed())
            .collect();
        let mirrored = Schedule {
            cycle: self.schedule.cycle,
            pre_sweeps: self.schedule.post_sweeps,
            post_sweeps: self.schedule.pre_sweeps,
        };
        Self::new(levels, self.smoother, mirrored)
    }
}

impl Method for Hierarchy {
    fn step(&mut self, b: &[f64], x: &mut Vec<f64>) -> Result<(), Halt> {
        self.cycle(b, x);
        Ok(())
    }
}

impl LevelSolver {
    fn new(level: &Level, smoother: Smoother, finest_unknowns: usize) -> Result<Self, Halt> {
        let is_coarsest = level.transfer.is_none();
        if is_coarsest && let Some(dense) = CoarsestSolver::new(&level.a, finest_unknowns) {
            return Ok(Self::Dense(dense));
        }
        // A coarsest level is large only if coarsening stalled. Little couples its unknowns, so smoothing is enough.
        Ok(Self::Smoother(smoother.build(level)?))
    }
}

/// Names the level on which a smoother failed, unless that is the user's own matrix.
fn blame_level(depth: usize, halt: Halt) -> Halt {
    if depth == 0 {
        return halt;
    }
    Halt {
        status: Status::Breakdown,
        message: format!("Level {} cannot be smoothed. {}", depth + 1, halt.message),
        ..halt
    }
}

/// Improves `x` by one cycle on the first of `stages`.
fn run_cycle(
    stages: &mut [Stage],
    schedule: Schedule,
    b: &[f64],
    x: &mut [f64],
    watch: &mut Watcher,
) {
    let Some((stage, coarser)) = stages.split_first_mut() else {
        return;
    };
    let depth = stage.depth;
    let smoother = match &mut stage.solver {
        LevelSolver::Dense(dense) => {
            dense.correct(&stage.level.a, b, x);
            return watch(Operation::Solve, depth, b, x);
        }
        LevelSolver::Smoother(smoother) => smoother,
    };
    smoother.smooth(b, x, Direction::Forward, schedule.pre_sweeps);
    if schedule.pre_sweeps > 0 {
        watch(Operation::Smooth, depth, b, x);
    }
    if let Some(transfer) = &stage.level.transfer {
        // The coarse-grid correction solves (RAP)e = R(b − Ax) roughly, and then x += Pe.
        stage.level.a.residual(b, x, &mut stage.residual);
        transfer
            .restriction
            .apply(&stage.residual, &mut stage.coarse_b);
        stage.coarse_x.fill(0.0);
        watch(
            Operation::Restrict,
            depth + 1,
            &stage.coarse_b,
            &stage.coarse_x,
        );
        let visits: &[Cycle] = match schedule.cycle {
            Cycle::V => &[Cycle::V],
            Cycle::W => &[Cycle::W, Cycle::W],
            Cycle::F => &[Cycle::F, Cycle::V],
        };
        for &cycle in visits {
            let visit = Schedule { cycle, ..schedule };
            run_cycle(coarser, visit, &stage.coarse_b, &mut stage.coarse_x, watch);
        }
        transfer.prolongation.apply_add(&stage.coarse_x, x);
        watch(Operation::Interpolate, depth, b, x);
    }
    // Going backward mirrors the first sweeps, which makes the cycle symmetric.
    smoother.smooth(b, x, Direction::Backward, schedule.post_sweeps);
    if schedule.post_sweeps > 0 {
        watch(Operation::Smooth, depth, b, x);
    }
}
