//! The properties of a matrix that a few passes over it reveal.

use crate::linalg::Matrix;
use crate::linalg::structure::Structure;
use crate::text::{count, near_one, significant};

/// How many of the least dominant rows are named.
const ROWS_NAMED: usize = 3;
/// A ratio this close to 1 is written with enough digits to show which side of 1 it is on.
const CLOSE_TO_ONE: f64 = 0.01;

/// Scarborough's ratio of one row: the sum of its off-diagonal entries over its diagonal one, in size.
#[derive(Debug, Clone, Copy)]
pub struct RowRatio {
    /// Counted from 0.
    pub row: usize,
    pub ratio: f64,
}

/// How far the diagonal dominates the rows.
#[derive(Debug, Clone, Default)]
pub struct Dominance {
    /// The rows with the largest ratios, the worst first.
    pub worst: Vec<RowRatio>,
    pub rows_over_one: usize,
    pub rows_under_one: usize,
}

impl Dominance {
    pub fn of(a: &Matrix) -> Self {
        let mut dominance = Self::default();
        for row in 0..a.n() {
            let ratio = a.dominance_ratio(row);
            if ratio > 1.0 {
                dominance.rows_over_one += 1;
            } else if ratio < 1.0 {
                dominance.rows_under_one += 1;
            }
            let rank = dominance
                .worst
                .partition_point(|known| known.ratio >= ratio);
            dominance.worst.insert(rank, RowRatio { row, ratio });
            dominance.worst.truncate(ROWS_NAMED);
        }
        dominance
    }

    /// Scarborough's test: the ratio is at most 1 in every row, and under 1 in at least one.
    pub fn passes(&self) -> bool {
        self.rows_over_one == 0 && self.rows_under_one > 0
    }

    /// Whether the ratio is under 1 in every row.
    pub fn is_strict(&self) -> bool {
        self.worst[0].ratio < 1.0
    }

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
    pub structure: Structure,
    /// Whether every unknown affects every other, directly or not.
    pub irreducible: bool,
    pub dominance: Dominance,
    /// The name of a row or column that is all zeros, if there is one.
    pub empty_line: Option<String>,
}

impl Facts {
    pub fn of(a: &Matrix) -> Self {
        let structure = Structure::clone(&a.structure());
        let irreducible = reaches_all(a) && (structure.symmetric || reaches_all(&a.transposed()));
        Self {
            n: a.n(),
            structure,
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
        let [lower, upper] = self.structure.bandwidth.map(count);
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
            ("symmetric", yes_or_no(self.structure.symmetric)),
            ("bandwidth", format!("{lower} below, {upper} above")),
            ("zero diagonals", count(self.structure.zero_diagonals)),
            ("irreducible", yes_or_no(self.irreducible)),
            ("Scarborough", test),
            ("worst ratios", self.dominance.worst_rows()),
        ]
    }
}

/// Whether every unknown can be reached from the first in the directed graph of A.
fn reaches_all(a: &Matrix) -> bool {
    let mut reached = vec![false; a.n()];
    reached[0] = true;
    let mut to_visit = vec![0];
    while let Some(i) = to_visit.pop() {
        for (j, _) in a.row(i) {
            if !reached[j] {
                reached[j] = true;
                to_visit.push(j);
            }
        }
    }
    !reached.contains(&false)
}
