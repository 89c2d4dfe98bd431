//! Units, numbering and extra pieces change neither x nor the verdict. The cases are seeded.

use fastrand::Rng;

use crate::known::*;
use crate::support::*;

/// Their squares lie on both sides of 16, 100, 200, 600, 1,000, 2,000, 5,000 and 20,000, where algorithms change.
const SIDES: [usize; 13] = [3, 5, 10, 11, 15, 24, 25, 31, 32, 45, 70, 71, 142];
const KINDS: [&str; 9] = [
    "diffusion",
    "mass",
    "convection",
    "triangular",
    "indefinite",
    "jumps",
    "penalty",
    "identity rows",
    "two fields",
];
const NAMED: [&str; 4] = [
    "lu",
    "bicgstab:precond=ilu0",
    "gmres:precond=ilu0",
    "cg:precond=jacobi",
];
const ROUNDS: usize = 2;

fn of_kind(kind: &str, m: usize) -> Known {
    let mut case = plate(m);
    let n = m * m;
    let upwind = |speed: f64| {
        (0..n).flat_map(move |i| [(i, i, speed), (i, i - usize::from(i % m > 0), -speed / 2.0)])
    };
    match kind {
        "mass" => return case.shifted(2.0),
        "convection" => case.entries.extend(upwind(6.0)),
        "triangular" => case.entries = upwind(1.0).collect(),
        "indefinite" => return case.shifted(-30.0 / n as f64),
        "jumps" => {
            let conductance = |i: usize, _| {
                if (i % m * 3 / m + i / m * 3 / m).is_multiple_of(2) {
                    1e4
                } else {
                    1.0
                }
            };
            case.entries = diffusion(m, conductance, |i| f64::from(i < m));
        }
        "penalty" => case.entries.extend((0..m).map(|i| (i, i, 1e20))),
        "identity rows" => {
            case.entries.retain(|&(i, ..)| i >= m);
            case.entries.extend((0..m).map(|i| (i, i, 1.0)));
        }
        "two fields" => {
            case = case.shifted(1.0).beside(plate(m).times(1e-7));
            case.entries
                .extend((0..n).flat_map(|i| [(n + i, i, -1e-9), (i, n + i, -1e-9)]));
        }
        _ => {}
    }
    case
}

/// Returns units of up to 1e±12: none, one for each unknown, for each third of them, or for a single one.
fn units(n: usize, random: &mut Rng) -> Vec<f64> {
    let pattern = random.usize(0..4);
    let decades = random.choice([3.0, 12.0]).unwrap();
    let mut unit = || 10f64.powf(decades * (2.0 * random.f64() - 1.0));
    let few = [unit(), unit(), unit()];
    let of = |i: usize| match pattern {
        0 => unit(),
        1 => few[3 * i / n],
        2 if i == n / 2 => few[0],
        _ => 1.0,
    };
    (0..n).map(of).collect()
}

fn disguised(mut case: Known, random: &mut Rng) -> Known {
    let n = case.x.len();
    match random.usize(0..4) {
        0 => case = case.beside(plate(random.usize(2..20)).times(10f64.powi(random.i32(-12..=12)))),
        1 => case = case.tied(&[(n / 3 + 1, n / 2), (n / 2 - 1, n / 2 + 1)][..random.usize(1..=2)]),
        _ => {}
    }
    let n = case.x.len();
    let rows = units(n, random);
    let columns = if random.usize(0..4) == 0 {
        rows.clone()
    } else {
        units(n, random)
    };
    case = case.in_units(|i| rows[i], |j| columns[j]);
    if random.bool() {
        let mut places: Vec<usize> = (0..n).collect();
        random.shuffle(&mut places);
        case = case.renumbered(&places);
    }
    case
}

#[test]
fn a_success_is_right_in_any_units_and_auto_seldom_fails() {
    let mut wrong = Vec::new();
    let mut failed = Vec::new();
    let cases = ROUNDS * SIDES.len() * KINDS.len();
    for seed in 0..cases {
        let (kind, m) = (KINDS[seed % KINDS.len()], SIDES[seed % SIDES.len()]);
        let mut random = Rng::with_seed(seed as u64);
        let case = disguised(of_kind(kind, m), &mut random);
        let system = case.system();
        for (method, limit, iterations) in [
            ("auto", 1e-4, 100_000),
            (random.choice(NAMED).unwrap(), 1e-3, 300),
        ] {
            let outcome = solve_until(
                &system,
                method,
                rule(|rule| rule.max_iterations = iterations),
            );
            let error = case.error(&outcome.x);
            let story = format!(
                "{seed}: {kind}, m = {m}, {method}, error {error:.0e}: {}",
                outcome.message
            );
            if outcome.status.is_success() && (error > limit || error.is_nan()) {
                wrong.push(story);
            } else if !outcome.status.is_success() && method == "auto" {
                failed.push(story);
            }
        }
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
    assert!(50 * failed.len() < cases, "{failed:#?}");
}
