//! Facts that one pass over a matrix reveals.

use std::sync::Arc;

use super::Matrix;

/// Entries that mirror each other to this fraction of their scale count as equal.
const SYMMETRY_ROUNDING: f64 = 1e-13;

#[derive(Debug, Clone, PartialEq)]
pub struct Structure {
    /// To rounding.
    pub symmetric: bool,
    /// Diagonals below and above the main one.
    pub bandwidth: [usize; 2],
    pub zero_diagonals: usize,
    /// 1 or −1 if the whole diagonal has that sign.
    pub diagonal_sign: Option<f64>,
}

impl Matrix {
    pub fn structure(&self) -> Arc<Structure> {
        self.remember("structure", || {
            let diagonal = self.diagonal();
            let mirrored = |(i, j, value): (usize, usize, f64)| {
                let gap = (value - self.get(j, i)).abs();
                gap == 0.0
                    || gap
                        <= SYMMETRY_ROUNDING
                            * value
                                .abs()
                                .max(diagonal[i].abs().sqrt() * diagonal[j].abs().sqrt())
            };
            // If every entry below has its exact mirror image and there are no more above, those need no second look.
            let (mut balance, mut are_exact) = (0isize, true);
            // A row that repeats the one above, and mirrors rows that do, fares as that one did.
            let mut i = 0;
            for alike in self
                .steady_rows(1, Some(&self.steady_rows(1, None)))
                .chunk_by(|_, &next| next)
            {
                for (j, value) in self.row(i) {
                    balance += (isize::from(j > i) - isize::from(j < i)) * alike.len() as isize;
                    are_exact = are_exact && (j >= i || self.get(j, i) == value);
                }
                i += alike.len();
            }
            Structure {
                symmetric: are_exact && balance == 0 || self.entries().all(mirrored),
                bandwidth: self.bandwidth(),
                zero_diagonals: diagonal.iter().filter(|&&d| d == 0.0).count(),
                diagonal_sign: [1.0, -1.0]
                    .into_iter()
                    .find(|sign| diagonal.iter().all(|d| d * sign > 0.0)),
            }
        })
    }

    /// Diagonals below and above the main one.
    pub fn bandwidth(&self) -> [usize; 2] {
        (0..self.n()).fold([0, 0], |[lower, upper], i| match self.row_slices(i).0 {
            [] => [lower, upper],
            columns => [
                lower.max(i.saturating_sub(columns[0] as usize)),
                upper.max((columns[columns.len() - 1] as usize).saturating_sub(i)),
            ],
        })
    }

    /// Scarborough's ratio: the rest of a row against its diagonal entry, in absolute values.
    pub fn dominance_ratio(&self, i: usize) -> f64 {
        let ratio = self
            .off_diagonal(i)
            .map(|(_, value)| value.abs())
            .sum::<f64>()
            / self.get(i, i).abs();
        match ratio {
            _ if ratio.is_nan() => f64::INFINITY,
            // A row that balances on paper must not tip either way by rounding.
            _ if (ratio - 1.0).abs() <= 8.0 * f64::EPSILON => 1.0,
            _ => ratio.abs(),
        }
    }

    /// Names a row or column that is all zeros.
    pub fn empty_line(&self) -> Option<String> {
        if let Some(row) = (0..self.n()).find(|&i| self.row(i).next().is_none()) {
            return Some(format!("row {}", row + 1));
        }
        let mut used = vec![false; self.n()];
        self.arrays()
            .1
            .iter()
            .for_each(|&j| used[j as usize] = true);
        used.iter()
            .position(|&used| !used)
            .map(|column| format!("column {}", column + 1))
    }

    /// Whether numbers p exist with pⱼ − pᵢ = `rise(i, j, aᵢⱼ)` for every entry off the diagonal.
    ///
    /// The pattern must be symmetric. Consistent ordering and similarity to a symmetric matrix are both this question.
    pub fn has_potential(&self, slack: f64, rise: impl Fn(usize, usize, f64) -> f64) -> bool {
        let mut potential = vec![f64::NAN; self.n()];
        let mut queue = std::collections::VecDeque::new();
        for root in 0..self.n() {
            if potential[root].is_nan() {
                potential[root] = 0.0;
                queue.push_back(root);
            }
            while let Some(i) = queue.pop_front() {
                for (j, value) in self.off_diagonal(i) {
                    let expected = potential[i] + rise(i, j, value);
                    if !expected.is_finite() || (potential[j] - expected).abs() > slack {
                        return false;
                    }
                    if potential[j].is_nan() {
                        potential[j] = expected;
                        queue.push_back(j);
                    }
                }
            }
        }
        true
    }

    /// |A| + |Aᵀ|: the graph of the matrix without directions.
    pub fn undirected(&self) -> Matrix {
        self.map(|_, _, value| value.abs()).plus_transpose()
    }
}
