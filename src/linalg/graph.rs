//! The graph of a matrix, which has an edge from i to j for each aᵢⱼ off the diagonal.

use std::collections::VecDeque;

use super::Matrix;

impl Matrix {
    /// Returns |A| + |Aᵀ|, whose graph is that of A without directions.
    pub fn undirected(&self) -> Matrix {
        self.map(|_, _, value| value.abs()).plus_transpose()
    }

    /// Returns whether `weight(i, j, aᵢⱼ)` sums to zero, within `tolerance`, round every cycle.
    ///
    /// The pattern must be symmetric. Consistent ordering and diagonal similarity to a symmetric
    /// matrix both come down to this question.
    pub fn cycles_sum_to_zero(
        &self,
        tolerance: f64,
        weight: impl Fn(usize, usize, f64) -> f64,
    ) -> bool {
        // They do if every path to a vertex has the same sum. NaN marks a vertex not yet reached.
        let mut path_sums = vec![f64::NAN; self.n()];
        let mut queue = VecDeque::new();
        for root in 0..self.n() {
            if path_sums[root].is_nan() {
                path_sums[root] = 0.0;
                queue.push_back(root);
            }
            while let Some(i) = queue.pop_front() {
                for (j, value) in self.off_diagonal(i) {
                    let sum = path_sums[i] + weight(i, j, value);
                    if !sum.is_finite() {
                        return false;
                    }
                    if path_sums[j].is_nan() {
                        path_sums[j] = sum;
                        queue.push_back(j);
                    } else if (path_sums[j] - sum).abs() > tolerance {
                        return false;
                    }
                }
            }
        }
        true
    }

    /// Returns a label for each unknown, the same for two just when each affects the other.
    ///
    /// This is Kosaraju's method: the unknowns are taken in the reverse of the order in which a
    /// depth-first search leaves them, and each claims those that reach it.
    pub fn strong_components(&self) -> Vec<usize> {
        const UNCLAIMED: usize = usize::MAX;
        let reversed = self.transposed();
        let mut labels = vec![UNCLAIMED; self.n()];
        let mut to_visit = Vec::new();
        for root in self.depth_first_leaving_order().into_iter().rev() {
            to_visit.push(root);
            while let Some(i) = to_visit.pop() {
                if labels[i] == UNCLAIMED {
                    labels[i] = root;
                    to_visit.extend(
                        reversed
                            .row(i)
                            .map(|(j, _)| j)
                            .filter(|&j| labels[j] == UNCLAIMED),
                    );
                }
            }
        }
        labels
    }

    fn depth_first_leaving_order(&self) -> Vec<usize> {
        let mut order = Vec::with_capacity(self.n());
        let mut is_entered = vec![false; self.n()];
        // Each unknown on the path comes with the entries of its row that are yet to be followed.
        let mut path = Vec::new();
        for root in 0..self.n() {
            if !is_entered[root] {
                is_entered[root] = true;
                path.push((root, self.row(root)));
            }
            while let Some((i, rest)) = path.last_mut() {
                if let Some((j, _)) = rest.find(|&(j, _)| !is_entered[j]) {
                    is_entered[j] = true;
                    path.push((j, self.row(j)));
                } else {
                    order.push(*i);
                    path.pop();
                }
            }
        }
        order
    }

    /// Returns a greedy colouring: each unknown in turn takes the lowest colour that no unknown
    /// coupled to it has.
    pub fn colouring(&self) -> Vec<usize> {
        let graph = self.undirected();
        let mut colours: Vec<usize> = Vec::with_capacity(self.n());
        // For each colour, the last unknown that found it on a neighbour.
        let mut forbidden_for = vec![usize::MAX; self.n() + 1];
        for i in 0..self.n() {
            for (j, _) in graph.row(i) {
                if j < i {
                    forbidden_for[colours[j]] = i;
                }
            }
            let mut colour = 0;
            while forbidden_for[colour] == i {
                colour += 1;
            }
            colours.push(colour);
        }
        colours
    }
}
