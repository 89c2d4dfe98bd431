//! One iteration of a stationary method, turn by turn: which unknowns are old, new, or being solved for.

use std::sync::Arc;

use super::field;
use crate::linalg::{Cancel, Grid, Matrix};
use crate::methods::stationary::order::{Group, Pass, Reads, Route};
use crate::methods::{Halt, MethodSpec, Notes, Status};
use crate::run::Problem;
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
mod tests {
    use nalgebra::{DMatrix, DVector};

    use super::*;

    /// Does what the picture says: each turn solves its own equations, from values of the ages shown.
    fn as_drawn(sweep: &Sweep, b: &[f64], mut x: Vec<f64>) -> Vec<f64> {
        let mut old = x.clone();
        for step in 0..sweep.last_step() {
            let moment = sweep.at(step);
            if moment.turn == 0 {
                old = x.clone();
            }
            let group: Vec<usize> = (0..x.len())
                .filter(|&i| moment.age(i) == Age::Solving)
                .collect();
            let known = |j: usize| match moment.age_read(j) {
                Age::Old => old[j],
                Age::New => x[j],
                Age::Solving => 0.0,
            };
            let rest = |i: usize| b[i] - sweep.a.row(i).map(|(j, a)| a * known(j)).sum::<f64>();
            let size = group.len();
            let block = DMatrix::from_fn(size, size, |i, j| sweep.a.get(group[i], group[j]));
            let rhs = DVector::from_fn(size, |i, _| rest(group[i]));
            for (&i, value) in group.iter().zip(&block.lu().solve(&rhs).unwrap()) {
                x[i] = *value;
            }
        }
        x
    }

    #[test]
    fn following_the_picture_gives_the_methods_own_iterate() {
        let system = System::load("poisson2d:m=5").unwrap();
        let cancel = Cancel::default();
        let start: Vec<f64> = (0..system.n()).map(|i| (i as f64).sin()).collect();
        for name in [
            "jacobi",
            "gauss-seidel",
            "ssor:omega=1",
            "red-black:omega=1",
            "line:axis=y",
            "adi",
            "block-jacobi:size=4",
            "block-gauss-seidel:size=7",
        ] {
            let spec = MethodSpec::known(name);
            let built = Problem::new(&system).build(&spec, &cancel, &mut Notes::default());
            let mut method = built.unwrap();
            let mut x = start.clone();
            method.start(&system.b, &x);
            method.step(&system.b, &mut x).unwrap();
            method.flush(&mut x);
            let sweep = Sweep::of(&system, &spec, &cancel).unwrap();
            for (drawn, own) in as_drawn(&sweep, &system.b, start.clone()).iter().zip(&x) {
                assert!((drawn - own).abs() < 1e-12, "{name}: {drawn} and {own}");
            }
        }
    }
}
