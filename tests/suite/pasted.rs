//! LaTeX, Mathematica, screen displays, and what a table may not skip in silence.

use crate::reading::{assert_solves, open};
use crate::support::*;

/// A = [4 1; 2 3] and b = (6, 8), so that x = (1, 2). Nothing here deserves a warning.
const EXACT: &[&str] = &[
    r"\[ A = \begin{bmatrix} 4 & 1 \\ 2 & 3 \\ \end{bmatrix}, \quad b = \begin{pmatrix} 6 \\ 8 \end{pmatrix}. \]",
    r"$\left[\begin{array}{cc|c} 4 & 1 & 6 \\[2pt] \hline 2 & 3 & 8 \end{array}\right]$ % done",
    r"Let $K = \frac12 \begin{bmatrix} 8 & 2 \\ 4 & 6 \end{bmatrix}$ and $\mathbf{b} = \begin{bmatrix} 6 & 8 \end{bmatrix}^T$.",
    r"\begin{pmatrix} \dfrac{8}{2} & 0{,}1 \times 10^{1} \\ \sqrt{4} & 3 \cdot 1 \end{pmatrix} \begin{pmatrix} x_{1} \\ x_2 \end{pmatrix} = -2\begin{pmatrix} -3 \\ -4 \end{pmatrix}",
    r"10^{3} \left( \begin{matrix} 4 & 1 \\ 2 & 3 \end{matrix} \right) \vec{x} = \begin{bmatrix} 6000 \\ 8 \times 10^3 \end{bmatrix}",
    "\\begin{align}\n4x + y &= 6 \\tag{7} \\\\\n2x + 3y &= 8 \\label{eq:2} \\nonumber\n\\end{align}",
    r"\begin{alignat*}{2} 4x_{1} &{}+{}& x_{2} &= 6, \\ \tfrac{1}{2}x_{1} &+& \frac{3x_2}{4} &= 2. \end{alignat*}",
    r"\begin{cases} 4\alpha + \beta = 6 \\ 2\alpha + 3\beta = 0.8 \cdot 10^{1} \end{cases}",
    r"\left\{ \begin{array}{rcl} 4\pi_1 + \pi_2 &=& 6 \\ 2\pi_1 + 3\pi_2 &=& 8 \end{array} \right.",
    r"\systeme{4x+y=6,2x+3y=8}",
    "$4x + y = 6$\n$2x + 3y = 8$",
    "{{4, 1, 6},\n {2, 3, 8}}",
    "m = {{4.`, 1}, {0.2`20.*^1, 9/3}}; (* 2 by 2 *)\nb = 2 {3, Sqrt[16]};",
    "In[1]:= k = Transpose[{{8, 4}, {2, 6}}/2]\nOut[1]= {{4, 1}, {2, 3}}\nIn[2]:= LinearSolve[k, {6, 8}]\nOut[2]= {1, 2}",
    "Solve[{4 x + y == 6,2 x + 3 y == 8}, {x, y}]",
    "4 x[1] + x[2] == 6 && 2 x[1] + 3 x[2] == 8.*^0",
    ">> A\n\nA =\n\n     4     1\n     2     3\n\n>> b\n\nb =\n\n     6\n     8\n\n>> ",
    "ans =\n Columns 1 and 2:\n  4  1\n  1  3/2\n Column 3:\n  6\n  4\n",
    "A =\n\n   (1,1)        4\n   (2,1)        2\n   (1,2)        1\n   (2,2)        3\n\nb =\n\n  6  8\n",
    "A =\n\nCompressed Column Sparse (rows = 2, cols = 2, nnz = 4 [100%])\n\n  (1, 1) -> 4\n  (2, 1) -> 2\n  (1, 2) -> 1\n  (2, 2) -> 3\n\nb =\n\n   6\n   8\n",
    "> A\n     [,1]\n[1,]    4\n[2,]    2\n     [,2]\n[1,]    1\n[2,]    3\n> b\n[1] 6\n[2] 8\n",
    "> A\n    u v\ntop 4 1\nend 2 3\n> b\ntop end\n  6   8\n",
    "julia> A\n2×2 Matrix{Rational{Int64}}:\n 4//1  1\n 2  6//2\n\njulia> b\n2-element Vector{Int64}:\n 6\n 8\n",
    "Problem 3\n4 1 6\n2 3 8\n",
    "K = 1000 *\n4 1\n2 3\nb =\n6000\n8000\n",
    "2×3 Matrix{Float64}:\n 4.0  1.0  6.0\n 2.0  3.0  8.0\n",
    ">> c = [1; 2];\n>> A\nA =\n 4 1 6\n 2 3 8\n",
    "4 1\n2 3\n\n6 8\n",
    "5%,4,1,6\n7%,2,3,8\n",
    r"$h = 0.5$, $\begin{bmatrix} 4 & 1 & 6 \\ 2 & 3 & 8 \end{bmatrix}$",
];

const REFUSED: &[(&str, &str)] = &[
    (
        r"\begin{bmatrix} 1 & \cdots \\ 2 & 3 \end{bmatrix}",
        "row 1, column 2",
    ),
    (
        r"\begin{bmatrix} 1 & 2\frac{1}{2} \\ 2 & 3 \end{bmatrix}",
        "row 1, column 2",
    ),
    (
        r"\begin{bmatrix} 1 & 2 \\ 2 & 3 \end{bmatrix}^{-1}",
        "no arithmetic",
    ),
    (
        r"A^{-1} = \begin{bmatrix} 1 & 2 \\ 2 & 3 \end{bmatrix}",
        "no arithmetic",
    ),
    (r"\begin{bmatrix} 1 & 2 \\ 2 & 3", "\\end{bmatrix}"),
    (
        "\\begin{align} 2x \\\\\n + y &= 5 \\\\ x - y &= 1 \\end{align}",
        "no equals sign",
    ),
    (
        "\\begin{align}\nx + y &= 5 \\\\\nx \\cdot y &= 1 \\end{align}",
        "line 3",
    ),
    (
        ">> A\nA =\n 4 1\n 2 3\n>> A(1,1) = 5;\n",
        "not shown after it",
    ),
    (
        ">> b = [6; 8];\n>> A\nA =\n 4 1\n 2 3\n",
        "not shown after it",
    ),
    ("{{1, 2}, {3}}", "row 2 has 1 value"),
    ("{{1, 2}, {3, 4}} + 1", "no arithmetic"),
    ("Inverse[{{1, 2}, {3, 4}}]", "Mathematica"),
    ("a = {{1, 2}, {3, 4}}; a[[1, 1]] = 5", "no arithmetic"),
    (
        "90×90 Matrix{Float64}:\n 1.0  …  2.0\n ⋮  ⋱\n",
        "leaves entries out",
    ),
    ("3×3 Matrix{Int64}:\n 1 2 3\n 4 5 7\n", "3×3"),
    (
        "A =\n Columns 1 and 2:\n 1 2\n 3 4\n Column 4:\n 5\n 6\n",
        "column 3 belongs",
    ),
    ("A =\n 1/3 *\n * 2\n", "does not fit"),
    ("A =\n 1 2\n 3 4\nA =\n 1 2\n 3 5\n", "second time"),
];

#[test]
fn every_spelling_gives_the_same_system_without_a_warning() {
    for text in EXACT {
        for text in [(*text).to_owned(), text.replace('\n', "\r\n")] {
            let system = open(&text).unwrap_or_else(|error| panic!("{text}: {error}"));
            assert!(
                system.warnings().is_empty(),
                "{text}: {:?}",
                system.warnings()
            );
            assert_close(&solve(&system, "gauss").x, &[1.0, 2.0], 1e-13);
        }
    }
}

#[test]
fn a_display_with_all_its_decimals_gets_a_warning() {
    let system =
        open("A =\n\n   1.0e+03 *\n\n  0.0040  0.0010\n  0.0020  0.0030\n\nb =\n\n  6\n  8\n")
            .unwrap();
    assert_mentions(&system.warnings().concat(), &["rounded"]);
    assert_close(&solve(&system, "gauss").x, &[1.0, 2.0], 1e-13);
}

#[test]
fn what_cannot_be_read_whole_is_refused() {
    for (text, cause) in REFUSED {
        assert_mentions(
            &open(text).err().unwrap_or_else(|| panic!("{text}")),
            &[cause],
        );
    }
}

#[test]
fn sparse_displays_keep_their_zeros_in_place() {
    for text in [
        "2×2 SparseMatrixCSC{Float64, Int64} with 3 stored entries:\n 4.0  1.0\n  ⋅   3.0\n",
        "2 x 2 sparse Matrix of class \"dgCMatrix\"\n        \n[1,] 4 1\n[2,] . 3\n",
        "<Compressed Sparse Row sparse array of dtype 'float64'\n\twith 3 stored elements and shape (2, 2)>\n  Coords\tValues\n  (0, 0)\t4.0\n  (0, 1)\t1.0\n  (1, 1)\t3.0\n",
        "   (1,1)        4\n   (1,2)        1\n   (2,2)        3\n",
    ] {
        assert_solves(open(text).unwrap(), &[6.0, 6.0], &[1.0, 2.0]);
    }
}

#[test]
fn a_row_set_apart_below_three_columns_is_b_and_not_a_triplet() {
    let system = open("4 1 1\n1 4 1\n1 1 4\n\n2 3 5\n").unwrap();
    let x = [1.0 / 9.0, 4.0 / 9.0, 10.0 / 9.0];
    assert_close(&solve(&system, "gauss").x, &x, 1e-13);
}

#[test]
fn deep_nesting_is_refused() {
    let fractions = format!(r"{}1{}", r"\frac{1}{".repeat(5000), "}".repeat(5000));
    for text in [
        format!(r"\begin{{matrix}} {fractions} \end{{matrix}}"),
        format!("{{{{{}1}}}}", "(".repeat(5000)),
        format!("{}{{1}}{}", "N[".repeat(5000), "]".repeat(5000)),
    ] {
        assert!(open(text).is_err());
    }
}

#[test]
fn damaged_text_is_read_or_refused_with_a_message() {
    let mut random = fastrand::Rng::with_seed(13);
    let others = REFUSED.iter().map(|(text, _)| text);
    let samples: Vec<Vec<char>> = EXACT
        .iter()
        .chain(others)
        .map(|text| text.chars().collect())
        .collect();
    for _ in 0..1500 {
        let mut text = random.choice(&samples).unwrap().clone();
        for _ in 0..random.usize(1..4) {
            let donor = random.choice(&samples).unwrap();
            let piece = donor
                .iter()
                .skip(random.usize(..donor.len()))
                .take(random.usize(..6));
            let start = random.usize(..=text.len());
            let end = text.len().min(start + random.usize(..4));
            text.splice(start..end, piece.copied());
        }
        if let Err(message) = open(String::from_iter(text)) {
            assert!(!message.is_empty());
        }
    }
}
