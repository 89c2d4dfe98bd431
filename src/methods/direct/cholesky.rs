//! A = LLᵀ through faer: dense, or sparse in AMD's fill-reducing order.

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::linalg::solvers::Llt;
use faer::sparse::linalg::cholesky::{
    LltRef, SymbolicCholesky, SymbolicCholeskyRaw, SymmetricOrdering, factorize_symbolic_cholesky,
};
use faer::{Conj, Par, Side};

use super::factorise::{direct_method, singular};
use super::faer_support::{self, Faer, column, ensure_affordable, too_large, transpose_view};
use super::transformed::signed;
use crate::linalg::condition::Factors;
use crate::linalg::factors::Factorised;
use crate::linalg::{Cancel, Matrix};
use crate::methods::petsc::Counterpart;
use crate::methods::{Built, Family, Halt, MethodEntry, Setup, Status};

pub const CHOLESKY: MethodEntry = MethodEntry::new(
    "cholesky",
    Family::Direct,
    build,
    "Half the work of LU, for symmetric definite A",
)
.needs_definite()
.petsc(|_| Counterpart::new("cholesky"));

/// A matrix that is definite once its diagonal grows by this fraction was semidefinite to rounding.
const ROUNDING_SHIFT: f64 = 64.0 * f64::EPSILON;

/// Why a symmetric matrix has no Cholesky factors.
pub enum Failure {
    Indefinite,
    /// It is semidefinite or too large, or the work was cancelled.
    Other(Halt),
}

impl From<Halt> for Failure {
    fn from(halt: Halt) -> Self {
        Self::Other(halt)
    }
}

impl From<Failure> for Halt {
    fn from(failure: Failure) -> Self {
        match failure {
            Failure::Indefinite => Status::NotApplicable
                .because("Cholesky needs a definite matrix, and A is not. Use lu."),
            Failure::Other(halt) => halt,
        }
    }
}

fn build(setup: &mut Setup) -> Built {
    // faer reads one triangle, and would solve some other system without a word.
    if !setup.a.structure().symmetric {
        return Err(Status::NotApplicable
            .because("Cholesky needs a symmetric matrix, and A is not. Use lu."));
    }
    direct_method(setup, |setup| Ok(factorise(setup.a, setup.cancel)?))
}

/// `a` must be symmetric. A negative definite one is factorised as −A.
pub fn factorise(a: &Matrix, cancel: &Cancel) -> Result<Factorised, Failure> {
    let sign = a.structure().diagonal_sign.ok_or(Failure::Indefinite)?;
    signed(a, sign, |a| {
        faer_support::interruptible(a, cancel, factorise_positive)
    })
}

fn factorise_positive(a: &Matrix) -> Result<Factorised, Failure> {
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
    match attempt(&shifted)? {
        Some(_) => Err(singular("it is only semidefinite").into()),
        None => Err(Failure::Indefinite),
    }
}

/// Returns the factors, or `None` if a pivot is not positive.
fn attempt(a: &Matrix) -> Result<Option<Factorised>, Halt> {
    if faer_support::suits_dense(a) {
        dense(a)
    } else {
        sparse(a)
    }
}

fn dense(a: &Matrix) -> Result<Option<Factorised>, Halt> {
    let cost = Cost::of_columns(1..=a.n());
    // faer stores the whole square.
    ensure_affordable(2.0 * cost.entries as f64, cost.operations)?;
    let factors = Llt::new(faer_support::dense(a).as_ref(), Side::Lower).ok();
    Ok(factors.map(|factors| Factorised::new(Faer(factors), cost.entries, cost.operations)))
}

fn sparse(a: &Matrix) -> Result<Option<Factorised>, Halt> {
    let view = transpose_view(a);
    let symbolic = factorize_symbolic_cholesky(
        view.symbolic(),
        Side::Lower,
        SymmetricOrdering::Amd,
        Default::default(),
    )
    .map_err(too_large)?;
    let cost = Cost::of_symbolic(&symbolic);
    ensure_affordable(symbolic.len_val() as f64, cost.operations)?;

    let threads = faer::get_global_parallelism();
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
    Ok(is_definite.then(|| {
        Factorised::new(
            SparseCholesky { symbolic, values },
            cost.entries,
            cost.operations,
        )
    }))
}

/// The entries of L, and the operations to make it and solve once.
#[derive(Default)]
struct Cost {
    entries: usize,
    operations: f64,
}

impl Cost {
    fn of_columns(lengths: impl Iterator<Item = usize>) -> Self {
        let mut cost = Self::default();
        for length in lengths {
            cost.entries += length;
            // length² to eliminate the column, and 2·length − 1 in each of the two substitutions.
            cost.operations += (length * (length + 4) - 2) as f64;
        }
        cost
    }

    fn of_symbolic(symbolic: &SymbolicCholesky<u32>) -> Self {
        match symbolic.raw() {
            SymbolicCholeskyRaw::Simplicial(plain) => Self::of_columns(
                plain
                    .col_ptr()
                    .windows(2)
                    .map(|ends| (ends[1] - ends[0]) as usize),
            ),
            SymbolicCholeskyRaw::Supernodal(blocked) => {
                Self::of_columns((0..blocked.n_supernodes()).flat_map(|node| {
                    let width =
                        (blocked.supernode_end()[node] - blocked.supernode_begin()[node]) as usize;
                    let rows_below = blocked.supernode(node).pattern().len();
                    rows_below + 1..=rows_below + width
                }))
            }
        }
    }
}

struct SparseCholesky {
    symbolic: SymbolicCholesky<u32>,
    values: Vec<f64>,
}

impl Factors for SparseCholesky {
    fn solve(&self, x: &mut [f64]) {
        let mut scratch = MemBuffer::new(self.symbolic.solve_in_place_scratch::<f64>(1, Par::Seq));
        let factors = LltRef::new(&self.symbolic, &self.values);
        factors.solve_in_place_with_conj(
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
