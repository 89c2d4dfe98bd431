//! A⁻¹ applied by iteration, for a matrix too large to factorise.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

use crate::linalg::condition::Factors;
use crate::linalg::{Cancel, Matrix, Norm};
use crate::methods::auto::Attempt;
use crate::methods::{Halt, Method, Notes};
use crate::run::Problem;

/// Enough for an estimate that is quoted to two digits.
const TOLERANCE: f64 = 1e-5;

type Solver = (Arc<Matrix>, Mutex<Box<dyn Method>>);

pub struct IterativeInverse {
    /// For A, and for Aᵀ unless that is the same.
    solvers: Vec<Solver>,
    patience: u64,
    cancel: Cancel,
    failed: AtomicBool,
}

impl IterativeInverse {
    pub fn new(problem: &Problem, attempt: &Attempt, cancel: &Cancel) -> Result<Self, Halt> {
        let mut problems = vec![problem.clone()];
        problems.extend((!problem.a.structure().symmetric).then(|| problem.transposed()));
        let solver = |problem: Problem| {
            let method = problem.build(&attempt.spec, cancel, &mut Notes::default())?;
            Ok((problem.a, Mutex::new(method)))
        };
        let solvers = problems
            .into_iter()
            .map(solver)
            .collect::<Result<_, Halt>>()?;
        Ok(Self {
            solvers,
            patience: attempt.patience.min(1000),
            cancel: cancel.clone(),
            failed: AtomicBool::new(false),
        })
    }

    /// Whether some solve fell short, which makes everything computed from them worthless.
    pub fn has_failed(&self) -> bool {
        self.failed.load(Ordering::Relaxed)
    }

    fn solve_with(&self, which: usize, b: &mut [f64]) {
        if self.has_failed() {
            return;
        }
        let (a, method) = &self.solvers[which];
        let mut method = method.lock().unwrap_or_else(PoisonError::into_inner);
        let (mut x, goal) = (vec![0.0; b.len()], TOLERANCE * Norm::Two.of(b));
        method.start(b, &x);
        for _ in 0..self.patience {
            let is_done = method
                .tracked_residual()
                .is_some_and(|residual| residual <= goal);
            if is_done || self.cancel.is_cancelled() || method.step(b, &mut x).is_err() {
                break;
            }
        }
        method.flush(&mut x);
        self.failed.store(
            !(0.0..=10.0 * goal).contains(&a.residual_norm(b, &x, Norm::Two)),
            Ordering::Relaxed,
        );
        b.copy_from_slice(&x);
    }
}

impl Factors for IterativeInverse {
    fn solve(&self, x: &mut [f64]) {
        self.solve_with(0, x);
    }

    fn solve_transposed(&self, x: &mut [f64]) {
        self.solve_with(self.solvers.len() - 1, x);
    }
}
