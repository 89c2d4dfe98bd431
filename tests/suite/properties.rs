//! Random systems, against a dense solve by nalgebra.

use nalgebra::{DMatrix, DVector};
use proptest::prelude::*;
use residuum::{Solver, Status, Stopping, System};

use crate::support::*;

/// A matrix with entries within `reach` of the diagonal, about a third of them zero, and a right-hand side.
fn random_system(reach: usize) -> impl Strategy<Value = (DMatrix<f64>, DVector<f64>)> {
    (1..9usize).prop_flat_map(move |n| {
        let entries = prop::collection::vec(prop_oneof![1 => Just(0.0), 2 => -1.0..1.0], n * n);
        (entries, prop::collection::vec(-9.0..9.0, n)).prop_map(move |(entries, b)| {
            (
                DMatrix::from_fn(n, n, |i, j| {
                    if i.abs_diff(j) <= reach {
                        entries[i * n + j]
                    } else {
                        0.0
                    }
                }),
                b.into(),
            )
        })
    })
}

fn dominant(mut a: DMatrix<f64>) -> DMatrix<f64> {
    (0..a.nrows()).for_each(|i| a[(i, i)] = 1.0 + 1.5 * a.row(i).abs().sum());
    a
}

fn to_system(a: &DMatrix<f64>, b: &DVector<f64>) -> System {
    let entries = (0..b.len()).flat_map(|i| (0..b.len()).map(move |j| (i, j, a[(i, j)])));
    System::from_entries(entries, b.as_slice().to_vec()).unwrap()
}

fn check_all_that_apply(a: &DMatrix<f64>, b: &DVector<f64>, skipped: &[&str]) {
    let (system, expected) = (to_system(a, b), a.clone().lu().solve(b).unwrap());
    for method in every_method()
        .iter()
        .filter(|method| !skipped.iter().any(|name| method.starts_with(name)))
    {
        let outcome = solve(&system, method);
        if outcome.status != Status::NotApplicable {
            assert!(outcome.status.is_success(), "{method}: {outcome:?}");
            assert_close(&outcome.x, expected.as_slice(), 1e-6 * expected.amax());
        }
    }
}

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn every_method_solves_a_dominant_symmetric_system((a, b) in prop_oneof![random_system(1), random_system(2), random_system(9)]) {
        check_all_that_apply(&dominant(&a + a.transpose()), &b, &[]);
    }

    #[test]
    fn general_methods_solve_a_dominant_system((a, b) in prop_oneof![random_system(1), random_system(2), random_system(9)]) {
        check_all_that_apply(&dominant(a), &b, &["cg", "steepest-descent"]);
    }

    #[test]
    fn success_is_never_false((a, b) in random_system(9)) {
        let system = to_system(&a, &b);
        for method in every_method() {
            let outcome = solve_until(&system, &method, rule(|rule| rule.max_iterations = 300));
            let x = DVector::from(outcome.x);
            let (residual, rounding) = ((&b - &a * &x).norm(), 1e-13 * a.norm() * x.norm());
            prop_assert!(!outcome.status.is_success() || residual <= 1e-8 * b.norm() + rounding, "{method}");
            prop_assert!(outcome.status != Status::Singular || a.singular_values().min() < 1e-12, "{method}");
            prop_assert!(outcome.status != Status::Solved || a.determinant() != 0.0, "{method}");
        }
    }

    #[test]
    fn sor_at_omega_one_tracks_gauss_seidel((a, b) in random_system(9)) {
        let system = to_system(&dominant(a), &b);
        let [mut sor, mut plain] = ["sor:omega=1", "gauss-seidel"].map(|spec| Solver::new(&system, spec, Stopping::default()).unwrap());
        while sor.step() | plain.step() {
            prop_assert_eq!(sor.x(), plain.x());
        }
    }
}

#[test]
fn a_large_scattered_system_gives_the_iterates_of_its_own_order() {
    // A ring numbered in great strides, with unequal couplings to either side.
    let n = 200_003;
    let (before, after) = (|i: usize| (i + n - 77_777) % n, |i: usize| (i + 77_777) % n);
    let b: Vec<f64> = (0..n).map(|i| (i % 7) as f64).collect();
    let entries = |diagonal: fn(usize) -> f64| {
        (0..n).flat_map(move |i| {
            [
                (i, before(i), -1.0),
                (i, i, diagonal(i)),
                (i, after(i), -2.0),
            ]
        })
    };
    let mut solver = Solver::new(
        &System::from_entries(entries(|_| 4.0), b.clone()).unwrap(),
        "sor:omega=1.2",
        Stopping::default(),
    )
    .unwrap();
    let mut x = vec![0.0; n];
    for _ in 0..3 {
        (0..n).for_each(|i| x[i] += 1.2 * ((b[i] + x[before(i)] + 2.0 * x[after(i)]) / 4.0 - x[i]));
        solver.step();
    }
    assert!(
        solver
            .x()
            .iter()
            .zip(&x)
            .all(|(found, expected)| (found - expected).abs() < 1e-12)
    );
    let broken = System::from_entries(entries(|i| f64::from(i != 123_456)), b).unwrap();
    assert_mentions(&solve(&broken, "jacobi").message, &["row 123457"]);
}
