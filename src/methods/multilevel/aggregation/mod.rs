//! Smoothed aggregation (Vaněk, Mandel and Brezina, 1996), as a preconditioner.
//!
//! Neighbouring nodes form `aggregates`. The coarser level has an unknown for each rigid-body motion of each
//! aggregate, or for a constant in a scalar problem. All the work is done on the small dense blocks that couple two
//! nodes, so the levels have a storage and a cycle of their own.

mod aggregates;
mod block;
mod block_matrix;
mod dense;
mod levels;
mod operator;
mod prolongation;
mod sweeps;

use std::sync::Arc;

use self::dense::DenseSolver;
use self::sweeps::Sweeps;
use crate::linalg::{Cancel, Matrix};
use crate::methods::{Notes, ensure_memory};
use crate::status::Halt;
use crate::structure::nodes::Nodes;

/// The memory to allow for the blocks, products and vectors, in numbers for each entry and each unknown of A.
const NUMBERS_PER_ENTRY: f64 = 8.0;

/// Levels that are ready to run V(1,1) cycles.
pub struct Aggregation {
    upper: Vec<Arc<dyn Sweeps>>,
    coarsest: DenseSolver,
    /// Those of each level, the coarsest included.
    vectors: Vec<Vectors>,
    /// The place of each unknown in the vectors of the finest level, which go node by node.
    slots: Vec<u32>,
}

#[derive(Clone)]
struct Vectors {
    b: Vec<f64>,
    x: Vec<f64>,
    work: Vec<f64>,
}

impl Aggregation {
    /// Builds the levels for `a`, and describes them in the notes. Without `nodes`, it tries to detect them.
    pub fn new(
        a: &Matrix,
        nodes: Option<&Nodes>,
        cancel: &Cancel,
        notes: &mut Notes,
    ) -> Result<Self, Halt> {
        let Some(nodes) = nodes else {
            let nodes = Nodes::detect(a).unwrap_or_else(|| Arc::new(Nodes::scalar(a.n())));
            return Self::new(a, Some(&nodes), cancel, notes);
        };
        let components = nodes.components();
        let entries = a.nnz() + a.n() * nodes.motions();
        ensure_memory(
            NUMBERS_PER_ENTRY * entries as f64,
            "Plain cg and bicgstab need less.",
        )?;
        let slot = |i: usize| (nodes.node(i) * components + nodes.component(i)) as u32;
        let slots: Vec<u32> = (0..a.n()).map(slot).collect();
        let build = match (components, nodes.motions()) {
            (1, _) => levels::build::<1, 1>,
            (2, 2) => levels::build::<2, 2>,
            (2, _) => levels::build::<2, 3>,
            (3, 3) => levels::build::<3, 3>,
            (3, _) => levels::build::<3, 6>,
            (4, _) => levels::build::<4, 4>,
            (5, _) => levels::build::<5, 5>,
            _ => levels::build::<6, 6>,
        };
        let levels = build(a, nodes, &slots, cancel)?;
        levels.census.report(notes);
        notes.remarks.extend(describe(nodes));
        let vectors = |&length: &usize| Vectors {
            b: vec![0.0; length],
            x: vec![0.0; length],
            work: vec![0.0; length],
        };
        Ok(Self {
            vectors: levels.lengths.iter().map(vectors).collect(),
            upper: levels.upper,
            coarsest: levels.coarsest,
            slots,
        })
    }

    /// Sets z to the result of one cycle on Az = r from zero.
    pub fn apply(&mut self, r: &[f64], z: &mut [f64]) {
        let b = &mut self.vectors[0].b;
        for (&slot, &value) in self.slots.iter().zip(r) {
            b[slot as usize] = value;
        }
        cycle(&self.upper, &self.coarsest, &mut self.vectors);
        let x = &self.vectors[0].x;
        for (&slot, value) in self.slots.iter().zip(z) {
            *value = x[slot as usize];
        }
    }

    /// Returns the levels whose cycle is the transpose of this one.
    pub fn for_transpose(&self) -> Self {
        Self {
            upper: self.upper.iter().map(|level| level.transposed()).collect(),
            coarsest: self.coarsest.transposed(),
            vectors: self.vectors.clone(),
            slots: self.slots.clone(),
        }
    }
}

/// Finds x from b in the first of `vectors`.
fn cycle(upper: &[Arc<dyn Sweeps>], coarsest: &DenseSolver, vectors: &mut [Vectors]) {
    let [Vectors { b, x, work }, below @ ..] = vectors else {
        return;
    };
    let [level, coarser @ ..] = upper else {
        return coarsest.solve(b, x, work);
    };
    level.descend(b, x, work, &mut below[0].b);
    cycle(coarser, coarsest, below);
    level.ascend(b, x, work, &below[0].x);
}

/// Returns a sentence on what the coarse levels of a vector problem can represent.
fn describe(nodes: &Nodes) -> Option<String> {
    let (components, motions) = (nodes.components(), nodes.motions());
    let modes = match components {
        1 => return None,
        _ if motions > components => format!("with all {motions} rigid-body modes"),
        2 | 3 => "with translations only; coordinates would add the rotations".to_owned(),
        _ => "with a constant for each".to_owned(),
    };
    Some(format!("Nodes of {components} unknowns, {modes}."))
}
