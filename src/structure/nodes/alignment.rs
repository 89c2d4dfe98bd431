//! Telling which component each unknown of a node is, when their order does not say.
//!
//! Inside a uniform elastic body, the block that couples two nodes is symmetric if both list their components in the
//! same order. So the order spreads from node to node: each takes the one that makes its blocks most symmetric.

use std::collections::BinaryHeap;

use super::Nodes;
use crate::linalg::Matrix;

/// Only displacements are aligned. A larger node keeps its unknowns in their own order.
const AXES: usize = 3;
/// The orders of two components come first.
pub const ORDERS: [[usize; AXES]; 6] = [
    [0, 1, 2],
    [1, 0, 2],
    [0, 2, 1],
    [2, 0, 1],
    [1, 2, 0],
    [2, 1, 0],
];
/// Like components pull on each other, which settles a tie between equally symmetric orders.
const WEIGHT_OF_TRACE: f64 = 0.05;
/// Each pass puts right the rim of a mislabelled patch, and such patches are small.
const MOST_EASING_PASSES: usize = 8;

/// The entries between the members of a group (rows) and the components of a neighbour (columns).
struct Coupling {
    neighbour: usize,
    block: [[f64; AXES]; AXES],
}

/// Relabels the components of `nodes`, whose unknowns are `groups`.
pub fn align(a: &Matrix, groups: &[Vec<usize>], nodes: &mut Nodes) {
    let orders = match nodes.components {
        2 => &ORDERS[..2],
        AXES => &ORDERS[..],
        _ => return,
    };
    let mut group_of_node = vec![&groups[0]; nodes.count];
    for group in groups {
        group_of_node[nodes.node(group[0])] = group;
    }
    let mut is_aligned = vec![false; nodes.count];
    // The node with most aligned neighbours goes next, since one misled by too few would mislead all beyond it.
    let mut aligned_neighbours = vec![0_u32; nodes.count];
    let mut queue = BinaryHeap::new();
    // The best connected nodes lie inside the body, where the symmetry is exact.
    let mut seeds: Vec<usize> = (0..nodes.count).collect();
    seeds.sort_by_key(|&node| std::cmp::Reverse(a.row_slices(group_of_node[node][0]).0.len()));
    for seed in seeds {
        queue.push((0, seed));
        while let Some((_, node)) = queue.pop() {
            if is_aligned[node] {
                continue;
            }
            let group = group_of_node[node];
            relabel(a, group, nodes, orders, |other| is_aligned[other]);
            is_aligned[node] = true;
            let mut waiting: Vec<usize> = a.row(group[0]).map(|(j, _)| nodes.node(j)).collect();
            waiting.retain(|&neighbour| !is_aligned[neighbour]);
            waiting.sort_unstable();
            waiting.dedup();
            for neighbour in waiting {
                aligned_neighbours[neighbour] += 1;
                queue.push((aligned_neighbours[neighbour], neighbour));
            }
        }
    }
    // A node on the surface may have been misled by its first few neighbours, so each is heard again with all.
    for (node, group) in group_of_node.into_iter().enumerate() {
        relabel(a, group, nodes, orders, |other| other != node);
    }
    for _ in 0..MOST_EASING_PASSES {
        let mut has_changed = false;
        for group in groups {
            if group.len() == nodes.components {
                has_changed |= ease_translations(a, group, nodes, orders);
            }
        }
        if !has_changed {
            break;
        }
    }
}

/// Gives the members of `group` the order in which the translations have least energy. Returns whether that changed it.
///
/// Among rightly labelled neighbours this is the right order even at a corner, where the blocks are not symmetric.
fn ease_translations(
    a: &Matrix,
    group: &[usize],
    nodes: &mut Nodes,
    orders: &[[usize; AXES]],
) -> bool {
    let mut pulls = [[0.0; AXES]; AXES];
    let mut present = [0; AXES];
    for (member, &i) in group.iter().enumerate() {
        present[member] = nodes.component(i);
        let sign = a.get(i, i).signum();
        for (j, value) in a.row(i).filter(|&(j, _)| nodes.node(j) != nodes.node(i)) {
            pulls[member][nodes.component(j)] += sign * value;
        }
    }
    let energy = |order: &[usize; AXES]| -> f64 {
        (0..group.len())
            .map(|member| pulls[member][order[member]])
            .sum()
    };
    let best = orders
        .iter()
        .min_by(|left, right| energy(left).total_cmp(&energy(right)));
    let Some(better) = best.filter(|best| energy(best) < energy(&present)) else {
        return false;
    };
    for (&unknown, &component) in group.iter().zip(better) {
        nodes.places[unknown].component = component as u8;
    }
    true
}

/// Gives the members of `group` the order that agrees best with the neighbours that count.
fn relabel(
    a: &Matrix,
    group: &[usize],
    nodes: &mut Nodes,
    orders: &[[usize; AXES]],
    counts: impl Fn(usize) -> bool,
) {
    let couplings = couplings(a, group, nodes, counts);
    let misfits = orders.iter().map(|order| {
        let misfits = couplings
            .iter()
            .map(|each| misfit(each, &order[..group.len()]));
        (order, misfits.sum::<f64>())
    });
    if let Some((best, _)) = misfits.min_by(|left, right| left.1.total_cmp(&right.1)) {
        for (&unknown, &component) in group.iter().zip(best) {
            nodes.places[unknown].component = component as u8;
        }
    }
}

fn couplings(
    a: &Matrix,
    group: &[usize],
    nodes: &Nodes,
    counts: impl Fn(usize) -> bool,
) -> Vec<Coupling> {
    /// More neighbours than these add no certainty.
    const MOST_NEIGHBOURS: usize = 32;
    let mut couplings: Vec<Coupling> = Vec::with_capacity(MOST_NEIGHBOURS);
    for (member, &i) in group.iter().enumerate() {
        let sign = a.get(i, i).signum();
        for (j, value) in a.row(i).filter(|&(j, _)| counts(nodes.node(j))) {
            let neighbour = nodes.node(j);
            let known = couplings
                .iter()
                .position(|each| each.neighbour == neighbour);
            let at = known.unwrap_or(couplings.len());
            if at == MOST_NEIGHBOURS {
                continue;
            }
            if known.is_none() {
                let block = Default::default();
                couplings.push(Coupling { neighbour, block });
            }
            couplings[at].block[member][nodes.component(j)] = sign * value;
        }
    }
    couplings
}

/// Returns how far the block is from symmetric if member m is component `order[m]`.
fn misfit(coupling: &Coupling, order: &[usize]) -> f64 {
    let entry = |member: usize, other: usize| coupling.block[member][order[other]];
    let mut misfit = 0.0;
    for member in 0..order.len() {
        misfit += WEIGHT_OF_TRACE * entry(member, member);
        for other in 0..member {
            misfit += (entry(member, other) - entry(other, member)).abs();
        }
    }
    misfit
}
