//! The outer eigenvalues of a general operator, by Arnoldi's method with thick restarts.

use nalgebra::DMatrix;

use super::{Eigenvalue, Operator, modulus};
use crate::linalg::vector::{all_finite, axpy, dot, scale};
use crate::linalg::{Cancel, Cancelled, Norm};

const BASIS: usize = 24;
const KEPT: usize = 8;

/// Ritz values, the largest in modulus first.
#[derive(Debug, Clone, Default)]
pub struct Outer {
    pub values: Vec<Eigenvalue>,
    /// Whether the first has a residual under 1% of both its modulus and its distance from the unit circle.
    pub settled: bool,
}

pub fn outer_eigenvalues(
    operator: &mut Operator,
    mut start: Vec<f64>,
    max_products: usize,
    cancel: &Cancel,
) -> Result<Outer, Cancelled> {
    let n = start.len();
    scale(1.0 / Norm::Two.of(&start), &mut start);
    let mut basis = vec![start];
    // The operator maps basis[..m] to basis[..=m]·projected.
    let mut projected = DMatrix::<f64>::zeros(BASIS + 1, BASIS);
    let mut products = 0;
    loop {
        let mut invariant = false;
        while basis.len() <= BASIS && !invariant {
            cancel.check()?;
            let (column, mut next) = (basis.len() - 1, vec![0.0; n]);
            operator(&basis[column], &mut next);
            let before = Norm::Two.of(&next);
            for (row, known) in basis.iter().enumerate().cycle().take(2 * basis.len()) {
                let overlap = dot(known, &next);
                axpy(-overlap, known, &mut next);
                projected[(row, column)] += overlap;
            }
            let after = Norm::Two.of(&next);
            invariant = after <= 1e-13 * before;
            projected[(column + 1, column)] = after;
            scale(1.0 / after, &mut next);
            basis.push(next);
            products += 1;
        }
        let m = basis.len() - 1;
        let Some(pairs) = ritz_pairs(&projected, m) else {
            return Ok(Outer::default());
        };
        let (leader, vector) = &pairs[0];
        let leak: Eigenvalue = (0..m).map(|j| vector[j] * projected[(m, j)]).sum();
        let scale = modulus(leader)
            .min((1.0 - modulus(leader)).abs())
            .max(1e-11);
        let settled = invariant || modulus(&leak) <= 0.01 * scale;
        if settled || products >= max_products {
            return Ok(Outer {
                values: pairs.iter().map(|pair| pair.0).collect(),
                settled,
            });
        }
        restart(&mut basis, &mut projected, &pairs);
    }
}

type RitzPair = (Eigenvalue, Vec<Eigenvalue>);

/// Eigenvalues and unit eigenvectors of the leading m×m block, the largest first.
fn ritz_pairs(projected: &DMatrix<f64>, m: usize) -> Option<Vec<RitzPair>> {
    if !all_finite(projected.as_slice()) {
        return None;
    }
    let eigen = faer::Mat::from_fn(m, m, |i, j| projected[(i, j)])
        .eigen()
        .ok()?;
    let pair = |j: usize| {
        let column = eigen.U().col(j);
        let length = column
            .iter()
            .map(|value| value.norm_sqr())
            .sum::<f64>()
            .sqrt();
        (
            eigen.S()[j],
            column.iter().map(|value| value / length).collect(),
        )
    };
    let mut pairs: Vec<RitzPair> = (0..m).map(pair).collect();
    pairs.sort_by(|a, b| modulus(&b.0).total_cmp(&modulus(&a.0)));
    Some(pairs)
}

/// Shrinks the basis to the span of the leading Ritz vectors, plus its last vector.
fn restart(basis: &mut Vec<Vec<f64>>, projected: &mut DMatrix<f64>, pairs: &[RitzPair]) {
    let mut columns: Vec<f64> = Vec::new();
    for (value, vector) in pairs.iter().filter(|pair| pair.0.im >= 0.0) {
        if columns.len() >= KEPT * BASIS {
            break;
        }
        columns.extend(vector.iter().map(|entry| entry.re));
        if value.im > 0.0 {
            columns.extend(vector.iter().map(|entry| entry.im));
        }
    }
    let kept = columns.len() / BASIS;
    let rotation = DMatrix::from_vec(BASIS, kept, columns).qr().q();
    let image = &*projected * &rotation;
    projected.fill(0.0);
    projected
        .view_mut((0, 0), (kept, kept))
        .copy_from(&(rotation.transpose() * image.rows(0, BASIS)));
    projected
        .view_mut((kept, 0), (1, kept))
        .copy_from(&image.row(BASIS));
    let combine = |j: usize| {
        let mut sum = vec![0.0; basis[0].len()];
        (0..BASIS).for_each(|i| axpy(rotation[(i, j)], &basis[i], &mut sum));
        sum
    };
    let rotated: Vec<Vec<f64>> = (0..kept).map(combine).collect();
    basis.splice(..BASIS, rotated);
}
