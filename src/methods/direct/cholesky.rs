//! A = LLᵀ through faer: dense, or sparse in AMD's fill-reducing order.

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::linalg::solvers::Llt;
use faer::sparse::linalg::cholesky::{
    LltRef, SymbolicCholesky, SymbolicCholeskyRaw, SymmetricOrdering, factorize_symbolic_cholesky,
};
use faer::{Conj, Par, Side};

use super::Factorised;
use super::library::{self, Faer, column, ensure_affordable, too_large, transpose_view};
use super::transformed::signed;
use crate::linalg::condition::Factors;
use crate::linalg::{Cancel, Matrix};
use crate::methods::{Built, Halt, Setup, Status};

/// A matrix that is definite once its diagonal grows by this fraction was semidefinite to rounding.
const ROUNDING_SHIFT: f64 = 64.0 * f64::EPSILON;

pub fn build(setup: &mut Setup) -> Built {
    // faer reads one triangle, and would solve some other system without a word.
    if !setup.a.structure().symmetric {
        return Err(Status::NotApplicable
            .because("Cholesky needs a symmetric matrix, and A is not. Use lu."));
    }
    super::build(setup, |setup| factorise(setup.a, setup.cancel))
}

/// `a` must be symmetric. A negative definite one is factorised as −A.
pub fn factorise(a: &Matrix, cancel: &Cancel) -> Result<Factorised, Halt> {
    signed(
        a,
        a.structure().diagonal_sign.ok_or_else(indefinite)?,
        |a| {
            library::interruptible(a, cancel, |a| {
                if let Some(factorised) = attempt(a)? {
                    return Ok(factorised);
                }
                let shifted = a.map(|i, j, value| {
                    if i == j {
                        value * (1.0 + ROUNDING_SHIFT)
                    } else {
                        value
                    }
                });
                Err(attempt(&shifted)?
                    .map_or_else(indefinite, |_| super::singular("it is only semidefinite")))
            })
        },
    )
}

pub fn indefinite() -> Halt {
    Status::NotApplicable.because("Cholesky needs a definite matrix, and A is not. Use lu.")
}

/// Nothing if a pivot is not positive.
fn attempt(a: &Matrix) -> Result<Option<Factorised>, Halt> {
    if library::suits_dense(a) {
        let (entries, operations) = cost(1..=a.n());
        ensure_affordable(2.0 * entries as f64, operations)?;
        let factors = Llt::new(library::dense(a).as_ref(), Side::Lower).ok();
        return Ok(factors.map(|factors| Factorised::new(Faer(factors), entries, operations)));
    }
    let (view, threads) = (transpose_view(a), faer::get_global_parallelism());
    let symbolic = factorize_symbolic_cholesky(
        view.symbolic(),
        Side::Lower,
        SymmetricOrdering::Amd,
        Default::default(),
    );
    let symbolic = symbolic.map_err(too_large)?;
    let (entries, operations) = match symbolic.raw() {
        SymbolicCholeskyRaw::Simplicial(plain) => cost(
            plain
                .col_ptr()
                .windows(2)
                .map(|ends| (ends[1] - ends[0]) as usize),
        ),
        SymbolicCholeskyRaw::Supernodal(blocked) => {
            cost((0..blocked.n_supernodes()).flat_map(|at| {
                let width = (blocked.supernode_end()[at] - blocked.supernode_begin()[at]) as usize;
                let below = blocked.supernode(at).pattern().len();
                below + 1..=below + width
            }))
        }
    };
    ensure_affordable(symbolic.len_val() as f64, operations)?;
    let mut values = vec![0.0; symbolic.len_val()];
    let scratch = symbolic.factorize_numeric_llt_scratch::<f64>(threads, Default::default());
    let mut scratch = MemBuffer::try_new(scratch).map_err(too_large)?;
    let stack = MemStack::new(&mut scratch);
    let is_definite = symbolic
        .factorize_numeric_llt(
            &mut values,
            view,
            Side::Lower,
            Default::default(),
            threads,
            stack,
            Default::default(),
        )
        .is_ok();
    Ok(is_definite.then(|| Factorised::new(Sparse(symbolic, values), entries, operations)))
}

/// The entries of L, and the operations to make it and solve once, from the length of each of its columns.
fn cost(columns: impl Iterator<Item = usize>) -> (usize, f64) {
    columns.fold((0, 0.0), |(entries, work), length| {
        (entries + length, work + (length * (length + 4) - 2) as f64)
    })
}

struct Sparse(SymbolicCholesky<u32>, Vec<f64>);

impl Factors for Sparse {
    fn solve(&self, x: &mut [f64]) {
        let mut scratch = MemBuffer::new(self.0.solve_in_place_scratch::<f64>(1, Par::Seq));
        LltRef::new(&self.0, &self.1).solve_in_place_with_conj(
            Conj::No,
            column(x),
            Par::Seq,
            MemStack::new(&mut scratch),
        );
    }

    fn solve_transposed(&self, x: &mut [f64]) {
        self.solve(x);
    }
}
