//! Gauss-Jordan elimination, which clears above each pivot too and so needs no back substitution.
//!
//! - Problem class: a regular A that is small enough to store densely.
//! - Parameters: `pivot`.
//! - Storage: n².
//! - Paper: Jordan, 1888.

use super::factorise::direct_method;
use super::gauss::{Clearing, PIVOT, Tableau};
use crate::factor::condition::Factors;
use crate::factor::factors::Factorised;
use crate::methods::{Built, Cost, Family, Fill, Merits, MethodEntry, Setup, Working};

pub const GAUSS_JORDAN: MethodEntry = MethodEntry::new(
    "gauss-jordan",
    Family::Direct,
    build,
    "Dense elimination above the pivot too",
)
.params(&[PIVOT.param])
.working(Working::GaussJordan)
.merits(Merits {
    alternatives: &["pivot=partial"],
    ..Merits::costing(Cost::Factors(Fill::Dense))
});

/// The pivots on the diagonal, and every multiplier in the place that it cleared.
struct GaussJordan {
    tableau: Tableau,
}

fn build(setup: &mut Setup) -> Built {
    direct_method(setup, |setup| {
        let n = setup.a.n();
        let mut tableau = Tableau::new(setup.a)?;
        let elimination = tableau.eliminate(
            setup.settings.get(&PIVOT),
            Clearing::AboveAndBelow,
            setup.cancel,
        )?;
        let divisions = n;
        Ok(Factorised::new(
            GaussJordan { tableau },
            n * n,
            (elimination + divisions) as f64,
        ))
    })
}

impl GaussJordan {
    fn divide_by_pivots(&self, x: &mut [f64]) {
        for (i, x) in x.iter_mut().enumerate() {
            *x /= self.tableau.row(i)[i];
        }
    }
}

impl Factors for GaussJordan {
    fn solve(&self, x: &mut [f64]) {
        let n = x.len();
        self.tableau.apply_swaps(x);
        for k in 0..n {
            for i in (0..n).filter(|&i| i != k) {
                x[i] -= self.tableau.row(i)[k] * x[k];
            }
        }
        self.divide_by_pivots(x);
    }

    fn solve_transposed(&self, x: &mut [f64]) {
        let n = x.len();
        self.divide_by_pivots(x);
        for k in (0..n).rev() {
            let other_rows = (0..n).filter(|&i| i != k);
            x[k] -= other_rows
                .map(|i| self.tableau.row(i)[k] * x[i])
                .sum::<f64>();
        }
        self.tableau.undo_swaps(x);
    }
}
