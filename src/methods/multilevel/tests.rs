//! The parts of a multigrid method.

use std::sync::Arc;

use nalgebra::DMatrix;

use super::coarsening::Restriction;
use super::level::build_levels;
use super::{Cycle, Galerkin, Hierarchy, RugeStuben, Schedule, Smoother};
use crate::linalg::{Cancel, Matrix, RowBuilder};

const N: usize = 80;

/// Restricts with Pᵀ, but weighs the fine points unevenly.
struct Uneven;

impl Restriction for Uneven {
    fn matrix(&mut self, _a: &Matrix, prolongation: &Matrix) -> Matrix {
        prolongation
            .transposed()
            .map(|_, j, value| value * (1.0 + 0.1 * (j % 3) as f64))
    }
}

/// Returns an upwind convection-diffusion operator on a line.
fn unsymmetric_operator() -> Arc<Matrix> {
    let mut builder = RowBuilder::new(N, 3 * N);
    for i in 0..N {
        let stencil = [(i.wrapping_sub(1), -2.0), (i, 3.0), (i + 1, -1.0)];
        builder.push_row(stencil.into_iter().filter(|&(j, _)| j < N));
    }
    Arc::new(builder.finish())
}

fn hierarchy(restriction: &mut dyn Restriction, cycle: Cycle) -> Hierarchy {
    let a = unsymmetric_operator();
    let levels = build_levels(
        &a,
        &mut RugeStuben::new(0.25),
        restriction,
        &Cancel::default(),
    )
    .unwrap();
    assert!(levels.len() > 2);
    let schedule = Schedule {
        cycle,
        pre_sweeps: 2,
        post_sweeps: 1,
    };
    Hierarchy::new(levels, Smoother::GaussSeidel, schedule).unwrap()
}

/// Returns the matrix that one cycle from zero applies to b.
fn cycle_matrix(mut hierarchy: Hierarchy) -> DMatrix<f64> {
    let mut matrix = DMatrix::zeros(N, N);
    for (j, column) in matrix.as_mut_slice().chunks_mut(N).enumerate() {
        let mut b = vec![0.0; N];
        b[j] = 1.0;
        hierarchy.cycle(&b, column);
    }
    matrix
}

#[test]
fn the_transposed_hierarchy_applies_the_transposed_cycle_for_any_restriction() {
    for cycle in [Cycle::V, Cycle::W] {
        for restriction in [&mut Galerkin as &mut dyn Restriction, &mut Uneven] {
            let hierarchy = hierarchy(restriction, cycle);
            let transposed = cycle_matrix(hierarchy.for_transpose().unwrap());
            let expected = cycle_matrix(hierarchy).transpose();
            assert!((transposed - &expected).norm() < 1e-12 * expected.norm());
        }
    }
}

#[test]
fn the_restriction_changes_the_cycle() {
    let galerkin = cycle_matrix(hierarchy(&mut Galerkin, Cycle::V));
    let uneven = cycle_matrix(hierarchy(&mut Uneven, Cycle::V));
    assert!((uneven - &galerkin).norm() > 1e-6 * galerkin.norm());
}
