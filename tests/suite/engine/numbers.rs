//! Norms, the matching of rows to columns, the history of a run, and numbers as text.

use residuum::Norm;
use residuum::internals::{Cancel, History, Matrix, Sample, norm_of, random};
use residuum::internals::{
    clip, count, fitted, near_one, printable, roughly, scientific, significant,
};

const NORMS: [Norm; 4] = [Norm::One, Norm::Two, Norm::Inf, Norm::Rms];

#[test]
fn norms_hold_over_the_range_of_f64() {
    for unit in [1.0, 1e-300, 1e300] {
        let v = [3.0 * unit, -4.0 * unit];
        for (norm, expected) in NORMS.into_iter().zip([7.0, 5.0, 4.0, 12.5f64.sqrt()]) {
            assert!(
                (norm_of(norm, &v) / unit - expected).abs() < 1e-14,
                "{norm:?} at {unit}"
            );
        }
    }
}

#[test]
fn a_nan_is_never_hidden() {
    for norm in NORMS {
        assert!(norm_of(norm, &[1.0, f64::NAN, 2.0]).is_nan());
    }
}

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

#[test]
fn ten_million_iterations_stay_bounded_and_keep_their_spikes() {
    let mut history = History::default();
    for iteration in 0..=10_000_000 {
        let residual = match iteration {
            1_234_567 => 1e6,
            7_654_321 => 1e-9,
            _ => 1.0,
        };
        history.push(Sample {
            iteration,
            residual,
            ..Sample::default()
        });
    }
    let outline: Vec<u64> = history
        .outline()
        .iter()
        .map(|sample| sample.iteration)
        .collect();
    assert!(
        [0, 1_234_567, 7_654_321, 10_000_000]
            .iter()
            .all(|k| outline.contains(k))
    );
    let rows = history.rows();
    assert!(rows.len() < 10_000);
    assert!(rows.is_sorted_by(|a, b| a.iteration < b.iteration));
    assert_eq!(rows[rows.len() - 8000].iteration, 10_000_000 - 7999);
}

#[test]
fn numbers_read_well() {
    assert_eq!(count(1234567), "1,234,567");
    assert_eq!(roughly(3816.2), "3,800");
    assert_eq!(scientific(9.776e-13), "9.78e-13");
    assert_eq!(scientific(1.0), "1.00e+00");
    assert_eq!(significant(414.345, 3), "414");
    assert_eq!(significant(-0.0, 3), "0");
    assert_eq!(significant(f64::MAX, 1), "1.7976931348623157e308");
    assert_eq!(near_one(0.9999747), "0.999975");
    assert_eq!(fitted(-1.0 / 3.0, 5), "-0.33");
}

#[test]
fn outside_text_is_only_text() {
    assert_eq!(printable("a\x1b[2Jb\u{9b}"), "a?[2Jb?");
    assert_eq!(clip("行列行列", 5), "行列…");
}
