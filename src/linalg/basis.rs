//! Operations on many vectors at once, so that each crosses the memory bus only once.

use super::chunked;
use super::simd::widest;
use super::vector::chunk_dot;

/// This many vectors are read side by side, since one stream alone cannot keep the memory busy.
const STREAMS: usize = 4;
/// One pass over x and y collects the products of this many vectors: a whole basis of GMRES(30).
const GROUP: usize = 32;
/// Each product has this many independent partial sums, so that it can use vector instructions.
const LANES: usize = 8;

/// Sets `products[i]` to vᵢ·x and vᵢ·y, for each vᵢ of `basis`.
pub fn project(basis: &[Vec<f64>], [x, y]: [&[f64]; 2], products: &mut [[f64; 2]]) {
    for (group, products) in basis.chunks(GROUP).zip(products.chunks_mut(GROUP)) {
        let sums = chunked(x.len(), [], |rows, []| {
            let pair = [&x[rows.clone()], &y[rows.clone()]];
            let mut sums = [0.0; 2 * GROUP];
            let (sums_by_set, _) = sums.as_chunks_mut::<{ 2 * STREAMS }>();
            for (set, sums) in group.chunks(STREAMS).zip(sums_by_set) {
                // A short last set is padded with its last vector, whose extra products go unused.
                let last = set.len() - 1;
                let streams = std::array::from_fn(|at| &set[at.min(last)][rows.clone()]);
                *sums = chunk_products(streams, pair);
            }
            sums
        });
        let (pairs, _) = sums.as_chunks::<2>();
        products[..group.len()].copy_from_slice(&pairs[..group.len()]);
    }
}

/// Returns v₀·x, v₀·y, v₁·x, v₁·y and so on, for the vectors v in `streams`.
fn chunk_products(streams: [&[f64]; STREAMS], [x, y]: [&[f64]; 2]) -> [f64; 2 * STREAMS] {
    let blocks = x.len() / LANES;
    let partial_sums = widest(
        #[inline(always)]
        || {
            let x = &x.as_chunks::<LANES>().0[..blocks];
            let y = &y.as_chunks::<LANES>().0[..blocks];
            let mut sums = [[0.0; LANES]; 2 * STREAMS];
            for block in 0..blocks {
                for at in 0..STREAMS {
                    let v = &streams[at].as_chunks::<LANES>().0[block];
                    for lane in 0..LANES {
                        sums[2 * at][lane] += v[lane] * x[block][lane];
                        sums[2 * at + 1][lane] += v[lane] * y[block][lane];
                    }
                }
            }
            sums
        },
    );
    let tail = blocks * LANES;
    std::array::from_fn(|at| {
        let v = streams[at / 2];
        let x_or_y = if at % 2 == 0 { x } else { y };
        partial_sums[at].iter().sum::<f64>() + chunk_dot(&v[tail..], &x_or_y[tail..])
    })
}

/// y += α·Σ weightᵢ·vᵢ, a term at a time, returning the new y·y.
pub fn combine(alpha: f64, weights: &[f64], basis: &[Vec<f64>], y: &mut [f64]) -> f64 {
    chunked(y.len(), [y], |rows, [y]| {
        let (sets, rest) = weights.as_chunks::<STREAMS>();
        for (weights, streams) in sets.iter().zip(basis.chunks(STREAMS)) {
            chunk_combine(
                weights.map(|weight| alpha * weight),
                std::array::from_fn(|at| &streams[at][rows.clone()]),
                y,
            );
        }
        for (weight, v) in rest.iter().zip(&basis[sets.len() * STREAMS..]) {
            chunk_combine([alpha * weight], [&v[rows.clone()]], y);
        }
        [chunk_dot(y, y)]
    })[0]
}

/// y += Σ weightᵢ·streamᵢ on one chunk.
fn chunk_combine<const COUNT: usize>(
    weights: [f64; COUNT],
    mut streams: [&[f64]; COUNT],
    y: &mut [f64],
) {
    widest(
        #[inline(always)]
        move || {
            // With the lengths known to be equal, the loop below needs no bounds checks.
            for stream in &mut streams {
                *stream = &stream[..y.len()];
            }
            for (i, y) in y.iter_mut().enumerate() {
                let mut sum = *y;
                for at in 0..COUNT {
                    sum += weights[at] * streams[at][i];
                }
                *y = sum;
            }
        },
    );
}
