//! A dense matrix, and dense rows or columns in a sparse one.

use super::statement::{Diagnosis, Treatment};
use super::submatrix::Submatrix;
use crate::structure::DiagnosisKind;
use crate::structure::density::{DenseLines, is_dense, share_of_nonzeros};
use crate::text::{count, counted};

/// Returns the diagnosis, and A without the rows and columns that it is about.
pub fn diagnose(part: &Submatrix) -> (Option<Diagnosis>, Submatrix) {
    if is_dense(&part.a) {
        let text = format!(
            "A is dense: {:.0}% of its entries are not zero. Incomplete factors of it cost as much as complete ones, so factorise it.",
            (100.0 * share_of_nonzeros(&part.a)).floor()
        );
        let diagnosis = Diagnosis::new(DiagnosisKind::Dense, text);
        return (
            Some(diagnosis.treated_by(Treatment::SuitedMethods)),
            part.clone(),
        );
    }
    let DenseLines { rows, columns } = DenseLines::of(&part.a);
    let what = match (rows.len(), columns.len()) {
        (0, 0) => return (None, part.clone()),
        (rows, 0) => counted(rows, "dense row"),
        (0, columns) => counted(columns, "dense column"),
        (rows, columns) => format!(
            "{} and {}",
            counted(rows, "dense row"),
            counted(columns, "dense column")
        ),
    };
    let mut lines = [rows, columns].concat();
    lines.sort_unstable();
    let longest = lines.iter().map(|&(_, length)| length).max().unwrap_or(0);
    let mut places: Vec<usize> = lines.iter().map(|&(place, _)| place).collect();
    places.dedup();
    let text = format!(
        "A has {what}, with up to {} entries, as a normalisation or a hub of a network gives. Such a line raises the condition number and can spoil incomplete factors and multigrid. A sparse factorisation leaves it to the end.",
        count(longest)
    );
    let others: Vec<usize> = (0..part.n())
        .filter(|i| places.binary_search(i).is_err())
        .collect();
    let diagnosis = Diagnosis::new(DiagnosisKind::DenseRows, text)
        .shown_by(part.users_rows(places))
        .treated_by(Treatment::SuitedMethods);
    (Some(diagnosis), part.keeping(&others))
}
