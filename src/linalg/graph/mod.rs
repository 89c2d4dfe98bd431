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

impl Matrix {
    /// Returns |A| + |Aᵀ|, whose graph is that of A without directions.
    pub fn undirected(&self) -> Matrix {
        self.map(|_, _, value| value.abs()).plus_transpose()
    }
}
