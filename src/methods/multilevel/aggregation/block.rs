//! Small dense blocks. Their sizes are known to the compiler, which unrolls every loop here.

/// R rows of C entries.
pub type Block<const R: usize, const C: usize> = [[f64; C]; R];

/// A pivot below this fraction of the terms that were summed into it is only rounding.
pub const ROUNDING: f64 = 64.0 * f64::EPSILON;

pub const fn zero<const R: usize, const C: usize>() -> Block<R, C> {
    [[0.0; C]; R]
}

/// Returns Ax.
#[inline(always)]
pub fn times<const R: usize, const C: usize>(a: &Block<R, C>, x: &[f64; C]) -> [f64; R] {
    let mut product = [0.0; R];
    for i in 0..R {
        product[i] = a[i][0] * x[0];
        for j in 1..C {
            product[i] += a[i][j] * x[j];
        }
    }
    product
}

/// Returns Aᵀx.
#[inline(always)]
pub fn transpose_times<const R: usize, const C: usize>(a: &Block<R, C>, x: &[f64; R]) -> [f64; C] {
    let mut product = [0.0; C];
    for j in 0..C {
        product[j] = a[0][j] * x[0];
    }
    for i in 1..R {
        add_multiple(&mut product, x[i], &a[i]);
    }
    product
}

/// y += αx
#[inline(always)]
pub fn add_multiple<const N: usize>(y: &mut [f64; N], alpha: f64, x: &[f64; N]) {
    for i in 0..N {
        y[i] += alpha * x[i];
    }
}

/// sum += AB
#[inline(always)]
pub fn add_product<const R: usize, const M: usize, const C: usize>(
    sum: &mut Block<R, C>,
    a: &Block<R, M>,
    b: &Block<M, C>,
) {
    for i in 0..R {
        add_multiple(&mut sum[i], 1.0, &transpose_times(b, &a[i]));
    }
}

#[inline(always)]
pub fn product<const R: usize, const M: usize, const C: usize>(
    a: &Block<R, M>,
    b: &Block<M, C>,
) -> Block<R, C> {
    let mut product = zero();
    add_product(&mut product, a, b);
    product
}

#[inline(always)]
pub fn transposed<const R: usize, const C: usize>(a: &Block<R, C>) -> Block<C, R> {
    let mut transposed = zero();
    for (i, row) in a.iter().enumerate() {
        for (j, &value) in row.iter().enumerate() {
            transposed[j][i] = value;
        }
    }
    transposed
}

#[inline(always)]
pub fn scaled<const R: usize, const C: usize>(a: &Block<R, C>, factor: f64) -> Block<R, C> {
    a.map(|row| row.map(|value| factor * value))
}

/// Returns the Frobenius norm.
#[inline(always)]
pub fn norm<const R: usize, const C: usize>(a: &Block<R, C>) -> f64 {
    match a.as_flattened() {
        [only] => only.abs(),
        entries => entries
            .iter()
            .map(|value| value * value)
            .sum::<f64>()
            .sqrt(),
    }
}

/// Returns the inverse, by Gauss-Jordan elimination. An unknown whose pivot is rounding beside its size is left out,
/// and gets a row and a column of zeros.
pub fn inverse<const N: usize>(a: &Block<N, N>, sizes: &[f64; N]) -> Block<N, N> {
    let mut work = *a;
    for k in 0..N {
        let pivot = work[k][k];
        let is_usable = pivot.abs() > ROUNDING * sizes[k];
        let reciprocal = if is_usable { pivot.recip() } else { 0.0 };
        work[k][k] = 1.0;
        let pivot_row = work[k].map(|value| value * reciprocal);
        for row in &mut work {
            let multiplier = std::mem::take(&mut row[k]);
            add_multiple(row, -multiplier, &pivot_row);
        }
        work[k] = pivot_row;
    }
    work
}
