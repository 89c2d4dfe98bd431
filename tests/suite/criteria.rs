//! Each stopping criterion in each norm, against its definition.

use nalgebra::{DMatrix, DVector};
use residuum::{Criterion, Norm, Solver, Status};

use crate::support::*;

#[test]
fn every_criterion_in_every_norm_matches_its_formula() {
    use Criterion::*;
    let a = DMatrix::from_row_slice(3, 3, &[4.0, -1.0, 0.0, -1.0, 5.0, -2.0, 0.0, -2.0, 3.0]);
    let b = DVector::from(vec![2.0, 4.0, 10.0]);
    let system = system("[4 -1 0; -1 5 -2; 0 -2 3]", b.as_slice())
        .with_x0(vec![1.0, -1.0, 2.0])
        .unwrap();
    for norm in [Norm::One, Norm::Two, Norm::Inf, Norm::Rms] {
        let size = |v: &DVector<f64>| match norm {
            Norm::One => v.lp_norm(1),
            Norm::Two => v.norm(),
            Norm::Inf => v.amax(),
            _ => v.norm() / 3f64.sqrt(),
        };
        for criterion in [
            Relative,
            Absolute,
            Diagonal,
            First,
            Change,
            RelativeChange,
            PercentChange,
        ] {
            for method in ["jacobi", "gauss-seidel"] {
                let stopping = rule(|rule| {
                    rule.criterion = criterion;
                    rule.norm = norm;
                    rule.tolerance = 1e-5;
                });
                let mut solver = Solver::new(&system, method, stopping).unwrap();
                let mut before = DVector::from(solver.x());
                let mut first = None;
                while solver.step() {
                    let x = DVector::from(solver.x());
                    let residual = size(&(&b - &a * &x));
                    let change = &x - &before;
                    let expected = match criterion {
                        Relative => residual / size(&b),
                        Absolute => residual,
                        Diagonal => residual / size(&a.diagonal().component_mul(&x)),
                        First => residual / *first.get_or_insert(residual),
                        Change => size(&change),
                        RelativeChange => size(&change) / size(&before),
                        _ => 100.0 * change.component_div(&x).amax(),
                    };
                    assert_close(&[solver.criterion_value()], &[expected], 1e-8 * expected);
                    assert_eq!(
                        solver.status(),
                        (expected <= 1e-5).then_some(Status::Converged)
                    );
                    before = x;
                }
                assert_eq!(
                    solver.status(),
                    Some(Status::Converged),
                    "{method} {criterion:?} {norm:?}"
                );
            }
        }
    }
}

#[test]
fn without_a_right_hand_side_the_residual_is_relative_to_the_first() {
    let outcome = solve(
        &system(T, &[0.0; 3]).with_x0(vec![1e-30; 3]).unwrap(),
        "gauss-seidel",
    );
    assert_eq!(outcome.status, Status::Converged);
    assert!(outcome.iterations > 5 && outcome.relative_residual < 1e-8 * 22f64.sqrt() * 1e-30);
}

#[test]
fn a_small_change_with_a_large_error_is_a_failure() {
    let stopping = rule(|rule| {
        rule.criterion = Criterion::Change;
        rule.tolerance = 1e-2;
    });
    let outcome = solve_until(
        &residuum::System::load("poisson2d").unwrap(),
        "jacobi",
        stopping,
    );
    assert_eq!(outcome.status, Status::Inaccurate);
    assert_mentions(&outcome.message, &["x is off by about", "stopping rule"]);
}
