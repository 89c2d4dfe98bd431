//! Incomplete factorisations M = (I + L)D(I + U): Gaussian elimination that drops some or all of the fill.

use super::entry::PreconditionerEntry;
use super::ldu::Ldu;
use super::no_fill::{self, Pivots};
use super::preconditioner::BuiltPreconditioner;
use super::threshold;
use crate::methods::petsc::{self, Context, Counterpart};
use crate::methods::{Halt, Setup, Status, ensure_memory};
use crate::spec::{Key, choices};
use crate::text::exact;

pub const IC0: PreconditionerEntry = PreconditionerEntry::preconditioner(
    "ic0",
    Some(ic0),
    "Incomplete Cholesky without fill, for symmetric definite A",
    ic0_in_petsc,
)
.takes(&[SHIFT.param]);

pub const ILU0: PreconditionerEntry = PreconditionerEntry::preconditioner(
    "ilu0",
    Some(ilu0),
    "Incomplete LU without fill",
    |context| petsc::incomplete(context, "ilu"),
);

pub const ILUT: PreconditionerEntry = PreconditionerEntry::preconditioner(
    "ilut",
    Some(ilut),
    "Incomplete LU that keeps fill above the method's drop",
    |context| {
        petsc::incomplete(context, "ilu -sub_pc_factor_levels 3").standing_in(
            "ilut",
            "ILU(3), which keeps fill by its level and ignores drop",
        )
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

pub const SHIFT: Key<OnBadPivot> = Key::choice(
    "shift",
    "none",
    "whether precond=ic0 enlarges the diagonal if a pivot fails",
);

/// What IC(0) does about a pivot that is zero or has the wrong sign.
#[derive(Clone, Copy)]
pub enum OnBadPivot {
    BreakDown,
    Shift,
}

choices!(OnBadPivot { BreakDown => "none", Shift => "auto" });

/// The first fraction of the diagonal that is added to it. Each later attempt doubles it.
const FIRST_SHIFT: f64 = 0.001;
/// With a larger shift than this, M would be no more than the diagonal.
const LARGEST_SHIFT: f64 = 1000.0;

/// The memory to allow for each entry that ILUT may keep in a triangle, in numbers: a value and half a number for
/// its column, in each of two triangles.
const ILUT_NUMBERS_PER_ENTRY: f64 = 3.0;

/// By default PETSc shifts the diagonal until every pivot is positive, which ruins the factors of a negative definite A.
fn ic0_in_petsc(context: &Context) -> Counterpart {
    let is_untried = context.status == Status::Cancelled && context.notes.factor_entries.is_none();
    let may_shift = matches!(context.settings.get(&SHIFT), OnBadPivot::Shift);
    let unshifted = petsc::incomplete(context, "icc -sub_pc_factor_shift_type none");
    if !(context.notes.is_shifted || (may_shift && is_untried)) {
        return unshifted;
    }
    if context.system.a.structure().diagonal_sign == Some(-1.0) {
        return unshifted.caveat(
            "PETSc shifts only towards positive pivots, so with this negative diagonal it goes without shift=auto, and may fail.",
        );
    }
    petsc::incomplete(context, "icc -sub_pc_factor_shift_type positive_definite").caveat(
        "PETSc mends a bad pivot with another shift than shift=auto does, so the iterations may differ.",
    )
}

/// On a symmetric matrix, elimination without fill is IC(0) in the form LDLᵀ. Its pivots must all have one sign.
fn ic0(setup: &mut Setup) -> BuiltPreconditioner {
    ensure_room_without_fill(setup)?;
    let structure = setup.a.structure();
    if !structure.symmetric {
        return Err(Status::NotApplicable.because("It needs a symmetric matrix."));
    }
    let factors = match setup.settings.get(&SHIFT) {
        // No multiple of the diagonal mends a diagonal that has zeros or both signs.
        OnBadPivot::Shift if structure.diagonal_sign.is_some() => shifted_as_needed(setup)?,
        _ => no_fill::symmetric(setup.a, 0.0, Pivots::OneSign, setup.cancel)?,
    };
    noted(setup, factors)
}

/// Factorises A + α·diag(A) for the first α that lets IC(0) through (Manteuffel, 1980).
fn shifted_as_needed(setup: &mut Setup) -> Result<Ldu, Halt> {
    let mut shift = 0.0;
    let factors = loop {
        match no_fill::symmetric(setup.a, shift, Pivots::ClearlyOneSign, setup.cancel) {
            Err(halt) if halt.status == Status::Breakdown && shift < LARGEST_SHIFT => {
                shift = FIRST_SHIFT.max(2.0 * shift);
            }
            finished => break finished?,
        }
    };
    if shift > 0.0 {
        setup.notes.is_shifted = true;
        setup.notes.remarks.push(format!(
            "A pivot of ic0 vanished or had the wrong sign, so it factorised A + {}·diag(A).",
            exact(shift)
        ));
    }
    Ok(factors)
}

fn ilu0(setup: &mut Setup) -> BuiltPreconditioner {
    ensure_room_without_fill(setup)?;
    let factors = if setup.a.structure().symmetric {
        no_fill::symmetric(setup.a, 0.0, Pivots::Any, setup.cancel)?
    } else {
        no_fill::general(setup.a, setup.cancel)?
    };
    noted(setup, factors)
}

fn ilut(setup: &mut Setup) -> BuiltPreconditioner {
    let entries_per_triangle = setup.a.nnz() + threshold::EXTRA_ENTRIES * setup.a.n();
    ensure_memory(
        ILUT_NUMBERS_PER_ENTRY * entries_per_triangle as f64,
        "precond=ilu0 needs less.",
    )?;
    let factors = threshold::factorise(setup.a, setup.settings.get(&DROP), setup.cancel)?;
    noted(setup, factors)
}

/// Records the size of the factors, and makes them the preconditioner.
fn noted(setup: &mut Setup, factors: Ldu) -> BuiltPreconditioner {
    setup.notes.factor_entries = Some(factors.entries());
    Ok(Box::new(factors))
}

/// Allows for the factors, which are as large as A, and for the transposes of both that BiCG makes.
fn ensure_room_without_fill(setup: &Setup) -> Result<(), Halt> {
    const NUMBERS_PER_ENTRY: f64 = 5.0;
    ensure_memory(
        NUMBERS_PER_ENTRY * setup.a.nnz() as f64,
        "Use precond=jacobi.",
    )
}
