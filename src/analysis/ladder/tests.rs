use super::Ladder;
use crate::Solver;
use crate::Stopping;
use crate::System;
use crate::linalg::Cancel;
use crate::load::reference::with_shaped_error;
use crate::methods::Operation::{Interpolate, Restrict, Smooth, Solve};
use crate::methods::{MethodSpec, Notes};
use crate::run::Problem;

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
    let solution = Solver::new(&system, "cholesky", Stopping::default())
        .unwrap()
        .finish()
        .x;
    let own = x.iter().zip(solution).map(|(x, solution)| x - solution);
    for (drawn, own) in ladder.steps[5].error.values.iter().zip(own) {
        assert!((drawn - own).abs() < 1e-8 * ladder.steps[0].error.size());
    }
}
