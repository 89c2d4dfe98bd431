//! Null vectors of any shape, by subspace iteration with the factors of a slightly shifted matrix.

use std::sync::Arc;

use faer::Mat;

use super::basis::Pin;
use super::gap::{negligible, nullity, singular_values};
use super::rigid::is_rigid_body;
use super::{Kind, NullSpace};
use crate::factor::factors::Factorised;
use crate::factor::{cholesky, lu};
use crate::linalg::cache::Cached;
use crate::linalg::scaling::Scaling;
use crate::linalg::vector::{all_finite, axpy, dot, random, scale};
use crate::linalg::{Cancel, Cancelled, Matrix, Norm, RowBuilder};

/// Added to the diagonal of the scaled matrix: enough to outweigh rounding, and below any clear gap.
const SHIFT: f64 = 1e-12;
/// The first block holds the six motions of a rigid body, with room to see the gap after them.
const BLOCK_SIZES: [usize; 2] = [8, 32];
/// Each one shrinks the other directions by about the shift over their eigenvalue.
const ITERATIONS: usize = 3;

type Vectors = Vec<Vec<f64>>;

impl Cached for Option<Arc<NullSpace>> {}

impl NullSpace {
    /// Returns the null spaces to working precision, at the cost of a factorisation.
    ///
    /// Returns `None` if A is regular, has no clear gap in its singular values, has more than 31 null vectors, or is
    /// too large to factorise.
    pub fn by_inverse_iteration(
        a: &Matrix,
        cancel: &Cancel,
    ) -> Result<Option<Arc<Self>>, Cancelled> {
        a.cache.try_get_or(|| {
            let found = find(a, cancel);
            // A search that was cut short has found nothing, which must not be kept as the answer.
            cancel.check()?;
            Ok(found.map(Arc::new))
        })
    }
}

fn find(a: &Matrix, cancel: &Cancel) -> Option<NullSpace> {
    let is_symmetric = a.basics().symmetric;
    let scaling = if is_symmetric {
        symmetric_scaling(a)
    } else {
        Scaling::by_largest(a)
    };
    let scaled = a.map(|i, j, value| scaling.entry(i, j, value));
    let factors = shifted_factors(&scaled, is_symmetric, cancel)?.factors;

    let right = null_vectors(&scaled, |x| factors.solve(x), cancel)?;
    let columns = independent_places(right.clone());
    let mut rows = columns.clone();
    let mut left = None;
    if !is_symmetric {
        let vectors = null_vectors(
            &scaled.transposed(),
            |x| factors.solve_transposed(x),
            cancel,
        )?;
        if vectors.len() != right.len() {
            return None;
        }
        rows = independent_places(vectors.clone());
        left = Some(unscaled(vectors, &scaling.rows)?);
    }
    let mut is_used = vec![false; a.n()];
    for &j in a.arrays().1 {
        is_used[j as usize] = true;
    }
    let kind = if columns.iter().any(|&j| is_used[j]) {
        Kind::Modes
    } else {
        Kind::Unused
    };
    let pins = rows
        .into_iter()
        .zip(columns)
        .map(|(row, column)| Pin { row, column });
    let right = unscaled(right, &scaling.columns)?;
    let mut null_space = NullSpace::new(kind, right, left, pins.collect());
    null_space.is_rigid_body = is_rigid_body(a, &null_space);
    Some(null_space)
}

/// Ruiz's scaling, which brings the largest entry of each row near 1 and keeps symmetry.
fn symmetric_scaling(a: &Matrix) -> Scaling {
    /// Each pass halves the exponent of what is left to even out.
    const PASSES: usize = 8;
    let mut scaling = Scaling::none(a.n());
    for _ in 0..PASSES {
        for i in 0..a.n() {
            let sizes = a
                .row(i)
                .map(|(j, value)| (scaling.columns[i] * value * scaling.columns[j]).abs());
            if let Some(largest) = sizes.reduce(f64::max) {
                scaling.rows[i] /= largest.sqrt();
            }
        }
        let is_even = |(new, old): (&f64, &f64)| (0.5..=2.0).contains(&(new / old));
        let has_settled = scaling.rows.iter().zip(&scaling.columns).all(is_even);
        scaling.columns.clone_from(&scaling.rows);
        if has_settled {
            break;
        }
    }
    scaling
}

fn shifted_factors(a: &Matrix, is_symmetric: bool, cancel: &Cancel) -> Option<Factorised> {
    let shift = SHIFT.copysign(a.diagonal().iter().sum());
    let mut builder = RowBuilder::new(a.n(), a.nnz() + a.n());
    for i in 0..a.n() {
        builder.push_row(a.row(i).chain([(i, shift)]));
    }
    let shifted = builder.finish();
    if is_symmetric && let Ok(factorised) = cholesky::factorise(&shifted, cancel) {
        return Some(factorised);
    }
    lu::factorise(&shifted, cancel).ok()
}

/// Returns a basis of the null space of `a`, given a way to `solve` with it shifted.
fn null_vectors(a: &Matrix, solve: impl Fn(&mut [f64]), cancel: &Cancel) -> Option<Vectors> {
    let n = a.n();
    let row_sums = (0..n).map(|i| a.row(i).map(|(_, value)| value.abs()).sum());
    let norm = row_sums.fold(0.0, f64::max);
    for size in BLOCK_SIZES.map(|size| size.min(n)) {
        let mut block: Vectors = (0..size).map(|seed| random(n, seed as u64)).collect();
        // A block that fills the whole space needs no iteration.
        let iterations = if size < n { ITERATIONS } else { 0 };
        orthonormalise(&mut block)?;
        for _ in 0..iterations {
            for vector in &mut block {
                cancel.check().ok()?;
                solve(vector);
            }
            orthonormalise(&mut block)?;
        }
        let images: Vectors = block.iter().map(|vector| a.times(vector)).collect();
        let svd = Mat::from_fn(n, size, |i, k| images[k][i]).thin_svd().ok()?;
        let values = singular_values(&svd);
        if size < n && negligible(&values, norm) == size {
            continue;
        }
        let mut vectors = vec![vec![0.0; n]; nullity(&values, norm)?];
        for (vector, column) in vectors.iter_mut().zip((0..size).rev()) {
            for (k, direction) in block.iter().enumerate() {
                axpy(svd.V()[(k, column)], direction, vector);
            }
        }
        return Some(vectors);
    }
    None
}

/// Gram-Schmidt, repeated because the vectors may be parallel almost to rounding. Returns `None` if it breaks down.
fn orthonormalise(vectors: &mut Vectors) -> Option<()> {
    const PASSES: usize = 3;
    for k in 0..vectors.len() {
        let (done, rest) = vectors.split_at_mut(k);
        let vector = &mut rest[0];
        for _ in 0..PASSES {
            for earlier in done.iter() {
                axpy(-dot(earlier, vector), earlier, vector);
            }
            scale(1.0 / Norm::Two.of(vector), vector);
        }
        if !all_finite(vector) {
            return None;
        }
    }
    Some(())
}

/// Returns one place for each vector, at which they are far from dependent: the pivots of an elimination.
fn independent_places(mut vectors: Vectors) -> Vec<usize> {
    let mut places = Vec::new();
    while let Some(vector) = vectors.pop() {
        let place = (0..vector.len())
            .max_by(|&i, &j| vector[i].abs().total_cmp(&vector[j].abs()))
            .unwrap_or_default();
        for other in &mut vectors {
            axpy(-other[place] / vector[place], &vector, other);
        }
        places.push(place);
    }
    places
}

/// Returns an orthonormal basis in the user's units, as the rows of a matrix.
fn unscaled(mut vectors: Vectors, factors: &[f64]) -> Option<Matrix> {
    for vector in &mut vectors {
        for (value, factor) in vector.iter_mut().zip(factors) {
            *value *= factor;
        }
    }
    orthonormalise(&mut vectors)?;
    let mut builder = RowBuilder::new(factors.len(), vectors.len() * factors.len());
    for vector in vectors {
        builder.push_sorted_row(vector.into_iter().enumerate());
    }
    Some(builder.finish())
}
