//! The graph of a matrix, which has an edge from i to j for each aᵢⱼ off the diagonal, and every search in it.

mod breadth_first;
mod colouring;
mod components;
pub mod disjoint_sets;
pub mod levels;
mod local_order;
mod matching;
mod rcm;

pub use breadth_first::BreadthFirst;

use super::Matrix;

/// The multiple of √n in [`dense_degree`].
pub const DENSE_DEGREE: f64 = 10.0;

impl Matrix {
    /// Returns |A| + |Aᵀ|, whose graph is that of A without directions.
    pub fn undirected(&self) -> Matrix {
        self.with_transpose(|value, image| value.abs() + image.abs())
    }
}

/// In a graph of `n` vertices, one with more neighbours than this is dense, by the customary rule of AMD.
pub fn dense_degree(n: usize) -> usize {
    (DENSE_DEGREE * (n as f64).sqrt()) as usize
}
