//! `auto` suits its method to the system, whatever the size and numbering.

use residuum::{Outcome, System};

use crate::support::*;

/// A matrix on a cube of `m` points a side that couples each point to all 26 around it, numbered at random.
/// `diagonal` is the entry beside those of −1, and `None` makes the row of a point an identity row.
fn shuffled_cube(m: usize, diagonal: impl Fn([usize; 3]) -> Option<f64>) -> Entries {
    let mut number: Vec<usize> = (0..m * m * m).collect();
    fastrand::Rng::with_seed(1).shuffle(&mut number);
    let around = |c: usize| c.saturating_sub(1)..=(c + 1).min(m - 1);
    let mut entries = Vec::new();
    for (place, &i) in number.iter().enumerate() {
        let point = [place % m, place / m % m, place / m / m];
        let Some(diagonal) = diagonal(point) else {
            entries.push((i, i, 1.0));
            continue;
        };
        for x in around(point[0]) {
            for y in around(point[1]) {
                for z in around(point[2]) {
                    let j = number[x + m * (y + m * z)];
                    entries.push((i, j, if i == j { diagonal } else { -1.0 }));
                }
            }
        }
    }
    entries
}

/// Solves for a known x with `auto`, and checks the answer.
fn solved(entries: Entries) -> Outcome {
    let n = entries.iter().map(|&(i, _, _)| i + 1).max().unwrap();
    let exact: Vec<f64> = (0..n).map(|i| 2.0 + (i as f64).sin()).collect();
    let system: System = with_solution(entries, &exact);
    let outcome = solve(&system, "auto");
    assert!(
        outcome.status.is_success() && !outcome.suspect,
        "{}",
        outcome.message
    );
    assert_close(&outcome.x, &exact, 1e-4);
    outcome
}

#[test]
fn an_easy_system_gets_the_cheapest_method() {
    for m in [17, 26] {
        let outcome = solved(shuffled_cube(m, |_| Some(40.0)));
        assert_mentions(&outcome.message, &["Chose cg:precond=jacobi"]);
    }
}

#[test]
fn a_solid_is_not_factorised() {
    let outcome = solved(shuffled_cube(28, |_| Some(26.0)));
    assert_mentions(&outcome.message, &["Chose cg:"]);
}

#[test]
fn a_slow_trial_gives_way_to_affordable_factors() {
    // Stripes of very different conductance, and one corner held.
    let conductance = |i: usize, _| if i % 7 < 3 { 1.0 } else { 30.0 };
    let mut entries = diffusion(150, conductance, |i| f64::from(i == 0));
    // A long link, so that the pattern is no grid.
    entries.extend([(5, 5, 1.0), (900, 900, 1.0), (5, 900, -1.0), (900, 5, -1.0)]);
    let outcome = solved(entries);
    assert_mentions(
        &outcome.message,
        &["dropped as too slow: cg:precond=jacobi"],
    );
}

#[test]
fn identity_and_penalty_rows_are_decoupled() {
    for held in [None, Some(1e30)] {
        let outcome = solved(shuffled_cube(
            20,
            |[x, _, _]| if x == 0 { held } else { Some(26.0) },
        ));
        assert_mentions(&outcome.message, &["400 rows", "decoupled", "Chose cg:"]);
    }
}

#[test]
fn waves_go_straight_to_ldl() {
    let outcome = solved(diffusion(130, |_, _| 1.0, |_| -0.0437));
    assert_mentions(&outcome.message, &["Chose ldl"]);
    assert!(!outcome.message.contains("cholesky"), "{}", outcome.message);
}

#[test]
fn a_named_method_that_meets_an_imbalance_names_it() {
    // The mean of b is a millionth of its size.
    let b = (0..400)
        .map(|i| if i % 2 == 0 { 1.0 } else { -1.0 } + 1e-6)
        .collect();
    let leaky = System::from_entries(diffusion(20, |_, _| 1.0, |_| 0.0), b).unwrap();
    for method in ["cg", "cg:precond=ic0", "bicgstab", "auto"] {
        let outcome = solve(&leaky, method);
        assert!(!outcome.status.is_success(), "{method}");
        assert_mentions(
            &outcome.message,
            &["out of balance by 1e-6", "tolerance to 1e-5"],
        );
    }
}

#[test]
fn a_strongly_dominant_network_needs_only_its_diagonal() {
    let n = 40_000;
    let mut random = fastrand::Rng::with_seed(7);
    let mut entries: Entries = (0..n).map(|i| (i, i, 1.0)).collect();
    // The columns are dominant, and the rows of the hubs are not.
    for source in (0..n).flat_map(|j| [j; 4]) {
        entries.push(((random.f64().powi(3) * n as f64) as usize, source, -0.2));
    }
    assert_mentions(&solved(entries).message, &["Chose bicgstab:precond=jacobi"]);
}

#[test]
fn a_dense_row_does_not_hide_that_a_mesh_is_plane() {
    let m = 160;
    let last = m * m - 1;
    let mut entries = diffusion(m, |_, _| 1.0, |_| 0.0);
    entries.retain(|&(i, _, _)| i != last);
    entries.extend((0..=last).map(|j| (last, j, 1.0)));
    assert_mentions(&solved(entries).message, &["Chose lu"]);
}
