//! Boundary values that are imposed by penalty rows or by identity rows.

use super::submatrix::Submatrix;
use super::{Diagnosis, DiagnosisKind, SMALLEST_MESH, factor, quantile, rows_have};
use crate::linalg::Norm;
use crate::run::Criterion;
use crate::run::remedy::Remedy;

/// A diagonal entry is a penalty if it is this many times the rest of its row, and stands apart from the others.
const PENALTY: f64 = 1e4;
/// It stands apart from this many times the largest ordinary row. Rows in mixed units leave no such gap.
const GAP: f64 = 100.0;
/// A row with nothing beside the diagonal must be larger still, or it is an identity row in other units.
const LONE_PENALTY: f64 = 1e10;
/// Beside a diagonal entry this many times as large, the rest of a row is as good as zero.
const NEGLIGIBLE: f64 = 1e10;
/// Penalty rows blind the relative residual if they make ‖b‖ this many times as large.
const SWAMPED: f64 = 100.0;
/// With fewer equations left, a row with one entry is only part of a triangular matrix.
const FEWEST_FREE_ROWS: usize = 3;

/// Returns the diagnoses, and A without the rows and columns that they are about.
pub fn diagnose(whole: &Submatrix, b: &[f64]) -> (Vec<Diagnosis>, Submatrix) {
    let ratios: Vec<f64> = (0..whole.n()).map(|i| whole.a.dominance_ratio(i)).collect();
    let ordinary = (0..whole.n()).filter(|&i| ratios[i] * PENALTY > 1.0);
    let sizes: Vec<f64> = ordinary.map(|i| whole.row_size(i)).collect();
    if sizes.len() < FEWEST_FREE_ROWS || sizes.len() == whole.n() {
        return (Vec::new(), whole.clone());
    }
    let typical = quantile(&sizes, 0.5);
    let largest = Norm::Inf.of(&sizes);

    let mut penalties = Vec::new();
    let mut identities = Vec::new();
    let mut others = Vec::new();
    for (i, &ratio) in ratios.iter().enumerate() {
        let diagonal = whole.a.get(i, i).abs();
        let least = if ratio == 0.0 {
            LONE_PENALTY * typical
        } else {
            GAP * largest
        };
        if ratio * PENALTY <= 1.0 && diagonal >= least && diagonal != 1.0 {
            penalties.push(i);
        } else if ratio == 0.0 || (diagonal == 1.0 && ratio * NEGLIGIBLE <= 1.0) {
            identities.push(i);
        } else {
            others.push(i);
        }
    }
    let free = whole.keeping(&others);
    let mut found = Vec::new();
    if !penalties.is_empty() && typical > 0.0 {
        let free_b: Vec<f64> = others.iter().map(|&i| b[i]).collect();
        let swamping = Norm::Two.of(b) / Norm::Two.of(&free_b);
        found.push(penalty_rows(whole, penalties, typical, swamping));
    }
    found.extend(identity_rows(whole, &free, identities));
    (found, free)
}

/// `swamping` is ‖b‖ over the same without these rows.
fn penalty_rows(whole: &Submatrix, rows: Vec<usize>, typical: f64, swamping: f64) -> Diagnosis {
    let sizes: Vec<f64> = rows.iter().map(|&i| whole.row_size(i)).collect();
    let harm = if swamping > SWAMPED {
        "They make up nearly all of ‖b‖, so the relative residual looks tiny while the other unknowns are still wrong."
    } else {
        "They inflate the condition number, and slow any iteration that does not divide by the diagonal."
    };
    let text = format!(
        "Values are held by a penalty: {} a diagonal entry about {} times the size of an ordinary row. {harm}",
        rows_have(rows.len()),
        factor(quantile(&sizes, 0.5) / typical)
    );
    let method = if whole.is_symmetric() {
        "cg:precond=ic0"
    } else {
        "bicgstab:precond=ilu0"
    };
    let mut diagnosis = Diagnosis::new(DiagnosisKind::PenaltyRows, text).shown_by(rows);
    diagnosis.candidates.push(Remedy {
        criterion: Some(Criterion::Scaled),
        ..Remedy::named(method)
    });
    diagnosis.trying(&["auto"])
}

fn identity_rows(whole: &Submatrix, free: &Submatrix, rows: Vec<usize>) -> Option<Diagnosis> {
    let spoils_symmetry = !whole.is_symmetric() && free.is_symmetric();
    let is_boundary = rows.len() > 1 && whole.n() >= SMALLEST_MESH;
    if rows.is_empty() || !(spoils_symmetry || is_boundary) {
        return None;
    }
    let harm = if spoils_symmetry {
        "Their columns were left in, and that alone makes A nonsymmetric. Without them it is symmetric, as CG and Cholesky need; auto takes them out."
    } else if whole.is_symmetric() {
        "Their columns are cleared too, so A stays symmetric."
    } else {
        "A is nonsymmetric with or without them."
    };
    let text = format!(
        "Values are held by identity rows: {} only a diagonal entry. {harm}",
        rows_have(rows.len())
    );
    let methods: &[&str] = if spoils_symmetry { &["auto"] } else { &[] };
    let diagnosis = Diagnosis::new(DiagnosisKind::IdentityRows, text).shown_by(rows);
    Some(diagnosis.trying(methods).mild_if(!spoils_symmetry))
}
