//! A⁻¹ applied by iteration, for a matrix too large to factorise.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

use crate::factor::condition::Factors;
use crate::linalg::{Cancel, Matrix, Norm};
use crate::methods::{Method, MethodSpec, Notes};
use crate::run::Problem;
use crate::status::Halt;

/// Enough for an estimate that is quoted to two digits.
const TOLERANCE: f64 = 1e-5;

/// The true residual may exceed the goal by this factor, since a method's own residual drifts from it.
const DRIFT_ALLOWANCE: f64 = 10.0;
/// An estimate takes dozens of solves, so each must be short.
const MAX_ITERATIONS: u64 = 1000;

/// A method that is set up on one matrix.
struct InnerSolver {
    a: Arc<Matrix>,
    method: Mutex<Box<dyn Method>>,
}

impl InnerSolver {
    fn new(problem: &Problem, spec: &MethodSpec, cancel: &Cancel) -> Result<Self, Halt> {
        let method = problem.build(spec, cancel, &mut Notes::default())?;
        Ok(Self {
            a: problem.a.clone(),
            method: Mutex::new(method),
        })
    }
}

pub struct IterativeInverse {
    solver: InnerSolver,
    /// `None` if A is symmetric.
    transposed_solver: Option<InnerSolver>,
    cancel: Cancel,
    failed: AtomicBool,
}

impl IterativeInverse {
    pub fn new(problem: &Problem, spec: &MethodSpec, cancel: &Cancel) -> Result<Self, Halt> {
        let solver = InnerSolver::new(problem, spec, cancel)?;
        let transposed_solver = if problem.a.basics().symmetric {
            None
        } else {
            Some(InnerSolver::new(&problem.transposed(), spec, cancel)?)
        };
        Ok(Self {
            solver,
            transposed_solver,
            cancel: cancel.clone(),
            failed: AtomicBool::new(false),
        })
    }

    /// Whether some solve fell short, which makes everything computed from them worthless.
    pub fn has_failed(&self) -> bool {
        self.failed.load(Ordering::Relaxed)
    }

    /// Replaces `b` by the solution.
    fn solve_with(&self, solver: &InnerSolver, b: &mut [f64]) {
        if self.has_failed() {
            return;
        }
        let mut method = solver.method.lock().unwrap_or_else(PoisonError::into_inner);
        let goal = TOLERANCE * Norm::Two.of(b);
        let mut x = vec![0.0; b.len()];
        method.start(b, &x);
        for _ in 0..MAX_ITERATIONS {
            let is_done = method
                .tracked_residual()
                .is_some_and(|residual| residual <= goal);
            if is_done || self.cancel.is_cancelled() || method.step(b, &mut x).is_err() {
                break;
            }
        }
        method.flush(&mut x);
        let residual = solver.a.residual_norm(b, &x, Norm::Two);
        let succeeded = residual <= DRIFT_ALLOWANCE * goal;
        self.failed.store(!succeeded, Ordering::Relaxed);
        b.copy_from_slice(&x);
    }
}

impl Factors for IterativeInverse {
    fn solve(&self, x: &mut [f64]) {
        self.solve_with(&self.solver, x);
    }

    fn solve_transposed(&self, x: &mut [f64]) {
        let solver = self.transposed_solver.as_ref().unwrap_or(&self.solver);
        self.solve_with(solver, x);
    }
}
