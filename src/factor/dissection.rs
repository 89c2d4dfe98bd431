//! Nested dissection (George, 1973): a small set of unknowns that cuts the graph in two is eliminated last, and each
//! half is ordered in the same way. On a solid mesh that saves over half of the work that minimum degree leaves.
//!
//! feral-metis finds the cuts. It is given a smaller graph, without dense rows and with a mesh's nodes for vertices.

use std::collections::HashMap;

use feral_metis::{CscPattern, Interrupt, MetisOptions};

use crate::linalg::graph::dense_degree;
use crate::linalg::{Cancel, Matrix, RowBuilder};

/// The cuts stop at about this many parts, which minimum degree then orders. Further ones cost more than they save.
const PARTS: usize = 48;
/// Two unknowns are taken for one node if they share this fraction of their neighbours. It is under 1 because a
/// coupling that happens to be zero is not stored.
const SHARED_NEIGHBOURS: f64 = 0.8;
/// All the neighbours of a hub may look alike at first sight, so an unknown is compared with no more nodes than this.
const MOST_COMPARISONS: usize = 16;

/// Returns the unknown of each step for a symmetric `pattern`, or `None` if the search fails or is cancelled.
pub fn order(pattern: &Matrix, cancel: &Cancel) -> Option<Vec<u32>> {
    let most_neighbours = dense_degree(pattern.n());
    let (dense, sparse): (Vec<u32>, Vec<u32>) = (0..pattern.n() as u32)
        .partition(|&i| pattern.row_slices(i as usize).0.len() > most_neighbours);
    let nodes = nodes(pattern, &sparse);
    let graph = graph_of(pattern, &nodes);
    let mut unknowns = Vec::with_capacity(pattern.n());
    // feral-metis passes over the whole graph for each piece, and identity rows make very many.
    let mut local = vec![0; nodes.len()];
    for mut piece in graph.pieces() {
        piece.sort_unstable();
        for (place, &node) in piece.iter().enumerate() {
            local[node] = place as i32;
        }
        for place in order_of_piece(&graph, &piece, &local, cancel)? {
            unknowns.extend(&nodes[*piece.get(place as usize)?]);
        }
    }
    unknowns.extend(dense);
    is_permutation(&unknowns, pattern.n()).then_some(unknowns)
}

/// `local` gives the place of each vertex within its own piece.
fn order_of_piece(
    graph: &Matrix,
    piece: &[usize],
    local: &[i32],
    cancel: &Cancel,
) -> Option<Vec<i32>> {
    if piece.len() == 1 {
        return Some(vec![0]);
    }
    let mut starts = vec![0];
    let mut neighbours = Vec::new();
    for &vertex in piece {
        neighbours.extend(graph.row(vertex).map(|(j, _)| local[j]));
        starts.push(i32::try_from(neighbours.len()).ok()?);
    }
    let defaults = MetisOptions::default();
    let options = MetisOptions {
        nd_to_amd_switch: defaults.nd_to_amd_switch.max((piece.len() / PARTS) as u32),
        ..defaults
    };
    let (flag, deadline) = cancel.parts();
    let interrupt = deadline
        .map_or_else(Interrupt::none, Interrupt::at)
        .with_flag(flag);
    let pattern = CscPattern::new(piece.len(), &starts, &neighbours)?;
    let (order, ..) =
        feral_metis::metis_order_interruptible(&pattern, &options, &interrupt).ok()?;
    Some(order)
}

/// Groups the `unknowns` that have nearly the same neighbours, in whatever way they are numbered.
///
/// Two such sets mostly have the same least member under a random ranking (MinHash), so few pairs are compared.
fn nodes(pattern: &Matrix, unknowns: &[u32]) -> Vec<Vec<u32>> {
    const RANKINGS: [u32; 2] = [0x9E37_79B1, 0x85EB_CA6B];
    let mut nodes: Vec<Vec<u32>> = Vec::new();
    let mut by_signature: HashMap<[Option<u32>; 2], Vec<usize>> = HashMap::new();
    for &i in unknowns {
        let (neighbours, _) = pattern.row_slices(i as usize);
        let least = |factor: u32| {
            neighbours
                .iter()
                .map(|j| (j + 1).wrapping_mul(factor))
                .min()
        };
        let candidates = by_signature.entry(RANKINGS.map(least)).or_default();
        let is_alike =
            |&&node: &&usize| are_alike(neighbours, pattern.row_slices(nodes[node][0] as usize).0);
        match candidates
            .iter()
            .rev()
            .take(MOST_COMPARISONS)
            .find(is_alike)
        {
            Some(&node) => nodes[node].push(i),
            None => {
                candidates.push(nodes.len());
                nodes.push(vec![i]);
            }
        }
    }
    nodes
}

/// Compares two sorted lists.
fn are_alike(one: &[u32], other: &[u32]) -> bool {
    let needed = SHARED_NEIGHBOURS * one.len().max(other.len()) as f64;
    let (mut p, mut q, mut shared) = (0, 0, 0);
    while p < one.len() && q < other.len() {
        let (left, right) = (one[p], other[q]);
        shared += u32::from(left == right);
        p += usize::from(left <= right);
        q += usize::from(right <= left);
    }
    f64::from(shared) >= needed
}

/// Returns the graph that joins two nodes if any of their unknowns are coupled.
fn graph_of(pattern: &Matrix, nodes: &[Vec<u32>]) -> Matrix {
    let mut node_of = vec![None; pattern.n()];
    for (node, members) in nodes.iter().enumerate() {
        for &i in members {
            node_of[i as usize] = Some(node as u32);
        }
    }
    let mut graph = RowBuilder::new(nodes.len(), pattern.nnz());
    let mut last_met_from = vec![usize::MAX; nodes.len()];
    for (node, members) in nodes.iter().enumerate() {
        let coupled = members
            .iter()
            .flat_map(|&i| pattern.row_slices(i as usize).0);
        let neighbours = coupled
            .filter_map(|&j| node_of[j as usize])
            .map(|other| other as usize);
        let is_new = |&other: &usize| std::mem::replace(&mut last_met_from[other], node) != node;
        graph.push_row(neighbours.filter(is_new).map(|other| (other, 1.0)));
    }
    graph.finish().undirected()
}

fn is_permutation(unknowns: &[u32], n: usize) -> bool {
    let mut is_seen = vec![false; n];
    unknowns.len() == n
        && unknowns
            .iter()
            .all(|&i| !std::mem::replace(&mut is_seen[i as usize], true))
}

#[cfg(test)]
mod tests;
