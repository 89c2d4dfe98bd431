//! Operations on many vectors at once, so that each crosses the memory bus only once.

use super::chunked;
use super::simd::widest;
use super::vector::chunk_dot;

/// Vectors read side by side: one stream alone cannot keep the memory busy.
const STREAMS: usize = 4;
/// Vectors whose products one pass collects.
const GROUP: usize = 32;
const LANES: usize = 8;

/// Sets `products[i]` to vᵢ·x and vᵢ·y, for each vᵢ of `basis`.
pub fn project(basis: &[Vec<f64>], [x, y]: [&[f64]; 2], products: &mut [[f64; 2]]) {
    for (group, products) in basis.chunks(GROUP).zip(products.chunks_mut(GROUP)) {
        let sums = chunked(x.len(), [], |rows, []| {
            let (mut sums, pair) = ([0.0; 2 * GROUP], [&x[rows.clone()], &y[rows.clone()]]);
            for (streams, sums) in group
                .chunks(STREAMS)
                .zip(sums.as_chunks_mut::<{ 2 * STREAMS }>().0)
            {
                // A short last set repeats a vector, whose products go unused.
                let streams =
                    std::array::from_fn(|at| &streams[at.min(streams.len() - 1)][rows.clone()]);
                *sums = chunk_products(streams, pair);
            }
            sums
        });
        products[..group.len()].copy_from_slice(&sums.as_chunks().0[..group.len()]);
    }
}

fn chunk_products(streams: [&[f64]; STREAMS], [x, y]: [&[f64]; 2]) -> [f64; 2 * STREAMS] {
    let whole = x.len() / LANES;
    let partial = widest(
        #[inline(always)]
        || {
            let (x, y) = (
                &x.as_chunks::<LANES>().0[..whole],
                &y.as_chunks::<LANES>().0[..whole],
            );
            let mut sums = [[0.0; LANES]; 2 * STREAMS];
            for block in 0..whole {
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
    let rest = |at: usize| {
        chunk_dot(
            &streams[at / 2][whole * LANES..],
            &[x, y][at % 2][whole * LANES..],
        )
    };
    std::array::from_fn(|at| partial[at].iter().sum::<f64>() + rest(at))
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

fn chunk_combine<const COUNT: usize>(
    weights: [f64; COUNT],
    mut streams: [&[f64]; COUNT],
    y: &mut [f64],
) {
    widest(
        #[inline(always)]
        move || {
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
