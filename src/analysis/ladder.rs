//! The first multigrid cycle on a system, with the error on each grid after each of its steps.
//!
//! A coarse grid has an equation of its own, for the correction. Its error is measured against that equation's solution.
//!
//! On a singular system an error may include a part in the null space, which no cycle removes.

use super::field::{self, Field};
use crate::error::Error;
use crate::linalg::{Cancel, Grid};
use crate::load::reference;
use crate::methods::{CycleRecord, MethodSpec, Notes, Operation, Setup};
use crate::run::Problem;
use crate::status::{Halt, Status};
use crate::system::System;
use crate::text::count;

/// Every grid's equation is solved in full, and every step is kept.
const MOST_UNKNOWNS: usize = 300_000;

/// One level of the hierarchy.
pub struct Rung {
    pub unknowns: usize,
    /// An algebraic level has none, and its error is interpolated to the finest level.
    pub grid: Option<Grid>,
}

pub struct Step {
    /// `None` for the start.
    pub operation: Option<Operation>,
    /// The rung whose error the step has changed, with 0 for the finest.
    pub depth: usize,
    pub error: Field,
}

pub struct Ladder {
    pub spec: MethodSpec,
    pub rungs: Vec<Rung>,
    pub steps: Vec<Step>,
}

impl Ladder {
    pub fn of(system: &System, spec: &MethodSpec, cancel: &Cancel) -> Result<Self, Halt> {
        check(system, spec)?;
        let solution = reference::solution(system, cancel).map_err(unknown_error)?;
        let start = difference(&system.x0, &system.substitute(&solution));
        let record = record(system, spec, start.clone(), cancel)?;
        let picture = |depth: usize, error: Vec<f64>| match record.grid(depth) {
            Some(grid) => Field::on_grid(field::without_unused_axes(grid), &error, None),
            None => Field::on_grid(field::shape(system), &record.on_finest(depth, error), None),
        };
        let mut steps = vec![Step {
            operation: None,
            depth: 0,
            error: picture(0, start),
        }];
        let mut solutions = vec![Vec::new(); record.levels()];
        solutions[0] = vec![0.0; system.n()];
        for snapshot in &record.snapshots {
            cancel.check()?;
            let depth = snapshot.depth;
            if snapshot.operation == Operation::Restrict {
                solutions[depth] =
                    coarse_solution(&record, depth, &snapshot.b, cancel).map_err(unknown_error)?;
            }
            steps.push(Step {
                operation: Some(snapshot.operation),
                depth,
                error: picture(depth, difference(&snapshot.x, &solutions[depth])),
            });
        }
        let rung = |depth: usize| Rung {
            unknowns: record.matrix(depth).n(),
            grid: record.grid(depth),
        };
        Ok(Self {
            spec: spec.clone(),
            rungs: (0..record.levels()).map(rung).collect(),
            steps,
        })
    }

    pub fn last_step(&self) -> usize {
        self.steps.len() - 1
    }

    /// Returns the error on a rung after `step`, or `None` if the cycle has not reached it.
    pub fn error(&self, depth: usize, step: usize) -> Option<&Field> {
        let latest = self.steps[..=step].iter().rfind(|step| step.depth == depth);
        latest.map(|step| &step.error)
    }
}

fn check(system: &System, spec: &MethodSpec) -> Result<(), Halt> {
    let reason = if !CycleRecord::exists_for(spec) {
        "Select multigrid or amg to step through a cycle.".to_owned()
    } else if system.n() > MOST_UNKNOWNS {
        let most = count(MOST_UNKNOWNS);
        format!("A cycle is drawn for up to {most} unknowns.")
    } else {
        return Ok(());
    };
    Err(Status::NotApplicable.because(reason))
}

/// A cycle is linear, so on Ax = 0 it does to x just what it does to the error of any other system.
fn record(
    system: &System,
    spec: &MethodSpec,
    error: Vec<f64>,
    cancel: &Cancel,
) -> Result<CycleRecord, Halt> {
    let problem = Problem::new(system);
    let mut setup = Setup {
        rhs_exponent: 0,
        a: &problem.a,
        b: &vec![0.0; system.n()],
        matrix_exponent: problem.matrix_exponent,
        grid: system.grid,
        nodes: system.nodes.clone(),
        settings: spec,
        cancel,
        notes: &mut Notes::default(),
    };
    CycleRecord::of(&mut setup, error)
}

fn coarse_solution(
    record: &CycleRecord,
    depth: usize,
    b: &[f64],
    cancel: &Cancel,
) -> Result<Vec<f64>, Error> {
    let system = System::from_entries(record.matrix(depth).entries(), b.to_vec())?;
    Ok(reference::solution(&system, cancel)?.to_vec())
}

fn unknown_error(reason: Error) -> Halt {
    Status::NotApplicable.because(format!("The error on each grid is unknown: {reason}."))
}

fn difference(x: &[f64], y: &[f64]) -> Vec<f64> {
    x.iter().zip(y).map(|(x, y)| x - y).collect()
}

#[cfg(test)]
mod tests;
