//! The methods worth trying on a matrix, the likeliest winners first.

use crate::methods::saddle::Saddle;
use crate::methods::{MethodSpec, auto};
use crate::run::Problem;
use crate::system::System;

/// A is symmetric with a diagonal of one sign. It may yet be indefinite, so `ldl` and `minres` are here too.
const POSSIBLY_DEFINITE: &[&str] = &[
    "cg:precond=ic0,shift=auto",
    "cg:precond=aggregation",
    "cholesky",
    "cg:precond=amg",
    "cg:precond=jacobi",
    "cg:precond=amg,strength=0.5",
    "ldl",
    "cg:precond=ssor",
    "cg:precond=ssor,omega=1.5",
    "cg",
    "minres:precond=jacobi",
    "lu",
];
const DEFINITE_ON_A_GRID: &[&str] = &["cg:precond=multigrid", "multigrid"];

const SYMMETRIC_INDEFINITE: &[&str] = &["ldl", "minres", "lu", "gmres:precond=ilut,restart=100"];

const SADDLE_POINT: &[&str] = &["gmres:precond=schur,restart=100", "bicgstab:precond=schur"];
const SYMMETRIC_SADDLE_POINT: &[&str] = &["minres:precond=schur"];

const UNSYMMETRIC: &[&str] = &[
    "bicgstab:precond=ilu0",
    "lu",
    "bicgstab:precond=ilut",
    "gmres:precond=amg",
    "gmres:precond=aggregation",
    "gmres:precond=ilu0",
    "bicgstab:precond=jacobi",
    "gmres:precond=ilut,restart=100",
    "bicgstab:precond=ilut,drop=1e-4",
    "bicgstab:precond=ssor",
    "gmres:restart=100",
];
const UNSYMMETRIC_ON_A_GRID: &[&str] = &["bicgstab:precond=multigrid"];

/// `auto` makes several attempts, so it comes after this many methods have had their turn.
const PLACE_OF_AUTO: usize = 4;

pub fn candidates(system: &System) -> Vec<MethodSpec> {
    let problem = Problem::new(system);
    let first = auto::plan(&problem.a, &problem.b, || problem.any_grid()).remove(0);
    let mut specs = vec![first.spec];
    let listed = lists_for(system).concat();
    for spec in listed.into_iter().map(MethodSpec::known) {
        if !specs.contains(&spec) {
            specs.push(spec);
        }
    }
    specs.insert(PLACE_OF_AUTO.min(specs.len()), MethodSpec::of(&auto::AUTO));
    specs
}

fn lists_for(system: &System) -> Vec<&'static [&'static str]> {
    let structure = system.a.structure();
    let may_be_definite = structure.symmetric && structure.diagonal_sign.is_some();
    let is_on_a_grid = system
        .any_grid()
        .is_some_and(|grid| grid.axes().count() > 1);
    let mut lists = Vec::new();
    if Saddle::of(&system.a).is_some() {
        lists.push(SADDLE_POINT);
        if structure.symmetric {
            lists.push(SYMMETRIC_SADDLE_POINT);
        }
    }
    if may_be_definite {
        if is_on_a_grid {
            lists.push(DEFINITE_ON_A_GRID);
        }
        lists.push(POSSIBLY_DEFINITE);
    } else if structure.symmetric {
        lists.push(SYMMETRIC_INDEFINITE);
    } else {
        if is_on_a_grid {
            lists.push(UNSYMMETRIC_ON_A_GRID);
        }
        lists.push(UNSYMMETRIC);
    }
    lists
}
