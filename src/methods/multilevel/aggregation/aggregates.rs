//! Grouping strongly coupled nodes into aggregates, each of which becomes one node of the coarser level.

use super::block;
use super::operator::Operator;

/// A coupling is strong if it is at least this fraction of the strongest of its node.
const SCALAR_THRESHOLD: f64 = 0.25;
/// The norm of a block says less about smooth error than a single entry does, so fewer blocks count as weak.
const BLOCK_THRESHOLD: f64 = 0.1;
/// The smoother alone deals with a node whose couplings sum to less than this fraction of its diagonal.
const NEGLIGIBLE_COUPLING: f64 = 0.2;

pub struct Aggregates {
    pub count: usize,
    /// The aggregate of each node. A node that is held, or hardly coupled, is in none.
    pub of_node: Vec<Option<u32>>,
    /// The strength of each block of A beside the strongest of its row, or zero if it is weak.
    strengths: Vec<f32>,
}

impl Aggregates {
    pub fn new<const B: usize>(operator: &Operator<B>) -> Self {
        let mut aggregates = Self {
            count: 0,
            of_node: vec![None; operator.nodes()],
            strengths: strengths(operator),
        };
        aggregates.gather_free_neighbourhoods(operator);
        aggregates.attach_the_rest(operator);
        aggregates
    }

    /// Whether the block of A at this place is a strong coupling.
    #[inline]
    pub fn is_strong(&self, place: usize) -> bool {
        self.strengths[place] > 0.0
    }

    /// Makes an aggregate of each node and its strong neighbours, if all of them are still free.
    fn gather_free_neighbourhoods<const B: usize>(&mut self, operator: &Operator<B>) {
        for i in 0..operator.nodes() {
            if self.of_node[i].is_some() {
                continue;
            }
            let neighbours = strong_neighbours(operator, &self.strengths, i).map(|(j, _)| j);
            let is_free = neighbours.clone().all(|j| self.of_node[j].is_none());
            if !is_free || neighbours.clone().next().is_none() {
                continue;
            }
            for member in neighbours.chain([i]) {
                self.of_node[member] = Some(self.count as u32);
            }
            self.count += 1;
        }
    }

    /// Adds each remaining node to the aggregate of its strongest neighbour.
    fn attach_the_rest<const B: usize>(&mut self, operator: &Operator<B>) {
        let cores = self.of_node.clone();
        for i in (0..operator.nodes()).filter(|&i| cores[i].is_none()) {
            self.of_node[i] = strong_neighbours(operator, &self.strengths, i)
                .filter(|&(j, _)| cores[j].is_some())
                .max_by(|left, right| left.1.total_cmp(&right.1))
                .and_then(|(j, _)| cores[j]);
        }
    }
}

fn strong_neighbours<const B: usize>(
    operator: &Operator<B>,
    strengths: &[f32],
    i: usize,
) -> impl Iterator<Item = (usize, f32)> + Clone {
    let neighbours = operator.a.row(i).map(|(j, _)| j);
    neighbours
        .zip(strengths[operator.a.span(i)].iter().copied())
        .filter(|&(_, strength)| strength > 0.0)
}

/// Measures each coupling by ‖Aᵢⱼ‖/√‖Aⱼⱼ‖. A single entry counts only if its sign is opposite to the diagonal's.
fn strengths<const B: usize>(operator: &Operator<B>) -> Vec<f32> {
    let threshold = if B == 1 {
        SCALAR_THRESHOLD
    } else {
        BLOCK_THRESHOLD
    };
    let weights = node_weights(operator);
    let mut strengths = Vec::with_capacity(operator.a.stored());
    let mut row = Vec::new();
    for i in 0..operator.nodes() {
        let sign = operator.diagonal[i][0][0].signum();
        row.clear();
        row.extend(operator.a.row(i).map(|(j, entry)| {
            let size = if B == 1 {
                -sign * entry[0][0]
            } else {
                block::norm(entry)
            };
            if j == i { 0.0 } else { size * weights[j] }
        }));
        let strongest = row.iter().copied().fold(0.0, f64::max);
        let is_coupled = weights[i] > 0.0 && strongest > 0.0;
        let scale = if is_coupled { strongest.recip() } else { 0.0 };
        let relative = row.iter().map(|strength| strength * scale);
        strengths.extend(relative.map(|strength| {
            if strength >= threshold {
                strength as f32
            } else {
                0.0
            }
        }));
    }
    strengths
}

/// Returns 1/√‖Aᵢᵢ‖ for each node, or zero for one that needs no coarse correction.
fn node_weights<const B: usize>(operator: &Operator<B>) -> Vec<f64> {
    let weight = |i: usize| {
        let own = block::norm(&operator.diagonal[i]);
        let all: f64 = operator.a.row(i).map(|(_, entry)| block::norm(entry)).sum();
        let is_solved = block::norm(&operator.inverse_diagonal[i]) == 0.0;
        if is_solved || all - own <= NEGLIGIBLE_COUPLING * own {
            return 0.0;
        }
        own.sqrt().recip()
    };
    (0..operator.nodes()).map(weight).collect()
}
