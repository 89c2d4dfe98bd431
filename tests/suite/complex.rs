//! Complex systems, and the system as it was understood.

use std::fs;

use serde_json::Value;

use crate::support::{assert_close, assert_mentions, json, numbers, run, run_with_input};

/// Each lists a matrix, and its product with x = (1 + i, 2 − i), which was worked by hand.
const CASES: [(&str, &str, &str); 5] = [
    (
        "coordinate complex general",
        "2 2 3\n1 1 1 2\n1 2 0 1\n2 2 3 0",
        "0 5\n6 -3",
    ),
    (
        "coordinate complex hermitian",
        "2 2 3\n1 1 4 0\n2 1 1 1\n2 2 3 0",
        "5 1\n6 -1",
    ),
    ("array complex symmetric", "2 2\n4 1\n1 1\n3 0", "6 6\n6 -1"),
    ("array complex skew-symmetric", "2 2\n1 1", "-3 -1\n0 2"),
    ("array real general", "2 2\n2\n0\n1\n3", "4 1\n6 -3"),
];

fn assert_solved(report: &Value) {
    assert_close(&numbers(&report["runs"][0]["x"]), &[1.0, 2.0], 1e-12);
    assert_close(&numbers(&report["runs"][0]["x_imag"]), &[1.0, -1.0], 1e-12);
}

#[test]
fn every_symmetry_is_solved_and_survives_export_and_remedies() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name).display().to_string();
    let (a, x) = (path("a.mtx"), path("x.mtx"));
    for (kind, entries, b) in CASES {
        fs::write(&a, format!("%%MatrixMarket matrix {kind}\n{entries}\n")).unwrap();
        let b = format!("%%MatrixMarket matrix array complex general\n2 1\n{b}\n");
        fs::write(path("a_b.mtx"), b).unwrap();
        assert_solved(&json(&["solve", &a, "--out", &x]));
        for remedy in ["reorder", "equilibrate", "swap-rows"] {
            assert_solved(&json(&["solve", &a, "--remedy", remedy]));
        }
        let resumed = json(&["solve", &a, "--x0", &x, "-m", "gmres"]);
        assert_eq!(resumed["runs"][0]["iterations"], 0, "{kind}");
        for copy in [path("copy.mtx"), path("copy.npz")] {
            assert_eq!(run(&["export", &a, &copy]).code, 0);
            assert_solved(&json(&["solve", &copy]));
        }
    }
}

#[test]
fn a_complex_number_is_read_in_its_usual_spellings() {
    let spellings = [
        ("1+2i", 1.0, 2.0),
        ("3-j", 3.0, -1.0),
        ("(1+2j)", 1.0, 2.0),
        ("1 + 2im", 1.0, 2.0),
        ("2*I", 0.0, 2.0),
        ("1e-3-4.5e+2i", 0.001, -450.0),
        ("2i+1", 1.0, 2.0),
        ("3+j4", 3.0, 4.0),
    ];
    for (text, re, im) in spellings {
        let report = json(&["solve", "[1]", "--rhs", text]);
        assert_eq!(numbers(&report["runs"][0]["x"]), [re], "{text}");
        assert_eq!(numbers(&report["runs"][0]["x_imag"]), [im], "{text}");
    }
}

#[test]
fn zero_imaginary_parts_make_a_real_system() {
    let file = b"%%MatrixMarket matrix array complex general\n1 1\n2 0\n";
    let ran = run_with_input(&["solve", "-", "--json"], file);
    let report: Value = serde_json::from_str(&ran.stdout).unwrap();
    assert_eq!(report["system"]["complex"], false);
}

#[test]
fn a_typed_system_is_shown_unrounded_and_before_any_remedy() {
    let typed = "[1/3 -1 2; 1.0000000000001 4 5]";
    let shown = run(&["solve", typed, "--remedy", "scale-rows"]).stdout;
    let words: Vec<&str> = shown.split_whitespace().collect();
    let parts = [
        "b from the last column",
        "(1/3) x1 - x2 = 2",
        "1.0000000000001 x1 + 4 x2 = 5",
    ];
    assert_mentions(&words.join(" "), &parts);
}
