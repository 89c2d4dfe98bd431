//! Small neighbourhoods of a symmetric matrix, each with the error that relaxation leaves on it.
//!
//! That error is what an iteration finds hard, and it costs the same to find at any size of A.

use super::figures::SMALLEST_MESH;
use super::submatrix::Submatrix;
use crate::linalg::graph::BreadthFirst;
use crate::linalg::{Matrix, vector};

pub const PATCHES: usize = 7;
pub const SWEEPS: usize = 40;
const PATCH_ROWS: usize = 3000;
const PATCH_ENTRIES: usize = 50_000;
/// A patch that never gains more rows than this in a step lies along a line.
const LINE_WIDTH: usize = 6;

pub struct Patch {
    pub part: Submatrix,
    /// The user's number for the row that it was grown from.
    pub centre: usize,
    /// What Gauss-Seidel makes of a random start when b = 0.
    pub error: Vec<f64>,
    /// eᵀAe, times the sign of the diagonal.
    pub energy: f64,
}

impl Patch {
    /// Returns patches from all over A, or none unless it is symmetric with a diagonal of one sign.
    pub fn sample(whole: &Submatrix) -> Vec<Self> {
        let n = whole.n();
        if n < SMALLEST_MESH || !whole.is_symmetric() || whole.a.basics().diagonal_sign.is_none() {
            return Vec::new();
        }
        let centres = (0..PATCHES).map(|k| (2 * k + 1) * n / (2 * PATCHES));
        centres
            .filter_map(|centre| Self::around(whole, centre))
            .collect()
    }

    fn around(whole: &Submatrix, centre: usize) -> Option<Self> {
        let part = whole.keeping(&rows_around(&whole.a, centre)?);
        let a = &part.a;
        let diagonal = a.diagonal();
        let mut error = vector::random(a.n(), centre as u64);
        for _ in 0..SWEEPS {
            for i in 0..a.n() {
                let pull: f64 = a.off_diagonal(i).map(|(j, value)| value * error[j]).sum();
                error[i] = -pull / diagonal[i];
            }
        }
        let energy = diagonal[0].signum() * vector::dot(&error, &a.times(&error));
        energy.is_normal().then(|| Self {
            part,
            centre: whole.users_rows([centre])[0],
            error,
            energy,
        })
    }
}

/// Returns the rows nearest to `centre` in order, or `None` if they lie along a line.
fn rows_around(a: &Matrix, centre: usize) -> Option<Vec<usize>> {
    // Long rows get a smaller patch, so that a dense matrix costs no more than a sparse one.
    let most = PATCH_ROWS.min(PATCH_ENTRIES * a.n() / a.nnz());
    let mut search = BreadthFirst::new(a);
    search.start(centre);
    let mut widest = 0;
    while search.order.len() < most && search.advance() {
        widest = widest.max(search.level().len());
    }
    let mut rows: Vec<usize> = search
        .order
        .iter()
        .take(most)
        .map(|&i| i as usize)
        .collect();
    rows.sort_unstable();
    (widest > LINE_WIDTH).then_some(rows)
}
