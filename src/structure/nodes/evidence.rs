//! Tests of a proposed division into nodes, on a sample of the rows.

use super::numbering::Numbering;
use super::{MOST_COMPONENTS, Regular};
use crate::linalg::Matrix;

const SAMPLE_SIZE: usize = 64;
/// A longer row belongs to a constraint or to a dense matrix, and not to a node of a mesh.
pub const LONGEST_ROW: usize = 1500;
/// A sum below this fraction of the size of its terms is zero. A file may hold only six digits.
const CANCELLED: f64 = 1e-5;
/// An entry below this fraction of the size of its row is the rounding error of a zero.
const NOISE: f64 = 1e-12;
/// Rows beside a support do not cancel, and on a small mesh they are the majority.
pub const LEAST_CANCELLING_SHARE: f64 = 0.25;
/// Two rows of one node reach the same nodes, but for dropped zeros. Two neighbours on a grid share at most 2/3.
const LEAST_SHARED_NEIGHBOURS: f64 = 0.7;

/// Returns some of `0..count`, spread evenly and with no period that a numbering could share.
pub fn sample(count: usize) -> impl Iterator<Item = usize> {
    const GOLDEN_RATIO: f64 = 1.618_033_988_749_895;
    (0..count.min(SAMPLE_SIZE)).map(move |k| {
        if count <= SAMPLE_SIZE {
            return k;
        }
        ((k as f64 * GOLDEN_RATIO).fract() * count as f64) as usize
    })
}

/// Returns whether many rows are coupled to every other component, and sum to zero over each.
///
/// A row's own component is left out, since inertia or an elastic bed adds to it.
pub fn other_components_cancel(a: &Matrix, numbering: &impl Numbering) -> bool {
    let cancelling = sample(a.n()).filter(|&i| row_cancels(a, numbering, i));
    cancelling.count() as f64 > LEAST_CANCELLING_SHARE * sample(a.n()).count() as f64
}

fn row_cancels(a: &Matrix, numbering: &impl Numbering, i: usize) -> bool {
    if a.row_slices(i).0.len() > LONGEST_ROW {
        return false;
    }
    let mut sums = [0.0; MOST_COMPONENTS];
    let mut sizes = [0.0; MOST_COMPONENTS];
    for (j, value) in a.row(i) {
        let component = numbering.place(j).component as usize;
        sums[component] += value;
        sizes[component] += value.abs();
    }
    let noise = NOISE * sizes.iter().sum::<f64>();
    let own = numbering.place(i).component as usize;
    let cancels =
        |other: usize| sizes[other] > noise && sums[other].abs() <= CANCELLED * sizes[other];
    (0..numbering.components()).all(|other| other == own || cancels(other))
}

/// Returns whether the first and the last row of a node reach much the same nodes.
pub fn rows_share_neighbours(a: &Matrix, regular: Regular) -> bool {
    let neighbours = |node: usize, component: usize| {
        let row = a.row(regular.unknown(node, component)).take(LONGEST_ROW);
        let mut nodes: Vec<u32> = row.map(|(j, _)| regular.place(j).node).collect();
        nodes.sort_unstable();
        nodes.dedup();
        nodes
    };
    let mut shared = 0;
    let mut reached = 0;
    for node in sample(regular.count) {
        let first = neighbours(node, 0);
        let last = neighbours(node, regular.components - 1);
        let is_shared = |node: &&u32| last.binary_search(node).is_ok();
        shared += first.iter().filter(is_shared).count();
        reached += first.len().max(last.len());
    }
    shared as f64 >= LEAST_SHARED_NEIGHBOURS * reached as f64
}

/// Returns how many columns the first and the last row of a node have in common, on average.
pub fn shared_columns(a: &Matrix, regular: Regular) -> f64 {
    let shared = |node: usize| {
        let (first, _) = a.row_slices(regular.unknown(node, 0));
        let (last, _) = a.row_slices(regular.unknown(node, regular.components - 1));
        first
            .iter()
            .filter(|j| last.binary_search(j).is_ok())
            .count()
    };
    sample(regular.count).map(shared).sum::<usize>() as f64 / sample(regular.count).count() as f64
}
