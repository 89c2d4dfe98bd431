//! The working of iterations, banded methods, Cramer's rule and `--show`.
//!
//! Fractions come from SymPy, and k-digit values from Python's decimal module.

use serde_json::{Value, json as value};

use crate::support::{assert_mentions, json, refusal, run};

type Typed = [&'static str; 2];

const DOMINANT: Typed = ["[4 -1 1; 2 5 2; 1 2 4]", "[8 3 11]"];
const DEFINITE: Typed = ["[4 3 0; 3 4 -1; 0 -1 4]", "[24 30 -24]"];
const TRIDIAGONAL: Typed = ["[2 -1 0 0; 3 5 1 0; 0 2 7 -3; 0 0 1 4]", "[1 2 3 4]"];
const PENTADIAGONAL: Typed = [
    "[6 -4 1 0 0; -3 6 -4 2 0; 1 -4 7 -4 1; 0 2 -4 6 -1; 0 0 1 -4 5]",
    "[1 2 3 4 5]",
];
/// Its last pivot is not zero in three digits.
const SINGULAR: Typed = ["[3 1 0; 1 1 2; 0 1 3]", "[1 1 0]"];

fn command([a, b]: Typed, options: &str) -> Vec<&str> {
    let mut args = vec!["steps", a, "--rhs", b];
    args.extend(options.split(' '));
    args
}

fn result(system: Typed, options: &str) -> Value {
    json(&command(system, options))["result"].take()
}

/// The working, with its lines joined.
fn text(system: Typed, options: &str) -> String {
    let ran = run(&command(system, options));
    assert_eq!(ran.code, 0, "{}", ran.stderr);
    ran.stdout.split_whitespace().collect::<Vec<_>>().join(" ")
}

#[test]
fn two_sweeps_match_the_matrix_form() {
    for (method, x) in [
        ("jacobi", ["117/80", "-13/10", "39/20"]),
        ("jacobi:omega=0.5", ["437/320", "-1/40", "149/80"]),
        ("gauss-seidel", ["109/80", "-177/200", "4563/1600"]),
        ("sor:omega=1.25", ["405/512", "-1029/1024", "1575/512"]),
        (
            "ssor:omega=1.5",
            ["65661/80000", "-826587/640000", "303009/128000"],
        ),
    ] {
        let found = result(DOMINANT, &format!("-m {method} --exact --iterations 2"));
        assert_eq!(found["x"], value!(x), "{method}");
        assert_eq!(found["iterates"][0], value!(["0", "0", "0"]));
        assert_eq!(found["iterates"][2], found["x"]);
    }
}

#[test]
fn sweeps_cut_every_operation() {
    let options = "-m sor:omega=1.25 --iterations 3 --digits 3";
    assert_eq!(
        result(DOMINANT, options)["x"],
        value!(["1.03", "-1.05", "3.02"])
    );
    let chopped = result(DOMINANT, &format!("{options} --chop"));
    assert_eq!(chopped["x"], value!(["1.04", "-1.02", "2.99"]));
}

#[test]
fn the_table_gives_percent_errors() {
    // x goes from (1, 1) to (0, 1/2).
    let shown = text(["[1 1; 1 2]", "[1 2]"], "-m jacobi --exact --iterations 2");
    assert_mentions(&shown, &["2 0 1/2 undefined 100"]);
}

#[test]
fn a_thousand_sweeps_are_tabulated_but_not_written_out() {
    let found = json(&command(DOMINANT, "-m gauss-seidel --iterations 1000"));
    assert_eq!(found["result"]["iterates"].as_array().unwrap().len(), 1001);
    assert!(found["steps"].as_array().unwrap().len() < 20);
}

#[test]
fn sweeps_that_fail_say_why() {
    let zero = text(["[0 1; 1 1]", "[1 2]"], "-m jacobi");
    assert_mentions(&zero, &["diagonal is zero in row 1"]);
    // G has the eigenvalues ±√6.
    let diverging = ["[1 2; 3 1]", "[1 2]"];
    assert_mentions(&text(diverging, "-m jacobi"), &["2.4", "diverges"]);
    for options in [
        "-m jacobi --iterations 1000 --digits 4",
        "-m sor:omega=1.1 --iterations 5000",
    ] {
        assert_mentions(&text(diverging, options), &["overflows"]);
    }
    let nilpotent = text(["[1 2 -2; 1 1 1; 2 2 1]", "[7 2 5]"], "-m jacobi");
    assert_mentions(&nilpotent, &["ρ = 0.", "converges from every start"]);
}

#[test]
fn descent_finds_the_minimum_along_its_directions() {
    let steepest = result(DEFINITE, "-m steepest-descent --exact --iterations 2");
    let x = [
        "215418447/78001192",
        "78180687/19500298",
        "-373417317/78001192",
    ];
    assert_eq!(steepest["x"], value!(x));
    let conjugate = result(DEFINITE, "-m cg --exact --iterations 9");
    let iterates = conjugate["iterates"].as_array().unwrap();
    assert_eq!(
        iterates[2],
        value!(["22101/7733", "32084/7733", "-38311/7733"])
    );
    assert_eq!(iterates[3..], [value!(["3", "4", "-5"])]);
}

#[test]
fn cg_stops_at_a_zero_divisor_and_refuses_a_preconditioner() {
    assert_mentions(
        &text(["[1 0; 0 -1]", "[1 1]"], "-m cg"),
        &["divide by zero"],
    );
    assert_mentions(
        &refusal(&command(DEFINITE, "-m cg:precond=jacobi")),
        &["precond"],
    );
}

#[test]
fn banded_methods_and_cramer_solve_exactly() {
    for method in ["tdma", "pdma", "cramer"] {
        let options = format!("-m {method} --exact");
        let x = ["185/387", "-17/387", "304/387", "311/387"];
        assert_eq!(result(TRIDIAGONAL, &options)["x"], value!(x), "{method}");
        assert_eq!(result(["[4]", "[2]"], &options)["x"], value!(["1/2"]));
    }
    assert!(!text(TRIDIAGONAL, "-m tdma --exact").contains("round differently"));
    for options in ["-m pdma --exact", "-m cramer --exact"] {
        let x = ["138/187", "487/374", "333/187", "659/374", "384/187"];
        assert_eq!(result(PENTADIAGONAL, options)["x"], value!(x), "{options}");
    }
}

#[test]
fn an_entry_outside_the_band_is_named() {
    assert_mentions(
        &refusal(&command(DOMINANT, "-m tdma")),
        &["row 1, column 3"],
    );
    let wide = ["[1 0 0 0; 0 1 0 0; 0 0 1 0; 1 0 0 1]", "[1 1 1 1]"];
    assert_mentions(&refusal(&command(wide, "-m pdma")), &["row 4, column 1"]);
}

#[test]
fn a_singular_matrix_is_not_solved_by_rounding() {
    for method in ["tdma", "pdma", "cramer"] {
        let found = result(SINGULAR, &format!("-m {method} --digits 3"));
        assert_eq!(found["x"], Value::Null, "{method}");
        assert_eq!(found["rank"], 2);
        assert_eq!(found["solutions"], "none");
    }
    let shown = text(SINGULAR, "--show determinant,inverse,condition");
    assert_mentions(&shown, &["condition number is infinite"]);
}

#[test]
fn the_extras_go_with_any_method() {
    for method in ["gauss", "jacobi", "cramer"] {
        let options = format!("-m {method} --exact --show condition,inverse,determinant");
        let found = result(DOMINANT, &options);
        assert_eq!(found["determinant"], "69");
        let inverse = [
            ["16/69", "2/23", "-7/69"],
            ["-2/23", "5/23", "-2/23"],
            ["-1/69", "-3/23", "22/69"],
        ];
        assert_eq!(found["inverse"], value!(inverse));
        assert_eq!(found["condition_1"], "280/69");
        assert_eq!(found["condition_inf"], "96/23");
    }
}

#[test]
fn the_splitting_is_that_of_the_method() {
    let ssor = result(DOMINANT, "-m ssor:omega=1.5 --exact --show splitting");
    assert_eq!(ssor["G"][1], value!(["129/800", "53/3200", "87/640"]));
    assert_eq!(ssor["c"], value!(["183/800", "-621/400", "147/80"]));
    let sor = result(DOMINANT, "-m sor:omega=1.25 --exact --show splitting");
    assert_eq!(sor["G"][1], value!(["1/8", "-13/32", "-11/32"]));
    let direct = result(DOMINANT, "--exact --show splitting");
    assert_eq!(direct["G_jacobi"][2], value!(["-1/4", "-1/2", "0"]));
    assert_eq!(direct["G_gauss_seidel"][2], value!(["0", "-1/80", "17/80"]));
}
