//! A method put to work on the equation A·δ = r, whose solution is the error of x.

use std::sync::Arc;

use crate::linalg::{Cancel, Cancelled, Matrix, in_thread_pool};
use crate::methods::{Family, Method};
use crate::run::restatement::Restatement;
use crate::structure::null_space::NullSpace;

pub struct Corrector<'a> {
    /// The matrix that the method was set up on.
    pub a: &'a Matrix,
    pub method: &'a mut dyn Method,
    pub family: Family,
    /// How that system follows from the one that the user gave.
    pub restatement: Restatement,
    /// That of `a`. The error is then the distance to the nearest solution.
    pub null_space: Option<Arc<NullSpace>>,
    /// The iterations that may go into one solve.
    pub iteration_limit: u64,
    /// The run that gave x, while its method can still go on from there.
    pub run: Option<Paused<'a>>,
}

/// An iteration that has stopped, in the terms of its own system.
#[derive(Clone, Copy)]
pub struct Paused<'a> {
    pub b: &'a [f64],
    pub x: &'a [f64],
    pub iterations: u64,
}

impl Corrector<'_> {
    /// Returns the right-hand side that stands for a residual of the user's system.
    pub fn rhs(&self, residual: Vec<f64>) -> Vec<f64> {
        let mut rhs = self.restatement.rhs(residual);
        if let Some(null_space) = &self.null_space {
            null_space.make_consistent(&mut rhs);
        }
        rhs
    }

    /// Returns the correction to the user's x that a solution stands for.
    pub fn correction(&self, mut solution: Vec<f64>) -> Vec<f64> {
        self.remove_free_modes(&mut solution);
        self.restatement.solution(solution)
    }

    pub fn remove_free_modes(&self, solution: &mut [f64]) {
        if let Some(null_space) = &self.null_space {
            null_space.remove_from(solution);
        }
    }

    /// Returns A⁻¹r by a direct method.
    pub fn solve(&mut self, residual: Vec<f64>) -> Vec<f64> {
        let rhs = self.rhs(residual);
        let mut solution = vec![0.0; rhs.len()];
        if self.method.step(&rhs, &mut solution).is_err() {
            solution.fill(f64::NAN);
        }
        self.correction(solution)
    }

    /// Starts the iteration afresh for `rhs`, and returns its first iterate.
    pub fn restart(&mut self, rhs: &[f64]) -> Vec<f64> {
        self.run = None;
        let zeros = vec![0.0; rhs.len()];
        self.method.start(rhs, &zeros);
        zeros
    }

    /// Iterates until `is_enough` accepts the iterate, and returns whether it did.
    ///
    /// Looking costs about an iteration, so it begins at `first_look` and becomes rarer.
    pub fn iterate(
        &mut self,
        rhs: &[f64],
        iterate: &mut Vec<f64>,
        first_look: u64,
        cancel: &Cancel,
        mut is_enough: impl FnMut(&[f64]) -> bool,
    ) -> Result<bool, Cancelled> {
        let mut next_look = first_look;
        for done in 1..=self.iteration_limit {
            cancel.check()?;
            // A breakdown may only mean that the residual has vanished.
            let is_over = in_thread_pool(rhs.len(), || self.method.step(rhs, iterate)).is_err();
            if done >= next_look || is_over || done == self.iteration_limit {
                self.method.flush(iterate);
                if is_enough(iterate) {
                    return Ok(true);
                }
                next_look = done + (done / 4).max(1);
            }
            if is_over {
                break;
            }
        }
        Ok(false)
    }
}
