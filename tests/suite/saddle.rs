//! Saddle points, `precond=schur` and MINRES.

use residuum::{Status, System};

use crate::support::*;

/// Cells a side.
const M: usize = 16;
const FACES: usize = M * (M - 1);
const VELOCITIES: usize = 2 * FACES;
const N: usize = VELOCITIES + M * M;

/// Flow in a closed box on a staggered grid: [νK + σI, Bᵀ; ±B, ∓εI].
#[derive(Clone, Copy)]
struct Flow {
    viscosity: f64,
    drag: f64,
    stabilisation: f64,
    sign_of_constraints: f64,
    overall_sign: f64,
}

const STOKES: Flow = Flow {
    viscosity: 1.0,
    drag: 0.0,
    stabilisation: 0.0,
    sign_of_constraints: 1.0,
    overall_sign: 1.0,
};

impl Flow {
    fn entries(self) -> Vec<(usize, usize, f64)> {
        let mut entries = Vec::new();
        for i in 0..VELOCITIES {
            let (along, across) = (i % FACES / M, i % M);
            entries.push((i, i, 4.0 * self.viscosity + self.drag));
            for (exists, distance) in [(along > 0, M), (across > 0, 1)] {
                if exists {
                    let j = i - distance;
                    entries.extend([(i, j, -self.viscosity), (j, i, -self.viscosity)]);
                }
            }
            for (along, value) in [(along, -1.0), (along + 1, 1.0)] {
                let cell = if i < FACES {
                    along * M + across
                } else {
                    across * M + along
                };
                let p = VELOCITIES + cell;
                entries.extend([(i, p, value), (p, i, self.sign_of_constraints * value)]);
            }
        }
        let c = -self.sign_of_constraints * self.stabilisation;
        entries.extend((VELOCITIES..N).map(|p| (p, p, c)));
        entries
    }

    /// Returns the system in a random numbering, with a b that lies in the range of A.
    fn shuffled(self) -> System {
        let mut random = fastrand::Rng::with_seed(1);
        let mut place: Vec<usize> = (0..N).collect();
        random.shuffle(&mut place);
        let moved =
            |(i, j, value): (usize, usize, f64)| (place[i], place[j], self.overall_sign * value);
        let entries: Vec<_> = self.entries().into_iter().map(moved).collect();
        let mut b = vec![0.0; N];
        for &i in &place[..VELOCITIES] {
            b[i] = random.f64();
        }
        System::from_entries(entries, b).unwrap()
    }
}

#[test]
fn schur_finds_the_constraints_of_every_form_in_any_numbering() {
    let darcy = Flow {
        viscosity: 0.0,
        drag: 1.0,
        ..STOKES
    };
    let stabilised = Flow {
        stabilisation: 0.1,
        ..STOKES
    };
    for flow in [STOKES, darcy, stabilised] {
        for (overall_sign, sign_of_constraints) in [(1.0, 1.0), (-1.0, 1.0), (1.0, -1.0)] {
            let system = Flow {
                overall_sign,
                sign_of_constraints,
                ..flow
            }
            .shuffled();
            let mut methods = vec!["gmres:precond=schur,restart=100", "bicg:precond=schur"];
            if sign_of_constraints > 0.0 {
                methods.push("minres:precond=schur");
            }
            for method in methods {
                let outcome = solve(&system, method);
                assert_eq!(
                    outcome.status,
                    Status::Converged,
                    "{method}: {}",
                    outcome.message
                );
                assert!(outcome.iterations <= 70, "{method}: {}", outcome.iterations);
                assert_mentions(&outcome.message, &["256 constraints"]);
            }
        }
    }
}

#[test]
fn misplaced_or_negated_rows_are_no_saddle_point() {
    let velocity_block = || {
        let entries = STOKES.entries().into_iter();
        entries.filter(|&(i, j, _)| i.max(j) < VELOCITIES)
    };
    let swapping = |other: usize| -> Vec<_> {
        let mut place: Vec<usize> = (0..VELOCITIES).collect();
        place.swap(40, other);
        velocity_block()
            .map(|(i, j, value)| (place[i], j, value))
            .collect()
    };
    let negated =
        velocity_block().map(|(i, j, value)| (i, j, if i == 40 { -value } else { value }));
    for entries in [
        swapping(40),
        swapping(41),
        swapping(42),
        swapping(200),
        negated.collect(),
    ] {
        let system = System::from_entries(entries, vec![1.0; VELOCITIES]).unwrap();
        let outcome = solve(&system, "gmres:precond=schur");
        assert_eq!(outcome.status, Status::NotApplicable);
        assert_mentions(&outcome.message, &["No saddle point"]);
    }
}

/// Both minimise ‖r‖₂ over the same space.
#[test]
fn minres_has_the_iterates_of_unrestarted_gmres() {
    let system = Flow {
        stabilisation: 0.1,
        ..STOKES
    }
    .shuffled();
    for steps in [1, 2, 3, 20] {
        let expected = iterate(&system, "gmres", steps);
        assert!(relative_distance(&iterate(&system, "minres", steps), &expected) < 1e-9);
    }
}

#[test]
fn minres_names_an_indefinite_preconditioner_and_refuses_a_nonsymmetric_matrix() {
    let system = Flow {
        stabilisation: 0.1,
        ..STOKES
    }
    .shuffled();
    let outcome = solve(&system, "minres:precond=jacobi");
    assert_eq!(outcome.status, Status::Breakdown);
    assert_mentions(&outcome.message, &["preconditioner is not definite"]);
    let system = Flow {
        sign_of_constraints: -1.0,
        ..STOKES
    }
    .shuffled();
    assert_eq!(solve(&system, "minres").status, Status::NotApplicable);
}
