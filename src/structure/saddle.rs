//! Recognising a saddle point [A B₁; B₂ C] from its entries, in any numbering.
//!
//! The diagonal, or the signs of mirrored entries, suggest which unknowns are the constraints. A suggestion is accepted
//! only if the blocks then look as they should, which those of a matrix with misplaced rows do not.

use std::sync::Arc;

use crate::linalg::cache::Cached;
use crate::linalg::{Matrix, vector};

/// An entry below this fraction of the largest in its row is rounding, or a token regularisation.
const NEGLIGIBLE: f64 = 1e-8;
/// A row of B₂ mirrors its column of B₁ if the cosine between them is at least this.
const MIRROR_COSINE: f64 = 0.9;
/// This fraction of the constraints may fail to, since stabilisation and boundaries can disturb them.
const MOST_UNMIRRORED: f64 = 0.1;
/// Fewer entries of B₂ than this may mirror B₁ roughly by chance, so they must do so exactly.
const FEW_COUPLINGS: usize = 30;
/// This many rows are looked at before a matrix is searched for B₂ = −B₁ᵀ.
const SAMPLED_ROWS: usize = 64;
/// Pure convection also couples two sets by opposite entries, but those sets are about equal in size.
const MOST_CONSTRAINTS_PER_PRIMAL: f64 = 0.75;

/// A division of the unknowns under which the matrix is [A B₁; B₂ C], with B₂ close to ±B₁ᵀ.
#[derive(Debug)]
pub struct Saddle {
    /// The unknowns of A, such as velocities, in order.
    pub primal: Vec<usize>,
    /// The unknowns of C, such as pressures or Lagrange multipliers, in order.
    pub constraints: Vec<usize>,
    /// The diagonal of C − B₂·diag(A)⁻¹·B₁, with one entry for each constraint. None is zero.
    pub schur_diagonal: Vec<f64>,
}

impl Cached for Option<Arc<Saddle>> {}

impl Saddle {
    /// Returns the division of the unknowns, or `None` if `a` is no saddle point. It costs a few passes over `a`, once.
    pub fn of(a: &Matrix) -> Option<Arc<Self>> {
        a.cache.get_or(|| find(a).map(Arc::new))
    }
}

fn find(a: &Matrix) -> Option<Saddle> {
    let diagonal = a.diagonal();
    by_signs(a, &diagonal)
        .or_else(|| by_signs(a, &without_negligible(a, &diagonal)?))
        .or_else(|| checked(a, &diagonal, &by_opposite_entries(a)?))
}

/// Takes the unknowns whose diagonal has one sign as primal, trying the commoner sign first.
fn by_signs(a: &Matrix, diagonal: &[f64]) -> Option<Saddle> {
    let positive = diagonal.iter().filter(|&&value| value > 0.0).count();
    let negative = diagonal.iter().filter(|&&value| value < 0.0).count();
    if positive == a.n() || negative == a.n() {
        return None;
    }
    let commoner = if positive >= negative { 1.0 } else { -1.0 };
    [commoner, -commoner].into_iter().find_map(|sign| {
        let is_constraint: Vec<bool> = (0..a.n())
            .map(|i| sign * diagonal[i] <= 0.0 && !is_fixed(a, diagonal, i))
            .collect();
        checked(a, diagonal, &is_constraint)
    })
}

/// Whether row `i` only gives its own unknown a value.
fn is_fixed(a: &Matrix, diagonal: &[f64], i: usize) -> bool {
    diagonal[i] != 0.0 && a.row_slices(i).0.len() == 1
}

fn negligible_in_row(a: &Matrix, i: usize) -> f64 {
    NEGLIGIBLE * vector::largest(a.row_slices(i).1)
}

/// Returns the diagonal with zeros for its negligible entries, or `None` if it has none.
fn without_negligible(a: &Matrix, diagonal: &[f64]) -> Option<Vec<f64>> {
    let repeats_row_above = a.repeated_rows(1, None);
    let mut cleaned = diagonal.to_vec();
    for i in 0..a.n() {
        if repeats_row_above[i] {
            cleaned[i] = cleaned[i - 1];
        } else if diagonal[i].abs() < negligible_in_row(a, i) {
            cleaned[i] = 0.0;
        }
    }
    (cleaned != diagonal).then_some(cleaned)
}

/// Marks the constraints of [A Bᵀ; −B C], whose diagonal has one sign. Only aᵢⱼ = −aⱼᵢ leads from one sort of unknown
/// to the other.
fn by_opposite_entries(a: &Matrix) -> Option<Vec<bool>> {
    let n = a.n();
    let is_opposite =
        |i: usize, j: usize, value: f64| (value + a.get(j, i)).abs() <= NEGLIGIBLE * value.abs();
    let mut sample = (0..n).step_by(n.div_ceil(SAMPLED_ROWS).max(1));
    if a.basics().symmetric || !sample.any(|i| a.row(i).any(|(j, value)| is_opposite(i, j, value)))
    {
        return None;
    }
    let diagonal = a.diagonal();
    let noise: Vec<f64> = (0..n).map(|i| negligible_in_row(a, i)).collect();
    let is_constraint = a.minority_sides(|i, j, value| {
        let is_link =
            value.abs() > noise[i] && !is_fixed(a, &diagonal, i) && !is_fixed(a, &diagonal, j);
        is_link.then(|| is_opposite(i, j, value))
    });
    let constraints = is_constraint.iter().filter(|&&marked| marked).count();
    (constraints as f64 <= MOST_CONSTRAINTS_PER_PRIMAL * (n - constraints) as f64)
        .then_some(is_constraint)
}

/// One row of B₂ beside its column of B₁. The sums are weighted by diag(A)⁻¹.
#[derive(Default)]
struct Coupling {
    /// The diagonal entry of B₂·diag(A)⁻¹·B₁.
    product: f64,
    row_squares: f64,
    column_squares: f64,
    entries: usize,
    /// Whether an entry differs in size from its mirror image.
    is_inexact: bool,
}

impl Coupling {
    fn of_row(a: &Matrix, diagonal: &[f64], is_constraint: &[bool], i: usize) -> Self {
        let mut coupling = Self::default();
        for (j, value) in a.row(i) {
            if is_constraint[j] || is_fixed(a, diagonal, j) {
                continue;
            }
            let mirror = a.get(j, i);
            coupling.product += value / diagonal[j] * mirror;
            coupling.row_squares += value / diagonal[j].abs() * value;
            coupling.column_squares += mirror / diagonal[j].abs() * mirror;
            coupling.entries += 1;
            coupling.is_inexact |= (value.abs() - mirror.abs()).abs() > NEGLIGIBLE * value.abs();
        }
        coupling
    }

    fn is_mirrored(&self) -> bool {
        self.product.abs() > MIRROR_COSINE * self.row_squares.sqrt() * self.column_squares.sqrt()
    }
}

/// Returns the saddle point with these constraints, if the blocks bear it out.
fn checked(a: &Matrix, diagonal: &[f64], is_constraint: &[bool]) -> Option<Saddle> {
    let (constraints, primal): (Vec<usize>, Vec<usize>) =
        (0..a.n()).partition(|&i| is_constraint[i]);
    if constraints.is_empty() || primal.iter().any(|&i| diagonal[i] == 0.0) {
        return None;
    }
    let mut pivots = diagonal.to_vec();
    let mut unmirrored = 0;
    let mut entries = 0;
    let mut is_inexact = false;
    for &i in &constraints {
        let coupling = Coupling::of_row(a, diagonal, is_constraint, i);
        pivots[i] -= coupling.product;
        if !pivots[i].is_normal() {
            return None;
        }
        // In a saddle point C adds to the rest of the Schur complement. In a negated row it takes away.
        if !coupling.is_mirrored() || diagonal[i] * coupling.product > 0.0 {
            unmirrored += 1;
        }
        entries += coupling.entries;
        is_inexact |= coupling.is_inexact;
    }
    let is_mirrored = unmirrored as f64 <= MOST_UNMIRRORED * constraints.len() as f64
        && (entries >= FEW_COUPLINGS || !is_inexact);
    (is_mirrored && blocks_may_be_definite(a, &pivots, is_constraint)).then(|| Saddle {
        schur_diagonal: constraints.iter().map(|&i| pivots[i]).collect(),

        primal,
        constraints,
    })
}

/// Whether no pair of mirrored entries within A or within C outweighs its two `pivots`.
fn blocks_may_be_definite(a: &Matrix, pivots: &[f64], is_constraint: &[bool]) -> bool {
    (0..a.n()).all(|i| {
        a.row(i).all(|(j, value)| {
            let bound = (1.0 + NEGLIGIBLE) * (pivots[i] * pivots[j]).abs();
            value * value <= bound
                || is_constraint[i] != is_constraint[j]
                || i == j
                || value * a.get(j, i) <= bound
        })
    })
}
