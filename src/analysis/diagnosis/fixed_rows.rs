//! Boundary values that are imposed by penalty rows or by identity rows.

use super::figures::{SMALLEST_MESH, factor, quantile, rows_have};
use super::statement::{Diagnosis, Treatment};
use super::submatrix::Submatrix;
use crate::run::Criterion;
use crate::run::remedy::Remedy;
use crate::structure::DiagnosisKind;
use crate::structure::fixed_rows::FixedRows;

/// With fewer equations left, a row with one entry is only part of a triangular matrix.
const FEWEST_FREE_ROWS: usize = 3;
const SWAMPING: &str = "They make up nearly all of ‖b‖, so the relative residual looks tiny while the other unknowns are still wrong.";

/// Returns the diagnoses, and A without the rows and columns that they are about.
pub fn diagnose(whole: &Submatrix, b: &[f64]) -> (Vec<Diagnosis>, Submatrix) {
    let fixed = FixedRows::of(&whole.a);
    let free_rows = fixed.free_rows(whole.n());
    if free_rows.len() < FEWEST_FREE_ROWS || free_rows.len() == whole.n() {
        return (Vec::new(), whole.clone());
    }
    let free = whole.keeping(&free_rows);
    let found = [
        penalty_rows(whole, &fixed, b),
        identity_rows(whole, &free, &fixed, b),
    ];
    (found.into_iter().flatten().collect(), free)
}

fn penalty_rows(whole: &Submatrix, fixed: &FixedRows, b: &[f64]) -> Option<Diagnosis> {
    let rows = &fixed.penalties;
    if rows.is_empty() {
        return None;
    }
    let sizes: Vec<f64> = rows.iter().map(|&i| whole.row_size(i)).collect();
    let harm = if fixed.swamp(&whole.a, b) {
        SWAMPING
    } else {
        "They inflate the condition number, and slow any iteration that does not divide by the diagonal."
    };
    let text = format!(
        "Values are held by a penalty: {} a diagonal entry about {} times the size of an ordinary row. {harm}",
        rows_have(rows.len()),
        factor(quantile(&sizes, 0.5) / fixed.ordinary_size)
    );
    let diagnosis = Diagnosis::new(DiagnosisKind::PenaltyRows, text).shown_by(rows.clone());
    Some(diagnosis.treated_by(scaled_criterion()))
}

fn identity_rows(
    whole: &Submatrix,
    free: &Submatrix,
    fixed: &FixedRows,
    b: &[f64],
) -> Option<Diagnosis> {
    let rows = &fixed.identities;
    let spoils_symmetry = !whole.is_symmetric() && free.is_symmetric();
    let is_boundary = rows.len() > 1 && whole.n() >= SMALLEST_MESH;
    if rows.is_empty() || !(spoils_symmetry || is_boundary) {
        return None;
    }
    let harm = if spoils_symmetry {
        "Their columns were left in, and that alone makes A nonsymmetric. Without them it is symmetric, as CG and Cholesky need; auto decouples them."
    } else if whole.is_symmetric() {
        "Their columns are cleared too, so A stays symmetric."
    } else {
        "A is nonsymmetric with or without them."
    };
    let mut text = format!(
        "Values are held by identity rows: {} only a diagonal entry. {harm}",
        rows_have(rows.len())
    );
    let swamps = fixed.penalties.is_empty() && fixed.swamp(&whole.a, b);
    let treatment = if swamps {
        text += &format!(" {SWAMPING}");
        scaled_criterion()
    } else if spoils_symmetry {
        Treatment::SuitedMethods
    } else {
        Treatment::None
    };
    let diagnosis = Diagnosis::new(DiagnosisKind::IdentityRows, text).shown_by(rows.clone());
    Some(
        diagnosis
            .treated_by(treatment)
            .mild_if(!spoils_symmetry && !swamps),
    )
}

fn scaled_criterion() -> Treatment {
    Treatment::IterationsAfter(Remedy {
        criterion: Some(Criterion::Scaled),
        ..Remedy::default()
    })
}
