//! Doolittle's and Crout's factorisations, which differ in the factor that has ones on its diagonal.
//!
//! - Problem class: a regular A that is small enough to store densely.
//! - Parameters: `pivot`.
//! - Storage: n².
//! - Paper: Doolittle, 1878; Crout, 1941.

use super::factorise::direct_method;
use super::gauss::{self, Clearing, Pivoting, Tableau};
use crate::factor::condition::Factors;
use crate::factor::factors::Factorised;
use crate::linalg::vector::{chunk_axpy, chunk_dot};
use crate::methods::{Built, Cost, Family, Fill, Merits, MethodEntry, Setup, Working};
use crate::spec::Key;

pub const DOOLITTLE: MethodEntry = MethodEntry::new(
    "doolittle",
    Family::Direct,
    doolittle,
    "Dense LU with ones on the diagonal of L",
)
.params(&[PIVOT.param])
.working(Working::Doolittle)
.merits(Merits {
    alternatives: &["pivot=partial"],
    ..Merits::costing(Cost::Factors(Fill::Dense))
});

pub const CROUT: MethodEntry = MethodEntry::new(
    "crout",
    Family::Direct,
    crout,
    "Dense LU with ones on the diagonal of U",
)
.params(&[PIVOT.param])
.working(Working::Crout)
.merits(Merits {
    alternatives: &["pivot=partial"],
    ..Merits::costing(Cost::Factors(Fill::Dense))
});

const PIVOT: Key<Pivoting> = Key::choice("pivot", "none", "how rows are swapped");

/// Elimination does Doolittle's operations on each entry, in the same order, and leaves the same factors.
fn doolittle(setup: &mut Setup) -> Built {
    direct_method(setup, |setup| {
        gauss::factorise(setup.a, setup.settings.get(&PIVOT), setup.cancel)
    })
}

/// PA = LU, with the pivots on the diagonal of L.
struct Crout {
    tableau: Tableau,
}

fn crout(setup: &mut Setup) -> Built {
    direct_method(setup, |setup| {
        let n = setup.a.n();
        let mut tableau = Tableau::new(setup.a)?;
        let elimination = tableau.eliminate(
            setup.settings.get(&PIVOT),
            Clearing::BelowUnitPivot,
            setup.cancel,
        )?;
        let substitution = n * n;
        Ok(Factorised::new(
            Crout { tableau },
            n * n,
            (elimination + substitution) as f64,
        ))
    })
}

impl Factors for Crout {
    fn solve(&self, x: &mut [f64]) {
        self.tableau.apply_swaps(x);
        for i in 0..x.len() {
            let row = self.tableau.row(i);
            x[i] = (x[i] - chunk_dot(&row[..i], &x[..i])) / row[i];
        }
        for i in (0..x.len()).rev() {
            x[i] -= chunk_dot(&self.tableau.row(i)[i + 1..], &x[i + 1..]);
        }
    }

    fn solve_transposed(&self, x: &mut [f64]) {
        for i in 0..x.len() {
            chunk_axpy(-x[i], &self.tableau.row(i)[i + 1..], &mut x[i + 1..]);
        }
        for i in (0..x.len()).rev() {
            let row = self.tableau.row(i);
            x[i] /= row[i];
            chunk_axpy(-x[i], &row[..i], &mut x[..i]);
        }
        self.tableau.undo_swaps(x);
    }
}
