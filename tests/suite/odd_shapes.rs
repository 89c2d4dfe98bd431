//! Every method and preconditioner ends with a verdict on matrices of odd shapes, and no success is wrong.

use crate::known::*;
use crate::support::*;

fn shapes() -> Vec<(&'static str, Known)> {
    let m = 33;
    let n = m * m;
    let single = || Known::new(vec![(0, 0, 2.0)], vec![3.0]);
    let with = |more: Entries| {
        let mut case = plate(m);
        case.entries.extend(more);
        case
    };
    let dense_row: Entries = (0..n).map(|j| (n - 1, j, 1.0)).collect();
    let dense_column: Entries = (0..n).map(|i| (i, n - 1, 0.01)).collect();
    let pieces = |piece: Known| (0..2000).fold(single(), |all, _| all.beside(piece.clone()));
    let swap = Known::new(vec![(0, 1, 1.0), (1, 0, 1.0)], vec![1.0, 2.0]);
    vec![
        ("one row", single()),
        ("one constraint", plate(m).tied(&[(40, 700)])),
        (
            "a constraint on two unknowns",
            single().beside(single()).tied(&[(0, 1)]),
        ),
        ("a dense row", with(dense_row.clone())),
        ("a dense column", with(dense_column.clone())),
        ("an arrow", with([dense_row, dense_column].concat())),
        (
            "one negative entry on the diagonal",
            with(vec![(500, 500, -9.0)]),
        ),
        ("a diagonal", pieces(single())),
        ("thousands of plates", pieces(plate(2))),
        ("thousands of swaps", pieces(swap)),
        (
            "a plate among lone unknowns",
            pieces(single()).beside(plate(m)).beside(pieces(single())),
        ),
    ]
}

fn names_in(section: &str) -> Vec<String> {
    let entries = CATALOGUE[section].as_array().unwrap().iter();
    entries
        .map(|entry| entry["name"].as_str().unwrap().to_owned())
        .collect()
}

#[test]
fn no_method_panics_on_an_odd_shape() {
    let mut methods = names_in("methods");
    methods.retain(|name| name != "petsc");
    for krylov in [
        "steepest-descent",
        "cg",
        "minres",
        "bicg",
        "bicgstab",
        "gmres",
    ] {
        let preconditioners = names_in("preconditioners").into_iter();
        methods.extend(preconditioners.map(|name| format!("{krylov}:precond={name}")));
    }
    for (shape, case) in shapes() {
        let system = case.system();
        // Elimination by hand on thousands of unknowns takes long, and has no paths that a small shape misses.
        let by_hand = ["gauss", "gauss-jordan", "doolittle", "crout"];
        for method in methods
            .iter()
            .filter(|method| case.x.len() < 2000 || !by_hand.contains(&method.as_str()))
        {
            let outcome = solve_until(&system, method, rule(|rule| rule.max_iterations = 60));
            let is_right = case.error(&outcome.x) < 1e-3;
            let may_fail = method != "auto";
            assert!(
                if outcome.status.is_success() {
                    is_right
                } else {
                    may_fail
                },
                "{method} on {shape}: {}",
                outcome.message
            );
        }
    }
}
