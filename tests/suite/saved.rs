//! Workbooks, files of named variables, and the Fortran formats of Harwell-Boeing files.

use std::fs;

use residuum::System;

use crate::reading::{assert_solves, open};
use crate::support::*;

const FOLDER: &str = "tests/fixtures/saved";
const X: [f64; 3] = [1.0, 2.0, 3.0];

fn saved(name: &str) -> Result<System, String> {
    open(fs::read(in_project(FOLDER).join(name)).unwrap())
}

#[track_caller]
fn assert_solution(name: &str, x: &[f64], warning: &[&str]) {
    let system = saved(name).unwrap();
    assert_close(&solve(&system, "gauss").x, x, 1e-14);
    assert_eq!(
        system.warnings().is_empty(),
        warning.is_empty(),
        "{name}: {:?}",
        system.warnings()
    );
    assert_mentions(&system.warnings().concat(), warning);
}

#[test]
fn workbooks_are_read_as_tables() {
    assert_solution("workbook.xlsx", &[1.0, 2.0], &[]);
    for name in ["headed.xlsx", "sheets.xlsx", "plain.ods", "plain.xls"] {
        assert_solution(name, &X, &[]);
    }
    assert_mentions(
        &saved("two-systems.xlsx").unwrap_err(),
        &["First as the matrix", "Second as the matrix"],
    );
}

#[test]
fn a_bad_cell_is_named() {
    for (name, cause) in [
        ("empty.xlsx", "empty"),
        ("error.xlsx", "#DIV/0!"),
        ("date.xlsx", "date"),
        ("formula.xlsx", "no stored result"),
    ] {
        assert_mentions(&saved(name).unwrap_err(), &["sheet S: cell AA3", cause]);
    }
    assert_mentions(&saved("repeated.ods").unwrap_err(), &["spans more cells"]);
}

#[test]
fn octave_text_of_every_kind() {
    for kind in [
        "sparse",
        "diagonal",
        "permutation",
        "bool",
        "integer",
        "range",
        "workspace",
    ] {
        assert_solution(&format!("octave-{kind}.txt"), &X, &[]);
    }
    assert_solution("octave-text.mat", &[1.0, 2.0, 3.0, 4.0], &[]);
    assert_eq!(saved("octave-empty-last-row.mat").unwrap().n(), 3);
    let short = "# name: A\n# type: matrix\n# rows: 2\n# columns: 2\n1 2\n3\n";
    assert_mentions(&open(short).unwrap_err(), &["A: line 5", "4 numbers"]);
    let deep = "# name: c\n# type: cell\n# rows: 1\n# columns: 1\n".repeat(10_000);
    assert_mentions(&open(deep).unwrap_err(), &["nested"]);
}

#[test]
fn names_and_shapes_pick_among_variables() {
    for name in [
        "struct-beside-b.mat",
        "two-structs.mat",
        "with-coords.npz",
        "unnamed.npz",
    ] {
        assert_solution(name, &X, &[]);
    }
}

/// The matrix [4 −1 0; −2 5 −1; 0 −3 6], with its values in `format`.
fn boeing(format: &str, values: &str) -> String {
    let lines = values.lines().count();
    format!(
        "title\n{} 1 1 {lines} 0\nRUA 3 3 7 0\n(4I2) (7(I2)) {format}\n 1 3 6 8\n 1 2 1 2 3 2 3\n{values}\n",
        lines + 2
    )
}

#[test]
fn fortran_formats() {
    let b = [2.0, 5.0, 12.0];
    for name in ["nested-format.rua", "bare-exponent.rua"] {
        assert_solves(saved(name).unwrap(), &b, &X);
    }
    assert_solution(
        "blank-field.rua",
        &[0.6875, 0.75, 2.375],
        &["blank", "line 9"],
    );
    for (format, values) in [
        ("(2X,7F3.0)", "   4.-2.-1. 5.-3.-1. 6."),
        ("(F3.0,2(1X,F3.0))", " 4. -2. -1.\n  5. -3.\n -1.  6."),
        ("(2(2(F3.0)))", " 4.-2.-1. 5.\n-3.-1. 6."),
        ("(F3.0/3F3.0)", " 4.\n-2.-1. 5.\n-3.\n-1. 6."),
        ("(1P,3F4.0,-1P4F4.1)", " 40.-20.-10. 0.5-0.3-0.1 0.6"),
        ("(1P7E6.1)", " 0.4+1-20.-1-1.E 0 5.0D0-.3+01-1.0Q0   60."),
        ("(7F3.1)", " 40-20-10 50-30-10 60"),
        ("(T3,7F3.0)", "   4.-2.-1. 5.-3.-1. 6."),
    ] {
        assert_solves(open(boeing(format, values)).unwrap(), &b, &X);
    }
    let blank_card = open(boeing("(2F3.0)", " 4.-2.\n\n-3.-1.\n 6.")).unwrap();
    assert_solves(blank_card, &[4.0, -5.0, 12.0], &X);
    for format in ["(7A3)", "(999(999(999F3.0)))", "(3X)"] {
        assert_mentions(
            &open(boeing(format, "1")).unwrap_err(),
            &["line 4", "format 3"],
        );
    }
}

#[test]
fn changed_bytes_never_panic() {
    let mut random = fastrand::Rng::with_seed(13);
    let mut paths: Vec<_> = fs::read_dir(in_project(FOLDER))
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .collect();
    paths.sort();
    for path in paths {
        let sample = fs::read(path).unwrap();
        for _ in 0..30 {
            let mut bytes = sample.clone();
            for _ in 0..random.usize(1..4) {
                // A byte from elsewhere in the file keeps text as text.
                bytes[random.usize(..sample.len())] = sample[random.usize(..sample.len())];
            }
            if let Err(message) = open(bytes) {
                assert!(!message.contains(char::is_control), "{message:?}");
            }
        }
    }
}

#[test]
fn complex_arrays_are_read_from_every_kind_of_file() {
    for name in [
        "complex-v4.mat",
        "complex-v5.mat",
        "complex-sparse-v4.mat",
        "complex-sparse-v5.mat",
        "octave-complex.txt",
        "octave-complex-sparse.txt",
    ] {
        let path = in_project(FOLDER).join(name).display().to_string();
        let report = json(&["solve", &path]);
        assert_close(&numbers(&report["runs"][0]["x"]), &X, 1e-12);
        let imaginary = numbers(&report["runs"][0]["x_imag"]);
        assert_eq!(imaginary.len(), X.len(), "{name}");
        assert!(imaginary.iter().all(|part| part.abs() < 1e-12), "{name}");
    }
}

#[test]
fn a_b_without_numbers_is_refused() {
    for b in [
        "string\n# elements: 1\n# length: 2\nhi",
        "matrix\n# rows: 0\n# columns: 0",
        "cell\n# rows: 0\n# columns: 0",
    ] {
        let file = format!("# name: A\n# type: scalar\n2\n\n# name: b\n# type: {b}\n");
        assert_mentions(&open(file).unwrap_err(), &["b: it lists no numbers"]);
    }
}
