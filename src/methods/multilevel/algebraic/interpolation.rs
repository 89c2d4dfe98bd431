//! Classical interpolation. An F-point i takes its value from the set Cᵢ of C-points on which it depends strongly:
//!
//! ```text
//! wᵢₖ = −(aᵢₖ + Σⱼ aᵢⱼ aⱼₖ / Σₘ aⱼₘ) / (aᵢᵢ + Σₗ aᵢₗ)
//! ```
//!
//! Here k and m are in Cᵢ, j runs over the strong F-neighbours of i, and l over its weak neighbours.

use super::splitting::Role;
use crate::linalg::{Matrix, RowBuilder};

/// The room reserved for a row of P. A C-point has one entry, and an F-point of a plane problem two to four.
const EXPECTED_ROW_ENTRIES: usize = 2;

/// Returns the prolongation P, with a column for each C-point in the order of the unknowns.
pub fn classical(a: &Matrix, diagonal: &[f64], strong: &Matrix, roles: &[Role]) -> Matrix {
    // A C-point's column is the number of C-points before it.
    let mut column_of = Vec::with_capacity(roles.len());
    let mut coarse_points = 0;
    for &role in roles {
        column_of.push(coarse_points);
        coarse_points += usize::from(role == Role::Coarse);
    }

    let mut builder = RowBuilder::new(coarse_points, EXPECTED_ROW_ENTRIES * a.n());
    let mut set = InterpolatorySet::new(a.n());
    for i in 0..a.n() {
        if roles[i] == Role::Coarse {
            builder.push_row([(column_of[i], 1.0)]);
            continue;
        }
        set.clear();
        for (k, a_ik) in strong.row(i) {
            if roles[k] == Role::Coarse {
                set.insert(k, a_ik);
            }
        }

        // Weak neighbours are taken to have the same error as the point itself, so they join the diagonal.
        let mut denominator = row_sum(a, i) - row_sum(strong, i);
        for (j, a_ij) in strong.row(i) {
            if roles[j] != Role::Fine {
                continue;
            }
            let is_distributed = set.distribute(a_ij, a.row(j), diagonal[j]);
            // A neighbour that is not connected to Cᵢ counts as weak. If its own row fixes it, it has no error at all.
            if !is_distributed && a.off_diagonal(j).next().is_some() {
                denominator += a_ij;
            }
        }
        // If the weak connections outweighed the diagonal, the weights would change sign.
        let keeps_sign = denominator * diagonal[i] > 0.0;
        if !keeps_sign {
            denominator = diagonal[i];
        }

        let weights = set
            .members
            .iter()
            .map(|member| (column_of[member.point], -member.numerator / denominator));
        builder.push_row(weights.filter(|(_, weight)| weight.is_finite()));
    }
    builder.finish()
}

/// Returns P with only the `limit` largest weights of each row, scaled so that the row keeps its sum.
pub fn truncated(p: &Matrix, limit: usize) -> Matrix {
    let mut builder = RowBuilder::new(p.columns(), p.nnz());
    let mut weights = Vec::new();
    for i in 0..p.n() {
        weights.clear();
        weights.extend(p.row(i));
        weights.sort_by(|(_, left), (_, right)| right.abs().total_cmp(&left.abs()));
        weights.truncate(limit);
        let kept: f64 = weights.iter().map(|(_, weight)| weight).sum();
        let scale = if kept == 0.0 {
            1.0
        } else {
            row_sum(p, i) / kept
        };
        builder.push_row(weights.iter().map(|&(k, weight)| (k, scale * weight)));
    }
    builder.finish()
}

fn row_sum(matrix: &Matrix, i: usize) -> f64 {
    matrix.row(i).map(|(_, value)| value).sum()
}

/// The set Cᵢ of the F-point in hand.
struct InterpolatorySet {
    members: Vec<Member>,
    /// For each point of the level, its place in `members`, or [`Self::ABSENT`].
    place_of: Vec<u32>,
}

struct Member {
    point: usize,
    /// The numerator of this point's weight, as far as it has been summed.
    numerator: f64,
}

impl InterpolatorySet {
    const ABSENT: u32 = u32::MAX;

    fn new(n: usize) -> Self {
        Self {
            members: Vec::new(),
            place_of: vec![Self::ABSENT; n],
        }
    }

    fn clear(&mut self) {
        for member in self.members.drain(..) {
            self.place_of[member.point] = Self::ABSENT;
        }
    }

    fn insert(&mut self, point: usize, numerator: f64) {
        self.place_of[point] = self.members.len() as u32;
        self.members.push(Member { point, numerator });
    }

    /// Shares out the connection `a_ij` to an F-neighbour j among the members, in proportion to j's own connections
    /// to them. Returns whether it has any. Only those of the opposite sign to `a_jj` count, so that none cancel.
    fn distribute(
        &mut self,
        a_ij: f64,
        row_j: impl Iterator<Item = (usize, f64)> + Clone,
        a_jj: f64,
    ) -> bool {
        let connections =
            row_j.filter(|&(k, a_jk)| self.place_of[k] != Self::ABSENT && a_jk * a_jj < 0.0);
        let total: f64 = connections.clone().map(|(_, a_jk)| a_jk).sum();
        for (k, a_jk) in connections {
            self.members[self.place_of[k] as usize].numerator += a_ij * a_jk / total;
        }
        total != 0.0
    }
}
