//! What `lu` and `cholesky` share in their use of faer.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use faer::linalg::solvers::SolveCore;
use faer::sparse::{SparseColMatRef, SymbolicSparseColMatRef};
use faer::{Conj, Mat, MatMut};

use crate::linalg::condition::Factors;
use crate::linalg::{Cancel, Matrix};
use crate::methods::{Halt, Status, ensure_memory};
use crate::text::significant;

pub const ADVICE: &str = "Use cg:precond=amg or gmres:precond=ilu0, which need no fill.";
/// Several minutes' work.
const MAX_OPERATIONS: f64 = 2e13;

/// Up to this size, or above this share of entries that are not zero, sparse bookkeeping saves nothing.
const TINY: usize = 16;
const DENSE_SHARE: f64 = 0.15;
/// Up to this size a factorisation ends before anyone could cancel it.
const QUICK: usize = 600;
/// How often a waiting caller looks whether it has been cancelled.
const POLL: Duration = Duration::from_millis(20);

/// Any of faer's factorisations.
pub struct Faer<Inner>(pub Inner);

impl<Inner: SolveCore<f64> + Send + Sync> Factors for Faer<Inner> {
    fn solve(&self, x: &mut [f64]) {
        self.0.solve_in_place_with_conj(Conj::No, column(x));
    }

    fn solve_transposed(&self, x: &mut [f64]) {
        self.0
            .solve_transpose_in_place_with_conj(Conj::No, column(x));
    }
}

pub fn column(x: &mut [f64]) -> MatMut<'_, f64> {
    let n = x.len();
    MatMut::from_column_major_slice_mut(x, n, 1)
}

/// The rows of `a`, read as columns: Aᵀ without a copy.
pub fn transpose_view(a: &Matrix) -> SparseColMatRef<'_, u32, f64> {
    let (starts, indices, values) = a.arrays();
    SparseColMatRef::new(
        SymbolicSparseColMatRef::new_checked(a.n(), a.n(), starts, None, indices),
        values,
    )
}

/// Whether sparse bookkeeping would save nothing.
pub fn suits_dense(a: &Matrix) -> bool {
    a.n() <= TINY || a.nnz() as f64 > DENSE_SHARE * (a.n() as f64).powi(2)
}

pub fn dense(a: &Matrix) -> Mat<f64> {
    let mut dense = Mat::zeros(a.n(), a.n());
    for (i, j, value) in a.entries() {
        dense[(i, j)] = value;
    }
    dense
}

/// Refuses factors that would not fit, or would take hours.
pub fn ensure_affordable(entries: f64, operations: f64) -> Result<(), Halt> {
    // faer counts entries in 31 bits here.
    if operations > MAX_OPERATIONS || entries > f64::from(i32::MAX) {
        let entries = significant(entries, 1);
        let operations = significant(operations, 1);
        let message = format!(
            "The factors would take about {entries} entries and {operations} operations. {ADVICE}"
        );
        return Err(Status::NotApplicable.because(message));
    }
    ensure_memory(2.0 * entries, ADVICE)
}

pub fn too_large(_: impl std::error::Error) -> Halt {
    Status::NotApplicable.because(format!("The factors do not fit in memory. {ADVICE}"))
}

/// faer cannot be interrupted, so large work runs on a thread of its own, which a cancelled caller leaves behind.
/// Only one runs at a time, so abandoned work cannot pile up.
pub fn interruptible<T: Send + 'static, E: From<Halt> + Send + 'static>(
    a: Matrix,
    cancel: &Cancel,
    work: fn(&Matrix) -> Result<T, E>,
) -> Result<T, E> {
    static ONE_AT_A_TIME: Mutex<()> = Mutex::new(());
    if a.n() <= QUICK {
        return work(&a);
    }
    let (sender, result) = mpsc::channel();
    let caller = cancel.clone();
    let thread = std::thread::spawn(move || {
        let _turn = ONE_AT_A_TIME.lock().unwrap_or_else(PoisonError::into_inner);
        let outcome = match caller.check() {
            Ok(()) => work(&a),
            Err(cancelled) => Err(Halt::from(cancelled).into()),
        };
        // The caller may have left by now.
        let _ = sender.send(outcome);
    });
    loop {
        match result.recv_timeout(POLL) {
            Ok(result) => return result,
            Err(RecvTimeoutError::Timeout) => cancel.check().map_err(Halt::from)?,
            Err(RecvTimeoutError::Disconnected) => std::panic::resume_unwind(
                thread
                    .join()
                    .expect_err("the thread answers unless it panics"),
            ),
        }
    }
}
