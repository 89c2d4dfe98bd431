use nalgebra::{DMatrix, DVector};

use super::{Age, Sweep};
use crate::linalg::Cancel;
use crate::methods::{MethodSpec, Notes};
use crate::run::Problem;
use crate::system::System;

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
