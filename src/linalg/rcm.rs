//! The reverse Cuthill-McKee order, which narrows the band.

use super::{Cancel, Cancelled, Matrix};

/// A search looks at the cancel flag once in this many vertices.
const VERTICES_PER_CHECK: usize = 1 << 14;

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
        let mut search = Search {
            degrees: (0..self.n())
                .map(|i| graph.off_diagonal(i).count())
                .collect(),
            graph,
            is_reached: vec![false; self.n()],
            order: Vec::with_capacity(self.n()),
            cancel,
        };
        for vertex in 0..self.n() {
            if !search.is_reached[vertex] {
                let root = search.pseudo_peripheral_vertex(vertex)?;
                search.append_component(root, Neighbours::ByDegree)?;
            }
        }
        search.order.reverse();
        Ok(search.order)
    }
}

/// Breadth-first searches that share their work space.
struct Search<'a> {
    graph: &'a Matrix,
    degrees: Vec<usize>,
    is_reached: Vec<bool>,
    /// The vertices reached so far. Its tail is the queue of the current search.
    order: Vec<usize>,
    cancel: &'a Cancel,
}

/// The order in which a vertex's neighbours join the queue.
#[derive(Clone, Copy, PartialEq)]
enum Neighbours {
    ByIndex,
    ByDegree,
}

/// The levels that one search went through.
struct Levels {
    depth: usize,
    /// The first vertex of least degree in the last level.
    farthest: usize,
}

impl Search<'_> {
    /// Moves to the far end of the component for as long as that deepens it (George and Liu).
    fn pseudo_peripheral_vertex(&mut self, mut root: usize) -> Result<usize, Cancelled> {
        let mut levels = self.levels_from(root)?;
        loop {
            let from_far_end = self.levels_from(levels.farthest)?;
            if from_far_end.depth <= levels.depth {
                return Ok(root);
            }
            root = levels.farthest;
            levels = from_far_end;
        }
    }

    /// Searches from `root`, and then forgets the vertices that it reached.
    fn levels_from(&mut self, root: usize) -> Result<Levels, Cancelled> {
        let start = self.order.len();
        let levels = self.append_component(root, Neighbours::ByIndex)?;
        for vertex in self.order.drain(start..) {
            self.is_reached[vertex] = false;
        }
        Ok(levels)
    }

    fn append_component(&mut self, root: usize, rule: Neighbours) -> Result<Levels, Cancelled> {
        let mut level = self.order.len()..self.order.len() + 1;
        self.is_reached[root] = true;
        self.order.push(root);
        let mut depth = 1;
        loop {
            for place in level.clone() {
                if place % VERTICES_PER_CHECK == 0 {
                    self.cancel.check()?;
                }
                self.append_neighbours(self.order[place], rule);
            }
            if self.order.len() == level.end {
                break;
            }
            level = level.end..self.order.len();
            depth += 1;
        }
        let last_level = self.order[level].iter().copied();
        let farthest = last_level.min_by_key(|&vertex| self.degrees[vertex]);
        Ok(Levels {
            depth,
            farthest: farthest.unwrap_or(root),
        })
    }

    fn append_neighbours(&mut self, vertex: usize, rule: Neighbours) {
        let start = self.order.len();
        for (neighbour, _) in self.graph.row(vertex) {
            if !self.is_reached[neighbour] {
                self.is_reached[neighbour] = true;
                self.order.push(neighbour);
            }
        }
        if rule == Neighbours::ByDegree {
            // The sort decides how ties fall, and so is part of the order that `rcm` promises.
            let mut keyed: Vec<(usize, u32)> = self
                .order
                .drain(start..)
                .map(|neighbour| (self.degrees[neighbour], neighbour as u32))
                .collect();
            keyed.sort_unstable_by_key(|&(degree, _)| degree);
            self.order
                .extend(keyed.iter().map(|&(_, neighbour)| neighbour as usize));
        }
    }
}
