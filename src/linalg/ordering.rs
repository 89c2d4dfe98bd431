//! Other orders for the unknowns. An order lists the old index of each new unknown.

use std::collections::VecDeque;

use super::{Matrix, RowBuilder};

/// Unknowns further apart than this do not share the second-level cache.
const CACHE_REACH: usize = 40_000;
/// This many rows are enough to tell whether most entries lie far from the diagonal.
const SAMPLED_ROWS: usize = 500;

impl Matrix {
    /// Returns whether most of what a product reads from x is out of cache, as with a large mesh
    /// numbered at random.
    pub fn is_scattered(&self) -> bool {
        if self.n() <= 2 * CACHE_REACH {
            return false;
        }
        let mut near = 0;
        let mut far = 0;
        for i in (0..self.n()).step_by(self.n().div_ceil(SAMPLED_ROWS)) {
            for (j, _) in self.row(i) {
                if i.abs_diff(j) > CACHE_REACH {
                    far += 1;
                } else {
                    near += 1;
                }
            }
        }
        far > near
    }

    /// Returns an order that puts coupled unknowns near each other, but never swaps two that are
    /// coupled. Sweeps and incomplete factorisations therefore compute what they did before.
    pub fn local_order(&self) -> Vec<usize> {
        if self.structure().symmetric {
            breadth_first_topological_order(self)
        } else {
            breadth_first_topological_order(&self.undirected())
        }
    }

    /// Returns the matrix with both its rows and its columns put in `order`.
    pub fn reordered(&self, order: &[usize]) -> Matrix {
        let mut new_index = vec![0u32; order.len()];
        for (new, &old) in order.iter().enumerate() {
            new_index[old] = new as u32;
        }
        let mut builder = RowBuilder::new(self.n(), self.nnz()).expecting_rows(order.len());
        // Plain integers sort fastest, so each key is a new column above the entry's place in its old row.
        let mut keys: Vec<u64> = Vec::new();
        for &old in order {
            let (columns, values) = self.row_slices(old);
            let new_columns = columns.iter().map(|&j| u64::from(new_index[j as usize]));
            keys.clear();
            keys.extend(
                new_columns
                    .zip(0..)
                    .map(|(j, place)| j << u32::BITS | place),
            );
            keys.sort_unstable();
            let entry = |&key: &u64| ((key >> u32::BITS) as usize, values[key as u32 as usize]);
            builder.push_sorted_row(keys.iter().map(entry));
        }
        builder.finish()
    }
}

/// Orders the vertices breadth first, except that each comes after its lower-numbered neighbours.
fn breadth_first_topological_order(graph: &Matrix) -> Vec<usize> {
    let mut placement = Placement {
        order: Vec::with_capacity(graph.n()),
        is_placed: vec![false; graph.n()],
        stack: Vec::new(),
    };
    let mut is_reached = vec![false; graph.n()];
    let mut queue = VecDeque::new();
    for root in 0..graph.n() {
        if !is_reached[root] {
            is_reached[root] = true;
            queue.push_back(root);
        }
        while let Some(i) = queue.pop_front() {
            for (j, _) in graph.row(i) {
                if !is_reached[j] {
                    is_reached[j] = true;
                    queue.push_back(j);
                }
            }
            placement.place_after_lower_neighbours(i, graph);
        }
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
