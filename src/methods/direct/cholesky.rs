//! A = LLᵀ through faer: dense, or sparse in AMD's fill-reducing order.

use std::sync::Arc;

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::linalg::solvers::Llt;
use faer::sparse::linalg::cholesky::{
    LltRef, SymbolicCholesky, SymbolicCholeskyRaw, SymmetricOrdering, factorize_symbolic_cholesky,
};
use faer::{Conj, Par, Side};

use super::factorise::{direct_method, singular};
use super::faer_support::{
    self, Faer, MAX_OPERATIONS, column, ensure_affordable, interruptible, too_large, transpose_view,
};
use super::transformed::signed;
use crate::linalg::condition::Factors;
use crate::linalg::factors::Factorised;
use crate::linalg::symbolic::Cost;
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
            Failure::Indefinite => {
                Status::NotApplicable.because("Cholesky needs a definite matrix, and A is not.")
            }
            Failure::Other(halt) => halt,
        }
    }
}

fn build(setup: &mut Setup) -> Built {
    // faer reads one triangle, and would solve some other system without a word.
    if !setup.a.structure().symmetric {
        return Err(
            Status::NotApplicable.because("Cholesky needs a symmetric matrix, and A is not.")
        );
    }
    direct_method(setup, |setup| Ok(factorise(setup.a, setup.cancel)?))
}

/// `a` must be symmetric. A negative definite one is factorised as −A.
pub fn factorise(a: &Matrix, cancel: &Cancel) -> Result<Factorised, Failure> {
    if let Some(factorised) = if_definite(a, 0.0, cancel)? {
        return Ok(factorised);
    }
    match if_definite(a, ROUNDING_SHIFT, cancel)? {
        Some(_) => Err(singular("it is only semidefinite").into()),
        None => Err(Failure::Indefinite),
    }
}

/// Returns the factors of A with its diagonal grown by the fraction `shift`, or `None` if that is not definite.
pub(super) fn if_definite(
    a: &Matrix,
    shift: f64,
    cancel: &Cancel,
) -> Result<Option<Factorised>, Halt> {
    let Some(sign) = a.structure().diagonal_sign else {
        return Ok(None);
    };
    let cost = predicted_cost(a, cancel)?;
    let symbolic = symbolic(a, cancel)?;
    // For a dense matrix faer stores the whole square.
    let stored = symbolic
        .as_ref()
        .map_or(2.0 * cost.entries, |sparse| sparse.len_val() as f64);
    ensure_affordable(cost, stored, MAX_OPERATIONS)?;
    let positive = a.map(|i, j, value| {
        let growth = if i == j { 1.0 + shift } else { 1.0 };
        sign * growth * value
    });
    let factorised = interruptible(a.n(), cancel, move || match symbolic {
        Some(symbolic) => sparse(&positive, symbolic, cost),
        None => Ok(dense(&positive, cost)),
    })?;
    Ok(factorised.map(|factorised| signed(factorised, sign)))
}

pub(super) fn predicted_cost(a: &Matrix, cancel: &Cancel) -> Result<Cost, Halt> {
    Ok(match symbolic(a, cancel)? {
        Some(symbolic) => cost_of_symbolic(&symbolic),
        None => cost_of_columns(1..=a.n()),
    })
}

/// Returns the order and the pattern of L, which are found only once, or `None` if A is best treated as dense.
fn symbolic(a: &Matrix, cancel: &Cancel) -> Result<Option<Arc<SymbolicCholesky<u32>>>, Halt> {
    if faer_support::suits_dense(a) {
        return Ok(None);
    }
    let analyse = || {
        let pattern = transpose_view(a).symbolic().to_owned().map_err(too_large)?;
        interruptible(a.n(), cancel, move || {
            factorize_symbolic_cholesky(
                pattern.as_ref(),
                Side::Lower,
                SymmetricOrdering::Amd,
                Default::default(),
            )
            .map(Arc::new)
            .map_err(too_large)
        })
    };
    a.cache.symbolic_cholesky.try_get_or(analyse).map(Some)
}

fn dense(a: &Matrix, cost: Cost) -> Option<Factorised> {
    let factors = Llt::new(faer_support::dense(a).as_ref(), Side::Lower).ok()?;
    Some(Factorised::costing(Faer(factors), cost))
}

fn sparse(
    a: &Matrix,
    symbolic: Arc<SymbolicCholesky<u32>>,
    cost: Cost,
) -> Result<Option<Factorised>, Halt> {
    let threads = faer::get_global_parallelism();
    let mut values = vec![0.0; symbolic.len_val()];
    let scratch = symbolic.factorize_numeric_llt_scratch::<f64>(threads, Default::default());
    let mut scratch = MemBuffer::try_new(scratch).map_err(too_large)?;
    let stack = MemStack::new(&mut scratch);
    let is_definite = symbolic
        .factorize_numeric_llt(
            &mut values,
            transpose_view(a),
            Side::Lower,
            Default::default(),
            threads,
            stack,
            Default::default(),
        )
        .is_ok();
    Ok(is_definite.then(|| Factorised::costing(SparseCholesky { symbolic, values }, cost)))
}

fn cost_of_columns(lengths: impl Iterator<Item = usize>) -> Cost {
    let mut cost = Cost::default();
    for length in lengths {
        cost.entries += length as f64;
        // length² to eliminate the column, and 2·length − 1 in each of the two substitutions.
        cost.operations += (length * (length + 4) - 2) as f64;
    }
    cost
}

fn cost_of_symbolic(symbolic: &SymbolicCholesky<u32>) -> Cost {
    match symbolic.raw() {
        SymbolicCholeskyRaw::Simplicial(plain) => cost_of_columns(
            plain
                .col_ptr()
                .windows(2)
                .map(|ends| (ends[1] - ends[0]) as usize),
        ),
        SymbolicCholeskyRaw::Supernodal(blocked) => {
            cost_of_columns((0..blocked.n_supernodes()).flat_map(|node| {
                let width =
                    (blocked.supernode_end()[node] - blocked.supernode_begin()[node]) as usize;
                let rows_below = blocked.supernode(node).pattern().len();
                rows_below + 1..=rows_below + width
            }))
        }
    }
}

struct SparseCholesky {
    symbolic: Arc<SymbolicCholesky<u32>>,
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
