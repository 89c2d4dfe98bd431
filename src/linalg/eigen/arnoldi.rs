//! The outer eigenvalues of a general operator, by Arnoldi's method with thick restarts.

use nalgebra::DMatrix;

use super::{Eigenvalue, Operator, all_eigenvalues, modulus};
use crate::linalg::vector::{all_finite, axpy, dot, scale};
use crate::linalg::{Cancel, Cancelled, Norm};

/// The basis is restarted at this size, which bounds the memory and the cost of a step.
const BASIS: usize = 24;
/// A restart keeps this many Ritz vectors, or one more so as not to part a complex pair.
const KEPT: usize = 8;
/// If orthogonalising leaves under this fraction of a vector, the Krylov space is invariant.
const BREAKDOWN: f64 = 1e-13;
/// The dominant Ritz value θ has settled when its residual is under this fraction of both |θ| and
/// |1 − |θ||, since a rate of convergence depends on the distance from the unit circle.
const SETTLED_RESIDUAL: f64 = 0.01;
/// Neither of those two counts as smaller than this, or rounding would keep θ from settling.
const SMALLEST_SCALE: f64 = 1e-11;
/// θ is printed to four digits, so once settled it is polished until its residual is under this fraction of it,
const POLISHED_RESIDUAL: f64 = 1e-4;
/// for up to this many times the products that settling took.
const POLISHING_EFFORT: usize = 5;

/// Estimates of the eigenvalues of largest modulus.
#[derive(Debug, Clone, Default)]
pub struct Outer {
    /// Ritz values, the largest in modulus first. There are none if the computation failed.
    pub values: Vec<Eigenvalue>,
    /// Whether the first became accurate before the products ran out.
    pub settled: bool,
}

/// An eigenvalue of the projected matrix, with its unit eigenvector.
struct RitzPair {
    value: Eigenvalue,
    vector: Vec<Eigenvalue>,
}

/// Runs Arnoldi from `start` until the dominant Ritz value settles, or until the end of the cycle
/// in which it has used `max_products` products.
pub fn outer_eigenvalues(
    operator: &mut Operator,
    mut start: Vec<f64>,
    mut max_products: usize,
    cancel: &Cancel,
) -> Result<Outer, Cancelled> {
    scale(1.0 / Norm::Two.of(&start), &mut start);
    // The Arnoldi relation AVₘ = Vₘ₊₁H holds throughout, with V in `basis` and H in `projected`.
    let mut basis = vec![start];
    let mut projected = DMatrix::<f64>::zeros(BASIS + 1, BASIS);
    let mut products = 0;
    let mut best = Outer::default();
    loop {
        let mut is_invariant = false;
        while basis.len() <= BASIS && !is_invariant {
            cancel.check()?;
            is_invariant = extend(operator, &mut basis, &mut projected);
            products += 1;
        }
        let m = basis.len() - 1;
        let Some(pairs) = ritz_pairs(&projected, m) else {
            return Ok(best);
        };
        let residual = if is_invariant {
            0.0
        } else {
            residual_of(&pairs[0], &projected)
        };
        let size = modulus(&pairs[0].value);
        let scale = size.min((1.0 - size).abs()).max(SMALLEST_SCALE);
        let settled = residual <= SETTLED_RESIDUAL * scale;
        if settled {
            max_products = max_products.min(POLISHING_EFFORT * products);
        }
        if settled || !best.settled {
            let values = pairs.iter().map(|pair| pair.value).collect();
            best = Outer { values, settled };
        }
        if (settled && residual <= POLISHED_RESIDUAL * size) || products >= max_products {
            return Ok(best);
        }
        restart(&mut basis, &mut projected, &pairs);
    }
}

/// Returns all the Ritz values after `steps` steps without a restart. There are none if the
/// computation failed.
pub fn ritz_values(
    operator: &mut Operator,
    mut start: Vec<f64>,
    steps: usize,
    cancel: &Cancel,
) -> Result<Vec<Eigenvalue>, Cancelled> {
    scale(1.0 / Norm::Two.of(&start), &mut start);
    let mut basis = vec![start];
    let mut projected = DMatrix::<f64>::zeros(steps + 1, steps);
    let mut is_invariant = false;
    while basis.len() <= steps && !is_invariant {
        cancel.check()?;
        is_invariant = extend(operator, &mut basis, &mut projected);
    }
    let m = basis.len() - 1;
    let block = projected.view((0, 0), (m, m)).into_owned();
    Ok(all_eigenvalues(&block).unwrap_or_default())
}

/// Takes one Arnoldi step, and returns whether it found the Krylov space to be invariant.
fn extend(
    operator: &mut Operator,
    basis: &mut Vec<Vec<f64>>,
    projected: &mut DMatrix<f64>,
) -> bool {
    let column = basis.len() - 1;
    let mut next = vec![0.0; basis[column].len()];
    operator(&basis[column], &mut next);
    let norm_before = Norm::Two.of(&next);
    // Gram-Schmidt is done twice, which keeps the basis orthogonal to rounding.
    for _ in 0..2 {
        for (row, v) in basis.iter().enumerate() {
            let component = dot(v, &next);
            axpy(-component, v, &mut next);
            projected[(row, column)] += component;
        }
    }
    let norm_after = Norm::Two.of(&next);
    projected[(column + 1, column)] = norm_after;
    scale(1.0 / norm_after, &mut next);
    basis.push(next);
    norm_after <= BREAKDOWN * norm_before
}

fn residual_of(pair: &RitzPair, projected: &DMatrix<f64>) -> f64 {
    // By the Arnoldi relation, the last row of H times the eigenvector gives the residual's norm.
    let m = pair.vector.len();
    let residual: Eigenvalue = (0..m).map(|j| pair.vector[j] * projected[(m, j)]).sum();
    modulus(&residual)
}

/// Returns the eigenpairs of the leading m×m block, the largest first, or `None` if that fails.
fn ritz_pairs(projected: &DMatrix<f64>, m: usize) -> Option<Vec<RitzPair>> {
    if !all_finite(projected.as_slice()) {
        return None;
    }
    let block = faer::Mat::from_fn(m, m, |i, j| projected[(i, j)]);
    crate::linalg::memory::ensure_work_space(block.nrows()).ok()?;
    let eigen = block.eigen().ok()?;
    let mut pairs = Vec::with_capacity(m);
    for j in 0..m {
        let column = eigen.U().col(j);
        let squares: f64 = column.iter().map(|entry| entry.norm_sqr()).sum();
        let length = squares.sqrt();
        pairs.push(RitzPair {
            value: eigen.S()[j],
            vector: column.iter().map(|entry| entry / length).collect(),
        });
    }
    pairs.sort_by(|a, b| modulus(&b.value).total_cmp(&modulus(&a.value)));
    Some(pairs)
}

/// Shrinks the basis to the span of the leading Ritz vectors, plus its last vector.
fn restart(basis: &mut Vec<Vec<f64>>, projected: &mut DMatrix<f64>, pairs: &[RitzPair]) {
    // The real and imaginary parts of one vector span the same space as a conjugate pair.
    let mut columns: Vec<f64> = Vec::new();
    for pair in pairs.iter().filter(|pair| pair.value.im >= 0.0) {
        if columns.len() >= KEPT * BASIS {
            break;
        }
        columns.extend(pair.vector.iter().map(|entry| entry.re));
        if pair.value.im > 0.0 {
            columns.extend(pair.vector.iter().map(|entry| entry.im));
        }
    }
    let kept = columns.len() / BASIS;
    let q = DMatrix::from_vec(BASIS, kept, columns).qr().q();

    // H becomes QᵀHQ, above its last row times Q.
    let hq = &*projected * &q;
    projected.fill(0.0);
    projected
        .view_mut((0, 0), (kept, kept))
        .copy_from(&(q.transpose() * hq.rows(0, BASIS)));
    projected
        .view_mut((kept, 0), (1, kept))
        .copy_from(&hq.row(BASIS));

    // V becomes VQ, followed by its last vector.
    let mut vq = vec![vec![0.0; basis[0].len()]; kept];
    for (j, sum) in vq.iter_mut().enumerate() {
        for (i, v) in basis[..BASIS].iter().enumerate() {
            axpy(q[(i, j)], v, sum);
        }
    }
    basis.splice(..BASIS, vq);
}
