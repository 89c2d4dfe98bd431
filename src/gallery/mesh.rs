//! −∇²u = 1 by linear elements on an irregular mesh of the unit square, with the nodes numbered at
//! random.

use super::entry::{ExampleEntry, Ladder, unknowns};
use super::stencil::mesh_width;
use crate::error::Result;
use crate::linalg::{RowBuilder, memory, vector};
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
/// On average a node has six neighbours.
const ENTRIES_PER_ROW: usize = 7;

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
        let mut keyed: Vec<(f64, u32)> = vector::random(n, !seed).into_iter().zip(0..).collect();
        keyed.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        let numbering = keyed.iter().map(|&(_, number)| number).collect();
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

/// One row of the stiffness matrix and the load vector, while the elements are summed into it.
#[derive(Default)]
struct Equation {
    entries: Vec<(usize, f64)>,
    load: f64,
}

impl Equation {
    /// Makes this the equation of the node in column `i` and row `j`, from the four cells around it.
    fn assemble(&mut self, lattice: &Lattice, i: usize, j: usize) {
        self.entries.clear();
        self.load = 0.0;
        let unknown = lattice.node(i, j).unknown;
        for (i, j) in [(i - 1, j - 1), (i, j - 1), (i - 1, j), (i, j)] {
            for corners in lattice.triangles(i, j) {
                if let Some(p) = corners.iter().position(|node| node.unknown == unknown) {
                    self.add_element(corners, p);
                }
            }
        }
    }

    /// Adds row p of a triangle. With e_p the edge opposite corner p, its stiffness is e_p·e_q / (4·area).
    fn add_element(&mut self, corners: [Node; 3], p: usize) {
        let [a, b, c] = corners;
        let opposite = [
            Edge::between(b, c),
            Edge::between(c, a),
            Edge::between(a, b),
        ];
        let area = opposite[0].cross(opposite[1]).abs() / 2.0;
        self.load += area / 3.0;
        for q in 0..3 {
            if let Some(column) = corners[q].unknown {
                let stiffness = opposite[p].dot(opposite[q]) / (4.0 * area);
                self.entries.push((column as usize, stiffness));
            }
        }
    }
}

/// Assembles a row at a time, which needs no list of the entries besides the matrix itself.
fn build(settings: &Settings) -> Result<System> {
    let n = settings.get(&N);
    memory::ensure_system(n as f64, ENTRIES_PER_ROW as f64 * n as f64)?;
    let lattice = Lattice::new(n, settings.get(&SEED) as u64);
    let mut node_of_unknown = vec![0; n];
    for (node, &unknown) in lattice.numbering.iter().enumerate() {
        node_of_unknown[unknown as usize] = node;
    }
    let mut stiffness = RowBuilder::new(n, ENTRIES_PER_ROW * n).expecting_rows(n);
    let mut load = Vec::with_capacity(n);
    let mut equation = Equation::default();
    for node in node_of_unknown {
        equation.assemble(&lattice, node % lattice.m + 1, node / lattice.m + 1);
        stiffness.push_row(equation.entries.iter().copied());
        load.push(equation.load);
    }
    System::new("", stiffness.finish()).with_rhs(load)
}
