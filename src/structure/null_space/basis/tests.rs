//! Each matrix here is built so that its null space is known.

use super::{Kind, NullSpace};
use crate::factor::cholesky::factorise as cholesky;
use crate::factor::lu::factorise as lu;
use crate::factor::refusals::refuse_singular;
use crate::linalg::vector::random;
use crate::linalg::{Cancel, Matrix, Triplet};

/// Enough nodes that no dense decomposition has a say.
const NODES: usize = 240;

type Entries = Vec<(usize, usize, f64)>;

fn matrix(n: usize, entries: &Entries) -> Matrix {
    let triplets: Vec<Triplet> = entries
        .iter()
        .map(|&(i, j, value)| (i as u32, j as u32, value))
        .collect();
    Matrix::from_triplets(n, triplets.iter()).0
}

/// Adds ggᵀ for a sparse g, which resists only the motions that g measures.
fn add_spring(entries: &mut Entries, g: &[(usize, f64)]) {
    for &(i, left) in g {
        entries.extend(g.iter().map(|&(j, right)| (i, j, left * right)));
    }
}

/// A chain of uneven springs with free ends.
fn chain(nodes: std::ops::Range<usize>) -> Entries {
    let mut entries = Vec::new();
    for i in nodes.start + 1..nodes.end {
        let weight = 1.5 + (i as f64).sin();
        add_spring(&mut entries, &[(i - 1, weight), (i, -weight)]);
    }
    entries
}

/// A rigid framework in space, with a bar from each node to the six before it.
fn truss(unknown: impl Fn(usize, usize) -> usize) -> Matrix {
    let places = random(3 * NODES, 1);
    let mut entries = Vec::new();
    for node in 0..NODES {
        for other in node.saturating_sub(6)..node {
            let mut g = Vec::new();
            for axis in 0..3 {
                let along = places[3 * node + axis] - places[3 * other + axis];
                g.extend([(unknown(node, axis), along), (unknown(other, axis), -along)]);
            }
            add_spring(&mut entries, &g);
        }
    }
    matrix(3 * NODES, &entries)
}

fn norm(vector: &[f64]) -> f64 {
    nalgebra::DVector::from_column_slice(vector).norm()
}

fn by_iteration(a: &Matrix) -> Option<std::sync::Arc<NullSpace>> {
    NullSpace::by_inverse_iteration(a, &Cancel::default()).unwrap()
}

/// Checks that the pinned matrix is regular, and leads to a least-squares solution for a random b.
#[track_caller]
fn assert_solves(a: &Matrix, null_space: &NullSpace) {
    let cancel = Cancel::default();
    let pinned = null_space.pinned(a);
    assert_eq!(pinned.basics().symmetric, a.basics().symmetric);
    let factors = lu(&pinned, &cancel).unwrap().factors;
    refuse_singular(&pinned, factors.as_ref(), &cancel).unwrap();
    let b = random(a.n(), 7);
    let mut x = b.clone();
    null_space.make_consistent(&mut x);
    factors.solve(&mut x);
    null_space.remove_from(&mut x);
    let mut r = vec![0.0; a.n()];
    let residual = a.residual(&b, &x, &mut r).sqrt() / norm(&b);
    assert!((residual - null_space.imbalance(&b)).abs() < 1e-8);
    assert!(norm(&a.transposed().times(&r)) < 1e-7 * norm(&b));
}

#[test]
fn a_free_chain_has_a_constant_and_a_shifted_one_has_none() {
    let mut entries = chain(0..NODES);
    let a = matrix(NODES, &entries);
    let found = NullSpace::of_constants(&a).unwrap();
    assert_eq!(found.describe(), "x is fixed only up to a constant");
    assert!((found.imbalance(&[3.0; NODES]) - 1.0).abs() < 1e-14);
    assert_solves(&a, &found);
    let negated = a.map(|_, _, value| -8.0 * value);
    assert!(cholesky(&found.pinned(&negated), &Cancel::default()).is_ok());

    entries.extend((0..NODES).map(|i| (i, i, 1e-10)));
    let shifted = matrix(NODES, &entries);
    assert!(NullSpace::of_constants(&shifted).is_none());
    assert!(by_iteration(&shifted).is_none());
}

#[test]
fn every_free_piece_and_empty_row_counts_and_a_held_piece_does_not() {
    let mut entries: Entries = (0..2000)
        .flat_map(|piece| chain(3 * piece..3 * piece + 3))
        .collect();
    entries.push((0, 0, 1.0));
    let a = matrix(6005, &entries);
    let found = NullSpace::of_constants(&a).unwrap();
    assert_eq!((found.kind(), found.dimension()), (Kind::Pieces, 1999 + 5));
    assert_solves(&a, &found);
}

#[test]
fn a_pressure_is_found_in_any_numbering() {
    let n = 2 * NODES + 1;
    let mut entries = chain(0..NODES);
    entries.push((0, 0, 1.0));
    for i in 0..NODES {
        for (pressure, value) in [(NODES + i, 0.3), (NODES + i + 1, -0.3)] {
            entries.extend([(i, pressure, value), (pressure, i, value)]);
        }
    }
    let mut order: Vec<usize> = (0..n).collect();
    fastrand::Rng::with_seed(1).shuffle(&mut order);
    let a = matrix(n, &entries).reordered(&order);
    let found = NullSpace::of_constants(&a).unwrap();
    assert_eq!(
        (found.kind(), found.free_unknowns()),
        (Kind::Field, NODES + 1)
    );
    assert!(order[found.example_rows(1)[0]] >= NODES);
    assert_solves(&a, &found);
}

#[test]
fn coupled_diffusion_has_a_constant_for_each_component() {
    let mut entries = Vec::new();
    for (i, j, value) in chain(0..NODES) {
        for (p, q, coupling) in [(0, 0, 2.0), (0, 1, 0.7), (1, 0, 0.7), (1, 1, 3.0)] {
            entries.push((2 * i + p, 2 * j + q, coupling * value));
        }
    }
    let a = matrix(2 * NODES, &entries);
    let found = NullSpace::of_constants(&a).unwrap();
    assert_eq!((found.kind(), found.dimension()), (Kind::Field, 2));
    assert_solves(&a, &found);
}

#[test]
fn a_floating_body_has_six_modes_and_not_only_constants() {
    for a in [
        truss(|node, axis| 3 * node + axis),
        truss(|node, axis| axis * NODES + node),
    ] {
        assert!(NullSpace::of_constants(&a).is_none());
        let found = by_iteration(&a).unwrap();
        assert!(
            found
                .describe()
                .starts_with("it has six free modes, the rigid-body")
        );
        assert_solves(&a, &found);
        assert!(cholesky(&found.pinned(&a), &Cancel::default()).is_ok());
    }
}

#[test]
fn a_free_beam_can_tilt_too() {
    let mut entries = Vec::new();
    for i in 2..NODES {
        add_spring(&mut entries, &[(i - 2, 1.0), (i - 1, -2.0), (i, 1.0)]);
    }
    let a = matrix(NODES, &entries);
    assert!(NullSpace::of_constants(&a).is_none());
    assert_eq!(by_iteration(&a).unwrap().dimension(), 2);
}

#[test]
fn a_nonsymmetric_matrix_needs_its_left_vectors() {
    let ring: Entries = (0..NODES)
        .flat_map(|i| [(i, i, 1.0), (i, (i + 1) % NODES, -1.0)])
        .collect();
    let a = matrix(NODES, &ring);
    assert_solves(&a, &NullSpace::of_constants(&a).unwrap());
    let uneven = a.map(|i, _, value| value * (1 + i % 7) as f64);
    assert!(NullSpace::of_constants(&uneven).is_none());
    assert_solves(&uneven, &by_iteration(&uneven).unwrap());
}

#[test]
fn inverse_iteration_widens_its_block_and_needs_a_gap() {
    let pieces = |count: usize| {
        let entries = (0..count).flat_map(|piece| chain(5 * piece..5 * piece + 5));
        matrix(5 * count, &entries.collect())
    };
    assert_eq!(by_iteration(&pieces(30)).unwrap().dimension(), 30);
    assert!(by_iteration(&pieces(40)).is_none());
    for n in [8, 12, 13, 20, 100] {
        let row = |i: usize| (0..n).map(|j| 1.0 / (i + j + 1) as f64).collect();
        let hilbert: Vec<Vec<f64>> = (0..n).map(row).collect();
        assert!(by_iteration(&Matrix::from_rows(&hilbert)).is_none(), "{n}");
    }
}
