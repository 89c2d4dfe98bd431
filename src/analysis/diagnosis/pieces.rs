//! Groups of unknowns that no equation ties together.

use super::submatrix::Submatrix;
use super::{Diagnosis, DiagnosisKind};
use crate::linalg::Matrix;
use crate::linalg::disjoint_sets::DisjointSets;
use crate::text::count;

pub fn diagnose(part: &Submatrix) -> Option<Diagnosis> {
    let sizes = piece_sizes(&part.a);
    // A lone unknown is no piece of a mesh.
    let mut firsts: Vec<usize> = (0..part.n()).filter(|&i| sizes[i] > 1).collect();
    if firsts.len() < 2 {
        return None;
    }
    firsts.sort_by_key(|&first| sizes[first]);
    let smallest = count(sizes[firsts[0]]);
    let largest = count(sizes[firsts[firsts.len() - 1]]);
    let range = if smallest == largest {
        format!("{largest} unknowns each")
    } else {
        format!("{smallest} to {largest} unknowns")
    };
    let text = format!(
        "The system falls into {} separate pieces, of {range}. Each can be solved alone, and needs its own boundary condition. If they should be one body, look for nodes that were not merged.",
        count(firsts.len())
    );
    Some(Diagnosis::new(DiagnosisKind::Disconnected, text).shown_by(part.users_rows(firsts)))
}

/// Returns the size of each piece at its first unknown, and zero elsewhere.
fn piece_sizes(a: &Matrix) -> Vec<usize> {
    let mut pieces = DisjointSets::new(a.n());
    for (i, j, _) in a.entries() {
        let root = pieces.root(i);
        pieces.join(root, j);
    }
    let mut sizes = vec![0; a.n()];
    for i in 0..a.n() {
        sizes[pieces.root(i)] += 1;
    }
    sizes
}
