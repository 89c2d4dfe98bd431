//! What a few passes over the matrix tell.

use crate::linalg::Matrix;
use crate::linalg::structure::Structure;
use crate::text::{count, near_one, significant};

const ROWS_NAMED: usize = 3;

/// Scarborough's ratios: in each row, the other entries against the diagonal one.
#[derive(Debug, Clone, Default)]
pub struct Dominance {
    /// Rows, from 0, with their ratios, the worst first.
    pub worst: Vec<(usize, f64)>,
    pub rows_over_one: usize,
    pub rows_under_one: usize,
}

impl Dominance {
    pub fn of(a: &Matrix) -> Self {
        let mut dominance = Self::default();
        for (i, ratio) in (0..a.n()).map(|i| (i, a.dominance_ratio(i))) {
            dominance.rows_over_one += usize::from(ratio > 1.0);
            dominance.rows_under_one += usize::from(ratio < 1.0);
            dominance.worst.insert(
                dominance.worst.partition_point(|known| known.1 >= ratio),
                (i, ratio),
            );
            dominance.worst.truncate(ROWS_NAMED);
        }
        dominance
    }

    /// At most 1 in every row, and under 1 in one.
    pub fn passes(&self) -> bool {
        self.rows_over_one == 0 && self.rows_under_one > 0
    }

    pub fn is_strict(&self) -> bool {
        self.worst[0].1 < 1.0
    }

    /// Such as `row 2 (2.5), row 1 (1)`.
    pub fn worst_rows(&self) -> String {
        let rows = self.worst.iter().map(|&(i, ratio)| {
            format!(
                "row {} ({})",
                i + 1,
                if (ratio - 1.0).abs() < 0.01 {
                    near_one(ratio)
                } else {
                    significant(ratio, 3).replace("inf", "∞")
                }
            )
        });
        rows.collect::<Vec<_>>().join(", ")
    }
}

#[derive(Debug, Clone)]
pub struct Facts {
    pub n: usize,
    pub structure: Structure,
    /// Whether every unknown affects every other, directly or not.
    pub irreducible: bool,
    pub dominance: Dominance,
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
        self.dominance.is_strict() || self.dominance.passes() && self.irreducible
    }

    pub fn summary(&self) -> Vec<(&'static str, String)> {
        let yes_or_no = |holds: bool| if holds { "yes" } else { "no" }.to_owned();
        let [lower, upper] = self.structure.bandwidth.map(count);
        let test = match self.dominance.rows_over_one {
            _ if self.dominance.is_strict() => "passes, strictly".to_owned(),
            _ if self.dominance.passes() => "passes".to_owned(),
            0 => "fails: no row is under 1".to_owned(),
            over => format!("fails in {} of {} rows", count(over), count(self.n)),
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

fn reaches_all(a: &Matrix) -> bool {
    let (mut seen, mut waiting) = (vec![false; a.n()], vec![0]);
    seen[0] = true;
    while let Some(i) = waiting.pop() {
        waiting.extend(
            a.row(i)
                .map(|(j, _)| j)
                .filter(|&j| !std::mem::replace(&mut seen[j], true)),
        );
    }
    seen.iter().all(|&seen| seen)
}
