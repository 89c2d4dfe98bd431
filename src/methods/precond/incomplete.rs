//! Incomplete factorisations M = (I + L)D(I + U): Gaussian elimination that drops some or all of the fill.

use super::entry::PreconditionerEntry;
use super::preconditioner::{BuiltPreconditioner, Preconditioner};
use super::work_row::WorkRow;
use crate::linalg::{Matrix, Norm, RowBuilder};
use crate::methods::petsc::Counterpart;
use crate::methods::{Halt, Setup, Status, ensure_memory};
use crate::spec::Key;

pub const IC0: PreconditionerEntry = PreconditionerEntry::preconditioner(
    "ic0",
    Some(ic0),
    "Incomplete Cholesky without fill, for symmetric definite A",
    |_| Counterpart::new("bjacobi -sub_pc_type icc").per_rank(),
);

pub const ILU0: PreconditionerEntry =
    PreconditionerEntry::preconditioner("ilu0", Some(ilu0), "Incomplete LU without fill", |_| {
        Counterpart::new("bjacobi -sub_pc_type ilu").per_rank()
    });

pub const ILUT: PreconditionerEntry = PreconditionerEntry::preconditioner(
    "ilut",
    Some(ilut),
    "Incomplete LU that keeps fill above the method's drop",
    |_| {
        Counterpart::new("bjacobi -sub_pc_type ilu -sub_pc_factor_levels 3")
            .standing_in("ilut", "ILU(3)")
            .per_rank()
    },
)
.takes(&[DROP.param])
// Fill couples unknowns that A does not, so their order matters too.
.needs_positions();

pub const DROP: Key<f64> = Key::positive(
    "drop",
    "0.0001",
    "relative size of the fill that precond=ilut drops",
);

/// The entries that ILUT may keep in each triangle of a row, beyond as many as that row of A has. This bounds the
/// size of the factors, however small the drop tolerance is.
const ILUT_EXTRA_ENTRIES: usize = 20;

/// The memory to allow for each of those entries, in numbers: a value and half a number for its column, in each of
/// two triangles.
const ILUT_NUMBERS_PER_ENTRY: f64 = 3.0;

/// The factors of M = (I + L)D(I + U).
struct IncompleteFactors {
    /// L, which is strictly lower triangular.
    lower: Matrix,
    /// The diagonal of D.
    pivots: Vec<f64>,
    /// U, which is strictly upper triangular.
    upper: Matrix,
}

impl Preconditioner for IncompleteFactors {
    fn apply(&mut self, r: &[f64], z: &mut [f64]) {
        // Forward substitution solves (I + L)y = r, with y held in z.
        for i in 0..r.len() {
            z[i] = r[i] - self.lower.row_product(i, z);
        }
        // Back substitution solves (I + U)z = D⁻¹y.
        for i in (0..r.len()).rev() {
            z[i] = z[i] / self.pivots[i] - self.upper.row_product(i, z);
        }
    }

    fn transposed(&self) -> BuiltPreconditioner {
        Ok(Box::new(Self {
            lower: self.upper.transposed(),
            pivots: self.pivots.clone(),
            upper: self.lower.transposed(),
        }))
    }
}

/// Which entries the elimination drops.
#[derive(Clone, Copy)]
enum DropRule {
    /// All fill, so that the factors have the pattern of A.
    AllFill,
    /// Entries no larger than `tolerance` times the 2-norm of their row of A, and then the smallest of any that are
    /// too many. This is Saad's ILUT (1994).
    Threshold { tolerance: f64 },
}

/// What a [`DropRule`] comes to in one row.
struct RowLimits {
    /// An entry is kept only if its magnitude is above this.
    cutoff: f64,
    /// The most entries to keep on each side of the diagonal.
    max_entries: usize,
}

impl DropRule {
    fn limits(self, a: &Matrix, row: usize) -> RowLimits {
        match self {
            Self::AllFill => RowLimits {
                cutoff: 0.0,
                max_entries: a.n(),
            },
            Self::Threshold { tolerance } => {
                let (_, values) = a.row_slices(row);
                RowLimits {
                    cutoff: tolerance * Norm::Two.of(values),
                    max_entries: values.len() + ILUT_EXTRA_ENTRIES,
                }
            }
        }
    }
}

impl RowLimits {
    fn is_significant(&self, value: f64) -> bool {
        value.abs() > self.cutoff
    }

    /// Drops the entries of least magnitude from one side of the diagonal, if it has too many.
    fn keep_largest(&self, entries: &mut Vec<(usize, f64)>) {
        if entries.len() > self.max_entries {
            entries.select_nth_unstable_by(self.max_entries, |(_, a), (_, b)| {
                b.abs().total_cmp(&a.abs())
            });
            entries.truncate(self.max_entries);
        }
    }
}

/// On a symmetric matrix, elimination without fill is IC(0) in the form LDLᵀ. Its pivots must all have one sign.
fn ic0(setup: &mut Setup) -> BuiltPreconditioner {
    ensure_room_without_fill(setup)?;
    if !setup.a.structure().symmetric {
        return Err(Status::NotApplicable.because("It needs a symmetric matrix."));
    }
    let pivot_sign = setup.a.get(0, 0).signum();
    factorise(setup, DropRule::AllFill, Some(pivot_sign))
}

fn ilu0(setup: &mut Setup) -> BuiltPreconditioner {
    ensure_room_without_fill(setup)?;
    factorise(setup, DropRule::AllFill, None)
}

fn ilut(setup: &mut Setup) -> BuiltPreconditioner {
    let entries_per_triangle = setup.a.nnz() + ILUT_EXTRA_ENTRIES * setup.a.n();
    ensure_memory(
        ILUT_NUMBERS_PER_ENTRY * entries_per_triangle as f64,
        "precond=ilu0 needs less.",
    )?;
    let tolerance = setup.settings.get(&DROP);
    factorise(setup, DropRule::Threshold { tolerance }, None)
}

/// Eliminates one row at a time, without pivoting. If `pivot_sign` is given, a pivot of the other sign is a breakdown.
fn factorise(setup: &mut Setup, rule: DropRule, pivot_sign: Option<f64>) -> BuiltPreconditioner {
    let a = setup.a;
    let n = a.n();
    let mut lower = RowBuilder::new(n, a.nnz() / 2);
    let mut upper = RowBuilder::new(n, a.nnz() / 2);
    let mut pivots = Vec::with_capacity(n);
    let mut row = WorkRow::new(n);
    let mut lower_entries = Vec::new();
    let mut upper_entries = Vec::new();
    for i in 0..n {
        setup.cancel.check()?;
        let limits = rule.limits(a, i);
        row.load(i, a.row(i));

        // Subtracting aᵢₖ times row k of I + U eliminates the entry in column k.
        lower_entries.clear();
        while let Some((k, a_ik)) = row.pop_leftmost() {
            if !limits.is_significant(a_ik) {
                continue;
            }
            lower_entries.push((k, a_ik));
            for (j, u_kj) in upper.row(k) {
                match rule {
                    DropRule::AllFill => row.add_without_fill(j, -a_ik * u_kj),
                    DropRule::Threshold { .. } => row.add_with_fill(j, -a_ik * u_kj),
                }
            }
        }

        let pivot = row.diagonal();
        check_pivot(i, pivot, pivot_sign)?;
        pivots.push(pivot);

        limits.keep_largest(&mut lower_entries);
        lower.push_row(lower_entries.iter().map(|&(k, a_ik)| (k, a_ik / pivots[k])));

        upper_entries.clear();
        upper_entries.extend(
            row.right_entries()
                .filter(|&(_, a_ij)| limits.is_significant(a_ij)),
        );
        limits.keep_largest(&mut upper_entries);
        upper.push_row(upper_entries.iter().map(|&(j, a_ij)| (j, a_ij / pivot)));
    }

    let upper = upper.finish();
    // Dropping by size treats the two triangles differently, and CG needs M to be symmetric when A is.
    let lower = if a.structure().symmetric {
        upper.transposed()
    } else {
        lower.finish()
    };
    setup.notes.factor_entries = Some(lower.nnz() + n + upper.nnz());
    Ok(Box::new(IncompleteFactors {
        lower,
        pivots,
        upper,
    }))
}

/// Returns a breakdown if the pivot of `row` cannot be divided by, or does not have the required sign.
fn check_pivot(row: usize, pivot: f64, required_sign: Option<f64>) -> Result<(), Halt> {
    let fault = if !pivot.is_finite() {
        "overflowed"
    } else if !pivot.is_normal() {
        "is zero"
    } else if required_sign.is_some_and(|sign| pivot * sign < 0.0) {
        "has the wrong sign"
    } else {
        return Ok(());
    };
    Err(Status::Breakdown.because(format!("Its pivot in row {} {fault}.", row + 1)))
}

/// Allows for the factors, which are as large as A, and for the transposes of both that BiCG makes.
fn ensure_room_without_fill(setup: &Setup) -> Result<(), Halt> {
    const NUMBERS_PER_ENTRY: f64 = 5.0;
    ensure_memory(
        NUMBERS_PER_ENTRY * setup.a.nnz() as f64,
        "Use precond=jacobi.",
    )
}
