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
    a.n() <= 16 || a.nnz() as f64 > 0.15 * (a.n() as f64).powi(2)
}

pub fn dense(a: &Matrix) -> Mat<f64> {
    let mut dense = Mat::zeros(a.n(), a.n());
    a.entries().for_each(|(i, j, value)| dense[(i, j)] = value);
    dense
}

/// Refuses factors that would not fit, or would take hours.
pub fn ensure_affordable(entries: f64, operations: f64) -> Result<(), Halt> {
    // faer counts entries in 31 bits here.
    if operations > MAX_OPERATIONS || entries > f64::from(i32::MAX) {
        let (entries, operations) = (significant(entries, 1), significant(operations, 1));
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
pub fn interruptible<T: Send + 'static>(
    a: Matrix,
    cancel: &Cancel,
    work: fn(&Matrix) -> Result<T, Halt>,
) -> Result<T, Halt> {
    static ONE_AT_A_TIME: Mutex<()> = Mutex::new(());
    if a.n() <= 600 {
        return work(&a);
    }
    let ((sender, result), abandoned) = (mpsc::channel(), cancel.clone());
    let thread = std::thread::spawn(move || {
        let _turn = ONE_AT_A_TIME.lock().unwrap_or_else(PoisonError::into_inner);
        let _ = sender.send(
            abandoned
                .check()
                .map_err(Halt::from)
                .and_then(|()| work(&a)),
        );
    });
    loop {
        match result.recv_timeout(Duration::from_millis(20)) {
            Ok(result) => return result,
            Err(RecvTimeoutError::Timeout) => cancel.check()?,
            Err(RecvTimeoutError::Disconnected) => std::panic::resume_unwind(
                thread
                    .join()
                    .expect_err("the thread answers unless it panics"),
            ),
        }
    }
}
