//! What is said of a system is true of it, and no two statements disagree.

use residuum::{Analysis, DiagnosisKind, Status, System};
use std::time::Duration;

use crate::support::*;

type Entries = Vec<(usize, usize, f64)>;

/// Finite volumes on `m`×`m` cells of conductivity `k`, with the first row of cells held at zero.
fn conduction(m: usize, k: impl Fn(usize) -> f64) -> Entries {
    let mut entries: Entries = (0..m).map(|i| (i, i, 2.0)).collect();
    for i in 0..m * m {
        let right = (i % m + 1 < m).then_some(i + 1);
        let above = (i + m < m * m).then_some(i + m);
        for j in right.into_iter().chain(above) {
            let face = 2.0 / (1.0 / k(i) + 1.0 / k(j));
            entries.extend([(i, i, face), (j, j, face), (i, j, -face), (j, i, -face)]);
        }
    }
    entries
}

fn analysed(entries: Entries, n: usize) -> Analysis {
    let system = System::from_entries(entries, vec![1.0; n]).unwrap();
    system.analyze(Duration::from_secs(60)).unwrap()
}

fn kinds(analysis: &Analysis) -> Vec<DiagnosisKind> {
    analysis.diagnoses.iter().map(|found| found.kind).collect()
}

#[test]
fn a_negative_coefficient_is_no_saddle_point() {
    let found = analysed(conduction(20, |i| if i == 210 { -0.3 } else { 1.0 }), 400);
    assert_eq!(kinds(&found), [DiagnosisKind::WrongSign]);
    assert_eq!(found.diagnoses[0].rows, [210]);
}

#[test]
fn a_matrix_that_dominance_proves_regular_is_not_said_to_lack_a_solution() {
    let is_in_ring = |i: usize| (i / 20).abs_diff(10).max((i % 20).abs_diff(10)) == 5;
    let found = analysed(
        conduction(20, |i| if is_in_ring(i) { 1e-17 } else { 1.0 }),
        400,
    );
    assert!(found.diagonally_dominant);
    assert_eq!(
        kinds(&found),
        [
            DiagnosisKind::CoefficientJumps,
            DiagnosisKind::IllConditioned
        ]
    );
}

#[test]
fn an_empty_column_is_an_unknown_in_no_equation() {
    let mut entries = conduction(30, |_| 1.0);
    entries.retain(|&(_, j, _)| j != 400);
    let found = analysed(entries, 900);
    assert_eq!(
        kinds(&found),
        [DiagnosisKind::Inconsistent, DiagnosisKind::NullSpace]
    );
    assert_mentions(
        &found.diagnoses[0].text,
        &["unknown 401 appears in no equation"],
    );
}

#[test]
fn a_dense_row_and_a_dense_matrix_are_named() {
    let mut entries = conduction(60, |_| 1.0);
    entries.retain(|&(i, _, _)| i != 77);
    entries.extend((0..3600).map(|j| (77, j, 1.0)));
    let found = analysed(entries, 3600);
    assert_eq!(kinds(&found), [DiagnosisKind::DenseRows]);
    assert_eq!(found.diagnoses[0].rows, [77]);

    let kernel = |at: usize| {
        (
            at / 150,
            at % 150,
            0.5f64.powi((at / 150).abs_diff(at % 150) as i32),
        )
    };
    let found = analysed((0..150 * 150).map(kernel).collect(), 150);
    assert_eq!(kinds(&found), [DiagnosisKind::Dense]);
}

#[test]
fn a_zero_right_hand_side_gives_the_steady_state_of_a_markov_chain() {
    // A queue that grows at rate 1 and shrinks at rate 1.02 is in state i with a chance in proportion to 1.02⁻ⁱ.
    for n in [20, 200, 900] {
        let link = |i: usize| {
            [
                (i, i, -1.0),
                (i + 1, i, 1.0),
                (i + 1, i + 1, -1.02),
                (i, i + 1, 1.02),
            ]
        };
        let system = System::from_entries((0..n - 1).flat_map(link), vec![0.0; n]).unwrap();
        let outcome = solve(&system, "auto");
        assert_eq!(outcome.status, Status::Solved, "{}", outcome.message);
        let weight = |i: usize| 1.02f64.powi(-(i as i32));
        let total: f64 = (0..n).map(weight).sum();
        for (i, x) in outcome.x.iter().enumerate() {
            assert!((x - weight(i) / total).abs() < 1e-9, "{n}: {i}");
        }
    }
}

#[test]
fn the_inertia_of_an_enclosed_flow_counts_its_free_pressure() {
    // Each of 40 velocities on a ring is tied to the two pressures beside it, so a constant pressure is free.
    let link = |i: usize| {
        let [left, right] = [40 + i, 40 + (i + 1) % 40];
        [
            (i, i, 2.0),
            (i, left, 1.0),
            (left, i, 1.0),
            (i, right, -1.0),
            (right, i, -1.0),
        ]
    };
    let b = (0..80).map(|i| f64::from(i == 0)).collect();
    let outcome = solve(
        &System::from_entries((0..40).flat_map(link), b).unwrap(),
        "auto",
    );
    assert_mentions(&outcome.message, &["40 positive, 39 negative, 1 zero"]);
}

#[test]
fn entries_at_the_ends_of_the_range_are_solved() {
    for (a, b, x) in [
        ("[1e200 1e-200; 1e200 -1e-200]", "[2 0]", [1e-200, 1e200]),
        ("[1e308 1e308; 1e308 -1e308]", "[1e308 0]", [0.5, 0.5]),
    ] {
        let found = &json(&["solve", a, "--rhs", b])["runs"][0]["x"];
        for (i, expected) in x.into_iter().enumerate() {
            assert!((found[i].as_f64().unwrap() / expected - 1.0).abs() < 1e-14);
        }
    }
}
