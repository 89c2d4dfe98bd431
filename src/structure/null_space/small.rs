//! The rank of a small singular system, and whether it has no solution or many.

use super::describe::spelt;
use super::exact;
use super::gap::{CLEAR_GAP, ScaledSvd};
use crate::factor::lu;
use crate::factor::refusals::refuse_singular;
use crate::linalg::{Cancel, Matrix};
use crate::size;
use crate::status::Status;
use crate::text::counted;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Solutions {
    None,
    Many,
}

impl Solutions {
    pub fn name(self) -> &'static str {
        match self {
            Self::None => "none",
            Self::Many => "many",
        }
    }
}

/// What is known of a system that is singular, at least to working precision.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Singularity {
    /// `None` if A is regular in exact arithmetic, or if rounding hides its rank.
    pub rank: Option<usize>,
    /// `None` if that cannot be told.
    pub solutions: Option<Solutions>,
    /// Whether those two hold in exact arithmetic, and not only to working precision.
    pub is_exact: bool,
    /// Whether A is known to be regular in exact arithmetic.
    is_regular: bool,
    n: usize,
}

impl Singularity {
    pub fn sentence(&self) -> String {
        let Some(rank) = self.rank else {
            let rest = if self.is_regular {
                "in exact arithmetic it is regular, but rounding can change every digit of x"
            } else {
                "rounding hides its rank, and whether there is a solution"
            };
            return format!("A is singular to working precision: {rest}.");
        };
        let size = format!("rank {rank} with {}", counted(self.n, "unknown"));
        let free = self.n - rank;
        let plural = if free == 1 { "" } else { "s" };
        let verdict = match self.solutions {
            Some(Solutions::None) => {
                "the equations contradict each other: there is no solution".to_owned()
            }
            Some(Solutions::Many) => format!(
                "there are infinitely many solutions, with {} free parameter{plural}",
                spelt(free)
            ),
            None => "rounding hides whether there is a solution".to_owned(),
        };
        if self.is_exact {
            format!("A is singular ({size}), and {verdict}.")
        } else {
            format!("A is singular to working precision ({size}). To that precision, {verdict}.")
        }
    }
}

/// Returns what is known of a singular system, or `None` if A is regular or is not small.
pub fn examine(a: &Matrix, b: &[f64]) -> Option<Singularity> {
    let n = a.n();
    let is_homework = n <= size::HOMEWORK;
    // Beyond homework the SVD is worth sparing a regular matrix.
    if n > size::SMALL || (!is_homework && !is_refused_by_lu(a)) {
        return None;
    }
    let svd = ScaledSvd::of(a).filter(|svd| svd.negligible() > 0)?;
    let mut found = Singularity {
        rank: svd.deficient_rank(),
        solutions: None,
        is_exact: false,
        is_regular: is_regular_triangle(a),
        n,
    };
    if is_homework && let Some(ranks) = exact::ranks(a, b) {
        found.is_regular = ranks.matrix == n;
        // The singular values can judge a rounded b only if they show the true rank.
        if !found.is_regular && (ranks.augmented.is_some() || found.rank != Some(ranks.matrix)) {
            found.rank = Some(ranks.matrix);
            found.is_exact = true;
            found.solutions = ranks.augmented.map(|augmented| {
                if augmented > ranks.matrix {
                    Solutions::None
                } else {
                    Solutions::Many
                }
            });
            return Some(found);
        }
    }
    if found.is_regular {
        found.rank = None;
    }
    let Some(rank) = found.rank else {
        return is_refused_by_lu(a).then_some(found);
    };
    let misfit = svd.misfit(rank, b);
    if misfit <= 1.0 {
        found.solutions = Some(Solutions::Many);
    } else if misfit >= CLEAR_GAP {
        found.solutions = Some(Solutions::None);
    }
    Some(found)
}

/// Such a matrix is regular however its entries were rounded.
fn is_regular_triangle(a: &Matrix) -> bool {
    let basics = a.basics();
    basics.bandwidth.contains(&0) && basics.zero_diagonals == 0
}

/// Where no rank can be given, the line is drawn where the direct methods draw it.
fn is_refused_by_lu(a: &Matrix) -> bool {
    let cancel = Cancel::default();
    lu::factorise(a, &cancel)
        .and_then(|factorised| refuse_singular(a, factorised.factors.as_ref(), &cancel))
        .is_err_and(|halt| halt.status == Status::Singular)
}
