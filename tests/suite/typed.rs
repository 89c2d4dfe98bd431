//! Equations and literals as people type them.

use residuum::System;

use crate::support::*;

fn loaded(text: &str) -> System {
    System::load(text).unwrap_or_else(|error| panic!("{text}: {error}"))
}

#[track_caller]
fn assert_reads(text: &str, x: &[f64], warning: Option<&str>) {
    let system = loaded(text);
    let found = solve(&system, "gauss").x;
    assert!(
        found.len() == x.len() && relative_distance(&found, x) < 1e-12,
        "{text}: {found:?}"
    );
    match warning {
        Some(part) => assert_mentions(&format!("{text}: {:?}", system.warnings()), &[part]),
        None => assert!(
            system.warnings().is_empty(),
            "{text}: {:?}",
            system.warnings()
        ),
    }
}

#[test]
fn clean_spellings_are_read_without_a_warning() {
    for text in [
        "2x + y = 5 ---(1); x - y = 1 ---(2)",
        "2x + y = 5 ... (7); x - y = 1",
        "2x + y = 5 …… ①\nx - y = 1 …… ②",
        "2x + y = 5, (1)\nx - y = 1. (2)",
        "2x + y = 5\n(1)\nx - y = 1\n(2)",
        "2x + y = 5 (Eq. 1); x - y = 1 Eq. 2",
        "2x + y = 5 (3.4); x = 1 + y (3.5)",
        "2x + y = 5 ----- 1; x - y = 1 -> 2",
        "(1)x + (3)y = 5; (2)x + (-1)y = 3",
        "(2)x + y = 5; x - y = 2 - (1)",
        "(x) + y = 3; (y) - x = -1",
        "1. x + y = 3\n2. -x + y = -1",
        "Solve: 2x+y=5, x-y=1",
        "Node A: 2x + y = 5; Node B: x - y = 1",
        "E1: ½x(1) + x(2) = 2; E2: x[1] - 1½x_2 = ½",
        "x[1] + x[2] = 3\nx₁ = 2x[2]",
        "2i + j = 5; i - j = 1",
        "2i1 + i2 = 5; i1 - i2 = 1",
        "2R + r = 5; R - r = 1",
        "2x\u{200b}+y=5; x−y＝1",
        "A = [2 1; 1 -1], b = [5; 1]",
        "A = np.array([[2, 1], [1, -1]], dtype=float), b = np.array([5, 1])",
        "2 1 | 5; 1 -1 | 1",
        "2,1,5;1,-1,1",
        "[2, 1, | 5]\n[1, -1, | 1]",
        "[1 ½|2½] [1 -1|1]",
    ] {
        assert_reads(text, &[2.0, 1.0], None);
    }
}

#[test]
fn a_reading_chosen_among_several_gets_a_warning() {
    for (text, warning) in [
        ("(3) x + y = 3; (4) x - y = 1", "read as a label"),
        ("(1)x + y = 3; (2)x - y = 1", "read as a label"),
        ("x + y = 3 -(1); x - y = 1 -(2)", "read as a label"),
        ("(2) x + y = 5; x - y = 1", "read as a number"),
        ("2X + y = 5; x - y = 1", "Letter case"),
        ("3x +\nx + y = 3\nx - y = 1", "skipped as a title"),
        ("A = [2 1; 1 -1], b = [5; 1], x0 = [1; 1]", "x0"),
    ] {
        assert_reads(text, &[2.0, 1.0], Some(warning));
    }
}

#[test]
fn a_refusal_names_the_cause() {
    for (text, cause) in [
        ("2R + r = 5; R - y = 1", "2 equations in 3 unknowns"),
        ("i + j + k = 5; i - j = 1", "2 equations in 3 unknowns"),
        ("2x \u{ad}y = 5; x - y = 1", "<U+00AD>"),
        ("[1\u{200b}2 3; 4 5]", "<U+200B>"),
        ("[1 | 2; 3 | 4]", "2×1"),
        ("1,2;3,4", "comma"),
        ("2 1 5; 1 -l 1", "'-l'"),
        ("poison2d:m=31", "'poisson2d'"),
        ("heat rod", "'heat-rod'"),
        ("run 2 of 3.mtx", "no such file"),
        ("data/a.mtx", "no such file"),
    ] {
        assert_mentions(&refusal(&["solve", text]), &[cause]);
    }
}

#[test]
fn a_leading_minus_is_no_flag() {
    let x = |args: &[&str]| numbers(&json(args)["runs"][0]["x"]);
    assert_close(&x(&["solve", "-x + 3y = 1; x + y = 3"]), &[2.0, 1.0], 1e-12);
    assert_close(
        &x(&["solve", "-mgauss:pivot=partial", "-m+3n=1;m+n=3"]),
        &[2.0, 1.0],
        1e-12,
    );
    assert_close(
        &x(&["solve", "-1 1; 0 2", "--rhs", "-1 2"]),
        &[2.0, 1.0],
        1e-12,
    );
    assert_eq!(run(&["analyze", "-x + 3y = 1; x + y = 3"]).code, 0);
    assert_mentions(&refusal(&["solve", "rod", "-z"]), &["-z"]);
}

#[test]
fn i_and_j_are_imaginary_where_they_cannot_be_unknowns() {
    // Each is solved by 1 + i and 2.
    for (text, warns) in [
        ("(1+2i)x + y = 1+3i; x - y = -1+i", false),
        ("(3+j4)I1 + I2 = 1+j7; I1 + I2 = 3+j", false),
        ("(1+2j)i1 + i2 = 1+3j; i1 + i2 = 3+j", false),
        ("[1+2i 1 1 + 3i; 1 -1 -1+1j]", false),
        ("x + y = 3+i; x - y = i-1", true),
        ("ix + y = 1+i; x + y = 3+i", true),
    ] {
        let report = json(&["solve", text]);
        assert_close(&numbers(&report["runs"][0]["x"]), &[1.0, 2.0], 1e-12);
        assert_close(&numbers(&report["runs"][0]["x_imag"]), &[1.0, 0.0], 1e-12);
        let warnings = loaded(text).warnings().concat();
        assert_eq!(warnings.contains("imaginary unit"), warns, "{text}");
    }
}
