//! The scaling behind `--remedy equilibrate`.
//!
//! Unlike the powers of two that the direct methods use, these factors are not rounded, so they can
//! undo a scaling exactly. That brings back symmetry for CG and zero row sums for multigrid.
//!
//! Symmetric scaling only halves the exponent of a penalty row's b, so the scaled criterion is the remedy for those.

use super::scaling::Scaling;
use super::{Cancel, Cancelled, Matrix, Norm};

/// Two scaled entries this close differ only by the rounding that gathers along a path of the graph.
const MIRROR_TOLERANCE: f64 = 1e-12;
/// A row still counts as dominant if it falls short by this fraction, as printed digits make it do.
const DOMINANCE_SLACK: f64 = 1e-6;
/// Scaling one side is enough if it leaves the other side's largest entries within this factor.
const EVEN_ENOUGH: f64 = 10.0;
/// Each of Ruiz's passes halves the exponent of the imbalance, so this many span the range of `f64`.
const RUIZ_PASSES: usize = 16;
/// Sinkhorn's iteration evens out neighbours in this many passes. The slow drift that follows would
/// only spread the factors.
const SINKHORN_PASSES: usize = 20;
/// This many sweeps smooth the factors over the few points that interpolation spans.
const DOMINANCE_SWEEPS: usize = 30;
/// Dominance is given up where it would raise a factor by more than this, and so unbalance the rows.
const MOST_RAISED: f64 = 8.0;
/// Factors within this ratio of each other cannot hide a row from the residual.
const HARMLESS_SPREAD: f64 = 4.0;
/// Random factors spread a little more than the diagonal or any one edge shows, in logarithms.
const SPREAD_ALLOWANCE: f64 = 1.5;

/// A scaled matrix, and the factors that made it.
pub struct Equilibrated {
    pub a: Matrix,
    pub scaling: Scaling,
}

/// Evens out the rows and columns. A symmetric matrix stays symmetric, and one that has lost its
/// symmetry to scaling gets it back.
pub fn equilibrate(a: &Matrix, cancel: &Cancel) -> Result<Equilibrated, Cancelled> {
    if a.basics().symmetric {
        return keeping_symmetry(a, Scaling::none(a.n()), cancel);
    }
    if let Some(symmetric) = with_symmetry_restored(a, cancel)? {
        return Ok(symmetric);
    }
    let scaling = unsymmetric_scaling(a, cancel)?;
    Ok(Equilibrated {
        a: a.map(|i, j, value| scaling.entry(i, j, value)),
        scaling,
    })
}

/// Evens out a matrix that has lost its symmetry to scaling. Returns `None` for any other.
pub fn with_symmetry_restored(
    a: &Matrix,
    cancel: &Cancel,
) -> Result<Option<Equilibrated>, Cancelled> {
    match symmetrised(a) {
        Some(symmetric) if !is_dominant(&symmetric.a) => {
            keeping_symmetry(&symmetric.a, symmetric.scaling, cancel).map(Some)
        }
        found => Ok(found),
    }
}

/// Scales both sides of a symmetric matrix alike, on top of the `scaling` that it has had.
fn keeping_symmetry(
    a: &Matrix,
    mut scaling: Scaling,
    cancel: &Cancel,
) -> Result<Equilibrated, Cancelled> {
    let factors = match unit_diagonal_factors(a) {
        Some(factors) => raised_to_dominance(a, &factors, cancel)?.unwrap_or(factors),
        None => ruiz_factors(a, cancel)?,
    };
    for (i, factor) in factors.iter().enumerate() {
        scaling.rows[i] *= factor;
        scaling.columns[i] *= factor;
    }
    Ok(Equilibrated {
        // An entry and its mirror image take the factors in the same order, and so round alike.
        a: a.map(|i, j, value| value * factors[i.min(j)] * factors[i.max(j)]),
        scaling,
    })
}

/// Returns |aᵢᵢ|^(−1/2), or `None` if that would leave an entry larger than the diagonal, which it
/// never does in a definite matrix.
fn unit_diagonal_factors(a: &Matrix) -> Option<Vec<f64>> {
    if a.basics().zero_diagonals > 0 {
        return None;
    }
    let diagonal = a.diagonal();
    let factors: Vec<f64> = diagonal.iter().map(|d| d.abs().sqrt().recip()).collect();
    a.entries()
        .all(|(i, j, value)| value.abs() * factors[i] * factors[j] <= 1.0 + DOMINANCE_SLACK)
        .then_some(factors)
}

/// Raises the factors of a diffusion-like matrix until its scaled rows are nearly dominant. Constants
/// are then its smoothest mode, as multigrid assumes. Returns `None` for any other matrix, or if the
/// rows would become uneven.
fn raised_to_dominance(
    a: &Matrix,
    start: &[f64],
    cancel: &Cancel,
) -> Result<Option<Vec<f64>>, Cancelled> {
    let diagonal = a.diagonal();
    let opposes_diagonal =
        |(i, j, value): (usize, usize, f64)| i == j || value / diagonal[i] <= 0.0;
    if !a.entries().all(opposes_diagonal) {
        return Ok(None);
    }
    let mut factors = start.to_vec();
    for _ in 0..DOMINANCE_SWEEPS {
        cancel.check()?;
        for i in (0..a.n()).chain((0..a.n()).rev()) {
            let pull: f64 = a.off_diagonal(i).map(|(j, value)| value * factors[j]).sum();
            let needed = -pull / diagonal[i];
            if needed > MOST_RAISED * start[i] {
                return Ok(None);
            }
            if needed > factors[i] * (1.0 + DOMINANCE_SLACK) {
                factors[i] = needed;
            }
        }
    }
    Ok(Some(factors))
}

/// Returns factors that bring the largest entry of each row of a symmetric matrix near 1.
fn ruiz_factors(a: &Matrix, cancel: &Cancel) -> Result<Vec<f64>, Cancelled> {
    let mut factors = vec![1.0; a.n()];
    for _ in 0..RUIZ_PASSES {
        cancel.check()?;
        let mut largest = vec![0.0f64; a.n()];
        for (i, j, value) in a.entries() {
            largest[i] = largest[i].max(value.abs() * factors[i] * factors[j]);
        }
        for (factor, size) in factors.iter_mut().zip(largest) {
            *factor *= reciprocal(size).sqrt();
        }
    }
    Ok(factors)
}

/// Returns the symmetric matrix of which A is a row or column scaling, or `None` if there is none.
fn symmetrised(a: &Matrix) -> Option<Equilibrated> {
    let rows = symmetrising_row_factors(a)?;
    let columns = rows.iter().map(|factor| factor.recip()).collect();
    let none = Scaling::none(a.n());
    let by_rows = mirrored(
        a,
        Scaling {
            rows,
            ..none.clone()
        },
    );
    let by_columns = mirrored(a, Scaling { columns, ..none });
    let factors = by_rows.scaling.rows.clone();

    let prefers_rows = match (is_dominant(&by_rows.a), is_dominant(&by_columns.a)) {
        (true, false) => true,
        (false, true) => false,
        _ => diagonal_variance(&by_rows.a) <= diagonal_variance(&by_columns.a),
    };
    let best = if prefers_rows { by_rows } else { by_columns };
    comes_from_scaling(a, &factors, &best.a).then_some(best)
}

/// Returns positive r with rᵢaᵢⱼ = rⱼaⱼᵢ throughout, or `None` if there is none.
fn symmetrising_row_factors(a: &Matrix) -> Option<Vec<f64>> {
    let carry = |factor: f64, i: usize, j: usize, value: f64| {
        Some(factor * (value / a.get(j, i))).filter(|needed| needed.is_normal() && *needed > 0.0)
    };
    let agree = |known: f64, needed: f64| (known - needed).abs() <= MIRROR_TOLERANCE * needed;
    a.values_along_paths(1.0, carry, agree)
}

/// Applies a scaling that makes A symmetric, taking both triangles from the lower so that they agree.
fn mirrored(a: &Matrix, scaling: Scaling) -> Equilibrated {
    let lower = |i: usize, j: usize| scaling.entry(i, j, a.get(i, j));
    Equilibrated {
        a: a.map(|i, j, _| lower(i.max(j), i.min(j))),
        scaling,
    }
}

/// Tells a scaled symmetric matrix from convection. That can be made symmetric too, but by factors
/// that grow exponentially along the flow and would magnify the error in x as much.
fn comes_from_scaling(a: &Matrix, factors: &[f64], symmetric: &Matrix) -> bool {
    let spread = log_spread(factors) - HARMLESS_SPREAD.ln();
    let mut largest_step = 0.0f64;
    for (i, j, _) in a.entries() {
        largest_step = largest_step.max((factors[i] / factors[j]).ln());
    }
    let shows_on_diagonal = spread <= SPREAD_ALLOWANCE * log_spread(&a.diagonal());
    let accumulates = spread > SPREAD_ALLOWANCE * largest_step;
    let evens_diagonal = diagonal_variance(symmetric) <= diagonal_variance(a) / 2.0;
    shows_on_diagonal && (!accumulates || evens_diagonal)
}

/// Scales the rows alone or the columns alone where that is enough, and otherwise both.
fn unsymmetric_scaling(a: &Matrix, cancel: &Cancel) -> Result<Scaling, Cancelled> {
    let mut by_rows = Scaling::none(a.n());
    by_rows.rows = reciprocals(&sizes(a, &by_rows, Side::Rows, f64::max));
    let mut by_columns = Scaling::none(a.n());
    by_columns.columns = reciprocals(&sizes(a, &by_columns, Side::Columns, f64::max));

    let left_by_rows = log_spread(&sizes(a, &by_rows, Side::Columns, f64::max));
    let left_by_columns = log_spread(&sizes(a, &by_columns, Side::Rows, f64::max));
    let mut scaling = if left_by_rows <= left_by_columns {
        by_rows
    } else {
        by_columns
    };
    if left_by_rows.min(left_by_columns) <= EVEN_ENOUGH.ln() {
        return Ok(scaling);
    }
    for _ in 0..SINKHORN_PASSES {
        cancel.check()?;
        let sums = sizes(a, &scaling, Side::Columns, |sum, size| sum + size);
        divide(&mut scaling.columns, &sums);
        let sums = sizes(a, &scaling, Side::Rows, |sum, size| sum + size);
        divide(&mut scaling.rows, &sums);
    }
    Ok(scaling)
}

#[derive(Clone, Copy)]
enum Side {
    Rows,
    Columns,
}

/// Combines the magnitudes in each row or column of the scaled matrix.
fn sizes(a: &Matrix, scaling: &Scaling, side: Side, combine: fn(f64, f64) -> f64) -> Vec<f64> {
    let mut sizes = vec![0.0; a.n()];
    for (i, j, value) in a.entries() {
        let line = match side {
            Side::Rows => i,
            Side::Columns => j,
        };
        sizes[line] = combine(sizes[line], scaling.entry(i, j, value).abs());
    }
    sizes
}

/// Returns 1/size, or 1 for a row or column that is empty or too small to invert.
fn reciprocal(size: f64) -> f64 {
    if size.is_normal() { size.recip() } else { 1.0 }
}

fn reciprocals(sizes: &[f64]) -> Vec<f64> {
    sizes.iter().copied().map(reciprocal).collect()
}

fn divide(factors: &mut [f64], sizes: &[f64]) {
    for (factor, &size) in factors.iter_mut().zip(sizes) {
        *factor *= reciprocal(size);
    }
}

fn is_dominant(a: &Matrix) -> bool {
    (0..a.n()).all(|i| {
        let whole_row = Norm::One.of(a.row_slices(i).1);
        whole_row <= (2.0 + DOMINANCE_SLACK) * a.get(i, i).abs()
    })
}

/// Returns the logarithms of the nonzero magnitudes.
fn logarithms(values: &[f64]) -> Vec<f64> {
    let nonzero = values.iter().filter(|&&value| value != 0.0);
    nonzero.map(|value| value.abs().ln()).collect()
}

/// Returns the logarithm of the ratio of the largest magnitude to the smallest that is not zero.
fn log_spread(values: &[f64]) -> f64 {
    let logarithms = logarithms(values);
    let greatest = logarithms.iter().copied().reduce(f64::max);
    let least = logarithms.iter().copied().reduce(f64::min);
    greatest.unwrap_or(0.0) - least.unwrap_or(0.0)
}

/// Returns the variance of log |aᵢᵢ|, which is zero for an even diagonal.
fn diagonal_variance(a: &Matrix) -> f64 {
    let logarithms = logarithms(&a.diagonal());
    let count = logarithms.len().max(1) as f64;
    let mean = logarithms.iter().sum::<f64>() / count;
    logarithms.iter().map(|l| (l - mean).powi(2)).sum::<f64>() / count
}
