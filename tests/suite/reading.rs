//! Files and literals: what they mean, and what is said when they are damaged.

use std::fs;

use residuum::System;

use crate::support::*;

pub fn open(bytes: impl AsRef<[u8]>) -> Result<System, String> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("input.dat");
    fs::write(&path, bytes).unwrap();
    System::load(path.to_str().unwrap()).map_err(|error| error.to_string())
}

/// Checks A through the one x that solves Ax = b.
#[track_caller]
pub fn assert_solves(system: System, b: &[f64], x: &[f64]) {
    assert_close(
        &solve(&system.with_rhs(b.to_vec()).unwrap(), "gauss").x,
        x,
        1e-13,
    );
}

fn market(kind: &str, body: &str) -> String {
    format!("%%MatrixMarket matrix {kind}\n% a comment\n{body}")
}

#[test]
fn every_kind_of_matrix_market_file() {
    let cases = [
        (
            "coordinate real general",
            "2 2 3\n1 1 2.5\n2 1 -1\n2 2 1e1\n",
            [2.5, 19.0],
        ),
        (
            "coordinate integer symmetric",
            "2 2 2\n1 1 2\n2 1 3\n",
            [8.0, 3.0],
        ),
        (
            "coordinate real symmetric",
            "2 2 2\n1 1 2\n1 2 3",
            [8.0, 3.0],
        ),
        (
            "coordinate real skew-symmetric",
            "2 2 1\n2 1 3\n",
            [-6.0, 3.0],
        ),
        (
            "coordinate pattern general",
            "2 2 3\n1 1\n1 2\n2 2\n",
            [3.0, 2.0],
        ),
        ("array real general", "2 2\n1\n2\n3\n4\n", [7.0, 10.0]),
        ("array integer symmetric", "2 2\n1\n2\n3\n", [5.0, 8.0]),
        ("array real skew-symmetric", "2 2\n5\n", [-10.0, 5.0]),
    ];
    for (kind, body, b) in cases {
        assert_solves(open(market(kind, body)).unwrap(), &b, &[1.0, 2.0]);
    }
}

#[test]
fn oddities_open_with_a_warning() {
    let system = open(market("coordinate real general", "1 1 2\n1 1 2\n1 1 3\n")).unwrap();
    assert_mentions(&system.warnings().concat(), &["summed"]);
    assert_solves(system, &[5.0], &[1.0]);
    assert_mentions(
        &open(market("coordinate pattern general", "1 1 1\n1 1\n"))
            .unwrap()
            .warnings()
            .concat(),
        &["as 1"],
    );
}

#[test]
fn damage_is_named_with_file_line_and_cause() {
    let cases = [
        (
            "coordinate real general",
            "2 2 2\n1 1 1\n2 x 1\n",
            "line 5",
            "column index 'x'",
        ),
        (
            "coordinate real general",
            "2 2 1\n0 1 1\n",
            "line 4",
            "0-based",
        ),
        (
            "coordinate real general",
            "2 2 1\n3 1 1\n",
            "line 4",
            "from 1 to 2",
        ),
        (
            "coordinate real general",
            "2 2 3\n1 1 1\n",
            "line 4",
            "declares 3 entries and has 1",
        ),
        (
            "coordinate real general",
            "2 2 1\n1 1 1\n\n2 2 1\n",
            "line 6",
            "too many",
        ),
        (
            "coordinate real general",
            "2 2 1\n1 1 nan\n",
            "line 4",
            "not a finite",
        ),
        (
            "coordinate real general",
            "2 2 1\n1 1 1e999\n",
            "line 4",
            "too large",
        ),
        (
            "coordinate real general",
            "2 2 1\n1 1 1 0\n",
            "line 4",
            "row column value",
        ),
        ("coordinate real general", "2 2\n", "line 3", "size line"),
        (
            "coordinate real general",
            "9 9 1000000000000\n",
            "line 3",
            "past the limit",
        ),
        ("coordinate real general", "2 3 1\n1 1 1\n", "2×3", "square"),
        (
            "coordinate real symmetric",
            "2 2 2\n2 1 1\n1 2 1\n",
            "line 5",
            "both",
        ),
        (
            "coordinate complex general",
            "1 1 1\n1 1 1\n",
            "line 4",
            "imaginary",
        ),
    ];
    for (kind, body, place, cause) in cases {
        assert_mentions(
            &open(market(kind, body)).unwrap_err(),
            &["input.dat", place, cause],
        );
    }
    let ran = run_with_input(
        &["solve", "-"],
        market("array real general", "1 1\n\x1b[2J\n").as_bytes(),
    );
    assert_eq!(
        (ran.code, ran.stderr.as_str()),
        (2, "error: standard input: line 4: '?[2J' is not a number\n")
    );
}

#[test]
fn literals() {
    for text in [
        "[1 2; 3 4]",
        "[[1, 2], [3, 4]]",
        "[1,3;2,4]'",
        "A = np.array([[1., 2.],\n [6/2, 4]])",
        "[1 ...\n 2\n 3 0.4D+01]",
    ] {
        assert_solves(System::load(text).unwrap(), &[5.0, 11.0], &[1.0, 2.0]);
    }
    assert_close(
        &solve(&System::load("[2 0 2; 0 −4 8]").unwrap(), "gauss").x,
        &[1.0, -2.0],
        0.0,
    );
    let mistakes = [
        ("[1 2; 3]", "row 2"),
        ("[1 2; 3 x]", "'x'"),
        ("[1 2; 3 4", "never closed"),
        ("2+[1]", "no other arithmetic"),
        ("[]", "no numbers"),
    ];
    for (text, cause) in mistakes {
        assert_mentions(&System::load(text).unwrap_err().to_string(), &[cause]);
    }
}
