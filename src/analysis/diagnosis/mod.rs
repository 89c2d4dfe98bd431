//! What makes a system hard to solve, named in the user's terms.
//!
//! [`first_look`] finds the causes that a few passes over A reveal. `Analysis::diagnoses` adds those that take
//! solves to find, and puts them all in order. No test depends on how the unknowns are numbered.

mod anisotropy;
mod asymmetry;
mod coefficients;
mod fields;
mod fixed_rows;
mod indefinite;
mod patch;
mod pieces;
mod ranking;
mod sensitivity;
mod singular;
mod submatrix;

use std::sync::Arc;

use patch::Patch;
use submatrix::Submatrix;

pub(super) use sensitivity::most_parallel_rows;
pub(super) use singular::Freedom;

use super::facts::Facts;
use super::remedies::Cure;
use crate::linalg::nodes::Nodes;
use crate::linalg::{Cancel, Cancelled};
use crate::run::Problem;
use crate::run::remedy::Remedy;
use crate::text::{count, rounded, significant};

/// How many rows a diagnosis names.
const EXAMPLES: usize = 3;
/// A smaller system is not taken for a discretised equation.
const SMALLEST_MESH: usize = 16;

/// A cause that makes a system hard to solve. It displays as in JSON output, such as `saddle-point`.
// Diagnoses are ranked in this order.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum DiagnosisKind {
    /// A is singular and b is outside its range, so there is no solution.
    Inconsistent,
    /// A few rows fix their unknowns with a huge diagonal entry.
    PenaltyRows,
    /// Some rows are constraints, with no diagonal entry or next to none.
    SaddlePoint,
    /// A is singular.
    NullSpace,
    /// Some rows only fix their own unknown.
    IdentityRows,
    /// Rows or columns differ greatly in size.
    Scaling,
    /// The eigenvalues have both signs.
    Indefinite,
    /// A flow makes A far from symmetric.
    Convection,
    /// Each node has several unknowns.
    VectorUnknowns,
    /// The coefficient jumps between regions.
    CoefficientJumps,
    /// The coupling is far stronger in one direction.
    Anisotropy,
    /// A is not symmetric, for another reason than a flow.
    Asymmetry,
    /// The unknowns fall into pieces that nothing couples.
    Disconnected,
    /// The condition number is large.
    IllConditioned,
    /// The diagonal does not dominate.
    Dominance,
}

impl std::fmt::Display for DiagnosisKind {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.pad(self.name())
    }
}

impl DiagnosisKind {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Inconsistent => "inconsistent",
            Self::PenaltyRows => "penalty-rows",
            Self::SaddlePoint => "saddle-point",
            Self::NullSpace => "null-space",
            Self::IdentityRows => "identity-rows",
            Self::Scaling => "scaling",
            Self::Indefinite => "indefinite",
            Self::Convection => "convection",
            Self::VectorUnknowns => "vector-unknowns",
            Self::CoefficientJumps => "coefficient-jumps",
            Self::Anisotropy => "anisotropy",
            Self::Asymmetry => "asymmetry",
            Self::Disconnected => "disconnected",
            Self::IllConditioned => "ill-conditioned",
            Self::Dominance => "dominance",
        }
    }
}

#[derive(Debug, Clone)]
pub struct Diagnosis {
    pub kind: DiagnosisKind,
    /// The cause, the evidence for it, and what it does to a solver.
    pub text: String,
    /// Some rows that show it, counted from 0.
    pub rows: Vec<usize>,
    pub cure: Option<Cure>,
    /// What to try against it, the likeliest first.
    pub(super) candidates: Vec<Remedy>,
    /// Whether it is true but does little harm here, which ranks it after the others.
    is_mild: bool,
}

impl Diagnosis {
    fn new(kind: DiagnosisKind, text: String) -> Self {
        Self {
            kind,
            text,
            rows: Vec::new(),
            cure: None,
            candidates: Vec::new(),
            is_mild: false,
        }
    }

    fn shown_by(mut self, rows: impl IntoIterator<Item = usize>) -> Self {
        self.rows = rows.into_iter().take(EXAMPLES).collect();
        self
    }

    fn trying(mut self, methods: &[&str]) -> Self {
        self.candidates
            .extend(methods.iter().copied().map(Remedy::named));
        self
    }

    fn mild_if(self, is_mild: bool) -> Self {
        Self { is_mild, ..self }
    }

    /// Returns the opening clause of the text, which names the cause.
    pub fn headline(&self) -> String {
        let ends = [": ", ". ", ", as ", ", from ", " ("];
        let end = ends.iter().filter_map(|end| self.text.find(end)).min();
        let clause = &self.text[..end.unwrap_or(self.text.len())];
        format!("{}.", clause.trim_end_matches('.'))
    }

    /// Returns the text, followed by the example rows.
    pub fn with_examples(&self) -> String {
        let rows: Vec<String> = self.rows.iter().map(|row| (row + 1).to_string()).collect();
        match rows.as_slice() {
            // Scarborough's test names its own row.
            _ if self.kind == DiagnosisKind::Dominance => self.text.clone(),
            [] => self.text.clone(),
            [row] => format!("{} See row {row}.", self.text),
            [others @ .., last] => {
                format!("{} See rows {} and {last}.", self.text, others.join(", "))
            }
        }
    }
}

/// Returns the causes that show in the entries of A.
///
/// Each layer is taken off before the next is examined, so that boundary rows do not pass for bad scaling, nor
/// scaled rows for convection.
pub(super) fn first_look(
    problem: &Problem,
    facts: &Facts,
    nodes: Option<Arc<Nodes>>,
    cancel: &Cancel,
) -> Result<Vec<Diagnosis>, Cancelled> {
    let whole = Submatrix::whole(problem.a.clone());
    let (mut found, free) = fixed_rows::diagnose(&whole, &problem.b);
    if !facts.irreducible || free.n() < whole.n() {
        found.extend(pieces::diagnose(&free));
    }
    cancel.check()?;

    let (saddle_point, primal) = fields::saddle_point(&free);
    let has_constraints = saddle_point.is_some();
    found.extend(saddle_point);
    if let Some(scaled) = coefficients::scaled_symmetric(&primal, cancel)? {
        found.push(scaled);
        return Ok(found);
    }
    let jumps = coefficients::jumps(&primal);
    let uneven = jumps.or_else(|| coefficients::uneven_rows(&primal));
    let is_even = uneven.as_ref().is_none_or(|found| found.is_mild);
    found.extend(uneven);
    found.extend(asymmetry::diagnose(&primal));
    cancel.check()?;
    if has_constraints {
        // A method that suits the primal block alone would not solve the whole.
        for diagnosis in &mut found {
            if diagnosis.kind > DiagnosisKind::Scaling {
                diagnosis.candidates.clear();
            }
        }
        return Ok(found);
    }

    let patches = Patch::sample(&primal);
    let indefinite = indefinite::at_sight(&primal, &patches);
    let vectors = fields::vector_unknowns(nodes, &whole, &primal);
    if is_even && indefinite.is_none() && vectors.is_none() {
        found.extend(anisotropy::diagnose(&primal, &patches));
    }
    found.extend(indefinite);
    found.extend(vectors);
    Ok(found)
}

/// Returns the value that `share` of `values` lie below. There must be at least one.
fn quantile(values: &[f64], share: f64) -> f64 {
    let place = (share * (values.len() - 1) as f64).round() as usize;
    *values
        .to_vec()
        .select_nth_unstable_by(place, f64::total_cmp)
        .1
}

/// Returns the places of the largest `scores`, the largest first.
fn highest(scores: &[f64]) -> Vec<usize> {
    let mut best: Vec<usize> = Vec::new();
    for (place, &score) in scores.iter().enumerate() {
        let rank = best.partition_point(|&known| scores[known] >= score);
        best.insert(rank, place);
        best.truncate(EXAMPLES);
    }
    best
}

/// Writes "1 row has" or "2 rows have".
fn rows_have(rows: usize) -> String {
    match rows {
        1 => "1 row has".to_owned(),
        _ => format!("{} rows have", count(rows)),
    }
}

/// Writes a ratio to two digits, or to the whole number if that is as short.
fn factor(ratio: f64) -> String {
    if (10.0..1e5).contains(&ratio) {
        count(rounded(ratio, 2).round() as u64)
    } else {
        significant(ratio, 2)
    }
}
