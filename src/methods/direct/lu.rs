//! LU with partial pivoting through faer: dense, or sparse in COLAMD's fill-reducing order.

use faer::dyn_stack::{MemBuffer, MemStack, StackReq};
use faer::linalg::solvers::PartialPivLu;
use faer::sparse::linalg::lu::{LuRef, NumericLu, SymbolicLu, factorize_symbolic_lu};
use faer::sparse::linalg::{LuError, qr};
use faer::{Conj, Par};

use super::factorise::{direct_method, singular};
use super::faer_support::{self, Faer, column, ensure_affordable, too_large, transpose_view};
use super::transformed::scaled;
use crate::linalg::condition::Factors;
use crate::linalg::factors::Factorised;
use crate::linalg::{Cancel, Matrix};
use crate::methods::{Built, Family, Halt, MethodEntry, Setup};

pub const LU: MethodEntry = MethodEntry::new(
    "lu",
    Family::Direct,
    build,
    "LU with pivoting, dense or sparse as suits A",
);

fn build(setup: &mut Setup) -> Built {
    direct_method(setup, |setup| factorise(setup.a, setup.cancel))
}

pub fn factorise(a: &Matrix, cancel: &Cancel) -> Result<Factorised, Halt> {
    scaled(a, |a| {
        let work = if faer_support::suits_dense(&a) {
            dense
        } else {
            sparse
        };
        faer_support::interruptible(a, cancel, work)
    })
}

fn dense(a: &Matrix) -> Result<Factorised, Halt> {
    let n = a.n() as f64;
    let operations = (4.0 * n.powi(3) + 9.0 * n * n - 7.0 * n) / 6.0;
    ensure_affordable(1.5 * n * n, operations)?;
    Ok(Factorised::new(
        Faer(PartialPivLu::new(faer_support::dense(a).as_ref())),
        a.n().pow(2),
        operations,
    ))
}

struct SparseLu {
    symbolic: SymbolicLu<u32>,
    numeric: NumericLu<u32, f64>,
}

fn sparse(a: &Matrix) -> Result<Factorised, Halt> {
    let by_columns = a.transposed();
    let view = transpose_view(&by_columns);
    let symbolic = factorize_symbolic_lu(view.symbolic(), Default::default()).map_err(too_large)?;
    let counts = column_count_bounds(a, &by_columns, &symbolic);
    let entries = counts
        .iter()
        .map(|&count| 2.0 * f64::from(count) - 1.0)
        .sum::<f64>();
    let operations = 2.0 * entries
        + counts
            .iter()
            .map(|&count| 2.0 * f64::from(count - 1).powi(2))
            .sum::<f64>();
    ensure_affordable(entries, operations)?;
    let mut numeric = NumericLu::new();
    let threads = faer::get_global_parallelism();
    let scratch = symbolic.factorize_numeric_lu_scratch::<f64>(threads, Default::default());
    let mut scratch = MemBuffer::try_new(scratch).map_err(too_large)?;
    match symbolic.factorize_numeric_lu(
        &mut numeric,
        view,
        threads,
        MemStack::new(&mut scratch),
        Default::default(),
    ) {
        Ok(_) => Ok(Factorised {
            is_bound: true,
            ..Factorised::new(SparseLu { symbolic, numeric }, entries as usize, operations)
        }),
        Err(LuError::SymbolicSingular { .. }) => {
            Err(singular("its pattern leaves a column without a pivot"))
        }
        Err(error) => Err(too_large(error)),
    }
}

/// Whatever rows pivoting picks, L and U fit in the Cholesky factor of AᵀA (George and Ng). faer does not tell
/// their actual size, and this is known before anything is allocated.
fn column_count_bounds(a: &Matrix, by_columns: &Matrix, symbolic: &SymbolicLu<u32>) -> Vec<u32> {
    let n = a.n();
    let order = Some(symbolic.col_perm());
    let mut parents = vec![0u32; n];
    let mut postorder = vec![0u32; n];
    let mut counts = vec![0u32; n];
    let mut first_columns = vec![0u32; n];
    let mut scratch = MemBuffer::new(StackReq::any_of(&[
        qr::col_etree_scratch::<u32>(n, n),
        qr::postorder_scratch::<u32>(n),
        qr::column_counts_aat_scratch::<u32>(n, n),
    ]));
    let stack = MemStack::new(&mut scratch);
    let tree = qr::col_etree(
        transpose_view(by_columns).symbolic(),
        order,
        &mut parents,
        stack,
    );
    qr::postorder(&mut postorder, tree, stack);
    qr::column_counts_ata(
        &mut counts,
        &mut first_columns,
        transpose_view(a).symbolic(),
        order,
        tree,
        &postorder,
        stack,
    );
    counts.into_iter().map(|count| count.max(1)).collect()
}

impl Factors for SparseLu {
    fn solve(&self, x: &mut [f64]) {
        let mut scratch = MemBuffer::new(self.symbolic.solve_in_place_scratch::<f64>(1, Par::Seq));
        let factors = LuRef::new_unchecked(&self.symbolic, &self.numeric);
        factors.solve_in_place_with_conj(
            Conj::No,
            column(x),
            Par::Seq,
            MemStack::new(&mut scratch),
        );
    }

    fn solve_transposed(&self, x: &mut [f64]) {
        let mut scratch = MemBuffer::new(
            self.symbolic
                .solve_transpose_in_place_scratch::<f64>(1, Par::Seq),
        );
        let factors = LuRef::new_unchecked(&self.symbolic, &self.numeric);
        factors.solve_transpose_in_place_with_conj(
            Conj::No,
            column(x),
            Par::Seq,
            MemStack::new(&mut scratch),
        );
    }
}
