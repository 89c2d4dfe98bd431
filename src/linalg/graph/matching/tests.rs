use crate::linalg::vector::random;
use crate::linalg::{Cancel, Matrix};

/// Tries every row for each column from `column` on. Bit i of `used` says that row i is taken.
fn best_product(a: &Matrix, column: usize, used: u32) -> f64 {
    let choices = (0..a.n()).filter(|i| used >> i & 1 == 0);
    choices
        .map(|i| a.get(i, column).abs() * best_product(a, column + 1, used | 1 << i))
        .reduce(f64::max)
        .unwrap_or(1.0)
}

#[test]
fn it_matches_trying_every_order() {
    for seed in 0..200 {
        let values: Vec<f64> = random(36, seed)
            .into_iter()
            .map(|v| if v.abs() < 0.5 { 0.0 } else { v.powi(5) })
            .collect();
        let a = Matrix::from_rows(values.as_chunks::<6>().0);
        let order = a.max_product_matching(&Cancel::default()).unwrap();
        let product = order.map_or(0.0, |order| {
            (0..6).map(|j| a.get(order[j], j).abs()).product()
        });
        assert!(
            (product - best_product(&a, 0, 0)).abs() <= 1e-12 * product,
            "seed {seed}"
        );
    }
}
