//! The reverse Cuthill-McKee order, which narrows the band.

use super::BreadthFirst;
use crate::linalg::{Cancel, Cancelled, Matrix};

impl Matrix {
    /// Returns the old index of each new unknown.
    pub fn rcm_order(&self) -> Vec<usize> {
        self.cancellable_rcm_order(&Cancel::default())
            .expect("nobody else holds the flag")
    }

    /// Does the same, at a cost for each connected component that depends on its size alone.
    pub fn cancellable_rcm_order(&self, cancel: &Cancel) -> Result<Vec<usize>, Cancelled> {
        let undirected = (!self.has_symmetric_pattern()).then(|| self.undirected());
        let graph = undirected.as_ref().unwrap_or(self);
        let degrees: Vec<usize> = (0..self.n())
            .map(|i| graph.off_diagonal(i).count())
            .collect();
        let mut search = BreadthFirst::new(graph);
        for vertex in 0..self.n() {
            if search.has_reached(vertex) {
                continue;
            }
            let root = pseudo_peripheral_vertex(&mut search, vertex, &degrees, cancel)?;
            search.start(root);
            while search.advance_arranging(|neighbours| sort_by_degree(neighbours, &degrees)) {}
        }
        Ok(search.order.iter().rev().map(|&i| i as usize).collect())
    }
}

/// Moves to the far end of the component for as long as that deepens it (George and Liu).
fn pseudo_peripheral_vertex(
    search: &mut BreadthFirst,
    mut root: usize,
    degrees: &[usize],
    cancel: &Cancel,
) -> Result<usize, Cancelled> {
    let kept = search.order.len();
    // Returns the depth from a vertex, and the first vertex of least degree in the last level.
    let mut look_from = |vertex: usize| {
        cancel.check()?;
        let depth = search.exhaust(vertex).len();
        let last_level = search.level().iter().map(|&i| i as usize);
        let farthest = last_level.min_by_key(|&i| degrees[i]).unwrap_or(vertex);
        search.rewind(kept);
        Ok((depth, farthest))
    };
    let (mut depth, mut farthest) = look_from(root)?;
    loop {
        let (depth_from_far_end, next) = look_from(farthest)?;
        if depth_from_far_end <= depth {
            return Ok(root);
        }
        (root, depth, farthest) = (farthest, depth_from_far_end, next);
    }
}

/// The sort decides how ties fall, and so is part of the order: another would change the band of `band-lu`.
fn sort_by_degree(vertices: &mut [u32], degrees: &[usize]) {
    let with_degree = |&vertex: &u32| (degrees[vertex as usize], vertex);
    let mut keyed: Vec<(usize, u32)> = vertices.iter().map(with_degree).collect();
    keyed.sort_unstable_by_key(|&(degree, _)| degree);
    for (vertex, (_, sorted)) in vertices.iter_mut().zip(keyed) {
        *vertex = sorted;
    }
}
