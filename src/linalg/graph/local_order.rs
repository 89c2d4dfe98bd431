//! An order that suits the processor's cache and leaves every sweep as it was.

use super::breadth_first::BreadthFirst;
use crate::linalg::Matrix;

impl Matrix {
    /// Returns an order that puts coupled unknowns near each other, but never swaps two that are
    /// coupled. Sweeps and incomplete factorisations therefore compute what they did before.
    pub fn local_order(&self) -> Vec<usize> {
        if self.basics().symmetric {
            breadth_first_topological_order(self)
        } else {
            breadth_first_topological_order(&self.undirected())
        }
    }
}

/// Orders the vertices breadth first, except that each comes after its lower-numbered neighbours.
fn breadth_first_topological_order(graph: &Matrix) -> Vec<usize> {
    let mut placement = Placement {
        order: Vec::with_capacity(graph.n()),
        is_placed: vec![false; graph.n()],
        stack: Vec::new(),
    };
    let mut search = BreadthFirst::new(graph);
    for root in 0..graph.n() {
        if !search.has_reached(root) {
            search.exhaust(root);
        }
    }
    for &vertex in &search.order {
        placement.place_after_lower_neighbours(vertex as usize, graph);
    }
    placement.order
}

/// An order as far as it has been built.
struct Placement {
    order: Vec<usize>,
    is_placed: Vec<bool>,
    /// The vertices waiting to be placed, each with how many of its neighbours it has visited.
    stack: Vec<(usize, usize)>,
}

impl Placement {
    /// Searches depth first, with a stack of its own since the depth can reach n.
    fn place_after_lower_neighbours(&mut self, start: usize, graph: &Matrix) {
        self.stack.push((start, 0));
        while let Some((vertex, visited)) = self.stack.pop() {
            if self.is_placed[vertex] {
                continue;
            }
            // The columns are sorted, so the lower-numbered neighbours come first.
            let (neighbours, _) = graph.row_slices(vertex);
            match neighbours.get(visited) {
                Some(&neighbour) if (neighbour as usize) < vertex => {
                    self.stack.push((vertex, visited + 1));
                    self.stack.push((neighbour as usize, 0));
                }
                _ => {
                    self.is_placed[vertex] = true;
                    self.order.push(vertex);
                }
            }
        }
    }
}
