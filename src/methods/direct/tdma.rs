//! The tridiagonal matrix algorithm: xᵢ = Pᵢxᵢ₊₁ + Qᵢ.
//!
//! - Problem class: a tridiagonal A. It does not pivot, so it is sure only if A is dominant or definite.
//! - Parameters: none.
//! - Storage: 3n.
//! - Paper: Thomas, 1949.

use std::cell::Cell;

use super::factorise::{direct_method, require_band, zero_pivot};
use crate::factor::condition::Factors;
use crate::factor::factors::Factorised;
use crate::factor::refusals::no_pivot;
use crate::methods::{Built, Cost, Family, Fill, Fit, Merits, MethodEntry, Setup, Working};

pub const TDMA: MethodEntry = MethodEntry::new(
    "tdma",
    Family::Direct,
    build,
    "Elimination on three diagonals, without pivoting",
)
.working(Working::Tdma)
.merits(Merits {
    suits: |profile| {
        // Any two equations are tridiagonal, which is no reason to forgo pivoting.
        let is_chain = profile.a.n() > 2 && profile.is_dominant_tridiagonal();
        let reason = "A is tridiagonal and diagonally dominant";
        (is_chain && !profile.known.is_singular).then(|| Fit::direct(reason))
    },
    sturdier: Some("band-lu"),
    ..Merits::costing(Cost::Factors(Fill::Band))
});

/// How much larger than its pivot the entry beside it may be, for the pivot to count as sound.
const MOST_CANCELLATION: f64 = 100.0;

/// The part of the recurrences that does not depend on b.
pub struct Tridiagonal {
    lower: Vec<f64>,
    /// 1/(dᵢ + lᵢPᵢ₋₁)
    inverse_pivots: Vec<f64>,
    /// Pᵢ = −uᵢ/(dᵢ + lᵢPᵢ₋₁)
    pub p: Vec<f64>,
}

impl Tridiagonal {
    /// `row(i)` gives the entries below, on and above the diagonal. Fails with the row of a zero pivot.
    pub fn factorise(n: usize, row: impl Fn(usize) -> [f64; 3]) -> Result<Self, usize> {
        let mut lower = Vec::with_capacity(n);
        let mut inverse_pivots = Vec::with_capacity(n);
        let mut p = Vec::with_capacity(n);
        let mut p_before = 0.0;
        for i in 0..n {
            let [l, d, u] = row(i);
            let inverse_pivot = 1.0 / (d + l * p_before);
            if !inverse_pivot.is_finite() {
                return Err(i);
            }
            p_before = -u * inverse_pivot;
            lower.push(l);
            inverse_pivots.push(inverse_pivot);
            p.push(p_before);
        }
        Ok(Self {
            lower,
            inverse_pivots,
            p,
        })
    }

    /// Turns the right-hand side of the rows from `first` on into Qᵢ = (bᵢ − lᵢQᵢ₋₁)/(dᵢ + lᵢPᵢ₋₁).
    #[inline]
    pub fn forward(&self, first: usize, x: &mut [f64]) {
        let mut q = 0.0;
        for ((x, l), inverse_pivot) in x
            .iter_mut()
            .zip(&self.lower[first..])
            .zip(&self.inverse_pivots[first..])
        {
            q = (*x - l * q) * inverse_pivot;
            *x = q;
        }
    }

    /// Solves the independent block of `x.len()` rows that starts at row `first`.
    #[inline]
    pub fn solve_block(&self, first: usize, x: &mut [f64]) {
        self.forward(first, x);
        let p = &self.p[first..first + x.len()];
        let mut next = 0.0;
        for (x, p) in x.iter_mut().zip(p).rev() {
            next = p * next + *x;
            *x = next;
        }
    }
}

impl Factors for Tridiagonal {
    fn solve(&self, x: &mut [f64]) {
        self.solve_block(0, x);
    }

    fn solve_transposed(&self, x: &mut [f64]) {
        for i in 1..x.len() {
            x[i] += self.p[i - 1] * x[i - 1];
        }
        let mut carried = 0.0;
        for i in (0..x.len()).rev() {
            x[i] = (x[i] - carried) * self.inverse_pivots[i];
            carried = self.lower[i] * x[i];
        }
    }
}

fn build(setup: &mut Setup) -> Built {
    require_band(setup.a, 1, "tridiagonal")?;
    direct_method(setup, |setup| {
        let a = setup.a;
        let n = a.n();
        let is_dominant = Cell::new(true);
        let row = |i: usize| {
            let mut entries = [0.0; 3];
            for (j, value) in a.row(i) {
                entries[j + 1 - i] = value;
            }
            let [lower, diagonal, upper] = entries.map(f64::abs);
            if lower + upper > diagonal {
                is_dominant.set(false);
            }
            entries
        };
        let factors = Tridiagonal::factorise(n, row).map_err(|i| {
            let swap_would_help = i + 1 < n && a.get(i + 1, i) != 0.0;
            if swap_would_help {
                zero_pivot(i, "band-lu")
            } else {
                no_pivot(i)
            }
        })?;
        // In a dominant matrix, singularity can only show as a pivot that cancels. That spares the condition estimate,
        // which would cost several times the solve.
        let is_healthy =
            |(l, inverse_pivot): (&f64, &f64)| (l * inverse_pivot).abs() < MOST_CANCELLATION;
        let known_regular = is_dominant.get()
            && factors
                .lower
                .iter()
                .zip(&factors.inverse_pivots)
                .all(is_healthy);
        let entries = 3 * n - 2;
        let operations = (8 * n - 7) as f64;
        Ok(Factorised {
            known_regular,
            ..Factorised::new(factors, entries, operations)
        })
    })
}
