//! The working of elimination and the factorisations, against algebra, SymPy and Python's decimal module.

use std::fs;

use fastrand::Rng;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Zero};
use serde_json::Value;

use crate::support::{
    assert_close, assert_mentions, in_project, json, refusal, run, solve, system,
};

type Rows = Vec<Vec<BigRational>>;

/// Reads "-7/3", "0.666", "1.5e-7" or a JSON integer.
fn fraction(number: &Value) -> BigRational {
    let text = number.as_str().map_or(number.to_string(), str::to_owned);
    if text.contains('/') {
        return text.parse().unwrap();
    }
    let (mantissa, exponent) = text.split_once('e').unwrap_or((&text, "0"));
    let places = mantissa.split_once('.').map_or(0, |(_, rest)| rest.len());
    let digits: BigInt = mantissa.replace('.', "").parse().unwrap();
    let power = exponent.parse::<i32>().unwrap() - places as i32;
    whole(10).pow(power) * digits
}

fn whole(number: i64) -> BigRational {
    BigRational::from(BigInt::from(number))
}

fn vector(list: &Value) -> Vec<BigRational> {
    list.as_array().unwrap().iter().map(fraction).collect()
}

fn matrix(list: &Value) -> Rows {
    list.as_array().unwrap().iter().map(vector).collect()
}

fn times(a: &Rows, x: &[BigRational]) -> Vec<BigRational> {
    let dot = |row: &Vec<BigRational>| row.iter().zip(x).map(|(a, x)| a * x).sum();
    a.iter().map(dot).collect()
}

fn product(left: &Rows, right: &Rows) -> Rows {
    let column = |j: usize| right.iter().map(|row| row[j].clone()).collect();
    let columns: Rows = (0..right[0].len()).map(column).collect();
    left.iter().map(|row| times(&columns, row)).collect()
}

fn identity(n: usize) -> Rows {
    let row = |i| (0..n).map(|j| whole((i == j).into())).collect();
    (0..n).map(row).collect()
}

fn literal(rows: &[Vec<BigRational>]) -> String {
    let line = |row: &Vec<BigRational>| {
        let entries: Vec<String> = row.iter().map(ToString::to_string).collect();
        entries.join(", ")
    };
    format!("[{}]", rows.iter().map(line).collect::<Vec<_>>().join("; "))
}

fn column(entries: &[BigRational]) -> String {
    let rows: Rows = entries.iter().map(|entry| vec![entry.clone()]).collect();
    literal(&rows)
}

fn arguments<'a>(a: &'a str, b: &'a str, options: &'a str) -> Vec<&'a str> {
    let mut arguments = vec!["steps", a, "--rhs", b];
    arguments.extend(options.split_whitespace());
    arguments
}

fn result(a: &str, b: &str, options: &str) -> Value {
    json(&arguments(a, b, options))["result"].take()
}

fn text(a: &str, b: &str, options: &str) -> String {
    let shown = run(&arguments(a, b, options)).stdout;
    shown.split_whitespace().collect::<Vec<_>>().join(" ")
}

fn random_vector(rng: &mut Rng, n: usize) -> Vec<BigRational> {
    (0..n).map(|_| whole(rng.i64(-5..=5))).collect()
}

/// A product of random row operations, and so regular.
fn random_regular(rng: &mut Rng, n: usize) -> Rows {
    let mut rows = identity(n);
    for _ in 0..3 * n {
        let (i, other) = (rng.usize(..n), rng.usize(..n));
        let factor = whole([-2, 1, 2][rng.usize(..3)]);
        let sum = rows[i].iter().zip(&rows[other]);
        rows[i] = sum.map(|(own, added)| own + &factor * added).collect();
    }
    rng.shuffle(&mut rows);
    rows
}

/// A = SJT with S and T regular and J an identity cut off at `rank`.
struct KnownRank {
    a: Rows,
    /// The last column of S, which is outside the range of A unless that is everything.
    out_of_range: Vec<BigRational>,
}

fn with_rank(rng: &mut Rng, m: usize, n: usize, rank: usize) -> KnownRank {
    let left = random_regular(rng, m);
    let mut right = random_regular(rng, n);
    right.truncate(rank);
    right.resize(m, vec![whole(0); n]);
    KnownRank {
        a: product(&left, &right),
        out_of_range: left.iter().map(|row| row[m - 1].clone()).collect(),
    }
}

fn assert_factors(a: &Rows, found: &Value) {
    let (lower, upper) = (matrix(&found["L"]), matrix(&found["U"]));
    let order: Vec<String> = serde_json::from_value(found["permutation"].clone()).unwrap();
    let row_of_a = |row: &String| a[row.parse::<usize>().unwrap() - 1].clone();
    let permuted: Rows = order.iter().map(row_of_a).collect();
    assert_eq!(product(&lower, &upper), permuted, "{}", literal(a));
    for i in 0..a.len() {
        assert!(lower[i][i + 1..].iter().all(Zero::is_zero));
        assert!(upper[i].iter().take(i).all(Zero::is_zero));
    }
}

#[test]
fn regular_systems_are_factorised_solved_and_inverted() {
    let mut rng = Rng::with_seed(1);
    for n in 2..=6 {
        let a = random_regular(&mut rng, n);
        let (b, second) = (random_vector(&mut rng, n), random_vector(&mut rng, n));
        let second_b = column(&second).replace(' ', "");
        for method in [
            "gauss",
            "gauss:pivot=scaled",
            "gauss-jordan",
            "lu",
            "doolittle:pivot=partial",
            "crout:pivot=scaled",
        ] {
            let options = format!("-m {method} --exact --show inverse --second-rhs {second_b}");
            let found = result(&literal(&a), &column(&b), &options);
            assert_eq!(found["solutions"], "one");
            assert_eq!(times(&a, &vector(&found["x"])), b, "{method}");
            assert_eq!(times(&a, &vector(&found["second_x"])), second, "{method}");
            assert_eq!(product(&a, &matrix(&found["inverse"])), identity(n));
            if method != "gauss-jordan" {
                assert_factors(&a, &found);
            }
        }
    }
}

#[test]
fn systems_of_any_shape_and_rank_get_all_their_solutions() {
    let mut rng = Rng::with_seed(2);
    for method in ["gauss", "gauss:pivot=scaled", "gauss-jordan", "lu"].repeat(12) {
        let (m, n) = (rng.usize(2..=5), rng.usize(2..=5));
        let rank = rng.usize(1..=m.min(n));
        let KnownRank { a, out_of_range } = with_rank(&mut rng, m, n, rank);
        let b = times(&a, &random_vector(&mut rng, n));
        let options = format!("-m {method} --exact");
        let found = result(&literal(&a), &column(&b), &options);
        assert_eq!(found["rank"], rank, "{}", literal(&a));
        assert_eq!(found["solutions"], if rank < n { "many" } else { "one" });
        assert_eq!(times(&a, &vector(&found["x"])), b);
        if method != "gauss-jordan" {
            assert_factors(&a, &found);
        }
        if rank < n {
            assert_null_space(&a, &matrix(&found["null_space"]), n - rank);
        }
        if rank < m {
            let found = result(&literal(&a), &column(&out_of_range), &options);
            assert_eq!(found["solutions"], "none");
            assert!(found["x"].is_null());
        }
    }
}

fn assert_null_space(a: &Rows, basis: &Rows, dimension: usize) {
    assert_eq!(basis.len(), dimension);
    for vector in basis {
        assert!(times(a, vector).iter().all(Zero::is_zero));
        // A place where it alone is not zero makes it independent of the rest.
        let is_alone = |j: usize| basis.iter().filter(|other| !other[j].is_zero()).count() == 1;
        assert!((0..vector.len()).any(|j| vector[j].is_one() && is_alone(j)));
    }
}

#[test]
fn definite_systems_have_symmetric_factors() {
    let mut rng = Rng::with_seed(3);
    for n in 2..=5 {
        let root = random_regular(&mut rng, n);
        let a: Rows = root.iter().map(|row| times(&root, row)).collect();
        let b = random_vector(&mut rng, n);
        for method in ["cholesky", "ldl", "doolittle", "crout"] {
            let found = result(&literal(&a), &column(&b), &format!("-m {method} --exact"));
            assert_factors(&a, &found);
            assert_eq!(times(&a, &vector(&found["x"])), b, "{method}");
        }
    }
}

#[test]
fn values_agree_with_sympy_and_decimal() {
    let cases = fs::read_to_string(in_project("tests/fixtures/direct_working.json")).unwrap();
    for case in serde_json::from_str::<Vec<Value>>(&cases).unwrap() {
        let (a, b) = (literal(&matrix(&case["a"])), column(&vector(&case["b"])));
        let options = case["options"].as_str().unwrap();
        let found = result(&a, &b, options);
        for (key, expected) in case["result"].as_object().unwrap() {
            let context = format!("{key} of {a} {options}");
            if expected[0].is_array() {
                assert_eq!(matrix(&found[key]), matrix(expected), "{context}");
            } else {
                assert_eq!(vector(&found[key]), vector(expected), "{context}");
            }
        }
    }
}

/// Burden and Faires, section 7.5.
#[test]
fn refinement_gives_the_digits_that_the_textbook_prints() {
    let a = "[3.333 15920 -10.333; 2.222 16.71 9.612; 1.5611 5.1791 1.6852]";
    let found = result(a, "[15913; 28.544; 8.4254]", "--digits 5 --refine 2");
    let printed = serde_json::json!([
        ["1.2001", "0.99991", "0.92538"],
        ["1.0000", "1.0000", "0.99999"],
        ["1.0000", "1.0000", "1.0000"]
    ]);
    assert_eq!(matrix(&found["iterates"]), matrix(&printed));
}

#[test]
fn rounding_error_is_not_taken_for_a_pivot() {
    // The second matrix is singular only until its thirds are cut.
    for a in ["[1 2 3; 4 5 6; 7 8 9]", "[3 1 0; 1 1/3 0; 0 0 1]"] {
        for method in ["gauss", "gauss-jordan", "lu", "doolittle", "crout"] {
            for arithmetic in ["--double", "--digits 3", "--digits 4 --chop"] {
                let options = format!("-m {method} {arithmetic}");
                let found = result(a, "[3; 1; -1]", &options);
                assert_eq!(found["rank"], 2, "{a} {options}");
                assert_eq!(found["solutions"], "many", "{a} {options}");
                assert_eq!(result(a, "[1; 0; 0]", &options)["solutions"], "none");
            }
        }
    }
    let shown = text("[1 2 3; 4 5 6; 7 8 9]", "[6; 15; 24]", "--double");
    assert_mentions(&shown, &["only rounding error"]);
}

#[test]
fn a_method_that_fails_shows_where() {
    for (a, options, why) in [
        ("[0 1; 1 1]", "-m gauss:pivot=none", "pivot=partial"),
        ("[0 1; 1 1]", "-m doolittle", "pivot=partial"),
        ("[0 1; 1 1]", "-m crout", "pivot=partial"),
        ("[0 1; 1 1]", "-m ldl", "pivot is zero"),
        ("[1 2; 2 1]", "-m cholesky", "not positive definite"),
        ("[1 1; 1 1.0001]", "--digits 3", "the rank is 2"),
    ] {
        assert!(result(a, "[1; 2]", options)["x"].is_null(), "{options}");
        assert_mentions(&text(a, "[1; 2]", options), &[why]);
    }
}

#[test]
fn what_cannot_be_worked_is_refused() {
    for (a, options, why) in [
        ("[2 1; 1 2]", "-m gmres", "doolittle"),
        ("[2 1; 0 2]", "-m cholesky", "symmetric"),
        ("[2 1 0; 0 2 1]", "-m crout", "square"),
        ("[1e-90 1; 1 1e-90]", "--exact", "--digits"),
        ("[1e-200 1e200; 1 1]", "-m crout --digits 3", "1e300"),
        ("[1e-200 1e200; 1 1]", "-m crout --double", "overflows"),
    ] {
        assert_mentions(&refusal(&arguments(a, "[1; 2]", options)), &[why]);
    }
    assert_mentions(&refusal(&["steps", "hilbert:n=21"]), &["20"]);
    let long_rod = json(&["steps", "rod:n=99", "-m", "tdma", "--exact"]);
    assert_eq!(long_rod["result"]["x"][49], "1/2");
}

#[test]
fn doolittle_and_crout_solve_and_pivot_only_when_asked() {
    let plain = system("[2 1 -1; -3 -1 2; -2 1 2]", &[8.0, -11.0, -3.0]);
    let zero_first = system("[0 1 2; 1 0 3; 4 -3 8]", &[1.0, -1.0, -9.0]);
    for method in ["doolittle", "crout"] {
        assert_close(&solve(&plain, method).x, &[2.0, 3.0, -1.0], 1e-13);
        assert_mentions(&solve(&zero_first, method).message, &["pivot=partial"]);
        let pivoted = solve(&zero_first, &format!("{method}:pivot=partial"));
        assert_close(&pivoted.x, &[2.0, 3.0, -1.0], 1e-13);
    }
}

#[test]
fn rounding_that_decides_the_outcome_is_named() {
    let text = |line: &str| {
        run(&line.split(' ').collect::<Vec<_>>())
            .stdout
            .replace('\n', " ")
    };
    // κ is about 1e18 at n = 13, and 5e5 at n = 5.
    assert_mentions(
        &text("steps hilbert:n=13 --double --show inverse"),
        &["spoilt"],
    );
    assert!(!text("steps hilbert:n=5 --double --show inverse").contains("spoilt"));
    assert_mentions(
        &text("steps x+y=0.3;x+y=0.30000000000000004"),
        &["last digits"],
    );
    assert!(!text("steps x+y=0.3;x+y=0.31").contains("last digits"));
}
