//! Systems on which a small residual hides a wrong x. Each is built from its solution, which is thereby known.

use residuum::{Criterion, Outcome, Status, System};

use crate::known::*;
use crate::support::*;

/// A power of two near 1e-13, so that every sum in A and b is exact.
const LEAK: f64 = 1.0 / (1u64 << 43) as f64;

#[track_caller]
fn assert_right(case: &Known, method: &str) {
    let outcome = solve(&case.system(), method);
    assert!(outcome.status.is_success(), "{}", outcome.message);
    let error = case.error(&outcome.x);
    assert!(error < 1e-4, "{error:e}: {}", outcome.message);
}

#[track_caller]
fn assert_right_or_failed(case: &Known, method: &str) {
    let outcome = solve(&case.system(), method);
    let error = case.error(&outcome.x);
    assert!(
        error < 1e-3 || !outcome.status.is_success(),
        "{method}, {error:e}: {}",
        outcome.message
    );
}

#[track_caller]
fn assert_doubted(outcome: &Outcome) {
    assert_eq!(
        (outcome.status, outcome.suspect),
        (Status::Inaccurate, true),
        "{}",
        outcome.message
    );
}

#[test]
fn an_unknown_in_other_units_is_no_penalty_row() {
    for m in [20, 32, 150] {
        let odd = (m * m + m) / 2;
        let one_column = plate(m).in_units(|_| 1.0, |j| if j == odd { 2e11 } else { 1.0 });
        assert_right(&one_column, "auto");
        let mut random = fastrand::Rng::with_seed(1);
        let units: Vec<f64> = (0..m * m)
            .map(|_| 10f64.powf(14.0 * random.f64() - 7.0))
            .collect();
        assert_right(&plate(m).in_units(|_| 1.0, |j| units[j]), "auto");
    }
}

#[test]
fn a_small_field_is_right_to_its_own_size() {
    for m in [10, 150] {
        let two_pieces = plate(m)
            .shifted(4.0)
            .times(1e5)
            .beside(plate(m).times(1e-9));
        let mut two_fields = plate(m)
            .shifted(0.5)
            .times(1e5)
            .beside(plate(m).times(1e-5));
        two_fields
            .entries
            .extend((0..m * m).map(|i| (m * m + i, i, -1e-13)));
        for case in [two_pieces, two_fields] {
            assert_right(&case, "auto");
            let outcome = solve(&case.system(), "bicgstab");
            assert!(case.error(&outcome.x) > 0.1);
            assert_doubted(&outcome);
            assert_mentions(&outcome.message, &["in one field"]);
        }
    }
}

#[test]
fn a_tail_that_decays_smoothly_need_not_be_right() {
    for (m, mass) in [(30, 1.0), (150, 1.0), (150, 500.0)] {
        let mut b = vec![0.0; m * m];
        b[(m * m + m) / 2] = 1.0;
        let system = System::from_entries(diffusion(m, |_, _| 1.0, |_| mass), b).unwrap();
        for method in ["auto", "cg", "gauss-seidel"] {
            let outcome = solve(&system, method);
            assert!(
                outcome.status.is_success(),
                "{m} {mass} {method}: {}",
                outcome.message
            );
        }
    }
}

#[test]
fn a_field_that_is_zero_is_measured_against_what_drives_it() {
    // The second plate feels only differences in the first, which is level.
    let m = 12;
    let mut case = plate(m).shifted(1.0).beside(plate(m));
    case.x = (0..2 * m * m)
        .map(|i| if i < m * m { 0.3 } else { 0.0 })
        .collect();
    for i in 1..m * m {
        case.entries
            .extend([(m * m + i, i, 1.0), (m * m + i, i - 1, -1.0)]);
    }
    for method in ["auto", "lu", "gauss-seidel", "gmres"] {
        let outcome = solve(&case.system(), method);
        assert!(outcome.status.is_success(), "{method}: {}", outcome.message);
    }
}

#[test]
fn a_disc_inside_an_insulating_ring_is_right_or_fails() {
    for m in [40, 200] {
        let radius =
            |i: usize| ((i % m) as f64 / m as f64 - 0.5).hypot((i / m) as f64 / m as f64 - 0.5);
        let is_ring = |i: usize| (0.2..0.23).contains(&radius(i));
        let conductance = |i, j| if is_ring(i) || is_ring(j) { LEAK } else { 1.0 };
        let x = (0..m * m).map(|i| if radius(i) < 0.215 { 320.0 } else { 256.0 });
        let ring = Known::new(diffusion(m, conductance, |i| f64::from(i < m)), x.collect());
        for method in ["auto", "cg:precond=multigrid", "cg:precond=amg", "cholesky"] {
            assert_right_or_failed(&ring, method);
        }
    }
}

#[test]
fn rows_joined_by_stiff_springs_are_right_or_fail() {
    let m = 150;
    let mut case = Known::new(
        diffusion(m, |_, _| 1.0, |i| f64::from(i < m)),
        (0..m * m).map(|i| (i / m) as f64).collect(),
    );
    for (i, j) in (0..m).map(|k| (m * (m / 4) + k, m * (3 * m / 4) + k)) {
        let k = 1.0 / LEAK;
        case.entries
            .extend([(i, i, k), (j, j, k), (i, j, -k), (j, i, -k)]);
    }
    for method in ["auto", "cg:precond=amg", "cholesky"] {
        assert_right_or_failed(&case, method);
    }
}

#[test]
fn layers_fail_with_an_estimate_of_the_right_size() {
    for m in [100, 200] {
        let is_shale = |i: usize| i / m * 10 / m % 2 == 1;
        let conductance = |i, j| {
            if is_shale(i) || is_shale(j) {
                1e-9
            } else {
                1.0
            }
        };
        // Each layer of sand has its own level.
        let x = (0..m * m).map(|i| (5 - i / m * 5 / m) as f64);
        let layers = Known::new(diffusion(m, conductance, |i| f64::from(i < m)), x.collect());
        let outcome = solve(&layers.system(), "cg:precond=ic0");
        assert_doubted(&outcome);
        let ratio = outcome.error_estimate.unwrap() / layers.error(&outcome.x);
        assert!((0.5..5.0).contains(&ratio), "{m}: {ratio}");
        assert_right(&layers, "auto");
    }
}

#[test]
fn a_rule_that_is_met_too_soon_fails_at_the_same_iteration() {
    let rod = System::load("poisson1d:n=200").unwrap();
    let percent = rule(|rule| {
        rule.criterion = Criterion::PercentChange;
        rule.tolerance = 1.0;
    });
    let outcome = solve_until(&rod, "gauss-seidel", percent);
    assert_doubted(&outcome);
    let change_at = |k: u64| {
        let [before, after] = [k - 1, k].map(|k| iterate(&rod, "gauss-seidel", k));
        let changes = before
            .iter()
            .zip(&after)
            .map(|(before, after)| (1.0 - before / after).abs());
        100.0 * changes.fold(0.0, f64::max)
    };
    assert!(change_at(outcome.iterations) <= 1.0 && change_at(outcome.iterations - 1) > 1.0);

    let tiny = system("[4e-10 -1e-10; -1e-10 3e-10]", &[7e-10, 8e-10]);
    let outcome = solve_until(
        &tiny,
        "jacobi",
        rule(|rule| rule.criterion = Criterion::Absolute),
    );
    assert_doubted(&outcome);
    assert_eq!((outcome.iterations, outcome.x), (0, vec![0.0, 0.0]));
}

#[test]
fn a_looser_tolerance_allows_a_larger_error_but_never_past_a_tenth() {
    // Each of Jacobi's steps multiplies the error and the residual by 0.9, so the error is just under the tolerance.
    let pair = system("[1 -0.9; -0.9 1]", &[0.1, 0.1]);
    for (tolerance, status) in [(0.05, Status::Converged), (0.2, Status::Inaccurate)] {
        let outcome = solve_until(&pair, "jacobi", rule(|rule| rule.tolerance = tolerance));
        assert_eq!(outcome.status, status, "{}", outcome.message);
    }
}

#[test]
fn a_weak_mass_term_is_not_taken_for_rounding() {
    for m in [12, 60, 150] {
        let x = (0..m * m).map(|i| 2.0 + (i % m) as f64);
        let held = Known::new(diffusion(m, |_, _| 1.0, |_| LEAK / 4.0), x.collect());
        for method in ["auto", "cg", "cg:precond=amg"] {
            assert_right_or_failed(&held, method);
        }
    }
}

#[test]
fn a_missing_or_repeated_equation_has_one_verdict_at_every_size() {
    for m in [3, 31, 60] {
        let middle = m * m / 2;
        let mut emptied = plate(m);
        emptied.entries.retain(|&(i, ..)| i != middle);
        let mut repeated = emptied.clone();
        let first_row = emptied.entries.iter().filter(|&&(i, ..)| i == 0);
        repeated
            .entries
            .extend(first_row.map(|&(_, j, value)| (middle, j, value)));
        let mut unused = emptied.clone();
        unused.entries.retain(|&(_, j, _)| j != middle);
        for case in [emptied, repeated, unused] {
            let outcome = solve(&case.system(), "auto");
            assert_eq!(outcome.status, Status::Singular, "{m}: {}", outcome.message);
        }
    }
}

#[test]
fn a_small_piece_out_of_balance_has_no_solution() {
    let m = 12;
    let floating = diffusion(m, |_, _| 1.0, |_| 0.0);
    let both = plate(m).beside(Known::new(floating, vec![0.0; m * m]));
    let b = (0..2 * m * m).map(|i| if i < m * m { 1.0 } else { 1e-14 });
    let outcome = solve(
        &System::from_entries(both.entries, b.collect()).unwrap(),
        "auto",
    );
    assert_eq!(outcome.status, Status::Singular, "{}", outcome.message);
}

#[test]
fn x_is_judged_and_written_as_the_user_gave_it_after_any_remedies() {
    let folder = tempfile::tempdir().unwrap();
    let out = folder.path().join("x.csv");
    let solve = [
        "solve",
        "[4 0 -1; 0 5 0; -1 0 3]",
        "--rhs",
        "[1 10 8]",
        "--out",
        out.to_str().unwrap(),
    ];
    for remedies in [
        "reorder",
        "equilibrate reorder swap-rows",
        "scale-rows reorder equilibrate",
    ] {
        let remedies: Vec<&str> = remedies
            .split(' ')
            .flat_map(|name| ["--remedy", name])
            .collect();
        assert_eq!(run(&[&solve[..], &remedies].concat()).code, 0);
        let text = std::fs::read_to_string(&out).unwrap();
        let x: Vec<f64> = text.lines().map(|line| line.parse().unwrap()).collect();
        assert_close(&x, &[1.0, 2.0, 3.0], 1e-12);
    }
    assert_mentions(
        &refusal(&[&solve[..], &["--remedy", "rcm"]].concat()),
        &["reorder"],
    );
}

#[test]
fn a_few_multipliers_or_one_wrong_sign_crash_no_command() {
    let folder = tempfile::tempdir().unwrap();
    let m = 120;
    let negative_cell = |i: usize, j: usize| {
        if i == 9640 || j == 9640 {
            -6.0 / 7.0
        } else {
            1.0
        }
    };
    let negative = Known::new(
        diffusion(m, negative_cell, |i| f64::from(i < m)),
        vec![1.0; m * m],
    );
    for case in [negative, plate(m).tied(&[(7, 9000), (300, 5001)])] {
        assert_right(&case, "auto");
        let path = case.write_to(folder.path());
        for command in ["analyze", "tune"] {
            let ran = run(&[command, &path, "--budget", "2"]);
            assert_eq!(
                (ran.code, ran.stderr.contains("panic")),
                (0, false),
                "{}",
                ran.stderr
            );
        }
    }
}

#[test]
fn a_small_field_that_differences_drive_is_not_taken_for_zero() {
    // The second plate feels the curvature of the first, which barely differs from 256.
    for m in [12, 150] {
        let n = m * m;
        let ripple = plate(m).times(1.0 / 8192.0);
        let mut case = plate(m).shifted(0.25).beside(ripple.clone());
        for i in 0..n {
            case.x[i] = 256.0 + ripple.x[i];
            case.sizes[i] = 256.0;
        }
        let unheld = diffusion(m, |_, _| 1.0, |_| 0.0);
        case.entries
            .extend(unheld.iter().map(|&(i, j, value)| (n + i, j, -value)));
        assert_right(&case, "auto");
        assert_right_or_failed(&case, "bicgstab:precond=ilu0");
        assert_right_or_failed(&case, "gmres:precond=amg");
    }
}

#[test]
fn fluxes_are_right_to_their_own_size_under_a_large_pressure() {
    // Flow along a pipe in mixed form: w·q + Δp = 0 on each face, and no source in any cell.
    for cells in [200, 30_000] {
        let mut entries = Vec::new();
        let flux = 1.0 / 1024.0;
        let mut x = vec![flux; cells + 1];
        let mut pressure = 65_536.0;
        for face in 0..=cells {
            let resistance = (1 + face * 7 % 5) as f64;
            entries.push((face, face, resistance));
            if face < cells {
                let cell = cells + 1 + face;
                for (face, sign) in [(face, 1.0), (face + 1, -1.0)] {
                    entries.extend([(face, cell, sign), (cell, face, sign)]);
                }
                pressure -= resistance * flux;
                x.push(pressure);
            }
        }
        let mut case = Known::new(entries, x);
        case.sizes[..=cells].fill(flux);
        assert_right(&case, "auto");
        assert_right_or_failed(&case, "gmres:precond=schur");
        if cells == 200 {
            assert_right_or_failed(&case, "minres");
        }
    }
}
