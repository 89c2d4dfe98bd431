//! A body with no support has three free modes in the plane, and six in space.

use residuum::{Status, System};

use crate::support::*;

const NODES: usize = 150;

/// A rigid framework with a bar from each node to the eight before it, in a random numbering.
struct Truss {
    axes: usize,
    /// The unknown of each axis of each node.
    unknowns: Vec<usize>,
    positions: Vec<f64>,
}

impl Truss {
    fn new(axes: usize) -> Self {
        let mut random = fastrand::Rng::with_seed(1);
        let mut unknowns: Vec<usize> = (0..axes * NODES).collect();
        random.shuffle(&mut unknowns);
        let positions = unknowns.iter().map(|_| random.f64()).collect();
        Self {
            axes,
            unknowns,
            positions,
        }
    }

    /// Returns the forces of a tension in the bar between two nodes, each with its unknown.
    fn pull(&self, node: usize, other: usize) -> Vec<(usize, f64)> {
        let along = |axis: usize| {
            let (here, there) = (self.axes * node + axis, self.axes * other + axis);
            let force = self.positions[here] - self.positions[there];
            [(self.unknowns[here], force), (self.unknowns[there], -force)]
        };
        (0..self.axes).flat_map(along).collect()
    }

    fn under(&self, load: &[(usize, f64)]) -> System {
        let mut entries = Vec::new();
        for node in 0..NODES {
            for other in node.saturating_sub(8)..node {
                let pull = self.pull(node, other);
                for &(i, left) in &pull {
                    entries.extend(pull.iter().map(|&(j, right)| (i, j, left * right)));
                }
            }
        }
        let mut b = vec![0.0; self.unknowns.len()];
        for &(i, force) in load {
            b[i] = force;
        }
        System::from_entries(entries, b).unwrap()
    }
}

#[test]
fn a_free_body_has_a_solution_only_under_a_balanced_load() {
    for (axes, modes) in [(2, "three free modes"), (3, "six free modes")] {
        let truss = Truss::new(axes);
        let pushed = solve(&truss.under(&[(0, 1.0)]), "auto");
        assert_eq!(pushed.status, Status::Singular);
        assert_mentions(
            &pushed.message,
            &["no solution", modes, "rigid-body", "support"],
        );

        let stretched = solve(&truss.under(&truss.pull(0, NODES - 1)), "auto");
        assert!(stretched.status.is_success(), "{}", stretched.message);
        assert!(stretched.relative_residual < 1e-8);
        assert_mentions(&stretched.message, &["not unique", modes]);
    }
}
