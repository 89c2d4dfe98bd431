//! What `lu`, `cholesky` and `ldl` share in their use of faer.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use faer::linalg::solvers::SolveCore;
use faer::sparse::{SparseColMatRef, SymbolicSparseColMatRef};
use faer::{Conj, Mat, MatMut};

use super::condition::Factors;
use super::refusals::AUTO_FITS;
use super::symbolic::Cost;
use crate::error::Error;
use crate::linalg::{Cancel, Matrix, memory};
use crate::size;
use crate::status::{Halt, Status};
use crate::text::significant;

/// Several minutes' work.
pub const MAX_OPERATIONS: f64 = 2e13;

/// Up to this size, or above this share of entries that are not zero, sparse bookkeeping saves nothing.
const TINY: usize = 16;
const DENSE_SHARE: f64 = 0.15;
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

/// Returns Aᵀ with its zeros, which is quicker to write than A.
pub fn dense_transpose(a: &Matrix) -> Mat<f64> {
    let mut transposed = Mat::zeros(a.n(), a.n());
    for i in 0..a.n() {
        let column = transposed.col_as_slice_mut(i);
        for (j, value) in a.row(i) {
            column[j] = value;
        }
    }
    transposed
}

/// Refuses factors that would take more than `operations`, or whose `stored` numbers would not fit.
pub fn ensure_affordable(cost: Cost, stored: f64, operations: f64) -> Result<(), Halt> {
    ensure_within(cost, operations)?;
    // faer counts entries in 31 bits here.
    if stored > f64::from(i32::MAX) {
        return Err(too_costly(cost));
    }
    // Factors of n unknowns have at most n² entries.
    memory::ensure_work_space(cost.entries.sqrt() as usize).map_err(without_room)?;
    // Indices and work space can take as much again.
    ensure_room(2.0 * stored)
}

/// Refuses factors whose plan has turned out too large, as it may where nested dissection gains less than expected.
pub fn ensure_planned_fits(cost: Cost) -> Result<(), Halt> {
    ensure_within(cost, MAX_OPERATIONS)?;
    ensure_room(cost.entries)
}

pub fn ensure_within(cost: Cost, operations: f64) -> Result<(), Halt> {
    if cost.operations > operations.min(MAX_OPERATIONS) {
        return Err(too_costly(cost));
    }
    Ok(())
}

pub fn too_costly(cost: Cost) -> Halt {
    Status::NotApplicable.because(format!(
        "The factors would take about {} entries and {} operations. {AUTO_FITS}",
        significant(cost.entries, 1),
        significant(cost.operations, 1)
    ))
}

/// Refuses if this many more numbers would not fit in memory.
pub fn ensure_room(numbers: f64) -> Result<(), Halt> {
    memory::ensure(numbers * size_of::<f64>() as f64).map_err(without_room)
}

fn without_room(cause: Error) -> Halt {
    Status::NotApplicable.because(format!("A is too large to factorise: {cause}. {AUTO_FITS}"))
}

pub fn too_large(_: impl std::error::Error) -> Halt {
    Status::NotApplicable.because("The factors are too large to store.")
}

/// faer cannot be interrupted, so large work runs on a thread of its own, which a cancelled caller leaves behind.
/// Only one runs at a time, so abandoned work cannot pile up.
pub fn interruptible<T: Send + 'static>(
    unknowns: usize,
    cancel: &Cancel,
    work: impl FnOnce() -> Result<T, Halt> + Send + 'static,
) -> Result<T, Halt> {
    static ONE_AT_A_TIME: Mutex<()> = Mutex::new(());
    if unknowns <= size::SMALL {
        return work();
    }
    let (sender, result) = mpsc::channel();
    let caller = cancel.clone();
    let thread = std::thread::Builder::new().spawn(move || {
        let _turn = ONE_AT_A_TIME.lock().unwrap_or_else(PoisonError::into_inner);
        let outcome = match caller.check() {
            Ok(()) => work(),
            Err(cancelled) => Err(cancelled.into()),
        };
        // The caller may have left by now.
        let _ = sender.send(outcome);
    });
    let thread = thread.map_err(|error| {
        Status::NotApplicable.because(format!(
            "No thread could be started for the factors: {error}."
        ))
    })?;
    loop {
        match result.recv_timeout(POLL) {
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
