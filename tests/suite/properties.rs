//! Random systems, against a dense solve by nalgebra and against plain loops.

use nalgebra::{DMatrix, DVector};
use proptest::prelude::*;
use residuum::{Solver, Status, Stopping, System};

use crate::scope::{Shape, run_every_method};
use crate::support::*;

/// A matrix with entries within `reach` of the diagonal, about a third of them zero, and a right-hand side.
fn random_system(reach: usize) -> impl Strategy<Value = (DMatrix<f64>, DVector<f64>)> {
    (1..9usize).prop_flat_map(move |n| {
        let entries = prop::collection::vec(prop_oneof![1 => Just(0.0), 2 => -1.0..1.0], n * n);
        let b = prop::collection::vec(-9.0..9.0, n);
        (entries, b).prop_map(move |(entries, b)| {
            let mut a = DMatrix::from_vec(n, n, entries);
            a.fill_lower_triangle(0.0, reach + 1);
            a.fill_upper_triangle(0.0, reach + 1);
            (a, b.into())
        })
    })
}

/// A tridiagonal, pentadiagonal or full system.
fn system_of_any_band() -> impl Strategy<Value = (DMatrix<f64>, DVector<f64>)> {
    prop_oneof![random_system(1), random_system(2), random_system(9)]
}

fn dominant(mut a: DMatrix<f64>) -> DMatrix<f64> {
    for i in 0..a.nrows() {
        a[(i, i)] = 1.0 + 1.5 * a.row(i).abs().sum();
    }
    a
}

fn to_system(a: &DMatrix<f64>, b: &DVector<f64>) -> System {
    let entries = (0..b.len()).flat_map(|i| (0..b.len()).map(move |j| (i, j, a[(i, j)])));
    System::from_entries(entries, b.as_slice().to_vec()).unwrap()
}

fn shape_of(a: &DMatrix<f64>) -> Shape {
    let mut half_bandwidth = 0;
    for i in 0..a.nrows() {
        for j in 0..a.ncols() {
            if a[(i, j)] != 0.0 {
                half_bandwidth = half_bandwidth.max(i.abs_diff(j));
            }
        }
    }
    Shape {
        half_bandwidth,
        symmetric: *a == a.transpose(),
        // A tridiagonal matrix is a line of points.
        dimensions: usize::from(half_bandwidth <= 1),
    }
}

fn assert_every_method_solves(a: &DMatrix<f64>, b: &DVector<f64>) {
    let expected = a.clone().lu().solve(b).unwrap();
    let shape = shape_of(a);
    for (method, outcome) in run_every_method(&to_system(a, b), shape, Stopping::default()) {
        // These two run on a nonsymmetric matrix, with a warning, and need not converge.
        if !shape.symmetric && (method.starts_with("cg") || method.starts_with("steepest-descent"))
        {
            assert_mentions(&outcome.warnings.concat(), &["not symmetric"]);
            continue;
        }
        assert!(outcome.status.is_success(), "{method}: {outcome:?}");
        assert_close(&outcome.x, expected.as_slice(), 1e-6 * expected.amax());
    }
}

/// One iteration of a point method, as a textbook writes it.
fn textbook_iteration(method: &str, omega: f64, a: &DMatrix<f64>, b: &DVector<f64>, x: &mut [f64]) {
    let n = b.len();
    let old = x.to_vec();
    let mut rows: Vec<usize> = (0..n).collect();
    if method == "ssor" {
        rows.extend((0..n).rev());
    }
    for i in rows {
        let known = if method == "jacobi" { &old[..] } else { &x[..] };
        let mut sum = b[i];
        for j in (0..n).filter(|&j| j != i) {
            sum -= a[(i, j)] * known[j];
        }
        x[i] = (1.0 - omega) * x[i] + omega * sum / a[(i, i)];
    }
}

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn every_method_solves_a_dominant_symmetric_system((a, b) in system_of_any_band()) {
        assert_every_method_solves(&dominant(&a + a.transpose()), &b);
    }

    #[test]
    fn general_methods_solve_a_dominant_system((a, b) in system_of_any_band()) {
        assert_every_method_solves(&dominant(a), &b);
    }

    #[test]
    fn success_is_never_false((a, b) in random_system(9)) {
        let system = to_system(&a, &b);
        let smallest_singular_value = a.singular_values().min();
        for method in every_method() {
            let outcome = solve_until(&system, &method, rule(|rule| rule.max_iterations = 300));
            if outcome.status.is_success() {
                let x = DVector::from(outcome.x);
                let residual = (&b - &a * &x).norm();
                let rounding = 1e-13 * a.norm() * x.norm();
                prop_assert!(residual <= 1e-8 * b.norm() + rounding, "{method}");
                let reported = outcome.relative_residual * b.norm();
                prop_assert!((reported - residual).abs() <= rounding, "{method}");
            }
            match outcome.status {
                Status::Singular => prop_assert!(smallest_singular_value < 1e-12, "{method}"),
                Status::Solved => prop_assert!(a.determinant() != 0.0, "{method}"),
                _ => {}
            }
        }
    }

    #[test]
    fn point_methods_give_the_iterates_of_a_plain_loop(
        (a, b) in system_of_any_band(),
        omega in 0.2..1.8,
    ) {
        let a = dominant(a);
        let start: Vec<f64> = (0..b.len()).map(|i| i as f64 - 2.5).collect();
        let system = to_system(&a, &b).with_x0(start.clone()).unwrap();
        for (method, spec, omega) in [
            ("gauss-seidel", "gauss-seidel".to_owned(), 1.0),
            ("sor", "sor:omega=1".to_owned(), 1.0),
            ("sor", format!("sor:omega={omega}"), omega),
            ("ssor", format!("ssor:omega={omega}"), omega),
            ("jacobi", format!("jacobi:omega={omega}"), omega),
        ] {
            let mut solver = Solver::new(&system, &spec, Stopping::default()).unwrap();
            let mut expected = start.clone();
            while solver.iterations() < 5 && solver.step() {
                textbook_iteration(method, omega, &a, &b, &mut expected);
                prop_assert!(relative_distance(&solver.x(), &expected) < 1e-12, "{spec}");
            }
            prop_assert!(solver.iterations() > 0, "{spec}");
        }
    }
}

#[test]
fn a_large_scattered_system_gives_the_iterates_of_its_own_order() {
    // A ring numbered in great strides, with unequal couplings to either side. It is renumbered for speed.
    let n = 200_003;
    let before = |i: usize| (i + n - 77_777) % n;
    let after = |i: usize| (i + 77_777) % n;
    let b: Vec<f64> = (0..n).map(|i| (i % 7) as f64).collect();
    let ring = |diagonal: fn(usize) -> f64| {
        let row = |i| {
            [
                (i, before(i), -1.0),
                (i, i, diagonal(i)),
                (i, after(i), -2.0),
            ]
        };
        System::from_entries((0..n).flat_map(row), b.clone()).unwrap()
    };
    let mut x: Vec<f64> = (0..n).map(|i| (i % 5) as f64).collect();
    let system = ring(|_| 4.0).with_x0(x.clone()).unwrap();
    for _ in 0..3 {
        for i in 0..n {
            x[i] += 1.2 * ((b[i] + x[before(i)] + 2.0 * x[after(i)]) / 4.0 - x[i]);
        }
    }
    assert!(relative_distance(&iterate(&system, "sor:omega=1.2", 3), &x) < 1e-14);

    let with_a_zero = ring(|i| if i == 123_456 { 0.0 } else { 1.0 });
    assert_mentions(&solve(&with_a_zero, "jacobi").message, &["row 123457"]);
}
