//! One iteration of a stationary method, turn by turn: which unknowns are old, new, or being solved for.

use std::sync::Arc;

use super::field;
use crate::linalg::{Cancel, Grid, Matrix};
use crate::methods::stationary::order::{Group, Pass, Reads, Route};
use crate::methods::{MethodSpec, Notes};
use crate::run::Problem;
use crate::status::{Halt, Status};
use crate::system::System;
use crate::text::count;

/// Each frame looks through the unknowns, which is quick up to this many.
const MOST_UNKNOWNS: usize = 1_000_000;

pub struct Sweep {
    pub spec: MethodSpec,
    pub route: Route,
    pub a: Arc<Matrix>,
    /// The system's grid, with its unused axes last.
    pub grid: Option<Grid>,
    pub passes: Vec<Pass>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Age {
    Old,
    Solving,
    New,
}

/// A sweep, stopped before one of its turns or after the last.
pub struct Moment<'a> {
    pub pass: &'a Pass,
    /// The place of the pass in the sweep, from 0.
    pub pass_number: usize,
    /// The turns of the pass that are done.
    pub turn: usize,
    /// The middle one of the unknowns that are being solved for, or `None` after the last turn.
    pub centre: Option<usize>,
}

impl Sweep {
    pub fn of(system: &System, spec: &MethodSpec, cancel: &Cancel) -> Result<Self, Halt> {
        if spec.is_custom() {
            return Err(Status::NotApplicable.because(format!(
                "{spec} runs this program's own code, so no sweep of it can be drawn."
            )));
        }
        let Some(route) = Route::of(spec) else {
            return Err(Status::NotApplicable.because(format!(
                "{} is no single sweep. Select a method such as jacobi, gauss-seidel, red-black, line or block-jacobi.",
                spec.name()
            )));
        };
        if system.n() > MOST_UNKNOWNS {
            let most = count(MOST_UNKNOWNS);
            return Err(Status::NotApplicable
                .because(format!("A sweep is drawn for up to {most} unknowns.")));
        }
        // A method that refuses the system has no sweep to draw.
        Problem::new(system).build(spec, cancel, &mut Notes::default())?;
        let grid = system.any_grid();
        Ok(Self {
            spec: spec.clone(),
            route,
            a: system.a.clone(),
            grid: grid.map(|_| field::shape(system)),
            passes: route.passes(spec, &system.a, grid),
        })
    }

    /// Returns the step at which every turn is done.
    pub fn last_step(&self) -> usize {
        self.passes.iter().map(|pass| pass.turns).sum()
    }

    /// Returns the sweep after `step` turns.
    pub fn at(&self, step: usize) -> Moment<'_> {
        let mut turn = step.min(self.last_step());
        let mut pass_number = 0;
        while pass_number + 1 < self.passes.len() && turn >= self.passes[pass_number].turns {
            turn -= self.passes[pass_number].turns;
            pass_number += 1;
        }
        let pass = &self.passes[pass_number];
        let solving: Vec<usize> = (0..self.a.n())
            .filter(|&i| pass.turn_of[i] == turn)
            .collect();
        Moment {
            pass,
            pass_number,
            turn,
            centre: solving.get(solving.len() / 2).copied(),
        }
    }
}

impl Moment<'_> {
    pub fn age(&self, i: usize) -> Age {
        match self.pass.turn_of[i].cmp(&self.turn) {
            std::cmp::Ordering::Less => Age::New,
            std::cmp::Ordering::Equal => Age::Solving,
            std::cmp::Ordering::Greater => Age::Old,
        }
    }

    /// Returns the age of the value of unknown `i` that the present turn reads.
    pub fn age_read(&self, i: usize) -> Age {
        match self.age(i) {
            Age::New if self.pass.reads == Reads::Old => Age::Old,
            age => age,
        }
    }

    pub fn noun(&self) -> &'static str {
        match self.pass.group {
            Group::Point => "point",
            Group::Line { .. } => "line",
            Group::Block => "block",
        }
    }
}

#[cfg(test)]
mod tests;
