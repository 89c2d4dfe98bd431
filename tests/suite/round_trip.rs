//! Random systems, written in every text form, read back as the same system or not at all.

use fastrand::Rng;
use residuum::System;

use crate::reading::open;
use crate::support::*;

const CASES: u64 = 150;
const NAMES: [[&str; 4]; 8] = [
    ["x", "y", "z", "w"],
    ["i", "j", "k", "l"],
    ["a", "b", "c", "d"],
    ["I1", "I2", "I3", "I4"],
    ["x_1", "x_2", "x_3", "x_4"],
    ["x₁", "x₂", "x₃", "x₄"],
    ["x(1)", "x(2)", "x(3)", "x(4)"],
    ["u[0]", "u[1]", "u[2]", "u[3]"],
];
/// The = stands for the equation, # for its number and @ for its Roman numeral.
const CLEAN_LABELS: [&str; 16] = [
    "=",
    "(#) =",
    "#. =",
    "#) =",
    "E#: =",
    "Eq. # =",
    "[#] =",
    "(@) =",
    "@) =",
    "= (#)",
    "= [#]",
    "= (@)",
    "= ---(#)",
    "= ... (#)",
    "= → (@)",
    "= (Eq. #)",
];
const DOUBTFUL_LABELS: [&str; 5] = ["(#)=", "[#]=", "= -(#)", "= - (#)", "=(#)"];

/// A diagonally dominant system of small whole numbers.
struct Sample {
    a: Vec<Vec<i32>>,
    b: Vec<i32>,
}

impl Sample {
    fn random(rng: &mut Rng) -> Self {
        let n = rng.usize(2..=4);
        let mut nonzero = |sizes| rng.i32(sizes) * if rng.bool() { 1 } else { -1 };
        let a = (0..n)
            .map(|i| {
                (0..n)
                    .map(|j| nonzero(if i == j { 10..20 } else { 1..4 }))
                    .collect()
            })
            .collect();
        let b = (0..n).map(|_| nonzero(1..30)).collect();
        Self { a, b }
    }

    fn augmented(&self) -> Vec<Vec<i32>> {
        let rows = self.a.iter().zip(&self.b);
        rows.map(|(row, &b)| [&row[..], &[b]].concat()).collect()
    }

    /// Writes each entry with `line(row, column, value)`, counted from 1.
    fn entries(&self, line: impl Fn(usize, usize, i32) -> String) -> String {
        let mut text = String::new();
        for (row, i) in self.a.iter().zip(1..) {
            text.extend(row.iter().zip(1..).map(|(&value, j)| line(i, j, value)));
        }
        text
    }

    /// Whether `system` has this A, and with `has_b` this b. A is known by the columns of its inverse.
    fn is(&self, system: &System, has_b: bool) -> bool {
        let n = self.b.len();
        let solves = |system: &System, b: &[f64]| {
            let x = solve(system, "gauss").x;
            let product = |row: &Vec<i32>| row.iter().zip(&x).map(|(&a, x)| f64::from(a) * x).sum();
            relative_distance(&self.a.iter().map(product).collect::<Vec<f64>>(), b) < 1e-12
        };
        let has_column = |j: usize| {
            let unit: Vec<f64> = (0..n).map(|i| f64::from(i == j)).collect();
            solves(&system.clone().with_rhs(unit.clone()).unwrap(), &unit)
        };
        let b: Vec<f64> = self.b.iter().copied().map(f64::from).collect();
        system.n() == n && (0..n).all(has_column) && (!has_b || solves(system, &b))
    }
}

fn pick<'a>(rng: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[rng.usize(..choices.len())]
}

fn joined(rows: &[Vec<i32>], between_values: &str, between_rows: &str) -> String {
    let line = |row: &Vec<i32>| {
        row.iter()
            .map(i32::to_string)
            .collect::<Vec<_>>()
            .join(between_values)
    };
    rows.iter().map(line).collect::<Vec<_>>().join(between_rows)
}

/// Writes the equations, with each coefficient in brackets if `is_bracketed`.
fn equations(sample: &Sample, is_bracketed: bool, rng: &mut Rng) -> Vec<String> {
    let names = NAMES[rng.usize(..NAMES.len())];
    let mut lines = Vec::new();
    for (row, b) in sample.a.iter().zip(&sample.b) {
        let mut line = String::new();
        for (&value, name) in row.iter().zip(names) {
            let gap = pick(rng, &["", " ", "  ", "\u{a0}", "\u{200b}"]);
            let times = pick(rng, &["", "", " ", "*", "·"]);
            let plus = if line.is_empty() { "" } else { "+" };
            let sign = if value < 0 {
                pick(rng, &["-", "−"])
            } else {
                plus
            };
            line += &match value.abs() {
                _ if is_bracketed => format!("{plus}{gap}({value}){name}{gap}"),
                1 => format!("{sign}{gap}{name}{gap}"),
                size => format!("{sign}{gap}{size}{times}{name}{gap}"),
            };
        }
        lines.push(format!("{}= {b}", line.trim_start()));
    }
    lines
}

/// Labels the equations from `first` on.
fn labelled(equations: &[String], pattern: &str, first: usize, rng: &mut Rng) -> String {
    let numerals = ["i", "ii", "iii", "iv", "v", "vi", "vii", "viii"];
    let line = |(equation, number): (&String, usize)| {
        let label = pattern
            .replace('#', &number.to_string())
            .replace('@', numerals[number - 1]);
        label.replace('=', equation)
    };
    let lines: Vec<String> = equations.iter().zip(first..).map(line).collect();
    lines.join(pick(rng, &["\n", "; ", ";\n", "\n\n", ", "]))
}

/// Forms that hold A and b, and leave nothing in doubt.
fn clean_systems(sample: &Sample, rng: &mut Rng) -> Vec<String> {
    let rows = sample.augmented();
    let gap = pick(rng, &[" ", "  ", ", ", ",", "\t"]);
    let a = joined(&sample.a, gap, "; ");
    let b = joined(std::slice::from_ref(&sample.b), "; ", "");
    let barred: Vec<String> = sample
        .a
        .iter()
        .zip(&sample.b)
        .map(|(row, b)| format!("{} | {b}", joined(std::slice::from_ref(row), " ", "")))
        .collect();
    let plain = equations(sample, false, rng);
    vec![
        labelled(&plain, pick(rng, &CLEAN_LABELS), 1, rng),
        labelled(&plain, pick(rng, &CLEAN_LABELS), 1, rng),
        equations(sample, true, rng).join("\n"),
        format!("[{}]", joined(&rows, gap, pick(rng, &[";", "; ", "\n"]))),
        format!("[[{}]]", joined(&rows, gap, pick(rng, &["], [", "]\n ["]))),
        format!("[{}]", joined(&rows, gap, "]\n[")),
        format!("A = [{a}]{}b = [{b}]", pick(rng, &[", ", ",", "; ", "\n"])),
        format!(
            "\\begin{{bmatrix}} {} \\end{{bmatrix}}",
            joined(&rows, " & ", " \\\\\n")
        ),
        format!("\\begin{{cases}} {} \\end{{cases}}", plain.join(" \\\\\n")),
        format!("{{{{{}}}}}", joined(&rows, ", ", "}, {")),
        barred.join(pick(rng, &[";", "; ", ";\n"])),
    ]
}

/// Forms that hold A alone, and leave nothing in doubt.
fn clean_matrices(sample: &Sample) -> Vec<String> {
    let n = sample.b.len();
    let triplets = sample.entries(|i, j, value| format!("{i} {j} {value}\n"));
    let dense = joined(&sample.a, "  ", "\n ");
    let petsc = sample.entries(|i, j, value| match j {
        1 => format!("\nrow {}: (0, {value}.) ", i - 1),
        _ => format!(" ({}, {value}.) ", j - 1),
    });
    let hypre = sample.entries(|i, j, value| format!("{} {} {value}.0e+00\n", i - 1, j - 1));
    vec![
        format!("A =\n\n {dense}\n"),
        format!("{n}×{n} Matrix{{Int64}}:\n {dense}\n"),
        format!("# name: A\n# type: matrix\n# rows: {n}\n# columns: {n}\n {dense}\n"),
        format!("Mat Object: 1 MPI process\n  type: seqaij{petsc}\n"),
        format!("0 {last} 0 {last}\n{hypre}", last = n - 1),
        sample.entries(|i, j, value| format!("({},{}) {value}\n", i - 1, j - 1)),
        format!(
            "%%MatrixMarket matrix coordinate real general\n{n} {n} {}\n{triplets}",
            n * n
        ),
        format!("i j value\n{triplets}"),
    ]
}

/// Forms that a course hands out, which hold A and b.
fn course_files(sample: &Sample, rng: &mut Rng) -> Vec<String> {
    let n = sample.b.len();
    let gap = pick(rng, &[" ", "   ", "\t", ","]);
    let title = pick(
        rng,
        &[
            "",
            "",
            "Problem 3\n",
            "# from Example 4.2, 2019\n",
            "Input data\n\n",
        ],
    );
    let size =
        pick(rng, &["#\n", "# \n\n", "n = #\n", "# ! the order\n"]).replace('#', &n.to_string());
    let a = joined(&sample.a, gap, "\n");
    let b = |between| joined(std::slice::from_ref(&sample.b), between, "");
    let label = pick(rng, &["", "", "\n", "b\n", "Right hand side:\n"]);
    let by_entries = sample.entries(|i, j, value| format!("K({i},{j}) = {value}*4*k;\n"));
    let python = format!(
        "import numpy as np\nM = np.array([[{}]])\nv = [{}]\n",
        joined(&sample.a, ", ", "],\n  ["),
        b(", ")
    );
    let goes_on = pick(
        rng,
        &[
            "",
            "x = np.linalg.solve(M, v)",
            "for i in range(9):\n    x = M @ x",
            "x = jacobi(M, v, 1e-6)",
        ],
    );
    vec![
        format!("{title}{size}{}\n", joined(&sample.augmented(), gap, "\n")),
        format!(
            "{title}{n}{gap}{}\n{}\n",
            n + 1,
            joined(&sample.augmented(), gap, "\n")
        ),
        format!("{title}{size}{a}\n{label}{}\n", b(pick(rng, &[gap, "\n"]))),
        format!("{title}{size}{}\n{}\n", joined(&sample.a, gap, gap), b(gap)),
        format!("{title}{a}\n{label}{}\n", b("\n")),
        format!(
            "clear\nk = 1/4;\nK = zeros({n});\n{by_entries}F = [{}]*4*k;\nu = K\\F",
            b("; ")
        ),
        format!("{python}{goes_on}"),
    ]
}

/// Tables whose titles or margins bear on the system. They hold A and b.
fn tables_with_traps(sample: &Sample, rng: &mut Rng) -> Vec<String> {
    let rows = sample.augmented();
    let n = rows.len();
    let gap = pick(rng, &[",", ";", "\t"]);
    let header = ["u", "v", "w", "s"][..n].join(gap);
    let tenths: Vec<String> = rows
        .iter()
        .map(|row| {
            row.iter()
                .map(|&value| (f64::from(value) / 10.0).to_string())
                .collect::<Vec<_>>()
                .join(gap)
        })
        .collect();
    let factor = pick(
        rng,
        &[
            "K (x 10)",
            "# all values × 10",
            "in units of 10",
            "% multiply by 10",
            "10 * K",
        ],
    );
    let numbered = |(row, number): (&Vec<i32>, i32)| [&[number], &row[..]].concat();
    let numbered: Vec<Vec<i32>> = rows.iter().zip(1..).map(numbered).collect();
    let all = |count: usize| (0..count as i32).collect::<Vec<_>>();
    vec![
        format!("{factor}\n{}\n", tenths.join("\n")),
        format!("{header}{gap}F\n{} kN\n", joined(&rows, gap, " kN\n")),
        format!(
            "{}\n{}\n",
            joined(&[all(n + 1)], gap, ""),
            joined(&rows, gap, "\n")
        ),
        format!(
            "Floor{gap}{header}{gap}F\n{}\n",
            joined(&numbered, gap, "\n")
        ),
        format!("{n}\n{}\n", joined(&rows, "\n", "\n")),
        format!(
            "{}\n{}\n",
            joined(&sample.a, gap, "\n"),
            joined(std::slice::from_ref(&sample.b), gap, "")
        ),
    ]
}

/// Forms that hold A and b, and may be refused.
fn doubtful_systems(sample: &Sample, rng: &mut Rng) -> Vec<String> {
    let equations = equations(sample, rng.bool(), rng);
    let first = rng.usize(1..=4);
    vec![
        labelled(&equations, pick(rng, &CLEAN_LABELS), first, rng),
        labelled(&equations, pick(rng, &DOUBTFUL_LABELS), 1, rng),
        joined(&sample.augmented(), pick(rng, &[" ", ",", ";", "\t"]), "\n"),
    ]
}

#[test]
fn clean_forms_read_back_without_a_warning() {
    for seed in 0..CASES {
        let mut rng = Rng::with_seed(seed);
        let sample = Sample::random(&mut rng);
        for (texts, has_b) in [
            (clean_systems(&sample, &mut rng), true),
            (course_files(&sample, &mut rng), true),
            (clean_matrices(&sample), false),
        ] {
            for text in texts {
                let system = System::load(&text).unwrap_or_else(|error| panic!("{text}\n{error}"));
                assert!(sample.is(&system, has_b), "{text}");
                assert!(
                    system.warnings().is_empty(),
                    "{text}\n{:?}",
                    system.warnings()
                );
            }
        }
    }
}

#[test]
fn doubtful_forms_never_give_another_system() {
    let mut accepted = 0;
    for seed in 0..4 * CASES {
        let mut rng = Rng::with_seed(seed);
        let sample = Sample::random(&mut rng);
        for text in [
            doubtful_systems(&sample, &mut rng),
            tables_with_traps(&sample, &mut rng),
        ]
        .concat()
        {
            if let Ok(system) = System::load(&text) {
                assert!(sample.is(&system, true), "{text}\n{:?}", system.warnings());
                accepted += 1;
            }
        }
    }
    assert!(accepted > 8 * CASES, "only {accepted} were accepted");
}

#[test]
fn a_course_file_that_has_lost_or_gained_a_number_is_refused() {
    for seed in 0..CASES {
        let mut rng = Rng::with_seed(seed);
        let sample = Sample::random(&mut rng);
        for text in &course_files(&sample, &mut rng)[..4] {
            let text = text.trim_end();
            let cut_short = text
                .trim_end_matches(|c: char| c.is_ascii_digit() || c == '-')
                .trim_end_matches(',');
            for damaged in [cut_short.to_owned(), format!("{text}\n7")] {
                assert!(System::load(&damaged).is_err(), "{damaged}");
            }
        }
    }
}

#[test]
fn damaged_forms_never_panic() {
    let marks: Vec<char> = "()[]{}|:;,.=-+*/_'\\& \n019eijx½①…→−\u{ad}\u{200b}"
        .chars()
        .collect();
    for seed in 0..CASES {
        let mut rng = Rng::with_seed(seed);
        let sample = Sample::random(&mut rng);
        for text in [
            clean_systems(&sample, &mut rng),
            doubtful_systems(&sample, &mut rng),
            course_files(&sample, &mut rng),
        ]
        .concat()
        {
            let mut characters: Vec<char> = text.chars().collect();
            for _ in 0..rng.usize(1..5) {
                let at = rng.usize(..characters.len());
                let replaced = at..at + rng.usize(0..2);
                characters.splice(replaced, rng.choice(marks.iter().copied()));
            }
            match open(String::from_iter(characters)) {
                Ok(system) => assert!(system.n() > 0),
                Err(message) => assert!(!message.contains(char::is_control), "{message}"),
            }
        }
    }
}
