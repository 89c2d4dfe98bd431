//! How dense a coarse operator would be, found without forming it.

use crate::linalg::Matrix;

/// A set of sampled rows is one word, with a bit for each.
const SAMPLED_ROWS: usize = u128::BITS as usize;

/// Estimates the entries of PᵀAP from a sample of its rows. The count is exact if it has no more rows than that.
pub fn coarse_entries(a: &Matrix, p: &Matrix) -> usize {
    let coarse_points = p.columns();
    let sampled = coarse_points.min(SAMPLED_ROWS);
    let mut bit_of = vec![None; coarse_points];
    let mut random = fastrand::Rng::with_seed(1);
    for bit in 0..sampled {
        // One row from each stretch, at random so that no period of a grid can bias the sample.
        let stretch = bit * coarse_points / sampled..(bit + 1) * coarse_points / sampled;
        bit_of[random.usize(stretch)] = Some(bit as u8);
    }

    // For each column of PᵀA, and then of PᵀAP, the sampled rows that have an entry there.
    let mut in_ra = vec![0u128; a.n()];
    for i in 0..a.n() {
        let bits = p.row(i).filter_map(|(k, _)| bit_of[k]);
        spread(bits.fold(0, |rows, bit| rows | 1 << bit), a, i, &mut in_ra);
    }
    let mut in_rap = vec![0u128; coarse_points];
    for (j, &rows) in in_ra.iter().enumerate() {
        spread(rows, p, j, &mut in_rap);
    }
    let entries: usize = in_rap.iter().map(|rows| rows.count_ones() as usize).sum();
    entries * coarse_points / sampled
}

/// Adds `rows` to the set of each column in row `i` of `matrix`.
#[inline]
fn spread(rows: u128, matrix: &Matrix, i: usize, sets: &mut [u128]) {
    if rows != 0 {
        for (j, _) in matrix.row(i) {
            sets[j] |= rows;
        }
    }
}
