//! A beam that is clamped at x = 0 and sags under its own weight, by finite elements on squares
//! (plane stress) or cubes. It is 1 deep and 1 wide, and Young's modulus and the weight per volume
//! are 1. The unknowns are the displacements, node by node.
//!
//! Each shape function is a product of one hat function for each axis, so each integral is a
//! product of integrals along a line.

use std::iter::repeat_n;
use std::sync::Arc;

use super::entry::{ExampleEntry, Ladder};
use crate::error::Result;
use crate::linalg::{Grid, RowBuilder, memory};
use crate::spec::{Key, Settings, choices};
use crate::structure::nodes::{Nodes, Position};
use crate::system::System;

pub const ELASTICITY: ExampleEntry = ExampleEntry::new(
    "elasticity",
    build,
    &[
        "cg",
        "cg:precond=ic0",
        "cg:precond=amg",
        "cg:precond=aggregation",
    ],
    "A clamped beam: several unknowns at each node",
)
.params(&[M.param, SHAPE.param])
.sized_by(&[M.param], LADDER);

const M: Key<usize> = Key::count("m", 1, "16", "elements through the depth");
const SHAPE: Key<Shape> = Key::choice("shape", "plane", "two unknowns a node, or three");
const LADDER: Ladder = Ladder {
    first: 4,
    growth: 2.0,
};

/// The length of the beam, in depths.
const LENGTH: usize = 4;
/// Poisson's ratio of steel.
const NU: f64 = 0.3;
const SHEAR_MODULUS: f64 = 0.5 / (1.0 + NU);
/// The weight acts against this axis.
const VERTICAL: usize = 1;

#[derive(Clone, Copy)]
enum Shape {
    Plane,
    Solid,
}
choices!(Shape { Plane => "plane", Solid => "solid" });

impl Shape {
    fn dimensions(self) -> usize {
        match self {
            Self::Plane => 2,
            Self::Solid => 3,
        }
    }

    /// Returns Lamé's λ.
    fn lambda(self) -> f64 {
        match self {
            Self::Plane => NU / (1.0 - NU * NU),
            Self::Solid => NU / ((1.0 + NU) * (1.0 - 2.0 * NU)),
        }
    }
}

/// A node's place along each axis, in elements.
type Node = [usize; 3];

/// The mesh, with the side of an element as the unit of length.
struct Beam {
    shape: Shape,
    /// The number of elements along each axis.
    elements: [usize; 3],
}

impl Beam {
    /// Returns the nodes that can move, in the order of the unknowns.
    fn free_nodes(&self) -> impl Iterator<Item = Node> {
        let [nx, ny, nz] = self.elements;
        let positions = Grid([nx, ny + 1, nz + 1]).positions();
        positions.map(|[x, y, z]| [x + 1, y, z])
    }

    fn first_unknown(&self, [x, y, z]: Node) -> usize {
        let [nx, ny, _] = self.elements;
        self.shape.dimensions() * (x - 1 + nx * (y + (ny + 1) * z))
    }

    /// Returns the free nodes that share an element with `node`, itself included.
    fn neighbours(&self, node: Node) -> Vec<Node> {
        let near =
            |axis: usize| node[axis].saturating_sub(1)..=self.elements[axis].min(node[axis] + 1);
        let mut neighbours = Vec::new();
        for z in near(2) {
            for y in near(1) {
                neighbours.extend(near(0).filter(|&x| x > 0).map(|x| [x, y, z]));
            }
        }
        neighbours
    }

    /// Returns how many elements along `axis` touch `node`, before it and after it.
    fn elements_beside(&self, node: Node, axis: usize) -> [f64; 2] {
        [node[axis] > 0, node[axis] < self.elements[axis]].map(f64::from)
    }

    /// Returns ∫ ∂ᵢφ_p ∂ⱼφ_q.
    fn gradient_product(&self, p: Node, i: usize, q: Node, j: usize) -> f64 {
        let along = |axis: usize| {
            let [before, after] = self.elements_beside(p, axis);
            let offset = q[axis] as f64 - p[axis] as f64;
            match (axis == i, axis == j, p[axis] == q[axis]) {
                (false, false, true) => (before + after) / 3.0,
                (false, false, false) => 1.0 / 6.0,
                (true, true, true) => before + after,
                (true, true, false) => -1.0,
                (true, false, true) | (false, true, true) => (before - after) / 2.0,
                (true, false, false) => -offset / 2.0,
                (false, true, false) => offset / 2.0,
            }
        };
        (0..self.shape.dimensions()).map(along).product()
    }

    /// Returns the force on node `p` along axis `i` when node `q` moves by 1 along axis `j`.
    fn stiffness(&self, p: Node, i: usize, q: Node, j: usize) -> f64 {
        let mut shear = self.gradient_product(p, j, q, i);
        if i == j {
            for axis in 0..self.shape.dimensions() {
                shear += self.gradient_product(p, axis, q, axis);
            }
        }
        self.shape.lambda() * self.gradient_product(p, i, q, j) + SHEAR_MODULUS * shear
    }

    /// Returns ∫ φ, the volume whose weight the node carries.
    fn volume(&self, node: Node) -> f64 {
        let along = |axis: usize| self.elements_beside(node, axis).iter().sum::<f64>() / 2.0;
        (0..self.shape.dimensions()).map(along).product()
    }
}

fn build(settings: &Settings) -> Result<System> {
    let m = settings.get(&M);
    let shape = settings.get(&SHAPE);
    let dimensions = shape.dimensions();
    let cross_section = (m as f64 + 1.0).powi(dimensions as i32 - 1);
    let n = (dimensions * LENGTH) as f64 * m as f64 * cross_section;
    let entries = n * (dimensions * 3usize.pow(dimensions as u32)) as f64;
    memory::ensure_system(n, entries)?;

    let elements = match shape {
        Shape::Plane => [LENGTH * m, m, 0],
        Shape::Solid => [LENGTH * m, m, m],
    };
    let beam = Beam { shape, elements };
    let h = 1.0 / m as f64;
    let mut builder = RowBuilder::new(n as usize, entries as usize);
    let mut b = vec![0.0; n as usize];
    for p in beam.free_nodes() {
        let neighbours = beam.neighbours(p);
        for i in 0..dimensions {
            let mut row = Vec::with_capacity(dimensions * neighbours.len());
            for &q in &neighbours {
                for j in 0..dimensions {
                    row.push((beam.first_unknown(q) + j, beam.stiffness(p, i, q, j)));
                }
            }
            builder.push_sorted_row(row);
        }
        b[beam.first_unknown(p) + VERTICAL] = -h * h * beam.volume(p);
    }
    let mut system = System::new("", builder.finish()).with_rhs(b)?;
    // The positions give aggregation the rotations of the beam.
    let positions: Vec<Position> = beam
        .free_nodes()
        .flat_map(|node| repeat_n(node.map(|place| place as f64 * h), dimensions))
        .collect();
    let nodes = Nodes::interleaved(system.n(), dimensions).at_positions(positions);
    system.nodes = Some(Arc::new(nodes));
    Ok(system)
}
