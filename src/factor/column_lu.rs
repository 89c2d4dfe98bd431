//! faer's sparse LU with partial pivoting, in COLAMD's order. It suits patterns that are far from symmetric.

use faer::dyn_stack::{MemBuffer, MemStack, StackReq};
use faer::sparse::linalg::lu::{LuRef, NumericLu, SymbolicLu, factorize_symbolic_lu};
use faer::sparse::linalg::{LuError, qr};
use faer::{Conj, Par};

use super::condition::Factors;
use super::factors::Factorised;
use super::faer_support::{column, too_large, transpose_view};
use super::refusals::pattern_has_no_pivot;
use super::symbolic::{Cost, LuPlan};
use crate::linalg::Matrix;
use crate::status::Halt;

struct ColumnLu {
    symbolic: SymbolicLu<u32>,
    numeric: NumericLu<u32, f64>,
}

pub fn plan(a: &Matrix) -> Result<LuPlan, Halt> {
    let by_columns = a.transposed();
    let pattern = transpose_view(&by_columns).symbolic();
    let symbolic = factorize_symbolic_lu(pattern, Default::default()).map_err(too_large)?;
    let mut bound = Cost::default();
    for count in column_count_bounds(a, &by_columns, &symbolic) {
        bound.add_lu_pivot(count as usize - 1, count as usize - 1);
    }
    let symbolic = Box::new(symbolic);
    Ok(LuPlan::Columns { symbolic, bound })
}

pub fn factorise(a: &Matrix, symbolic: SymbolicLu<u32>, bound: Cost) -> Result<Factorised, Halt> {
    let by_columns = a.transposed();
    let mut numeric = NumericLu::new();
    let threads = faer::get_global_parallelism();
    let scratch = symbolic.factorize_numeric_lu_scratch::<f64>(threads, Default::default());
    let mut scratch = MemBuffer::try_new(scratch).map_err(too_large)?;
    match symbolic.factorize_numeric_lu(
        &mut numeric,
        transpose_view(&by_columns),
        threads,
        MemStack::new(&mut scratch),
        Default::default(),
    ) {
        Ok(_) => Ok(Factorised {
            is_bound: true,
            ..Factorised::costing(ColumnLu { symbolic, numeric }, bound)
        }),
        Err(LuError::SymbolicSingular { .. }) => Err(pattern_has_no_pivot()),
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

impl Factors for ColumnLu {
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
