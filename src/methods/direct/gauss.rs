//! Gaussian elimination on a dense copy of A.
//!
//! - Problem class: a regular A that is small enough to store densely.
//! - Parameters: `pivot`.
//! - Storage: n².
//! - Paper: Gauss, 1810; on pivoting, Wilkinson, 1961.

use super::factorise::{direct_method, zero_pivot};
use crate::factor::condition::Factors;
use crate::factor::factors::Factorised;
use crate::factor::refusals::{AUTO_FITS, no_pivot};
use crate::linalg::vector::{chunk_axpy, chunk_dot};
use crate::linalg::{Cancel, Matrix, Norm};
use crate::methods::{Built, Cost, Family, Fill, Merits, MethodEntry, Setup, Working};
use crate::spec::{Choice, Key, choices};
use crate::status::{Halt, Status};
use crate::text::count;

pub const GAUSS: MethodEntry = MethodEntry::new(
    "gauss",
    Family::Direct,
    build,
    "Dense elimination, then back substitution",
)
.params(&[PIVOT.param])
.working(Working::Gauss)
.merits(Merits {
    alternatives: &["pivot=partial"],
    ..Merits::costing(Cost::Factors(Fill::Dense))
});

pub const PIVOT: Key<Pivoting> = Key::choice("pivot", "partial", "how rows are swapped");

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
choices!(Pivoting { None => "none", Partial => "partial", Scaled => "scaled" });

impl Pivoting {
    pub const ALL: [Self; 3] = [Self::None, Self::Partial, Self::Scaled];

    pub fn name(self) -> &'static str {
        Self::WORDS[self as usize]
    }

    /// The pivot row for column `k`, given that column's entries and each row's original size.
    pub fn choose(
        self,
        k: usize,
        entry: impl Fn(usize) -> f64,
        row_sizes: &[f64],
    ) -> Result<usize, Halt> {
        let size = |i: usize| match self {
            Self::Scaled => entry(i).abs() / row_sizes[i],
            Self::None | Self::Partial => entry(i).abs(),
        };
        let candidates = (k..row_sizes.len()).filter(|&i| entry(i) != 0.0);
        let Some(largest) =
            candidates.reduce(|largest, i| if size(i) > size(largest) { i } else { largest })
        else {
            return Err(no_pivot(k));
        };
        match self {
            Self::None if entry(k) == 0.0 => Err(zero_pivot(k, "pivot=partial")),
            Self::None => Ok(k),
            Self::Partial | Self::Scaled => Ok(largest),
        }
    }
}

/// Which entries of a pivot's column are eliminated.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Clearing {
    Below,
    /// Below, after dividing the rest of the pivot's row by the pivot, as Crout does.
    BelowUnitPivot,
    AboveAndBelow,
}

/// A dense copy of A, by rows, on which elimination works in place.
pub(super) struct Tableau {
    n: usize,
    values: Vec<f64>,
    /// Row k was swapped with row `swaps[k]` before column k was cleared.
    swaps: Vec<usize>,
    row_sizes: Vec<f64>,
}

impl Tableau {
    pub fn new(a: &Matrix) -> Result<Self, Halt> {
        let n = a.n();
        if n > MAX_UNKNOWNS {
            return Err(Status::NotApplicable.because(format!(
                "Dense elimination takes up to {} unknowns, not {}. {AUTO_FITS}",
                count(MAX_UNKNOWNS),
                count(n)
            )));
        }
        let mut values = vec![0.0; n * n];
        for (i, j, value) in a.entries() {
            values[i * n + j] = value;
        }
        let row_sizes = (0..n).map(|i| Norm::Inf.of(a.row_slices(i).1)).collect();
        Ok(Self {
            n,
            values,
            swaps: Vec::new(),
            row_sizes,
        })
    }

    /// Clears each column in turn, and returns the operations that this took.
    pub fn eliminate(
        &mut self,
        pivoting: Pivoting,
        clearing: Clearing,
        cancel: &Cancel,
    ) -> Result<usize, Halt> {
        let mut operations = 0;
        for k in 0..self.n {
            cancel.check()?;
            self.pivot(k, pivoting)?;
            if clearing == Clearing::BelowUnitPivot {
                operations += self.divide_by_pivot(k);
            }
            let first_row = match clearing {
                Clearing::Below | Clearing::BelowUnitPivot => k,
                Clearing::AboveAndBelow => 0,
            };
            for i in (first_row..self.n).filter(|&i| i != k) {
                operations += self.clear(i, k, clearing);
            }
        }
        Ok(operations)
    }

    /// Swaps the pivot of column `k` into row `k`.
    fn pivot(&mut self, k: usize, pivoting: Pivoting) -> Result<(), Halt> {
        let n = self.n;
        let pivot_row = pivoting.choose(k, |i| self.values[i * n + k], &self.row_sizes)?;
        for j in 0..n {
            self.values.swap(k * n + j, pivot_row * n + j);
        }
        self.row_sizes.swap(k, pivot_row);
        self.swaps.push(pivot_row);
        Ok(())
    }

    /// Divides what is right of the pivot in row `k`, and returns the operations.
    fn divide_by_pivot(&mut self, k: usize) -> usize {
        let n = self.n;
        let pivot = self.values[k * n + k];
        for entry in &mut self.values[k * n + k + 1..(k + 1) * n] {
            *entry /= pivot;
        }
        n - k - 1
    }

    /// Subtracts a multiple of row `k` from row `i`, leaves the multiplier in the cleared place,
    /// and returns the operations that this costs on A and b together.
    fn clear(&mut self, i: usize, k: usize, clearing: Clearing) -> usize {
        let n = self.n;
        if self.values[i * n + k] == 0.0 {
            return 0;
        }
        let from_column_k = |row: usize| row * n + k..(row + 1) * n;
        let [pivot_row, row] = self
            .values
            .get_disjoint_mut([from_column_k(k), from_column_k(i)])
            .expect("two different rows do not overlap");
        let divides = clearing != Clearing::BelowUnitPivot;
        if divides {
            row[0] /= pivot_row[0];
        }
        chunk_axpy(-row[0], &pivot_row[1..], &mut row[1..]);
        usize::from(divides) + 2 * (n - k)
    }

    pub fn row(&self, i: usize) -> &[f64] {
        &self.values[i * self.n..][..self.n]
    }

    pub fn apply_swaps(&self, x: &mut [f64]) {
        for (k, &other) in self.swaps.iter().enumerate() {
            x.swap(k, other);
        }
    }

    pub fn undo_swaps(&self, x: &mut [f64]) {
        for (k, &other) in self.swaps.iter().enumerate().rev() {
            x.swap(k, other);
        }
    }
}

/// PA = LU, with L's multipliers below the diagonal.
struct Gauss {
    tableau: Tableau,
}

fn build(setup: &mut Setup) -> Built {
    direct_method(setup, |setup| {
        factorise(setup.a, setup.settings.get(&PIVOT), setup.cancel)
    })
}

pub(super) fn factorise(
    a: &Matrix,
    pivoting: Pivoting,
    cancel: &Cancel,
) -> Result<Factorised, Halt> {
    let n = a.n();
    let mut tableau = Tableau::new(a)?;
    let elimination = tableau.eliminate(pivoting, Clearing::Below, cancel)?;
    let back_substitution = n * n;
    Ok(Factorised::new(
        Gauss { tableau },
        n * n,
        (elimination + back_substitution) as f64,
    ))
}

impl Factors for Gauss {
    fn solve(&self, x: &mut [f64]) {
        self.tableau.apply_swaps(x);
        for i in 0..x.len() {
            x[i] -= chunk_dot(&self.tableau.row(i)[..i], &x[..i]);
        }
        for i in (0..x.len()).rev() {
            let row = self.tableau.row(i);
            x[i] = (x[i] - chunk_dot(&row[i + 1..], &x[i + 1..])) / row[i];
        }
    }

    fn solve_transposed(&self, x: &mut [f64]) {
        for i in 0..x.len() {
            let row = self.tableau.row(i);
            x[i] /= row[i];
            chunk_axpy(-x[i], &row[i + 1..], &mut x[i + 1..]);
        }
        for i in (0..x.len()).rev() {
            chunk_axpy(-x[i], &self.tableau.row(i)[..i], &mut x[..i]);
        }
        self.tableau.undo_swaps(x);
    }
}
