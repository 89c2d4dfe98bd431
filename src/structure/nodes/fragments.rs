//! Joining the parts of a node that dropped zeros have kept apart.
//!
//! Two components of a node need not be coupled to each other, and their patterns can differ widely at a corner. But
//! they still reach the same nodes.

use super::evidence::LONGEST_ROW;
use crate::linalg::Matrix;

/// Parts of one node share at least this fraction of the groups that they reach. Neighbours share at most 2/3.
const LEAST_LIKENESS: f64 = 0.72;
/// The other parts are sought in the rows of this many neighbours.
const NEIGHBOURS_ASKED: usize = 12;

/// Merges the incomplete groups that belong together, up to `size` unknowns each.
pub fn join(a: &Matrix, mut groups: Vec<Vec<usize>>, size: usize) -> Vec<Vec<usize>> {
    let mut group_of = vec![0; a.n()];
    for (group, members) in groups.iter().enumerate() {
        for &member in members {
            group_of[member] = group;
        }
    }
    let reach = |members: &Vec<usize>| {
        if members.len() < size {
            groups_in_rows(a, members.iter().copied(), &group_of)
        } else {
            Vec::new()
        }
    };
    let reaches: Vec<Vec<usize>> = groups.iter().map(reach).collect();
    for group in 0..groups.len() {
        if !(1..size).contains(&groups[group].len()) {
            continue;
        }
        let neighbours = a.row(groups[group][0]).take(NEIGHBOURS_ASKED);
        let mut mates: Vec<(usize, f64)> = groups_in_rows(a, neighbours.map(|(j, _)| j), &group_of)
            .into_iter()
            .filter(|&other| other != group && !reaches[other].is_empty())
            .map(|other| (other, likeness(&reaches, group, other)))
            .filter(|&(_, likeness)| likeness >= LEAST_LIKENESS)
            .collect();
        mates.sort_by(|left, right| right.1.total_cmp(&left.1));
        for (mate, _) in mates {
            if groups[group].len() + groups[mate].len() <= size {
                let members = std::mem::take(&mut groups[mate]);
                groups[group].extend(members);
            }
        }
        groups[group].sort_unstable();
    }
    groups.retain(|members| !members.is_empty());
    groups
}

/// Returns the groups that have an entry in `rows`, in rising order.
fn groups_in_rows(a: &Matrix, rows: impl Iterator<Item = usize>, group_of: &[usize]) -> Vec<usize> {
    let entries = rows.flat_map(|i| a.row(i).take(LONGEST_ROW));
    let mut found: Vec<usize> = entries.map(|(j, _)| group_of[j]).collect();
    found.sort_unstable();
    found.dedup();
    found
}

/// Returns the fraction of their neighbours that two groups share.
fn likeness(reaches: &[Vec<usize>], one: usize, other: usize) -> f64 {
    let is_reached = |from: usize, to: usize| reaches[from].binary_search(&to).is_ok();
    let neighbours = |group: usize| {
        let reached = reaches[group].iter();
        reached.filter(move |&&third| third != one && third != other)
    };
    let shared = neighbours(one)
        .filter(|&&third| is_reached(other, third))
        .count();
    let (of_one, of_other) = (neighbours(one).count(), neighbours(other).count());
    // A node on an edge has only neighbours of the node beside it, but then the two are coupled.
    let is_nested = shared > 1 && shared == of_one.min(of_other) && !is_reached(one, other);
    let likeness = shared as f64 / of_one.max(of_other).max(1) as f64;
    if is_nested {
        likeness.max(LEAST_LIKENESS)
    } else {
        likeness
    }
}
