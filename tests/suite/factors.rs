//! The sparse factorisations, on systems whose answers and eigenvalues are known.

use residuum::{Status, System};

use crate::support::*;

type Entries = Vec<(usize, usize, f64)>;

fn push_both(entries: &mut Entries, i: usize, j: usize, value: f64) {
    entries.extend([(i, j, value), (j, i, value)]);
}

/// The five-point stencil on an m × m grid, with this diagonal and −1 for each neighbour.
fn grid(m: usize, diagonal: f64) -> Entries {
    let mut entries = Entries::new();
    for i in 0..m * m {
        entries.push((i, i, diagonal));
        if i % m > 0 {
            push_both(&mut entries, i, i - 1, -1.0);
        }
        if i >= m {
            push_both(&mut entries, i, i - m, -1.0);
        }
    }
    entries
}

/// Shuffles the unknowns, and returns the system whose answer is `answer(n)`.
fn shuffled(n: usize, entries: &Entries, seed: u64) -> System {
    let mut places: Vec<usize> = (0..n).collect();
    fastrand::Rng::with_seed(seed).shuffle(&mut places);
    let moved = entries.iter().map(|&(i, j, v)| (places[i], places[j], v));
    let x = answer(n);
    let mut b = vec![0.0; n];
    for (i, j, value) in moved.clone() {
        b[i] += value * x[j];
    }
    System::from_entries(moved, b).unwrap()
}

fn answer(n: usize) -> Vec<f64> {
    (0..n).map(|i| 2.0 + (i as f64).sin()).collect()
}

/// Returns the message.
#[track_caller]
fn assert_solves(system: &System, method: &str) -> String {
    let outcome = solve(system, method);
    assert_eq!(outcome.status, Status::Solved, "{}", outcome.message);
    let error = relative_distance(&outcome.x, &answer(system.n()));
    assert!(error < 1e-8, "{method} is off by {error}");
    outcome.message
}

#[track_caller]
fn assert_ldl_counts(system: &System, negative: usize) {
    let signs = format!("{} positive, {negative} negative", system.n() - negative);
    assert_mentions(&assert_solves(system, "ldl"), &[&signs]);
}

#[test]
fn ldl_takes_a_matrix_with_no_diagonal() {
    assert_ldl_counts(&shuffled(2, &vec![(0, 1, 1.0), (1, 0, 1.0)], 0), 1);
    // A path's eigenvalues are 2cos(kπ/(n + 1)).
    let mut path = Entries::new();
    for i in 1..400 {
        push_both(&mut path, i, i - 1, 1.0);
    }
    assert_ldl_counts(&shuffled(400, &path, 0), 200);
}

#[test]
fn ldl_counts_the_modes_under_a_helmholtz_shift() {
    let m = 30;
    let wave = |k: usize| 2.0 * (std::f64::consts::PI * (k + 1) as f64 / (m + 1) as f64).cos();
    for diagonal in [4.0, 3.7, 2.1, 0.3, 1e-3, -4.0] {
        let is_negative = |k: &usize| diagonal < wave(k / m) + wave(k % m);
        let negative = (0..m * m).filter(is_negative).count();
        assert_ldl_counts(&shuffled(m * m, &grid(m, diagonal), 1), negative);
    }
}

/// Constraint k ties unknown 2k to two later ones, so the constraints are independent.
fn saddle(m: usize, stiffness: f64, constraints: usize) -> Entries {
    let mut entries = grid(m, 4.0);
    for entry in &mut entries {
        entry.2 *= stiffness;
    }
    for k in 0..constraints {
        for (offset, value) in [(0, 1.0), (1, -0.7), (m + 1, 0.2)] {
            push_both(&mut entries, m * m + k, 2 * k + offset, value);
        }
    }
    entries
}

#[test]
fn a_saddle_point_has_a_negative_eigenvalue_for_each_constraint() {
    for (seed, stiffness) in [1.0, 1e-5, 1e4].into_iter().enumerate() {
        let system = shuffled(625 + 290, &saddle(25, stiffness, 290), seed as u64);
        assert_ldl_counts(&system, 290);
        assert_solves(&system, "lu");
    }
}

#[test]
fn ldl_agrees_with_dense_eigenvalues_on_random_matrices() {
    let mut random = fastrand::Rng::with_seed(3);
    for (n, share) in [(5, 1.0), (31, 0.8), (90, 0.5), (120, 0.08), (200, 0.05)] {
        let mut entries = Entries::new();
        let mut dense = nalgebra::DMatrix::zeros(n, n);
        for i in 0..n {
            for j in 0..i {
                if random.f64() < share {
                    dense[(i, j)] = random.f64() - 0.5;
                    push_both(&mut entries, i, j, dense[(i, j)]);
                }
            }
        }
        dense += dense.transpose();
        let eigenvalues = dense.symmetric_eigenvalues();
        let negative = eigenvalues.iter().filter(|&&value| value < 0.0).count();
        assert_ldl_counts(&shuffled(n, &entries, 0), negative);
    }
}

#[test]
fn ldl_refuses_what_is_singular_or_not_symmetric() {
    let mut repeated = saddle(50, 1.0, 1000);
    for (j, value) in [(0, 3.0), (1, -2.1), (51, 0.6)] {
        push_both(&mut repeated, 3500, j, value);
    }
    for system in [
        shuffled(3501, &repeated, 0),
        shuffled(400, &grid(20, 0.0), 0),
        System::load("neumann:m=50").unwrap(),
        System::load("[1 2; 2 4]").unwrap(),
    ] {
        let outcome = solve(&system, "ldl");
        assert_eq!(outcome.status, Status::Singular, "{}", outcome.message);
    }
    let lopsided = System::load("[1 2; 3 4]").unwrap();
    assert_eq!(solve(&lopsided, "ldl").status, Status::NotApplicable);
}

#[test]
fn an_entry_too_small_to_break_symmetry_needs_no_mirror_image() {
    let mut entries = grid(20, 4.0);
    entries.extend((0..100).map(|i| (i, 399 - i, 1e-30)));
    for method in ["cholesky", "ldl", "lu"] {
        assert_solves(&shuffled(400, &entries, 2), method);
    }
}

/// Returns the count of entries that a message gives.
fn factor_entries(message: &str) -> usize {
    let (_, rest) = message.split_once("Factor entries: ").unwrap();
    let (count, _) = rest.split_once(';').unwrap();
    count.replace(',', "").parse().unwrap()
}

/// Time steps on an m × m grid, each of which depends on the one before. The first rows only fix their unknown.
fn steps_in_time(m: usize, steps: usize) -> Entries {
    let cells = m * m;
    let mut entries: Entries = (0..cells).map(|i| (i, i, 2.0)).collect();
    for step in 1..=steps {
        let first = step * cells;
        entries.extend(
            grid(m, 5.0)
                .iter()
                .map(|&(i, j, value)| (first + i, first + j, value)),
        );
        entries.extend((first..first + cells).map(|i| (i, i - cells, -1.0)));
    }
    entries
}

#[test]
fn a_block_triangular_matrix_fills_in_only_within_its_blocks() {
    let (m, steps) = (4, 200);
    let n = m * m * (steps + 1);
    let entries = steps_in_time(m, steps);
    let mut rows: Vec<usize> = (0..n).collect();
    fastrand::Rng::with_seed(5).shuffle(&mut rows);
    let with_rows_moved = entries
        .iter()
        .map(|&(i, j, value)| (rows[i], j, value))
        .collect();
    for entries in [entries, with_rows_moved] {
        let message = assert_solves(&shuffled(n, &entries, 3), "lu");
        // Each step has a full block and one coupling for each cell.
        assert_eq!(factor_entries(&message), m * m + steps * (m.pow(4) + m * m));
    }
}

#[test]
fn auto_substitutes_through_a_shuffled_triangle() {
    let n = 30_000;
    let mut random = fastrand::Rng::with_seed(2);
    let mut entries: Entries = (0..n).map(|i| (i, i, 1.0)).collect();
    for i in 4..n {
        entries.extend([(i, i - 1, -0.5), (i, random.usize(..i - 1), -0.5)]);
    }
    let message = assert_solves(&shuffled(n, &entries, 4), "auto");
    assert!(factor_entries(&message) <= entries.len(), "{message}");
    assert!(!message.contains("dropped"), "{message}");
}

#[test]
fn a_singular_block_is_named_by_a_column_of_the_whole_matrix() {
    let n = 1000;
    let mut entries: Entries = (0..n).map(|i| (i, i, 1.0)).collect();
    entries.extend((1..n).map(|i| (i, i - 1, -1.0)));
    // These make rows 701 to 760 a closed ring of differences.
    entries.extend([(700, 759, -1.0)]);
    let outcome = solve(&with_solution(entries, &answer(n)), "lu");
    assert_eq!(outcome.status, Status::Singular);
    assert_mentions(&outcome.message, &["column 701"]);
}

#[test]
fn factors_on_a_cube_are_the_same_for_any_number_of_threads() {
    for method in ["cholesky", "lu"] {
        let solve_with = |threads| {
            let folder = tempfile::tempdir().unwrap();
            let x = folder.path().join("x.csv");
            let args = [
                "solve",
                "poisson3d:m=24",
                "-m",
                method,
                "--threads",
                threads,
                "--out",
                x.to_str().unwrap(),
            ];
            assert_eq!(json(&args)["runs"][0]["status"], "solved");
            std::fs::read_to_string(x).unwrap()
        };
        assert!(solve_with("1") == solve_with("3"), "{method}");
    }
}
