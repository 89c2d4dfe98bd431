//! Every format: files from other programs, ordinary variations, damage and limits.

use std::fs;
use std::io::Write;
use std::path::Path;

use flate2::Compression;
use flate2::write::GzEncoder;
use proptest::prelude::*;
use residuum::System;

use crate::reading::{assert_solves, open};
use crate::support::*;

/// The samples' system is [4 −1 0 0.5; −2 5 1 0; 0 3 6 −1; 1 0 0 7], with this b and x.
const B: [f64; 4] = [4.0, 11.0, 20.0, 29.0];
const X: [f64; 4] = [1.0, 2.0, 3.0, 4.0];

const BOEING: &str = "\
A title                                                                 KEY
             6             1             1             3             1
RUA                        4             4            11             0
(5I3)           (11I1)          (1P4D10.3)          (4F5.1)
F                          1             0
  1  4  7  9 12
12412323134
 4.000D+00-2.000D+00 1.000D 00-1.000D+00
 5.000D+00 3.000D+00    10.000 6.000D+00
 0.500+000-1.000D+00 7.000D+00
  4.0 11.0 20.0 29.0
";
const TABLE: &str = "p,q,r,s,b\n4,-1,0,0.5,4\n-2,5,1,0,11\n0,3,6,-1,20\n1,0,0,7,29\n";
const EQUATIONS: &str = "4p - q + s/2 = 4\n5q = 11 + 2p - r\n3(q + 2r) - s = 20\np + 7*s = 29\n";
const TRIPLETS: &str =
    "1 1 4\n1 2 -1\n1 4 .5\n2 1 -2\n2 2 5\n2 3 1\n3 2 3\n3 3 6\n3 4 -1\n4 1 1\n4 4 7\n";
const LITERAL: &str =
    "A = [4 -1 0 1/2 % first\n -2 5 1 0\n 0 3 6 -1\n 1 0 0 7];\nb = [4 11 20 29]';\n";

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::default());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn written(name: &str) -> Vec<u8> {
    fs::read(in_project("tests/fixtures/written").join(name)).unwrap()
}

fn suitesparse_archive() -> Vec<u8> {
    let rhs = b"%%MatrixMarket matrix array real general\n4 1\n4\n11\n20\n29\n".to_vec();
    let mut builder = tar::Builder::new(Vec::new());
    for (name, bytes) in [
        ("k/k_b.mtx", rhs),
        ("k/k.mtx", written("scipy.mtx")),
        ("k/k_coord.mtx", b"not read".to_vec()),
    ] {
        let mut header = tar::Header::new_gnu();
        header.set_size(bytes.len() as u64);
        builder.append_data(&mut header, name, &bytes[..]).unwrap();
    }
    builder.into_inner().unwrap()
}

/// A name, the bytes, and whether they hold b.
fn samples() -> Vec<(&'static str, Vec<u8>, bool)> {
    let with_b = [
        "rows.npy",
        "dense.npz",
        "savetxt.txt",
        "v4-dense.mat",
        "v6.mat",
        "v7-problem.mat",
        "aij.petsc",
    ];
    let without = [
        "columns-big-endian.npy",
        "csr.npz",
        "csc.npz",
        "coo.npz",
        "dia.npz",
        "bsr.npz",
        "v4-sparse.mat",
        "scipy.rua",
        "scipy.mtx",
    ];
    let mut samples: Vec<_> = with_b
        .iter()
        .chain(&without)
        .map(|&name| (name, written(name), with_b.contains(&name)))
        .collect();
    let texts = [
        ("boeing", BOEING, true),
        ("table", TABLE, true),
        ("equations", EQUATIONS, true),
        ("literal", LITERAL, true),
        ("triplets", TRIPLETS, false),
    ];
    samples.extend(texts.map(|(name, text, has_b)| (name, text.into(), has_b)));
    samples.extend([
        ("gzip", gzip(&written("scipy.mtx")), false),
        ("tar", suitesparse_archive(), true),
        ("tar.gz", gzip(&suitesparse_archive()), true),
    ]);
    samples
}

#[track_caller]
fn assert_is_the_sample(bytes: impl AsRef<[u8]>) {
    let system = open(&bytes)
        .unwrap_or_else(|error| panic!("{error}\n{}", String::from_utf8_lossy(bytes.as_ref())));
    assert_close(&solve(&system, "gauss").x, &X, 1e-13);
}

#[test]
fn every_format_opens_by_its_content_from_a_file_and_from_stdin() {
    for (name, bytes, has_b) in samples() {
        assert_solves(
            open(&bytes).unwrap_or_else(|error| panic!("{name}: {error}")),
            &B,
            &X,
        );
        let ran = run_with_input(&["solve", "-", "--json"], &bytes);
        let report: serde_json::Value = serde_json::from_str(&ran.stdout).unwrap();
        assert_close(
            &numbers(&report["runs"][0]["x"]),
            if has_b { &X } else { &[1.0; 4] },
            1e-13,
        );
        assert_eq!(ran.stderr, "", "{name}");
    }
}

#[test]
fn text_opens_however_it_was_saved() {
    let utf16 = |text: &str, to_bytes: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(to_bytes).collect::<Vec<u8>>()
    };
    for text in [TABLE, EQUATIONS, LITERAL, BOEING] {
        let marked = format!("\u{feff}{text}");
        for variant in [
            marked.clone(),
            text.replace('\n', "\r\n"),
            text.replace('\n', "\r"),
            text.trim_end().into(),
            format!("{text}\n\n\x1a"),
        ] {
            assert_is_the_sample(variant);
        }
        [
            utf16(&marked, u16::to_le_bytes),
            utf16(&marked, u16::to_be_bytes),
        ]
        .iter()
        .for_each(assert_is_the_sample);
        let unmarked = open(utf16(text, u16::to_le_bytes)).unwrap_err();
        assert_mentions(&unmarked, &["byte-order mark"]);
    }
    for text in [TABLE, EQUATIONS, LITERAL] {
        assert_is_the_sample([b"# W\xe4rme\n", text.as_bytes()].concat());
        assert_is_the_sample(
            text.replace('-', "−")
                .replace('\n', "\n\n")
                .replace(' ', "\t"),
        );
    }
}

#[test]
fn tables_as_spreadsheets_and_scripts_write_them() {
    let rows = |change: &dyn Fn(usize, &str) -> String| {
        TABLE
            .lines()
            .enumerate()
            .map(|(at, line)| change(at, line) + "\n")
            .collect::<String>()
    };
    let variants = [
        TABLE.replace(',', ";").replace('.', ","),
        TABLE.replace(',', "\t").replace('.', ","),
        TABLE.replace(',', "   ").replace('.', ","),
        TABLE.replace(',', ", ").to_uppercase(),
        format!("sep=,\nHeat balance 2024,,,,\n,,,,\n{TABLE},,,,\n"),
        rows(&|_, line| format!("\"{}\"", line.replace(',', "\",\"").replace('.', ","))),
        rows(&|_, line| format!(",{line},,")),
        rows(&|at, line| {
            if at == 0 {
                format!(",{line}")
            } else {
                format!("{},{line}", at - 1)
            }
        }),
        rows(&|at, line| format!("row {at},{line}")),
        rows(&|at, line| {
            format!(
                "| {} |{}",
                line.replace(',', " | "),
                if at == 0 {
                    "\n|---|---|---|---|---|"
                } else {
                    ""
                }
            )
        }),
        rows(&|_, line| {
            line.rsplit_once(',')
                .map(|(a, b)| format!("{b},{a}"))
                .unwrap()
        }),
        TABLE.replace("p,q,r,s,b", "a,b,c,d,e"),
        TABLE
            .replace("p,q,r,s,b", "# b is the last column")
            .replace(',', " "),
        TABLE.replace("p,q,r,s,b", "Problem 3").replace(',', " "),
        rows(&|at, line| {
            if at == 0 {
                line.to_owned()
            } else {
                format!("\"{at}\",{line}")
            }
        })
        .replace(',', " "),
        rows(&|at, line| {
            if at == 0 {
                "0 1 2 3 4".to_owned()
            } else {
                format!("{} {}", at - 1, line.replace(',', " "))
            }
        }),
        rows(&|at, line| {
            if at == 0 {
                format!("node,{line}")
            } else {
                format!("{at},{line}")
            }
        }),
        rows(&|_, line| {
            line.rsplit_once(',')
                .map(|(a, b)| format!("{a},,{b}"))
                .unwrap()
        }),
        rows(&|at, line| format!("{line},{}", ["remark", "checked", "", "ok", ""][at])),
        format!("```csv\n{TABLE}```\n"),
        TABLE
            .replace("p,q,r,s,b\n", "")
            .replace(',', " ")
            .replace("0.5", "5.0D-01")
            .replace('\n', ";\n"),
        TABLE.replace("1,0,0,7,29", "\"1,000\",0,0,\"7,000\",\"29,000.0\""),
    ];
    variants.iter().for_each(assert_is_the_sample);
}

#[test]
fn what_is_ambiguous_or_wrong_is_named() {
    let cases: [(Vec<u8>, &[&str]); 26] = [
        (b"x + y = 100\nx = 20% y\n".into(), &["line 2", "%"]),
        (
            b"2e1 + 3e2 = 1\ne1 - e2 = 2\n".into(),
            &["line 1", "two ways"],
        ),
        (
            b"A = [1 2; 3 4];\nA = A + 1;\n".into(),
            &["line 2", "not run"],
        ),
        (
            b"A = [1 2; 3 4];\nA(1,1) = rand\n".into(),
            &["line 2", "not run"],
        ),
        (
            b"A =\n\n 1.0e+03 *\n\n 4 1\n 1\n".into(),
            &["line 6", "screen display"],
        ),
        (
            b"x,y,b\n1,2,\n3,4,\n".into(),
            &["line 2", "'b' holds no numbers"],
        ),
        (
            TABLE.replace("5,1", "five,1").into(),
            &["line 3, column 2", "'five'"],
        ),
        (
            TABLE.replace("5,1", ",1").into(),
            &["line 3, column 2", "empty"],
        ),
        (b"1,x,3\n4,5,6\n7,8,9\n".into(), &["line 1, column 2"]),
        (b"#N/A,2,3\n4,5,6\n7,8,9\n".into(), &["line 1, column 1"]),
        (b"1,2\nNaN,4\n".into(), &["line 2", "finite"]),
        (b"1 2 3 4\n5 6 7\n1 1 1 1\n".into(), &["line 2", "3 values"]),
        (b"1 2 3 4\n5 6 7 8\n".into(), &["2×4", "square"]),
        (b"1+2+3j,1\n3,4\n".into(), &["line 1", "complex"]),
        (b"1,234\t1\n3\t4\n".into(), &["line 1", "thousands"]),
        (
            b"1 1 2\n2 2 3\n3 3 4\n".into(),
            &["'i j value'", "rows of the matrix"],
        ),
        (
            TRIPLETS.replace("4 1 1", "0 1 1").into(),
            &["line 10", "0-based"],
        ),
        (b"x + y = 1\nx*y = 2\n".into(), &["line 2", "not linear"]),
        (
            b"x + y + z = 1\nx = 2\n".into(),
            &["2 equations in 3 unknowns"],
        ),
        (b"2e+3f = 1\ne - f = 2\n".into(), &["line 1", "two ways"]),
        (
            BOEING.replace("12412323134", "02412323134").into(),
            &["line 7", "0-based"],
        ),
        (BOEING.replace("RUA", "CUA").into(), &["line 11", "complex"]),
        (
            b"MATLAB 7.3 MAT-file, Platform: GLNXA64".into(),
            &["v7.3", "-v7"],
        ),
        (written("aij.petsc")[..100].into(), &["byte 76", "ends"]),
        (
            b"[1 2; 3 4]\n[1 2 3]".into(),
            &["second array: it has length 3"],
        ),
        (vec![0; 4000], &["binary"]),
    ];
    for (bytes, parts) in cases {
        let message = open(&bytes)
            .map(drop)
            .expect_err(&String::from_utf8_lossy(&bytes));
        assert_mentions(&message, &[parts, &["input.dat"]].concat());
    }
}

#[test]
fn a_layout_settles_three_columns() {
    let nnz = |layout, table: &str| {
        run_with_input(&["solve", "-", "--layout", layout], table.as_bytes()).stdout
    };
    let undecided = run_with_input(&["solve", "-"], b"1 1 2\n2 2 3\n3 3 4\n");
    assert_mentions(&undecided.stderr, &["--layout dense", "--layout triplets"]);
    assert_mentions(&nnz("dense", "1 1 2\n2 2 3\n3 3 4\n"), &["nnz = 9"]);
    assert_mentions(&nnz("triplets", "1 1 2\n2 2 3\n3 3 4\n"), &["nnz = 3"]);
    assert_mentions(&nnz("zero-based", "0 0 2\n1 1 3\n"), &["n = 2, nnz = 2"]);
}

#[test]
fn equations_keep_their_unknowns() {
    let report = json(&["solve", "x2 = x₁ + 1; x_1 = 0.4 x2 + 0.2"]);
    assert_eq!(
        report["system"]["unknowns"],
        serde_json::json!(["x2", "x1"])
    );
    assert_close(&numbers(&report["runs"][0]["x"]), &[2.0, 1.0], 1e-14);
    assert_mentions(
        &run(&["solve", "Tb = 2, Ta + Tb = 5"]).stdout,
        &["\nTa ", "\nTb "],
    );
}

#[test]
fn outside_text_reaches_neither_the_terminal_nor_a_formula() {
    let folder = tempfile::tempdir().unwrap();
    let [table, out] = ["\x1b]0;x\x07.csv", "out.csv"]
        .map(|name| folder.path().join(name).to_str().unwrap().to_owned());
    fs::write(&table, "=cmd(),\x1b[2J,b\n1,0,1\n0,1,2\n").unwrap();
    for ran in [
        run(&["solve", &table]),
        run(&["export", &table, &out]),
        run(&["solve", "rod", "--norm", "\x1b[2J"]),
    ] {
        assert!(!(ran.stdout + &ran.stderr).contains(['\x1b', '\x07']));
    }
    assert_eq!(fs::read_to_string(out).unwrap(), "x1,x2,b\n1,0,1\n0,1,2\n");
}

#[test]
fn small_files_cannot_claim_much_memory() {
    let market = |sizes: &str| {
        format!("%%MatrixMarket matrix coordinate real general\n{sizes}\n1 1 1\n").into_bytes()
    };
    let member = gzip(&vec![b'0'; 1 << 24]);
    let cases = [
        (market("1000000 1000000 1000000000000"), "past the limit"),
        (market("20000000 20000000 1"), "nearly all are empty"),
        (
            b"1 1 1\n2 2 1\n3 3 1\n4 4 1\n9e15 9e15 1\n".into(),
            "past the limit",
        ),
        (member.repeat(40), "out of all proportion"),
        (
            gzip(&gzip(&gzip(&gzip(&gzip(b"1"))))),
            "archives within archives",
        ),
    ];
    for (bytes, cause) in cases {
        assert_mentions(&open(bytes).map(drop).unwrap_err(), &[cause]);
    }
}

#[test]
fn a_failed_write_leaves_the_old_file_whole() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.mtx");
    fs::write(&path, "old").unwrap();
    fs::create_dir(folder.path().join("a_b.mtx")).unwrap();
    assert_mentions(
        &refusal(&["export", "rod", path.to_str().unwrap()]),
        &["cannot write", "a_b.mtx"],
    );
    assert_eq!(
        (
            fs::read_to_string(&path).unwrap().as_str(),
            fs::read_dir(folder.path()).unwrap().count()
        ),
        ("old", 2)
    );
    fs::write(&path, "[2]").unwrap();
    assert_mentions(
        &refusal(&[
            "solve",
            path.to_str().unwrap(),
            "--out",
            path.to_str().unwrap(),
        ]),
        &["would be lost"],
    );
}

/// PETSc itself wrote the expected bytes.
#[test]
fn an_export_is_what_petsc_writes_and_comes_with_options() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.petsc");
    let ran = run(&[
        "export",
        LITERAL,
        path.to_str().unwrap(),
        "-m",
        "gmres:restart=7,precond=jacobi",
        "--tol",
        "1e-5",
    ]);
    assert_mentions(
        &ran.stdout,
        &[
            "-ksp_type gmres",
            "-ksp_gmres_restart 7",
            "-pc_type jacobi",
            "-ksp_rtol 1e-5",
        ],
    );
    assert_eq!(fs::read(&path).unwrap(), written("aij.petsc"));
    assert!(!ran.stderr.contains("x0"));
    assert_mentions(
        &run(&["export", "heat-rod", path.to_str().unwrap()]).stderr,
        &["x0 is not written"],
    );
}

/// A and b as PETSc's bytes, which hold every bit.
fn fingerprint(source: &str, folder: &Path) -> Vec<u8> {
    let path = folder.join("fingerprint.petsc");
    let export = ["export", source, path.to_str().unwrap()];
    let mut ran = run(&export);
    // PETSc's format cannot say that a triangle is all of the matrix.
    if source.ends_with(".petsc") && ran.stderr.contains("--triangular") {
        ran = run(&[&export[..], &["--triangular"]].concat());
    }
    assert_eq!(ran.code, 0, "{}", ran.stderr);
    fs::read(path).unwrap()
}

fn assert_round_trips(source: &str) {
    let folder = tempfile::tempdir().unwrap();
    let expected = fingerprint(source, folder.path());
    for extension in ["mtx", "csv", "npz", "petsc"] {
        let path = folder
            .path()
            .join(format!("copy.{extension}"))
            .to_str()
            .unwrap()
            .to_owned();
        assert_eq!(run(&["export", source, &path]).code, 0);
        assert!(
            fingerprint(&path, folder.path()) == expected,
            "{source} through {extension}"
        );
    }
}

#[test]
fn large_and_awkward_systems_round_trip() {
    [
        "variable:m=50",
        "[1 1 5; 2 2 -0]",
        "a + 2b = 1; a - b = 0",
        "[3 1]",
    ]
    .into_iter()
    .for_each(assert_round_trips);
}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn exports_read_back_bit_for_bit(
        rows in (1..5usize).prop_flat_map(|n| {
            use prop::num::f64::{NEGATIVE, NORMAL, POSITIVE, SUBNORMAL, ZERO};
            prop::collection::vec(prop::collection::vec(POSITIVE | NEGATIVE | NORMAL | SUBNORMAL | ZERO, n + 1), n)
        })
    ) {
        assert_round_trips(&format!("{rows:?}"));
    }
}

proptest! {
    #![proptest_config(seeded(120))]

    /// Text without a declared length can be cut into a smaller valid system; a format that declares one cannot.
    #[test]
    fn a_truncated_file_is_refused_or_still_has_its_matrix(cut in 0.0..1.0) {
        for (name, bytes, _) in samples() {
            let length = (cut * bytes.len() as f64) as usize;
            // Before its third line, a Harwell-Boeing file is a title over a row of numbers, which is a table.
            let lines = bytes[..length].iter().filter(|&&byte| byte == b'\n').count();
            let declares_length = match name {
                "boeing" | "scipy.rua" => lines >= 3,
                "savetxt.txt" | "table" | "equations" | "triplets" => false,
                _ => true,
            };
            if let Ok(system) = open(&bytes[..length]) && declares_length {
                assert_solves(system, &B, &X);
            }
        }
    }

    #[test]
    fn changed_bytes_never_panic_and_errors_are_printable(changes in prop::collection::vec((0.0..1.0, any::<u8>()), 1..4)) {
        for (_, mut bytes, _) in samples() {
            let length = bytes.len() as f64;
            changes.iter().for_each(|&(at, byte)| bytes[(at * length) as usize] = byte);
            match open(bytes) {
                Ok(system) => prop_assert!(System::n(&system) > 0),
                Err(message) => prop_assert!(message.contains("input.dat") && !message.contains(char::is_control)),
            }
        }
    }
}

#[test]
fn names_decide_what_is_what() {
    assert_is_the_sample(format!(
        "clear\nx0 = [9; 9; 9; 9];\n{LITERAL}x = A\\b\ntol = 1e-6;\n"
    ));
    assert_is_the_sample(LITERAL.replace("A =", "K =").replace("b =", "f ="));
    assert_eq!(
        solve(&open("A = [2 0; 0 4];\nx = [5; 6];\n").unwrap(), "gauss").x,
        [1.0, 1.0]
    );
    assert_eq!(
        solve(
            &open("A = [2 0; 0 4]; b = [2 8]; x0 = [1 2]").unwrap(),
            "jacobi"
        )
        .iterations,
        0
    );
    assert_solves(
        open("col,row,value\n1,1,4\n2,2,4\n1,2,7\n2,1,3\n").unwrap(),
        &[10.0, 15.0],
        &[1.0, 2.0],
    );
}

#[test]
fn the_command_line_words_the_advice_on_a_layout() {
    let message = |text: &str| run_with_input(&["solve", "-"], text.as_bytes()).stderr;
    assert_mentions(
        &message("i j value\n0 0 4\n1 1 3"),
        &[
            "line 2: an index is 0, but triplets count from 1; ",
            "--layout zero-based",
        ],
    );
    assert_mentions(
        &message("1 1 4\n2 2 3"),
        &["--layout dense", "--layout triplets"],
    );
}
