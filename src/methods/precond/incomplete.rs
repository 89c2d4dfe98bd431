//! Incomplete factorisations M = (I + L)D(I + U): Gaussian elimination that drops some or all of the fill.
//!
//! - Problem class: no zero pivot, which holds for an M-matrix. `ic0` needs a symmetric A. `ilut` keeps any symmetry.
//! - Parameters: `shift` for `ic0`, and `drop` for `ilut`.
//! - Storage: nnz/2 for `ic0`, nnz for `ilu0`, and the fill for `ilut`.
//! - Paper: Meijerink and van der Vorst, 1977; for `ilut`, Saad, 1994.

use super::entry::PreconditionerEntry;
use super::ldu::Ldu;
use super::no_fill::{self, Pivots};
use super::preconditioner::BuiltPreconditioner;
use super::threshold;
use crate::methods::{Cost, Fit, Merits, Setup, ensure_memory};
use crate::spec::{Key, choices};
use crate::status::{Halt, Status};
use crate::structure::DiagnosisKind;
use crate::text::exact;

pub const IC0: PreconditionerEntry = PreconditionerEntry::preconditioner(
    "ic0",
    Some(ic0),
    "Incomplete Cholesky without fill, for symmetric definite A",
)
.takes(&[SHIFT.param])
.definite()
.merits(Merits {
    suits: |profile| {
        let fit = || {
            Fit::per_level(
                1.1 * profile.bending(),
                "incomplete factors are cheap to make",
            )
        };
        (profile.seems_definite() && profile.is_elliptic()).then(fit)
    },
    settings: &["shift=auto"],
    sturdier: Some("ilu0"),
    copes_with: &[DiagnosisKind::PenaltyRows],
    ..Merits::costing(Cost::Passes {
        set_up: 12.0,
        step: 1.0,
    })
});

pub const ILU0: PreconditionerEntry =
    PreconditionerEntry::preconditioner("ilu0", Some(ilu0), "Incomplete LU without fill").merits(
        Merits {
            suits: |profile| {
                let fit = || {
                    Fit::per_level(
                        1.1 * profile.bending(),
                        "incomplete factors are cheap to make",
                    )
                };
                (!profile.is_symmetric() && profile.is_elliptic()).then(fit)
            },
            copes_with: &[DiagnosisKind::PenaltyRows],
            ..Merits::costing(Cost::Passes {
                set_up: 15.0,
                step: 1.0,
            })
        },
    );

pub const ILUT: PreconditionerEntry = PreconditionerEntry::preconditioner(
    "ilut",
    Some(ilut),
    "Incomplete LU that keeps fill above the method's drop",
)
.takes(&[DROP.param])
// Fill couples unknowns that A does not, so their order matters too.
.needs_positions()
.merits(Merits {
    suits: |profile| {
        let per_level = if profile.is_elliptic() { 0.5 } else { 5.0 };
        let fit = Fit::per_level(per_level, "factors with some fill are hard to defeat");
        (!profile.seems_definite() && profile.has_full_diagonal() && !profile.is_dense())
            .then_some(fit)
    },
    alternatives: &["drop=0.01"],
    copes_with: &[DiagnosisKind::Convection],
    ..Merits::costing(Cost::Passes {
        set_up: 150.0,
        step: 4.0,
    })
});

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

/// On a symmetric matrix, elimination without fill is IC(0) in the form LDLᵀ. Its pivots must all have one sign.
fn ic0(setup: &mut Setup) -> BuiltPreconditioner {
    ensure_room_without_fill(setup)?;
    let basics = setup.a.basics();
    if !basics.symmetric {
        return Err(Status::NotApplicable.because("It needs a symmetric matrix."));
    }
    let factors = match setup.settings.get(&SHIFT) {
        // No multiple of the diagonal mends a diagonal that has zeros or both signs.
        OnBadPivot::Shift if basics.diagonal_sign.is_some() => shifted_as_needed(setup)?,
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
    let factors = if setup.a.basics().symmetric {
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
