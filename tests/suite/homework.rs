//! Setting exercises, and working the iterations that go with them.

use residuum::System;
use serde_json::Value;

use crate::support::*;

fn texts(array: &Value) -> Vec<f64> {
    let entries = array.as_array().unwrap().iter();
    entries
        .map(|entry| entry.as_str().unwrap().parse().unwrap())
        .collect()
}

#[test]
fn each_kind_of_exercise_is_what_it_says() {
    for n in 2..=8 {
        for seed in 0..20 {
            let matrix = |kind: &str| {
                let system =
                    System::load(&format!("exercise:n={n},kind={kind},seed={seed}")).unwrap();
                let a = system.a().to_nalgebra().unwrap();
                assert!(
                    a.iter()
                        .chain(system.b().iter())
                        .all(|entry| entry.fract() == 0.0 && entry.abs() < 1000.0)
                );
                a
            };
            let minors = |kind: &str| -> Vec<f64> {
                let a = matrix(kind);
                (1..=n)
                    .map(|k| a.view((0, 0), (k, k)).determinant().round())
                    .collect()
            };
            assert!(!minors("elimination").contains(&0.0));
            assert!(minors("pivoting")[..n - 1].contains(&0.0) && minors("pivoting")[n - 1] != 0.0);
            assert!(minors("singular")[n - 1] == 0.0 && minors("singular")[n - 2] != 0.0);
            assert!(minors("definite").iter().all(|&minor| minor > 0.0));
            assert_eq!(matrix("definite"), matrix("definite").transpose());
            for a in [matrix("dominant"), matrix("tridiagonal")] {
                assert!((0..n).all(|i| 2.0 * a[(i, i)] > a.row(i).abs().sum()));
            }
            assert!(n == 2 || matrix("tridiagonal")[(0, 2)] == 0.0);
        }
    }
}

#[test]
fn a_question_gives_nothing_away() {
    for format in ["text", "markdown", "latex", "csv"] {
        let args = [
            "steps",
            "[4 1 391; 2 5 839]",
            "-m",
            "sor:omega=1.1",
            "--format",
            format,
        ];
        // The solution is 62 and 143.
        let answer = run(&[&args[..], &["--tol", "1e-14"]].concat()).stdout;
        let question = run(&[&args[..], &["--question"]].concat()).stdout;
        assert!(
            answer.contains("143") && question.contains("839") && !question.contains("143"),
            "{question}"
        );
    }
}

#[test]
fn a_question_says_all_that_its_answer_depends_on() {
    for (method, setting) in [
        ("line:axis=y", "along y"),
        ("adi", "along x then y"),
        ("block-jacobi:size=2", "2 unknowns to a block"),
    ] {
        let args = [
            "steps",
            "heat:nx=2,ny=2,left=100",
            "--question",
            "-m",
            method,
        ];
        let printed = run(&args).stdout;
        let question = printed.split_whitespace().collect::<Vec<_>>().join(" ");
        assert!(question.contains(setting), "{question}");
        assert!(
            question.contains("from the left, then from the bottom"),
            "{question}"
        );
    }
}

#[test]
fn a_worked_iteration_that_runs_away_stops_early() {
    // The square of Jacobi's iteration matrix is 6I, so the residual grows 10¹⁰ times in 26 sweeps.
    let worked = json(&["steps", "[1 2 1; 3 1 1]", "-m", "jacobi", "--tol", "1e-3"]);
    assert_eq!(worked["result"]["iterates"].as_array().unwrap().len(), 27);
}

#[test]
fn sweeps_by_colours_lines_and_blocks_are_worked_as_they_are_run() {
    let source = "convection:m=3";
    let system = System::load(source).unwrap();
    for method in [
        "red-black:omega=1",
        "red-black:omega=0.7",
        "line",
        "line:axis=y,omega=1.2",
        "adi",
        "block-jacobi:size=4",
        "block-gauss-seidel:size=2",
    ] {
        let worked = json(&["steps", source, "-m", method, "--iterations", "3"]);
        assert_close(
            &texts(&worked["result"]["x"]),
            &iterate(&system, method, 3),
            1e-12,
        );
    }
}

#[test]
fn a_worked_iteration_stops_where_solve_does() {
    for method in ["jacobi", "line", "steepest-descent"] {
        for criterion in ["relative", "first", "change", "percent-change"] {
            let rule = [
                "poisson2d:m=3",
                "-m",
                method,
                "--criterion",
                criterion,
                "--norm",
                "inf",
                "--tol",
                "1e-3",
            ];
            let worked = json(&[&["steps"], &rule[..]].concat());
            let solved = json(&[&["solve"], &rule[..]].concat());
            let sweeps = worked["result"]["iterates"].as_array().unwrap().len() - 1;
            assert_eq!(
                solved["runs"][0]["iterations"], sweeps,
                "{method}, {criterion}"
            );
        }
    }
}

#[test]
fn the_radius_and_the_best_omega_come_from_the_polynomial() {
    // Burden and Faires' example, in which μ² = 5/8.
    let text = run(&[
        "steps",
        "[4 3 0 24; 3 4 -1 30; 0 -1 4 -24]",
        "-m",
        "gauss-seidel",
    ])
    .stdout;
    assert_mentions(
        &text,
        &["λ³ - (5/8)·λ² = 0", "ρ = 0.625", "= 1.24", "= 0.2404"],
    );
    // Jacobi's G is −(J − I)/4, with eigenvalues −1/2, 1/4 and 1/4.
    let text = run(&["steps", "[4 1 1 6; 1 4 1 6; 1 1 4 6]", "-m", "jacobi"]).stdout;
    assert_mentions(&text, &["(3/16)·λ + 1/32 = 0", "ρ = 0.5."]);
}

#[test]
fn a_long_fraction_has_its_decimal_beside_it() {
    assert_mentions(
        &run(&["steps", "[7 1 1; 1 6 0]"]).stdout,
        &["6/41 ≈ 0.1463"],
    );
}

#[test]
fn a_long_working_stays_within_what_github_typesets() {
    let page = run(&[
        "steps",
        "poisson2d:m=7",
        "-m",
        "sor:omega=1.3",
        "--iterations",
        "10",
        "--format",
        "markdown",
    ])
    .stdout;
    assert!((1500..2000).contains(&page.matches('{').count()));
    assert_mentions(&page, &["## Sweep 10", "x49⁽¹⁰⁾"]);
}
