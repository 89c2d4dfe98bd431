//! Facts that one pass over a matrix reveals.

use std::cmp::Ordering;

use super::Matrix;
use super::cache::Cached;

/// aᵢⱼ and aⱼᵢ count as equal within this fraction of their scale, since assembly may have summed
/// them in different orders.
const SYMMETRY_ROUNDING: f64 = 1e-13;
/// A dominance ratio this near 1 counts as 1, so that rounding cannot tip a balanced row.
const DOMINANCE_ROUNDING: f64 = 8.0 * f64::EPSILON;

/// The symmetry, band and diagonal of a matrix.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Basics {
    /// Whether A = Aᵀ, up to rounding.
    pub symmetric: bool,
    /// The number of diagonals below and above the main one.
    pub bandwidth: [usize; 2],
    /// The number of zeros on the main diagonal.
    pub zero_diagonals: usize,
    /// 1 or −1 if the whole diagonal has that sign.
    pub diagonal_sign: Option<f64>,
}

impl Cached for Basics {}

#[derive(Clone)]
struct HasSymmetricPattern(bool);
impl Cached for HasSymmetricPattern {}

impl Matrix {
    /// Returns the symmetry, bandwidth and signs of the diagonal. Only the first call computes them.
    pub fn basics(&self) -> Basics {
        self.cache.get_or(|| self.find_basics())
    }

    fn find_basics(&self) -> Basics {
        let diagonal = self.diagonal();
        let diagonal_sign = if diagonal.iter().all(|&value| value > 0.0) {
            Some(1.0)
        } else if diagonal.iter().all(|&value| value < 0.0) {
            Some(-1.0)
        } else {
            None
        };
        Basics {
            symmetric: self.is_symmetric_by_repetition() || self.is_nearly_symmetric(&diagonal),
            bandwidth: self.bandwidth(),
            zero_diagonals: diagonal.iter().filter(|&&value| value == 0.0).count(),
            diagonal_sign,
        }
    }

    /// Checks that each entry below the diagonal has its mirror image, and no more lie above.
    /// It gives up unless most rows repeat, since looking up every mirror image is slow.
    fn is_symmetric_by_repetition(&self) -> bool {
        // If row i and all the rows j that it refers to repeat the rows above them, then checking
        // row i − 1 has checked row i too.
        let repeats_row_above = self.repeated_rows(1, None);
        let checked_by_row_above = self.repeated_rows(1, Some(&repeats_row_above));
        let spared_rows = checked_by_row_above.iter().filter(|&&is_spared| is_spared);
        if spared_rows.count() < self.n() / 2 {
            return false;
        }
        let mut entries_below = 0;
        let mut entries_above = 0;
        let mut i = 0;
        for run in checked_by_row_above.chunk_by(|_, &next_is_checked| next_is_checked) {
            for (j, value) in self.row(i) {
                match j.cmp(&i) {
                    Ordering::Less if self.get(j, i) != value => return false,
                    Ordering::Less => entries_below += run.len(),
                    Ordering::Greater => entries_above += run.len(),
                    Ordering::Equal => {}
                }
            }
            i += run.len();
        }
        entries_below == entries_above
    }

    fn is_nearly_symmetric(&self, diagonal: &[f64]) -> bool {
        self.all_mirror_images(|i, j, value, image| {
            let gap = (value - image).abs();
            if gap <= SYMMETRY_ROUNDING * value.abs() {
                return true;
            }
            // An entry that cancelled to almost nothing is judged against the diagonal instead.
            let diagonal_scale = diagonal[i].abs().sqrt() * diagonal[j].abs().sqrt();
            gap <= SYMMETRY_ROUNDING * diagonal_scale
        })
    }

    /// Returns whether aⱼᵢ is stored wherever aᵢⱼ is.
    pub fn has_symmetric_pattern(&self) -> bool {
        let is_full = self.nnz() == self.n() * self.n();
        let find = || is_full || self.all_mirror_images(|_, _, _, image| image != 0.0);
        self.cache.get_or(|| HasSymmetricPattern(find())).0
    }

    /// Returns whether `agree(i, j, aᵢⱼ, aⱼᵢ)` holds off the diagonal. A pair is tested once, from a stored aᵢⱼ.
    fn all_mirror_images(&self, agree: impl Fn(usize, usize, f64, f64) -> bool) -> bool {
        let (starts, columns, values) = self.arrays();
        if self.nnz() == self.n() * self.n() {
            return all_mirror_images_in_square(values, self.n(), agree);
        }
        // Going down the rows meets the images in any one row from left to right, so none is searched for.
        let mut next_untested = starts.to_vec();
        for i in 0..self.n() {
            for at in next_untested[i] as usize..starts[i + 1] as usize {
                let j = columns[at] as usize;
                let mut image = 0.0;
                if j > i {
                    let mut next = next_untested[j] as usize;
                    while next < starts[j + 1] as usize && columns[next] as usize <= i {
                        let k = columns[next] as usize;
                        if k == i {
                            image = values[next];
                        } else if !agree(j, k, values[next], 0.0) {
                            return false;
                        }
                        next += 1;
                    }
                    next_untested[j] = next as u32;
                }
                if j != i && !agree(i, j, values[at], image) {
                    return false;
                }
            }
        }
        true
    }

    /// Returns the number of diagonals below and above the main one.
    pub fn bandwidth(&self) -> [usize; 2] {
        let mut lower = 0;
        let mut upper = 0;
        for i in 0..self.n() {
            let (columns, _) = self.row_slices(i);
            if let (Some(&first), Some(&last)) = (columns.first(), columns.last()) {
                lower = lower.max(i.saturating_sub(first as usize));
                upper = upper.max((last as usize).saturating_sub(i));
            }
        }
        [lower, upper]
    }

    /// Returns Scarborough's ratio for row `i`: the sum of |aᵢⱼ| over j ≠ i, divided by |aᵢᵢ|.
    pub fn dominance_ratio(&self, i: usize) -> f64 {
        let others: f64 = self.off_diagonal(i).map(|(_, value)| value.abs()).sum();
        let ratio = others / self.get(i, i).abs();
        if ratio.is_nan() {
            f64::INFINITY
        } else if (ratio - 1.0).abs() <= DOMINANCE_ROUNDING {
            1.0
        } else {
            // An empty sum is −0, which would be printed with its sign.
            ratio.abs()
        }
    }

    /// Names a row or column that is all zeros, or returns `None` if there is none.
    pub fn empty_line(&self) -> Option<String> {
        if let Some(row) = (0..self.n()).find(|&i| self.row(i).next().is_none()) {
            return Some(format!("row {}", row + 1));
        }
        let (_, columns, _) = self.arrays();
        let mut is_used = vec![false; self.n()];
        for &j in columns {
            is_used[j as usize] = true;
        }
        let column = is_used.iter().position(|&used| !used)?;
        Some(format!("column {}", column + 1))
    }
}

/// Tests each pair of mirror images in a full n×n matrix, a tile at a time so that both stay in the cache.
fn all_mirror_images_in_square(
    values: &[f64],
    n: usize,
    agree: impl Fn(usize, usize, f64, f64) -> bool,
) -> bool {
    const TILE: usize = 32;
    let tile_agrees = |top: usize, left: usize| {
        (top..n.min(top + TILE)).all(|i| {
            let mut columns = left.max(i + 1)..n.min(left + TILE);
            columns.all(|j| agree(i, j, values[i * n + j], values[j * n + i]))
        })
    };
    (0..n)
        .step_by(TILE)
        .all(|top| (top..n).step_by(TILE).all(|left| tile_agrees(top, left)))
}
