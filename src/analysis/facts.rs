//! The properties of a matrix that a few passes over it reveal.

use crate::linalg::{Basics, Matrix};
use crate::structure::dominance::{Dominance, RowRatio};
use crate::text::{count, near_one, significant};

/// A ratio this close to 1 is written with enough digits to show which side of 1 it is on.
const CLOSE_TO_ONE: f64 = 0.01;

impl Dominance {
    /// Lists the worst rows and their ratios, as in `row 2 (2.5), row 1 (1)`.
    fn worst_rows(&self) -> String {
        let mut parts = Vec::new();
        for &RowRatio { row, ratio } in &self.worst {
            let ratio = if ratio == f64::INFINITY {
                "∞".to_owned()
            } else if (ratio - 1.0).abs() < CLOSE_TO_ONE {
                near_one(ratio)
            } else {
                significant(ratio, 3)
            };
            parts.push(format!("row {} ({ratio})", row + 1));
        }
        parts.join(", ")
    }
}

#[derive(Debug, Clone)]
pub struct Facts {
    pub n: usize,
    pub basics: Basics,
    /// Whether every unknown affects every other, directly or not.
    pub irreducible: bool,
    pub dominance: Dominance,
    /// The name of a row or column that is all zeros, if there is one.
    pub empty_line: Option<String>,
}

impl Facts {
    pub fn of(a: &Matrix) -> Self {
        let basics = a.basics();
        let irreducible = a.is_irreducible();
        Self {
            n: a.n(),
            basics,
            irreducible,
            dominance: Dominance::of(a),
            empty_line: a.empty_line(),
        }
    }

    /// Whether dominance alone proves A regular, and Jacobi and Gauss-Seidel convergent.
    pub fn dominance_suffices(&self) -> bool {
        self.dominance.is_strict() || (self.dominance.passes() && self.irreducible)
    }

    /// Returns labels and values, for a table.
    pub fn summary(&self) -> Vec<(&'static str, String)> {
        let yes_or_no = |holds: bool| if holds { "yes" } else { "no" }.to_owned();
        let [lower, upper] = self.basics.bandwidth.map(count);
        let test = if self.dominance.is_strict() {
            "passes, strictly".to_owned()
        } else if self.dominance.passes() {
            "passes".to_owned()
        } else if self.dominance.rows_over_one == 0 {
            "fails: no row is under 1".to_owned()
        } else {
            format!(
                "fails in {} of {} rows",
                count(self.dominance.rows_over_one),
                count(self.n)
            )
        };
        vec![
            ("symmetric", yes_or_no(self.basics.symmetric)),
            ("bandwidth", format!("{lower} below, {upper} above")),
            ("zero diagonals", count(self.basics.zero_diagonals)),
            ("irreducible", yes_or_no(self.irreducible)),
            ("Scarborough", test),
            ("worst ratios", self.dominance.worst_rows()),
        ]
    }
}
