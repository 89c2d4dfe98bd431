//! Gaussian elimination on a dense copy of A.

use super::Factorised;
use crate::linalg::condition::Factors;
use crate::linalg::vector::{chunk_axpy, chunk_dot};
use crate::linalg::{Cancel, Matrix, Norm};
use crate::methods::{Built, Halt, Setup, Status};
use crate::text::count;

/// Beyond this, n² storage and n³ work are out of place in a live tool.
const MAX_UNKNOWNS: usize = 5000;

/// How the pivot row is chosen.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Pivoting {
    None,
    /// The largest entry of the column.
    Partial,
    /// The largest relative to the largest entry that its row began with.
    Scaled,
}

impl Pivoting {
    pub const ALL: [Self; 3] = [Self::None, Self::Partial, Self::Scaled];

    pub fn name(self) -> &'static str {
        ["none", "partial", "scaled"][self as usize]
    }

    /// Partial pivoting, unless the word names another rule.
    pub fn named(word: &str) -> Self {
        Self::ALL
            .into_iter()
            .find(|rule| rule.name() == word)
            .unwrap_or(Self::Partial)
    }

    /// The pivot row for column `k`, given that column's entries and each row's original size.
    pub fn choose(
        self,
        k: usize,
        entry: impl Fn(usize) -> f64,
        row_sizes: &[f64],
    ) -> Result<usize, Halt> {
        let merit = |i: usize| {
            entry(i).abs()
                / if self == Self::Scaled {
                    row_sizes[i]
                } else {
                    1.0
                }
        };
        let candidates = (k..row_sizes.len()).filter(|&i| entry(i) != 0.0);
        let best = candidates.reduce(|best, i| if merit(i) > merit(best) { i } else { best });
        match (self, best) {
            (_, None) => Err(super::no_pivot(k)),
            (Self::None, _) if entry(k) == 0.0 => Err(super::zero_pivot(k, "pivot=partial")),
            (Self::None, _) => Ok(k),
            (_, Some(best)) => Ok(best),
        }
    }
}

/// A dense copy of A, by rows, on which elimination works in place.
pub(super) struct Tableau {
    pub n: usize,
    pub values: Vec<f64>,
    /// Row k was swapped with row `swaps[k]` before column k was cleared.
    pub swaps: Vec<usize>,
    row_sizes: Vec<f64>,
}

impl Tableau {
    pub fn new(a: &Matrix) -> Result<Self, Halt> {
        let n = a.n();
        if n > MAX_UNKNOWNS {
            let (limit, n) = (count(MAX_UNKNOWNS), count(n));
            let message = format!(
                "Dense elimination takes up to {limit} unknowns, not {n}. Use lu, which stays sparse."
            );
            return Err(Status::NotApplicable.because(message));
        }
        let mut values = vec![0.0; n * n];
        a.entries()
            .for_each(|(i, j, value)| values[i * n + j] = value);
        Ok(Self {
            n,
            values,
            swaps: Vec::new(),
            row_sizes: (0..n).map(|i| Norm::Inf.of(a.row_slices(i).1)).collect(),
        })
    }

    /// Clears each column below its pivot, and above it too if asked. Returns the operations that this took.
    pub fn eliminate(
        &mut self,
        pivoting: Pivoting,
        above: bool,
        cancel: &Cancel,
    ) -> Result<usize, Halt> {
        let mut operations = 0;
        for k in 0..self.n {
            cancel.check()?;
            self.pivot(k, pivoting)?;
            operations += (0..if above { k } else { 0 })
                .chain(k + 1..self.n)
                .map(|i| self.clear(i, k))
                .sum::<usize>();
        }
        Ok(operations)
    }

    /// Swaps the pivot of column `k` into row `k`.
    fn pivot(&mut self, k: usize, pivoting: Pivoting) -> Result<(), Halt> {
        let n = self.n;
        let best = pivoting.choose(k, |i| self.values[i * n + k], &self.row_sizes)?;
        (0..n).for_each(|j| self.values.swap(k * n + j, best * n + j));
        self.row_sizes.swap(k, best);
        self.swaps.push(best);
        Ok(())
    }

    /// Subtracts a multiple of row `k` from row `i`, leaves the multiplier in the cleared place,
    /// and returns the operations that this costs on A and b together.
    fn clear(&mut self, i: usize, k: usize) -> usize {
        let n = self.n;
        if self.values[i * n + k] == 0.0 {
            return 0;
        }
        let rows = self
            .values
            .get_disjoint_mut([k * n + k..(k + 1) * n, i * n + k..(i + 1) * n]);
        let [pivot_row, row] = rows.expect("two different rows do not overlap");
        row[0] /= pivot_row[0];
        chunk_axpy(-row[0], &pivot_row[1..], &mut row[1..]);
        1 + 2 * (n - k)
    }

    pub fn row(&self, i: usize) -> &[f64] {
        &self.values[i * self.n..][..self.n]
    }

    pub fn apply_swaps(&self, x: &mut [f64]) {
        self.swaps
            .iter()
            .enumerate()
            .for_each(|(k, &other)| x.swap(k, other));
    }

    pub fn undo_swaps(&self, x: &mut [f64]) {
        self.swaps
            .iter()
            .enumerate()
            .rev()
            .for_each(|(k, &other)| x.swap(k, other));
    }
}

/// PA = LU, with L's multipliers below the diagonal.
struct Gauss(Tableau);

pub fn build(setup: &mut Setup) -> Built {
    super::build(setup, |setup| {
        factorise(
            setup.a,
            Pivoting::named(setup.spec.word("pivot")),
            setup.cancel,
        )
    })
}

pub(super) fn factorise(
    a: &Matrix,
    pivoting: Pivoting,
    cancel: &Cancel,
) -> Result<Factorised, Halt> {
    let (mut tableau, n) = (Tableau::new(a)?, a.n());
    // Back substitution costs n².
    let operations = tableau.eliminate(pivoting, false, cancel)? + n * n;
    Ok(Factorised::new(Gauss(tableau), n * n, operations as f64))
}

impl Factors for Gauss {
    fn solve(&self, x: &mut [f64]) {
        self.0.apply_swaps(x);
        for i in 0..x.len() {
            x[i] -= chunk_dot(&self.0.row(i)[..i], &x[..i]);
        }
        for i in (0..x.len()).rev() {
            x[i] = (x[i] - chunk_dot(&self.0.row(i)[i + 1..], &x[i + 1..])) / self.0.row(i)[i];
        }
    }

    fn solve_transposed(&self, x: &mut [f64]) {
        for i in 0..x.len() {
            x[i] /= self.0.row(i)[i];
            chunk_axpy(-x[i], &self.0.row(i)[i + 1..], &mut x[i + 1..]);
        }
        for i in (0..x.len()).rev() {
            chunk_axpy(-x[i], &self.0.row(i)[..i], &mut x[..i]);
        }
        self.0.undo_swaps(x);
    }
}
