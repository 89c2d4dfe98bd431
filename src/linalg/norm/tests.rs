use super::Norm;

const NORMS: [Norm; 4] = [Norm::One, Norm::Two, Norm::Inf, Norm::Rms];

#[test]
fn norms_hold_over_the_range_of_f64() {
    for unit in [1.0, 1e-300, 1e300] {
        let v = [3.0 * unit, -4.0 * unit];
        for (norm, expected) in NORMS.into_iter().zip([7.0, 5.0, 4.0, 12.5f64.sqrt()]) {
            assert!(
                (norm.of(&v) / unit - expected).abs() < 1e-14,
                "{norm:?} at {unit}"
            );
        }
    }
}

#[test]
fn a_nan_is_never_hidden() {
    for norm in NORMS {
        assert!(norm.of(&[1.0, f64::NAN, 2.0]).is_nan());
    }
}
