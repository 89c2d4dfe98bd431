//! −∇²u = 1 by linear elements on an irregular mesh of the unit square, with the nodes numbered at
//! random.

use super::entry::{ExampleEntry, Ladder, unknowns};
use super::stencil::mesh_width;
use crate::error::Result;
use crate::linalg::{Matrix, Triplet, memory, vector};
use crate::spec::{Key, Settings};
use crate::system::System;

pub const MESH: ExampleEntry = ExampleEntry::new(
    "mesh",
    build,
    &["sor", "cg", "cg:precond=ic0", "cg:precond=amg"],
    "Finite elements numbered at random: no grid and no band",
)
.params(&[N.param, SEED.param])
.sized_by(&[N.param], LADDER);

const N: Key<usize> = unknowns("1000");
const SEED: Key<usize> = Key::count("seed", 0, "1", "picks the mesh");
/// Each rung halves the mesh width.
const LADDER: Ladder = Ladder {
    first: 100,
    growth: 4.0,
};

/// How far a node may stray from its place in a regular lattice, in mesh widths. Cells stay convex
/// up to 0.25.
const JITTER: f64 = 0.24;
/// On average a node is in six triangles, each of which gives it two entries off the diagonal, and
/// it has one on the diagonal.
const TRIPLETS_PER_ROW: usize = 13;

#[derive(Clone, Copy)]
struct Node {
    x: f64,
    y: f64,
    /// The number of its unknown, or `None` if it is held at zero.
    unknown: Option<u32>,
}

/// The vector from one node to another.
#[derive(Clone, Copy)]
struct Edge {
    dx: f64,
    dy: f64,
}

impl Edge {
    fn between(from: Node, to: Node) -> Self {
        Self {
            dx: to.x - from.x,
            dy: to.y - from.y,
        }
    }

    fn dot(self, other: Self) -> f64 {
        self.dx * other.dx + self.dy * other.dy
    }

    fn cross(self, other: Self) -> f64 {
        self.dx * other.dy - self.dy * other.dx
    }
}

/// A square lattice whose m×m interior nodes are moved at random. The first n of them are the
/// unknowns, and the others are held at zero, like the boundary.
struct Lattice {
    m: usize,
    /// Two random numbers for each node, the boundary included.
    noise: Vec<f64>,
    /// The unknown at each of the first n interior nodes.
    numbering: Vec<u32>,
}

impl Lattice {
    fn new(n: usize, seed: u64) -> Self {
        let m = (n - 1).isqrt() + 1;
        let noise = vector::random(2 * (m + 2) * (m + 2), seed);
        // Sorting by random keys shuffles the numbers.
        let keys = vector::random(n, !seed);
        let mut numbering: Vec<u32> = (0..n as u32).collect();
        numbering.sort_by(|&a, &b| keys[a as usize].total_cmp(&keys[b as usize]));
        Self {
            m,
            noise,
            numbering,
        }
    }

    /// Returns the node in column `i` and row `j`, where 0 and m + 1 are on the boundary.
    fn node(&self, i: usize, j: usize) -> Node {
        let m = self.m;
        let h = mesh_width(m);
        let is_interior = (1..=m).contains(&i) && (1..=m).contains(&j);
        if !is_interior {
            return Node {
                x: i as f64 * h,
                y: j as f64 * h,
                unknown: None,
            };
        }
        let index = j * (m + 2) + i;
        let interior_index = (j - 1) * m + (i - 1);
        Node {
            x: (i as f64 + JITTER * self.noise[2 * index]) * h,
            y: (j as f64 + JITTER * self.noise[2 * index + 1]) * h,
            unknown: self.numbering.get(interior_index).copied(),
        }
    }

    /// Returns the two triangles of the cell whose lower left node is (i, j).
    fn triangles(&self, i: usize, j: usize) -> [[Node; 3]; 2] {
        let sw = self.node(i, j);
        let se = self.node(i + 1, j);
        let ne = self.node(i + 1, j + 1);
        let nw = self.node(i, j + 1);
        // Cutting along the shorter diagonal gives the better-shaped triangles.
        let rising = Edge::between(sw, ne);
        let falling = Edge::between(se, nw);
        if rising.dot(rising) <= falling.dot(falling) {
            [[sw, se, ne], [sw, ne, nw]]
        } else {
            [[sw, se, nw], [se, ne, nw]]
        }
    }
}

/// The stiffness matrix and the load vector, while the elements are summed into them.
struct Assembly {
    off_diagonal: Vec<Triplet>,
    /// Summed in place, which takes less memory than a triplet for each element.
    diagonal: Vec<f64>,
    load: Vec<f64>,
}

impl Assembly {
    /// Adds a triangle. With e_p the edge opposite corner p, its stiffness is e_p·e_q / (4·area).
    fn add_element(&mut self, corners: [Node; 3]) {
        let [a, b, c] = corners;
        let opposite = [
            Edge::between(b, c),
            Edge::between(c, a),
            Edge::between(a, b),
        ];
        let area = opposite[0].cross(opposite[1]).abs() / 2.0;
        for p in 0..3 {
            let Some(row) = corners[p].unknown else {
                continue;
            };
            self.load[row as usize] += area / 3.0;
            for q in 0..3 {
                let stiffness = opposite[p].dot(opposite[q]) / (4.0 * area);
                if q == p {
                    self.diagonal[row as usize] += stiffness;
                } else if let Some(column) = corners[q].unknown {
                    self.off_diagonal.push((row, column, stiffness));
                }
            }
        }
    }

    fn finish(self) -> Result<System> {
        let mut entries = self.off_diagonal;
        for (i, value) in self.diagonal.into_iter().enumerate() {
            entries.push((i as u32, i as u32, value));
        }
        let (a, _) = Matrix::from_triplets(self.load.len(), entries.iter());
        System::new("", a).with_rhs(self.load)
    }
}

fn build(settings: &Settings) -> Result<System> {
    let n = settings.get(&N);
    // One entry more in each row allows for the lattice.
    memory::ensure_system(n as f64, (TRIPLETS_PER_ROW + 1) as f64 * n as f64)?;
    let lattice = Lattice::new(n, settings.get(&SEED) as u64);
    let mut assembly = Assembly {
        off_diagonal: Vec::with_capacity(TRIPLETS_PER_ROW * n),
        diagonal: vec![0.0; n],
        load: vec![0.0; n],
    };
    for j in 0..=lattice.m {
        for i in 0..=lattice.m {
            for triangle in lattice.triangles(i, j) {
                assembly.add_element(triangle);
            }
        }
    }
    assembly.finish()
}
