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
    pub fn strong_components(&self) -> Vec<usize> {
        self.strong_components_by(|_, _, _| true)
    }

    /// Does the same on the edges for which `is_edge(i, j, aᵢⱼ)` holds. Each label is one of its unknowns.
    ///
    /// This is Tarjan's method: a depth-first search notes the earliest open unknown that each one reaches. One that
    /// reaches none before itself closes a component, made of all that were opened since.
    pub fn strong_components_by(&self, is_edge: impl Fn(usize, usize, f64) -> bool) -> Vec<usize> {
        const UNSEEN: u32 = 0;
        const CLOSED: u32 = u32::MAX;
        /// An unknown on the search's path.
        struct Visit {
            unknown: u32,
            next_entry: u32,
            earliest_reached: u32,
        }
        let (starts, columns, values) = self.arrays();
        let mut labels = vec![0; self.n()];
        if self.grows_as_one_component(&is_edge) {
            return labels;
        }
        let mut open: Vec<u32> = Vec::new();
        // For an open unknown, its place in `open`, counted from 1.
        let mut places = vec![UNSEEN; self.n()];
        let mut path: Vec<Visit> = Vec::new();
        for root in 0..self.n() {
            let mut to_enter = (places[root] == UNSEEN).then_some(root);
            loop {
                if let Some(i) = to_enter.take() {
                    open.push(i as u32);
                    places[i] = open.len() as u32;
                    path.push(Visit {
                        unknown: i as u32,
                        next_entry: starts[i],
                        earliest_reached: places[i],
                    });
                }
                let Some(visit) = path.last_mut() else { break };
                let i = visit.unknown as usize;
                while to_enter.is_none() && visit.next_entry < starts[i + 1] {
                    let at = visit.next_entry as usize;
                    visit.next_entry += 1;
                    let j = columns[at] as usize;
                    if places[j] < visit.earliest_reached && is_edge(i, j, values[at]) {
                        match places[j] {
                            UNSEEN => to_enter = Some(j),
                            place => visit.earliest_reached = place,
                        }
                    }
                }
                if to_enter.is_some() {
                    continue;
                }
                let earliest = visit.earliest_reached;
                path.pop();
                if earliest == places[i] {
                    for member in open.drain(earliest as usize - 1..) {
                        labels[member as usize] = i;
                        places[member as usize] = CLOSED;
                    }
                } else if let Some(parent) = path.last_mut() {
                    parent.earliest_reached = parent.earliest_reached.min(earliest);
                }
            }
        }
        labels
    }

    /// Whether every unknown has an edge to an earlier one and from an earlier one, as in a mesh's own order. All then
    /// form one component, and this pass is several times quicker than a search.
    fn grows_as_one_component(&self, is_edge: &impl Fn(usize, usize, f64) -> bool) -> bool {
        let mut is_reached = vec![false; self.n()];
        (0..self.n()).all(|i| {
            let mut leads_back = false;
            for (j, value) in self.row(i) {
                if is_edge(i, j, value) {
                    leads_back |= j < i;
                    is_reached[j] |= j > i;
                }
            }
            i == 0 || (leads_back && is_reached[i])
        })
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
