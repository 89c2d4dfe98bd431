//! Other orders for the unknowns.

use std::collections::VecDeque;

use super::{Matrix, RowBuilder};

/// Unknowns this far apart do not share the second-level cache.
const FAR: usize = 40_000;

impl Matrix {
    /// Whether most of what a product reads from x is out of cache, as with a large mesh numbered at random.
    pub fn is_scattered(&self) -> bool {
        let sample = (0..self.n())
            .step_by(self.n().div_ceil(500))
            .flat_map(|i| self.row(i).map(move |(j, _)| i.abs_diff(j)));
        self.n() > 2 * FAR
            && 2 * sample.clone().filter(|&reach| reach > FAR).count() > sample.count()
    }

    /// An order that puts coupled unknowns near each other, yet keeps which of any two comes first. Sweeps and
    /// incomplete factorisations then compute what they did before. It gives the old index of each new unknown.
    pub fn local_order(&self) -> Vec<usize> {
        let undirected = (!self.structure().symmetric).then(|| self.undirected());
        let (graph, n) = (undirected.as_ref().unwrap_or(self), self.n());
        let (mut reached, mut placed) = (vec![false; n], vec![false; n]);
        let (mut order, mut front, mut waiting) =
            (Vec::with_capacity(n), VecDeque::new(), Vec::new());
        for root in 0..n {
            front.extend((!std::mem::replace(&mut reached[root], true)).then_some(root));
            // Breadth first, but an unknown waits for its earlier neighbours.
            while let Some(i) = front.pop_front() {
                front.extend(
                    graph
                        .row(i)
                        .map(|(j, _)| j)
                        .filter(|&j| !std::mem::replace(&mut reached[j], true)),
                );
                waiting.push((i, 0));
                while let Some((k, next)) = waiting.pop() {
                    match graph
                        .row_slices(k)
                        .0
                        .get(next)
                        .map(|&j| j as usize)
                        .filter(|&j| j < k)
                    {
                        _ if placed[k] => {}
                        Some(earlier) => waiting.extend([(k, next + 1), (earlier, 0)]),
                        None => {
                            placed[k] = true;
                            order.push(k);
                        }
                    }
                }
            }
        }
        order
    }

    /// Reverse Cuthill-McKee, which narrows the band: the old index of each new unknown.
    pub fn rcm_order(&self) -> Vec<usize> {
        let graph = self.undirected();
        sprs::linalg::reverse_cuthill_mckee(graph.view())
            .perm
            .vec()
            .into_iter()
            .map(|old| old as usize)
            .collect()
    }

    /// Rows and columns both put in `order`, which gives the old index of each new one.
    pub fn reordered(&self, order: &[usize]) -> Matrix {
        let mut new_index = vec![0; order.len()];
        order
            .iter()
            .enumerate()
            .for_each(|(new, &old)| new_index[old] = new);
        let mut builder = RowBuilder::new(self.n(), self.nnz());
        order.iter().for_each(|&old| {
            builder.push_row(self.row(old).map(|(j, value)| (new_index[j], value)))
        });
        builder.finish()
    }

    /// A colour for each unknown such that no two coupled ones share it: in turn, each takes the lowest that is free.
    pub fn colouring(&self) -> Vec<usize> {
        let graph = self.undirected();
        let (mut colours, mut last_blocked) =
            (Vec::with_capacity(self.n()), vec![usize::MAX; self.n() + 1]);
        for i in 0..self.n() {
            graph
                .row(i)
                .filter(|&(j, _)| j < i)
                .for_each(|(j, _)| last_blocked[colours[j]] = i);
            colours.push(
                last_blocked
                    .iter()
                    .take_while(|&&blocked_by| blocked_by == i)
                    .count(),
            );
        }
        colours
    }
}
