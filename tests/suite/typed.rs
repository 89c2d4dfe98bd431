//! Equations and literals as people type them.

use residuum::System;

use crate::support::*;

fn loaded(text: &str) -> System {
    System::load(text).unwrap_or_else(|error| panic!("{text}: {error}"))
}

#[track_caller]
fn assert_reads(text: &str, x: &[f64]) {
    let system = loaded(text);
    let found = solve(&system, "gauss").x;
    assert!(
        found.len() == x.len() && relative_distance(&found, x) < 1e-12,
        "{text}: {found:?}"
    );
    assert!(
        system.warnings().is_empty(),
        "{text}: {:?}",
        system.warnings()
    );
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
        "A = [2 1; 1 -1], b = [5; 1], x0 = [1; 1]",
        r"K = [2 1; 1 -1]; F = [5; 1]; u = K\F",
        r"A = [2 1; 1 -1]; b = [9; 9]; c = [5 1]; x = A \ c'; fprintf('done\n')",
        "M = np.array([[2, 1], [1, -1]])\nv = np.array([5, 1])\nprint(np.linalg.solve(M, v))",
        "K = Matrix([[2, 1], [1, -1]])\nF = Matrix([5, 1])\nu = K.LUsolve(F)",
        "K = [2 1; 1 -1]; F = [5; 1]; u = inv(K)*F",
        "Joint,u,v,F\n1,2,1,5\n2,1,-1,1",
        "DOF,1,2,F\n1,2,1,5\n2,1,-1,1",
        ",1,2,3\n1,2,1,5\n2,1,-1,1",
        "x,y,total\n1,1,3\n2,-1,3",
        "1\tx + y = 3\n2\tx - y = 1",
        "1 x + 3 y = 5\n2 x - 1 y = 3",
        "2x+y=5 -- 1\nx-y=1 -- 2",
        "2x+y=5 ...1\nx-y=1 ...2",
        "2x+y=5 (KVL)\nx-y=1 (node A)",
        r"\begin{align}2x+y&=5\text{ (first)}\\x-y&=1\text{ (second)}\end{align}",
        "2x + y = 5 and x - y = 1",
        "x + y = 3 -(1); x - y = 1 -(2)",
        "x: 2x + y = 5\ny: x - y = 1",
        "2^1x + √1 y = 5; x - y = 10^0",
        "eq1 = 2*x + y == 5\neq2 = x - y == 1",
        "2x + y = 5 % first\nx - y = 1 % second",
    ] {
        assert_reads(text, &[2.0, 1.0]);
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
        ("x + y = 100\nx = 20 % of y", "percentage"),
        ("x + y = 10∠30°; x - y = 1", "polar form"),
        ("[10∠30 1; 1 2]", "polar form"),
        ("2\n1 3", "--symmetric"),
        ("2 1 5; 1 -l 1", "'l'"),
        ("poison2d:m=31", "'poisson2d'"),
        ("heat rod", "'heat-rod'"),
        ("run 2 of 3.mtx", "No such file"),
        ("data/a.mtx", "No such file"),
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
    for (text, has_letter) in [
        ("(1+2i)x + y = 1+3i; x - y = -1+i", true),
        ("(3+j4)I1 + I2 = 1+j7; I1 + I2 = 3+j", true),
        ("(1+2j)i1 + i2 = 1+3j; i1 + i2 = 3+j", true),
        ("[1+2i 1 1 + 3i; 1 -1 -1+1j]", false),
        ("(1+2j)V1 - 2jV2 = -1-j; -2jV1 + 5V2 = 12-2j", true),
        ("i,j,re,im\n1,1,0,1\n1,3,-1,1\n2,2,1,1\n2,3,2,2", false),
        ("x + y = 3+i; x - y = i-1", true),
        ("ix + y = 1+i; x + y = 3+i", true),
    ] {
        let report = json(&["solve", text]);
        assert_close(&numbers(&report["runs"][0]["x"]), &[1.0, 2.0], 1e-12);
        assert_close(&numbers(&report["runs"][0]["x_imag"]), &[1.0, 0.0], 1e-12);
        let said = report["system"]["read_with"].to_string();
        assert_eq!(said.contains("imaginary unit"), has_letter, "{text}");
    }
}

#[test]
fn a_solve_line_that_changes_the_system_is_followed_or_refused() {
    let script = |line: &str| format!("A = [2 1; 0 -1]; b = [5; 1]; x = {line}");
    for (line, x) in [
        (r"A'\b", [2.5, 1.5]),
        ("inv(A')*b", [2.5, 1.5]),
        (r"A\(2*b)", [6.0, -2.0]),
        (r"A\-b", [-3.0, 1.0]),
        (r"-A\b", [-3.0, 1.0]),
    ] {
        assert_reads(&script(line), &x);
    }
    for line in [
        r"(A+eye(2))\b",
        r"A\c",
        "b'/A",
        "solve(A, b, transposed=True)",
    ] {
        assert_mentions(&refusal(&["solve", &script(line)]), &["not written out"]);
    }
}

#[test]
fn a_typed_triangle_is_mirrored_on_request() {
    for text in ["2\n1 3", "2,1\n,3", "2,\n1,3", "2 1\n  3", "[2; 1 3]"] {
        let report = json(&["solve", text, "--symmetric", "--rhs", "[5 5]"]);
        assert_close(&numbers(&report["runs"][0]["x"]), &[2.0, 1.0], 1e-12);
    }
}
