use std::f64::consts::PI;

use super::{Basis, Modes};
use crate::gallery::ExampleSpec;
use crate::linalg::Cancel;
use crate::methods::MethodSpec;
use crate::run::Problem;

fn modes_of_rod(method: &str) -> Modes {
    let system = ExampleSpec::parse("rod:n=7").unwrap().build().unwrap();
    let spec = MethodSpec::parse(method).unwrap();
    Modes::of(&Problem::new(&system), &spec, &Cancel::default()).unwrap()
}

#[test]
fn jacobi_on_a_rod_multiplies_each_sine_by_a_cosine() {
    let found = modes_of_rod("jacobi");
    for (index, mode) in found.modes.iter().enumerate() {
        let angle = (index + 1) as f64 * PI / 8.0;
        assert!((mode.factor.unwrap() - angle.cos()).abs() < 1e-12);
        let sine: Vec<f64> = (1..=7).map(|i| (f64::from(i) * angle).sin()).collect();
        for (other, size) in found.sizes(&sine).into_iter().enumerate() {
            // The sine's length is √((n + 1)/2).
            let expected = if other == index { 2.0 } else { 0.0 };
            assert!((size - expected).abs() < 1e-12);
        }
    }
}

#[test]
fn no_factors_are_claimed_without_an_orthogonal_basis() {
    assert_eq!(modes_of_rod("gauss-seidel").basis, Basis::MatrixForSkewG);
    assert_eq!(modes_of_rod("cg").basis, Basis::MatrixForWantOfG);
}
