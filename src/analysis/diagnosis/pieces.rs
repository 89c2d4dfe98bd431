//! Groups of unknowns that no equation ties together.

use super::statement::Diagnosis;
use crate::linalg::Matrix;
use crate::structure::DiagnosisKind;
use crate::text::count;

pub fn diagnose(a: &Matrix) -> Option<Diagnosis> {
    let mut pieces = a.pieces();
    // A lone unknown is no piece of a mesh.
    pieces.retain(|piece| piece.len() > 1);
    pieces.sort_by_key(Vec::len);
    let [smallest, .., largest] = &pieces[..] else {
        return None;
    };
    let (smallest, largest) = (count(smallest.len()), count(largest.len()));
    let range = if smallest == largest {
        format!("{largest} unknowns each")
    } else {
        format!("{smallest} to {largest} unknowns")
    };
    let text = format!(
        "The system falls into {} separate pieces, of {range}. Each can be solved alone, and nothing in one holds another. If they should be joined, look for a missing link, such as nodes of a mesh that were not merged.",
        count(pieces.len())
    );
    let firsts = pieces.iter().map(|piece| piece[0]);
    Some(Diagnosis::new(DiagnosisKind::Disconnected, text).shown_by(firsts))
}
