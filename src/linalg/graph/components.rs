//! The parts that a graph falls into.

use std::collections::VecDeque;

use super::disjoint_sets::DisjointSets;
use crate::linalg::Matrix;

impl Matrix {
    /// Returns a label for each unknown, the same for two just when each affects the other.
    pub fn strong_components(&self) -> Vec<usize> {
        self.strong_components_by(|_, _, _| true)
    }

    /// Does the same on the edges for which `is_edge(i, j, aᵢⱼ)` holds. Each label is one of its unknowns.
    pub fn strong_components_by(&self, is_edge: impl Fn(usize, usize, f64) -> bool) -> Vec<usize> {
        let mut labels = vec![0; self.n()];
        self.for_each_strong_component(is_edge, |members| {
            for &member in members {
                labels[member as usize] = members[0] as usize;
            }
        });
        labels
    }

    /// Gives `take` the unknowns of each such component, after those of every component that it depends on.
    ///
    /// This is Tarjan's method: a depth-first search notes the earliest open unknown that each one reaches. One that
    /// reaches none before itself closes a component, made of all that were opened since.
    pub fn for_each_strong_component(
        &self,
        is_edge: impl Fn(usize, usize, f64) -> bool,
        mut take: impl FnMut(&[u32]),
    ) {
        const UNSEEN: u32 = 0;
        const CLOSED: u32 = u32::MAX;
        /// An unknown on the search's path.
        struct Visit {
            unknown: u32,
            next_entry: u32,
            earliest_reached: u32,
        }
        let (starts, columns, values) = self.arrays();
        if self.grows_as_one_component(&is_edge) {
            return take(&(0..self.n() as u32).collect::<Vec<_>>());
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
                    take(&open[earliest as usize - 1..]);
                    for member in open.drain(earliest as usize - 1..) {
                        places[member as usize] = CLOSED;
                    }
                } else if let Some(parent) = path.last_mut() {
                    parent.earliest_reached = parent.earliest_reached.min(earliest);
                }
            }
        }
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

    /// Whether every unknown affects every other, directly or not.
    pub fn is_irreducible(&self) -> bool {
        let labels = self.strong_components();
        labels.iter().all(|&label| label == labels[0])
    }

    /// Lists the unknowns of each piece that no entry ties to another, in either direction.
    pub fn pieces(&self) -> Vec<Vec<usize>> {
        let mut sets = DisjointSets::new(self.n());
        for i in 0..self.n() {
            let mut root = sets.root(i);
            for (j, _) in self.row(i) {
                root = sets.join(root, j);
            }
        }
        sets.without(&[])
    }

    /// Splits each piece into two sides, and marks the smaller. `crosses(i, j, aᵢⱼ)` says whether an edge leads to the
    /// other side, or is `None` if the entry is no edge.
    ///
    /// A side is flooded before any crossing is taken, so a few false crossings within it do no harm.
    pub fn minority_sides(&self, crosses: impl Fn(usize, usize, f64) -> Option<bool>) -> Vec<bool> {
        let mut sides = vec![false; self.n()];
        let mut is_placed = vec![false; self.n()];
        let mut queue = VecDeque::new();
        for root in 0..self.n() {
            let mut piece = Vec::new();
            queue.push_back((root, false));
            while let Some((i, side)) = queue.pop_front() {
                if std::mem::replace(&mut is_placed[i], true) {
                    continue;
                }
                sides[i] = side;
                piece.push(i);
                for (j, value) in self.row(i).filter(|&(j, _)| !is_placed[j]) {
                    match crosses(i, j, value) {
                        Some(true) => queue.push_back((j, !side)),
                        Some(false) => queue.push_front((j, side)),
                        None => {}
                    }
                }
            }
            if 2 * piece.iter().filter(|&&i| sides[i]).count() > piece.len() {
                for i in piece {
                    sides[i] = !sides[i];
                }
            }
        }
        sides
    }
}
