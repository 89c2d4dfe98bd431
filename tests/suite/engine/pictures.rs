//! The figures behind the pictures of a sweep, a cycle, the modes and the operation counts.

use std::f64::consts::PI;

use nalgebra::{DMatrix, DVector};
use residuum::System;
use residuum::internals::Operation::{Interpolate, Restrict, Smooth, Solve};
use residuum::internals::{
    Age, Basis, Cancel, ExampleSpec, Ladder, MethodSpec, Metric, Modes, Notes, Problem, Sweep,
    growth, on_fullest_matrices, with_shaped_error,
};

/// Does what the picture says: each turn solves its own equations, from values of the ages shown.
fn as_drawn(sweep: &Sweep, problem: &Problem, mut x: Vec<f64>) -> Vec<f64> {
    let Problem { a, b, .. } = problem;
    let mut old = x.clone();
    for step in 0..sweep.last_step() {
        let moment = sweep.at(step);
        if moment.turn == 0 {
            old = x.clone();
        }
        let group: Vec<usize> = (0..x.len())
            .filter(|&i| moment.age(i) == Age::Solving)
            .collect();
        let known = |j: usize| match moment.age_read(j) {
            Age::Old => old[j],
            Age::New => x[j],
            Age::Solving => 0.0,
        };
        let rest = |i: usize| b[i] - a.row(i).map(|(j, a)| a * known(j)).sum::<f64>();
        let size = group.len();
        let block = DMatrix::from_fn(size, size, |i, j| a.get(group[i], group[j]));
        let rhs = DVector::from_fn(size, |i, _| rest(group[i]));
        for (&i, value) in group.iter().zip(&block.lu().solve(&rhs).unwrap()) {
            x[i] = *value;
        }
    }
    x
}

#[test]
fn following_the_picture_gives_the_methods_own_iterate() {
    let system = System::load("poisson2d:m=5").unwrap();
    let cancel = Cancel::default();
    let start: Vec<f64> = (0..system.n()).map(|i| (i as f64).sin()).collect();
    for name in [
        "jacobi",
        "gauss-seidel",
        "ssor:omega=1",
        "red-black:omega=1",
        "line:axis=y",
        "adi",
        "block-jacobi:size=4",
        "block-gauss-seidel:size=7",
    ] {
        let spec = MethodSpec::known(name);
        let built = Problem::new(&system).build(&spec, &cancel, &mut Notes::default());
        let mut method = built.unwrap();
        let mut x = start.clone();
        method.start(&system.b(), &x);
        method.step(&system.b(), &mut x).unwrap();
        method.flush(&mut x);
        let sweep = Sweep::of(&system, &spec, &cancel).unwrap();
        for (drawn, own) in as_drawn(&sweep, &Problem::new(&system), start.clone())
            .iter()
            .zip(&x)
        {
            assert!((drawn - own).abs() < 1e-12, "{name}: {drawn} and {own}");
        }
    }
}

#[test]
fn a_v_cycle_goes_down_and_up_and_ends_with_the_methods_own_error() {
    let cancel = Cancel::default();
    let system = System::load("poisson2d:m=7").unwrap();
    let system = with_shaped_error(system, "mixed", &cancel).unwrap();
    let spec = MethodSpec::known("multigrid");
    let ladder = Ladder::of(&system, &spec, &cancel).unwrap();
    let operations: Vec<_> = ladder
        .steps
        .iter()
        .flat_map(|step| step.operation)
        .collect();
    assert_eq!(operations, [Smooth, Restrict, Solve, Interpolate, Smooth]);
    assert!(ladder.steps[3].error.size() < 1e-8 * ladder.steps[2].error.size());

    let built = Problem::new(&system).build(&spec, &cancel, &mut Notes::default());
    let mut x = system.x0().to_vec();
    built.unwrap().step(&system.b(), &mut x).unwrap();
    let solution = crate::support::solve(&system, "cholesky").x;
    let own = x.iter().zip(solution).map(|(x, solution)| x - solution);
    for (drawn, own) in ladder.steps[5].error.values.iter().zip(own) {
        assert!((drawn - own).abs() < 1e-8 * ladder.steps[0].error.size());
    }
}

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

#[test]
fn the_counts_follow_the_textbook_laws() {
    let methods = ["tdma", "gauss", "cramer", "cg"].map(|name| MethodSpec::parse(name).unwrap());
    let results = on_fullest_matrices(&methods, &Cancel::default()).unwrap();
    let laws: Vec<_> = results.iter().map(growth).collect();
    let laws: Vec<_> = laws.iter().map(Option::as_deref).collect();
    assert_eq!(laws, [Some("n"), Some("n³"), Some("(n+1)!"), None]);
    let &(n, operations) = results[1].against_n(Metric::Operations).last().unwrap();
    assert!((operations / n.powi(3) - 2.0 / 3.0).abs() < 0.01);
}
