//! A seeded slice of `examples/survey`: answers, advice, figures and forecasts on systems with known solutions.

use std::f64::consts::PI;
use std::fmt::Write;
use std::fs;
use std::sync::LazyLock;

use fastrand::Rng;
use nalgebra::{DMatrix, DVector};
use serde_json::Value;
use tempfile::TempDir;

use crate::support::json;

/// Grids of these sides lie on both sides of the 500 unknowns up to which the analysis is dense.
const SIDES: [usize; 2] = [7, 23];
const METHODS: [&str; 10] = [
    "auto",
    "lu",
    "gauss-seidel",
    "sor",
    "cg",
    "bicgstab",
    "jacobi",
    "cg:precond=jacobi",
    "gmres",
    "gmres:precond=ilu0",
];
/// The flags that advice is given in. Each takes one value.
const FLAGS: [&str; 5] = ["-m", "--remedy", "--criterion", "--tol", "--max-iter"];

/// A matrix, with what is known from its construction.
struct Member {
    name: &'static str,
    a: DMatrix<f64>,
    /// The constants are the null space of every singular member.
    is_singular: bool,
    /// Given only for consistently ordered matrices, where Gauss-Seidel's radius is its square.
    jacobi_radius: Option<f64>,
}

impl Member {
    fn regular(name: &'static str, a: DMatrix<f64>, jacobi_radius: Option<f64>) -> Self {
        Self {
            name,
            a,
            is_singular: false,
            jacobi_radius,
        }
    }

    /// The same difference formula along x and along y.
    fn stencil(name: &'static str, m: usize, lower: f64, diagonal: f64, upper: f64) -> Self {
        let line = DMatrix::from_fn(m, m, |i, j| match j as isize - i as isize {
            -1 => lower,
            0 => diagonal,
            1 => upper,
            _ => 0.0,
        });
        let identity = DMatrix::identity(m, m);
        let a = line.kronecker(&identity) + identity.kronecker(&line);
        let radius = 2.0 * (lower * upper).abs().sqrt() * (PI / (m + 1) as f64).cos() / diagonal;
        Self::regular(name, a, Some(radius))
    }

    /// Scales by up to so many powers of ten either way, which keeps the radii.
    fn scaled(mut self, rows: f64, columns: f64, random: &mut Rng) -> Self {
        for i in 0..self.a.nrows() {
            self.a
                .row_mut(i)
                .scale_mut(10f64.powf(rows * (2.0 * random.f64() - 1.0)));
            self.a
                .column_mut(i)
                .scale_mut(10f64.powf(columns * (2.0 * random.f64() - 1.0)));
        }
        self
    }
}

/// An insulated plate whose middle column conducts by `tie`, and whose left wall is held with strength `hold`.
fn plate(m: usize, tie: f64, hold: f64) -> DMatrix<f64> {
    let mut a = DMatrix::zeros(m * m, m * m);
    for i in 0..m * m {
        let right = (i % m + 1 < m).then_some(i + 1);
        let above = (i + m < m * m).then_some(i + m);
        for j in right.into_iter().chain(above) {
            let weight = if i % m == m / 2 { tie } else { 1.0 };
            a[(i, i)] += weight;
            a[(j, j)] += weight;
            a[(i, j)] -= weight;
            a[(j, i)] -= weight;
        }
        if i % m == 0 {
            a[(i, i)] += hold;
        }
    }
    a
}

fn members(m: usize, random: &mut Rng) -> Vec<Member> {
    let n = m * m;
    let neumann = plate(m, 1.0, 0.0);
    let identity_rows = DMatrix::from_fn(n, n, |i, j| match i % m {
        0 => f64::from(i == j),
        _ => 1e9 * neumann[(i, j)],
    });
    let cycle = DMatrix::from_fn(n, n, |i, j| {
        f64::from(i == j) - 0.9 * f64::from(j == (i + 1) % n)
    });
    let mut saddle_point = neumann.clone().resize(n + 1, n + 1, 1.0);
    saddle_point[(n, n)] = 0.0;
    vec![
        Member::stencil("poisson", m, -1.0, 2.0, -1.0),
        Member::stencil("indefinite", m, -1.0, 1.77, -1.0),
        Member::stencil("non-normal", m, -3.0, 4.0, -1.0),
        Member::stencil("convection", m, -4.0, 2.0, 2.0),
        Member::stencil("triangular", m, -1.0, 1.0, 0.0),
        Member::stencil("rows-scaled", m, -1.0, 2.0, -1.0).scaled(6.0, 0.0, random),
        Member::stencil("columns-scaled", m, -3.0, 4.0, -1.0).scaled(0.0, 4.0, random),
        Member::stencil("both-scaled", m, -3.0, 4.0, -1.0).scaled(3.0, 3.0, random),
        Member::regular("penalty-1e9", plate(m, 1.0, 1e9), None),
        Member::regular("penalty-1e30", plate(m, 1.0, 1e30), None),
        Member::regular("island", plate(m, 1e-9, 1.0), None),
        Member::regular("loose-island", plate(m, 1e-10, 1.0), None),
        Member::regular("nearly-singular", plate(m, 1.0, 1e-8), None),
        Member::regular("identity-rows", identity_rows, None),
        Member::regular("periodic", cycle, None),
        Member::regular("saddle-point", saddle_point, None),
        Member {
            name: "singular",
            a: neumann,
            is_singular: true,
            jacobi_radius: None,
        },
    ]
}

/// A member on disk, with a right-hand side whose solution is known.
struct Case {
    member: Member,
    solution: DVector<f64>,
    folder: TempDir,
}

/// A run's report, and its error as measured here, which is infinite if the run failed.
struct Answer {
    report: Value,
    error: f64,
}

impl Case {
    fn new(member: Member, solution: DVector<f64>) -> Self {
        let b = &member.a * &solution;
        let mut entries = String::new();
        for j in 0..b.len() {
            for (i, value) in member.a.column(j).iter().enumerate() {
                if *value != 0.0 {
                    writeln!(entries, "{} {} {value:e}", i + 1, j + 1).unwrap();
                }
            }
        }
        let n = b.len();
        let count = entries.lines().count();
        let values: Vec<String> = b.iter().map(|value| format!("{value:e}\n")).collect();
        let matrix =
            format!("%%MatrixMarket matrix coordinate real general\n{n} {n} {count}\n{entries}");
        let vector = format!(
            "%%MatrixMarket matrix array real general\n{n} 1\n{}",
            values.concat()
        );
        let case = Self {
            member,
            solution,
            folder: TempDir::new().unwrap(),
        };
        fs::write(case.path("a.mtx"), matrix).unwrap();
        fs::write(case.path("b.mtx"), vector).unwrap();
        case
    }

    fn path(&self, file: &str) -> String {
        self.folder.path().join(file).display().to_string()
    }

    fn describe(&self, what: String) -> String {
        format!("{}, n = {}: {what}", self.member.name, self.solution.len())
    }

    fn call(&self, command: &str, options: &[&str]) -> Value {
        json(
            &[
                &[command, &self.path("a.mtx"), "--rhs", &self.path("b.mtx")],
                options,
            ]
            .concat(),
        )
    }

    fn solve(&self, options: &[&str]) -> Answer {
        let out = self.path("x.mtx");
        let report = self.call("solve", &[options, &["--out", &out]].concat())["runs"][0].take();
        let is_suspect = report["suspect"] == true;
        if report["status"] != "converged" && report["status"] != "solved" && !is_suspect {
            return Answer {
                report,
                error: f64::INFINITY,
            };
        }
        let written = if is_suspect {
            self.path("x.partial.mtx")
        } else {
            out
        };
        let text = fs::read_to_string(written).unwrap();
        let values = text.lines().filter(|line| !line.starts_with('%')).skip(1);
        let x = DVector::from_vec(values.map(|line| line.parse::<f64>().unwrap()).collect());
        let mut difference = x - &self.solution;
        if self.member.is_singular {
            difference.add_scalar_mut(-difference.mean());
        }
        Answer {
            report,
            error: difference.amax() / self.solution.amax(),
        }
    }
}

/// Gives the members smooth, random and constant solutions in turn.
fn cases() -> Vec<Case> {
    let mut random = Rng::with_seed(11);
    let mut cases = Vec::new();
    for m in SIDES {
        for member in members(m, &mut random) {
            let n = member.a.nrows();
            let solution = DVector::from_fn(n, |i, _| match cases.len() % 3 {
                0 => 1.0 + (PI * i as f64 / n as f64).sin(),
                2 if !member.is_singular => 1.0,
                _ => 2.0 * random.f64() - 1.0,
            });
            cases.push(Case::new(member, solution));
        }
    }
    cases
}

#[derive(Default)]
struct Rate {
    cases: usize,
    misses: Vec<String>,
}

impl Rate {
    fn count(&mut self, holds: bool, case: String) {
        self.cases += 1;
        if !holds {
            self.misses.push(case);
        }
    }

    #[track_caller]
    fn assert_at_least(&self, percent: usize) {
        assert!(self.cases >= 10, "{} cases make no rate", self.cases);
        let missed = self.misses.len();
        assert!(
            100 * missed <= (100 - percent) * self.cases,
            "{missed} of {} missed:\n{}",
            self.cases,
            self.misses.join("\n")
        );
    }
}

/// Returns each run of flags in the text. One that names no method keeps `method`.
fn offers_in(text: &str, method: &str) -> Vec<String> {
    let words: Vec<&str> = text.split_whitespace().collect();
    let bare = |word: &str| {
        word.trim_matches(['(', ')', '`', '.', ',', ';', ':'])
            .to_owned()
    };
    let mut offers = Vec::new();
    let mut at = 0;
    while at < words.len() {
        let mut flags = Vec::new();
        while at + 1 < words.len() && FLAGS.contains(&bare(words[at]).as_str()) {
            flags.extend([bare(words[at]), bare(words[at + 1])]);
            at += 2;
        }
        if flags.iter().any(|flag| flag == "-m") {
            offers.push(flags.join(" "));
        } else if !flags.is_empty() {
            offers.push(format!("-m {method} {}", flags.join(" ")));
        }
        at += 1;
    }
    offers
}

fn follow(case: &Case, mut offers: Vec<String>, works: &mut Rate) {
    offers.sort();
    offers.dedup();
    for offer in offers {
        let answer = case.solve(&offer.split(' ').collect::<Vec<_>>());
        let outcome = format!(
            "{offer} is {}, error {:.1e}",
            answer.report["status"], answer.error
        );
        works.count(
            answer.error < 1e-3 && answer.report["suspect"] == false,
            case.describe(outcome),
        );
    }
}

/// Each case with the answer of each method, for two tests to share.
static ANSWERS: LazyLock<Vec<(Case, [Answer; METHODS.len()])>> = LazyLock::new(|| {
    let answered = |case: Case| {
        let answers = METHODS.map(|method| case.solve(&["-m", method, "--max-iter", "500"]));
        (case, answers)
    };
    cases().into_iter().map(answered).collect()
});

#[test]
fn wrong_answers_are_flagged_and_right_ones_are_not() {
    let mut wrong_flagged = Rate::default();
    let mut right_unflagged = Rate::default();
    let mut auto_right = Rate::default();
    for (case, answers) in ANSWERS.iter() {
        for (method, &Answer { ref report, error }) in METHODS.into_iter().zip(answers) {
            let is_flagged = report["suspect"] == true;
            let name = case.describe(format!(
                "{method} is {}, error {error:.1e}",
                report["status"]
            ));
            if method == "auto" {
                auto_right.count(error < 1e-4 && !is_flagged, name.clone());
            }
            if error < 1e-6 {
                right_unflagged.count(!is_flagged, name);
            } else if error > 1e-3 && error.is_finite() {
                wrong_flagged.count(is_flagged, name);
            }
        }
    }
    wrong_flagged.assert_at_least(100);
    right_unflagged.assert_at_least(95);
    auto_right.assert_at_least(100);
}

#[test]
fn remedies_in_the_messages_of_runs_work() {
    let mut works = Rate::default();
    for (case, answers) in ANSWERS.iter() {
        let mut offers = Vec::new();
        for (method, answer) in METHODS.into_iter().zip(answers) {
            let message = answer.report["message"].as_str().unwrap_or_default();
            offers.extend(offers_in(message, method));
        }
        follow(case, offers, &mut works);
    }
    works.assert_at_least(98);
}

fn offers_of(analysis: &Value) -> Vec<String> {
    let mut offers = vec![format!("-m {}", analysis["recommended"].as_str().unwrap())];
    for finding in analysis["findings"].as_array().unwrap() {
        offers.extend(offers_in(finding.as_str().unwrap(), "auto"));
    }
    for diagnosis in analysis["diagnoses"].as_array().into_iter().flatten() {
        let words: Vec<&str> = match &diagnosis["remedy"] {
            Value::Array(words) => words.iter().filter_map(Value::as_str).collect(),
            remedy => remedy.as_str().into_iter().collect(),
        };
        offers.extend(offers_in(&words.join(" "), "auto"));
    }
    offers
}

fn check_figures(case: &Case, analysis: &Value, right: &mut Rate) {
    let member = &case.member;
    let estimated = analysis["estimated"].as_array().unwrap();
    let is_exact = |key: &str| !analysis[key].is_null() && !estimated.contains(&key.into());
    let mut compare = |name: &str, found: &Value, expected: f64| {
        if let Some(found) = found.as_f64() {
            let agrees = (found - expected).abs() <= 1e-5 * expected.max(1.0);
            right.count(
                agrees,
                case.describe(format!("{name} is {expected}, not {found}")),
            );
        }
    };
    if let Some(radius) = member.jacobi_radius {
        for (forecast, expected) in analysis["forecasts"]
            .as_array()
            .unwrap()
            .iter()
            .zip([radius, radius * radius])
        {
            if forecast["estimated"] == false {
                compare("ρ", &forecast["spectral_radius"], expected);
            }
        }
    }
    if is_exact("condition") && !member.is_singular {
        let singular_values = member.a.singular_values();
        let kappa = singular_values.max() / singular_values.min();
        // Beyond this, the reference itself has too few digits.
        if kappa < 1e9 {
            compare("κ₂", &analysis["condition"]["2"], kappa);
        }
    }
    if is_exact("singular") {
        right.count(
            analysis["singular"] == member.is_singular,
            case.describe("singular".to_owned()),
        );
    }
    if is_exact("definiteness") {
        // No member is negative definite.
        let expected = if member.is_singular {
            "semidefinite"
        } else if member.a.clone().cholesky().is_some() {
            "positive"
        } else {
            "indefinite"
        };
        right.count(
            analysis["definiteness"] == expected,
            case.describe(format!("A is {expected}")),
        );
    }
}

fn check_forecasts(case: &Case, analysis: &Value, close: &mut Rate) {
    /// Longer runs would make the test slow.
    const LONGEST: u64 = 20_000;
    for forecast in analysis["forecasts"].as_array().unwrap() {
        let Some(predicted @ ..=LONGEST) = forecast["predicted_iterations"].as_u64() else {
            continue;
        };
        let method = forecast["method"].as_str().unwrap();
        let Answer { report, error } =
            case.solve(&["-m", method, "--max-iter", &(2 * predicted).to_string()]);
        let steps = report["iterations"].as_u64().unwrap();
        let met_its_rule = error.is_finite() || report["status"] == "inaccurate";
        let outcome = format!(
            "{method} is {} after {steps}, not {predicted}",
            report["status"]
        );
        close.count(
            met_its_rule && 2 * steps >= predicted,
            case.describe(outcome),
        );
    }
}

#[test]
fn the_figures_forecasts_and_advice_of_analyze_hold() {
    let mut figures = Rate::default();
    let mut forecasts = Rate::default();
    let mut advice = Rate::default();
    for case in cases() {
        let analysis = case.call("analyze", &["--max-iter", "2000"]);
        check_figures(&case, &analysis, &mut figures);
        check_forecasts(&case, &analysis, &mut forecasts);
        follow(&case, offers_of(&analysis), &mut advice);
    }
    figures.assert_at_least(100);
    forecasts.assert_at_least(90);
    advice.assert_at_least(98);
}
