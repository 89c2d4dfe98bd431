//! Every remedy that is printed works when it is pasted.

use serde_json::Value;

use crate::support::{assert_close, assert_mentions, json_of, numbers, solve, system};

/// Returns the arguments of the remedy in `text`, or `None` if it offers none.
fn remedy_in(text: &str) -> Option<&str> {
    let (_, remedy) = text.split_once("Remedy: ")?;
    Some(remedy.split_once('(')?.1.split_once(')')?.0)
}

fn run_of(line: &str) -> Value {
    json_of(&format!("solve {line}"))["runs"][0].clone()
}

fn message_of(line: &str) -> String {
    run_of(line)["message"].as_str().unwrap().to_owned()
}

fn findings_of(system: &str) -> Vec<String> {
    serde_json::from_value(json_of(&format!("analyze {system}"))["findings"].clone()).unwrap()
}

/// Writes A with b = A·1 as a literal, so that the solution is all ones.
fn literal(n: usize, entry: impl Fn(usize, usize) -> f64) -> String {
    let rows: Vec<Vec<f64>> = (0..n)
        .map(|i| (0..n).map(|j| entry(i, j)).collect())
        .collect();
    serde_json::to_string(&rows).unwrap()
}

fn tridiagonal(n: usize, lower: f64, diagonal: f64, upper: f64) -> String {
    literal(n, |i, j| match j as isize - i as isize {
        -1 => lower,
        0 => diagonal,
        1 => upper,
        _ => 0.0,
    })
}

/// Diffusion on a 12×12 grid, with row i multiplied by `scale(i)`.
fn diffusion(scale: impl Fn(usize) -> f64) -> String {
    const SIDE: usize = 12;
    literal(SIDE * SIDE, |i, j| {
        match (i / SIDE).abs_diff(j / SIDE) + (i % SIDE).abs_diff(j % SIDE) {
            0 => 4.0 * scale(i),
            1 => -scale(i),
            _ => 0.0,
        }
    })
}

fn assert_gives_ones(line: &str) {
    let run = run_of(line);
    let status = run["status"].as_str().unwrap();
    assert!(["converged", "solved"].contains(&status), "{run}");
    assert!(run["error"].as_f64().unwrap() < 1e-3, "{run}");
}

#[test]
fn a_failed_run_names_the_least_change_that_works() {
    let cases = [
        ("[[1,3],[4,1]]".to_owned(), "jacobi", "--remedy swap-rows"),
        ("[[0,1],[1,1]]".to_owned(), "tdma", "-m band-lu"),
        ("[[0,1],[1,1]]".to_owned(), "gauss:pivot=none", "-m gauss"),
        // No order of these rows lets Gauss-Seidel converge.
        ("[[1,1],[-1,1]]".to_owned(), "gauss-seidel", "-m lu"),
        // Jacobi's eigenvalues are ±i, so SOR converges just when ω < 1.
        (
            "[[1,1],[-1,1]]".to_owned(),
            "sor:omega=1.5",
            "-m sor:omega=0.6",
        ),
    ];
    for (matrix, method, expected) in cases {
        let message = message_of(&format!("{matrix} -m {method}"));
        let remedy = remedy_in(&message).unwrap();
        assert!(remedy.starts_with(expected), "{message}");
        assert_mentions(&message, &["tried here"]);
        assert_gives_ones(&format!("{matrix} {remedy} -m {method}"));
    }
}

#[test]
fn a_higher_limit_comes_with_the_count_that_is_needed() {
    // b = A·1 holds only the ten symmetric eigenvectors, so CG takes ten steps.
    let matrix = tridiagonal(20, -1.0, 2.0, -1.0);
    let message = message_of(&format!("{matrix} -m cg --max-iter 3"));
    assert_eq!(remedy_in(&message), Some("--max-iter 10"));
    assert_gives_ones(&format!("{matrix} -m cg --max-iter 10"));
}

#[test]
fn a_system_without_a_solution_gets_the_reason_and_no_remedy() {
    let message = message_of("[[1,1,3],[2,2,7]] -m jacobi");
    assert_eq!(remedy_in(&message), None);
    assert_mentions(&message, &["singular"]);
}

#[test]
fn singular_systems_are_told_apart_without_talk_of_boundaries() {
    let many = findings_of("[[1,1,3],[2,2,6]]").concat();
    let none = findings_of("[[1,1,3],[2,2,7]]").concat();
    assert_mentions(&many, &["infinitely many"]);
    assert_mentions(&none, &["no solution"]);
    assert_eq!(remedy_in(&none), None);
    assert!(!(many + &none).contains("boundary"));
}

#[test]
fn the_library_words_a_remedy_without_flags() {
    let message = solve(&system("[[1,3],[4,1]]", &[4.0, 5.0]), "jacobi").message;
    assert_mentions(&message, &["swap the rows", "tried here"]);
    assert!(!message.contains("--"), "{message}");
}

#[test]
fn every_remedy_in_the_findings_works_and_is_said_once() {
    let uneven = |i: usize| 10_f64.powi((i * 7 % 9) as i32 - 4);
    let matrices = [
        tridiagonal(30, -2.3, 2.0, 0.3),
        tridiagonal(30, 1.0, 0.0, 1.0),
        tridiagonal(30, -1.0, 1.5, -1.0),
        literal(4, |i, j| [1.0, -0.9, 0.0, 0.0][(j + 4 - i) % 4]),
        diffusion(uneven),
    ];
    for matrix in matrices {
        let findings = findings_of(&matrix);
        let remedies: Vec<&str> = findings.iter().filter_map(|text| remedy_in(text)).collect();
        assert!(!remedies.is_empty(), "{findings:?}");
        for (place, remedy) in remedies.iter().enumerate() {
            assert!(!remedies[..place].contains(remedy), "{findings:?}");
            assert_gives_ones(&format!("{matrix} {remedy}"));
        }
    }
}

#[test]
fn a_row_swap_is_not_offered_where_it_does_not_help() {
    // A saddle point. Whatever the order of its rows, Gauss-Seidel fails.
    let matrix = "[[1,1,1],[1,-1,1],[1,1,0]]";
    assert!(!findings_of(matrix).concat().contains("swap-rows"));
}

#[test]
fn scaled_rows_are_met_with_scaling_that_restores_symmetry() {
    let matrix = diffusion(|i| 0.5 + 1.5 * (i * 37 % 11) as f64 / 10.0);
    assert_mentions(
        &findings_of(&matrix).concat(),
        &["--remedy equilibrate -m cg"],
    );
}

#[test]
fn reordering_gives_x_back_in_the_users_order() {
    // A chain of unknowns, numbered so that neighbours lie far apart.
    let place = |i: usize| i * 11 % 30;
    let matrix = literal(30, |i, j| {
        [3.0, -1.0, 0.0][place(i).abs_diff(place(j)).min(2)]
    });
    let findings = findings_of(&matrix);
    let mut remedies = findings.iter().filter_map(|text| remedy_in(text));
    let remedy = remedies
        .find(|remedy| remedy.contains("--remedy reorder"))
        .unwrap();
    let x = |remedy: &str| numbers(&run_of(&format!("{matrix} --rhs ones {remedy}"))["x"]);
    assert_close(&x(remedy), &x("-m gauss"), 1e-12);
}

#[test]
fn a_measured_convergence_overrules_the_spectral_radius() {
    // Jacobi's ρ is 2, but b is zero in the block that diverges.
    let findings = findings_of("[[1,2,0,0],[2,1,0,0],[0,0,1,1]]").concat();
    assert_mentions(&findings, &["here it converges in 1 iteration"]);
    assert!(!findings.contains("does not converge"), "{findings}");
}
