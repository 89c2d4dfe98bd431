//! Breadth-first search, a level at a time, and the questions that it answers directly.

use std::ops::Range;

use crate::linalg::Matrix;

/// Searches from one root after another. A vertex that one search has reached is passed over by the later ones.
pub struct BreadthFirst<'a> {
    graph: &'a Matrix,
    is_reached: Vec<bool>,
    /// Every vertex reached so far, in order.
    pub order: Vec<u32>,
    /// The places in `order` of the latest level.
    level: Range<usize>,
}

impl<'a> BreadthFirst<'a> {
    pub fn new(graph: &'a Matrix) -> Self {
        Self {
            graph,
            is_reached: vec![false; graph.n()],
            order: Vec::with_capacity(graph.n()),
            level: 0..0,
        }
    }

    pub fn has_reached(&self, vertex: usize) -> bool {
        self.is_reached[vertex]
    }

    /// Makes every search pass over this vertex.
    pub fn exclude(&mut self, vertex: usize) {
        self.is_reached[vertex] = true;
    }

    /// Begins a search whose first level is `root`, which must not have been reached.
    pub fn start(&mut self, root: usize) {
        self.is_reached[root] = true;
        self.order.push(root as u32);
        self.level = self.order.len() - 1..self.order.len();
    }

    pub fn level(&self) -> &[u32] {
        &self.order[self.level.clone()]
    }

    /// Moves to the next level, or returns false and stays if there is none.
    pub fn advance(&mut self) -> bool {
        self.advance_arranging(|_| {})
    }

    /// Does the same, and lets `arrange` reorder the new neighbours of each vertex.
    pub fn advance_arranging(&mut self, mut arrange: impl FnMut(&mut [u32])) -> bool {
        for place in self.level.clone() {
            let first_new = self.order.len();
            let (neighbours, _) = self.graph.row_slices(self.order[place] as usize);
            for &neighbour in neighbours {
                if !self.is_reached[neighbour as usize] {
                    self.is_reached[neighbour as usize] = true;
                    self.order.push(neighbour);
                }
            }
            arrange(&mut self.order[first_new..]);
        }
        let has_grown = self.order.len() > self.level.end;
        if has_grown {
            self.level = self.level.end..self.order.len();
        }
        has_grown
    }

    /// Searches from `root` to the end, and returns the size of each level.
    pub fn exhaust(&mut self, root: usize) -> Vec<usize> {
        self.start(root);
        let mut widths = vec![1];
        while self.advance() {
            widths.push(self.level.len());
        }
        widths
    }

    /// Forgets all but the first `kept` vertices.
    pub fn rewind(&mut self, kept: usize) {
        for vertex in self.order.drain(kept..) {
            self.is_reached[vertex as usize] = false;
        }
    }
}

impl Matrix {
    /// Gives each vertex a value by carrying `at_root` along the edges, or returns `None` if two paths disagree.
    ///
    /// `carry(value, i, j, aᵢⱼ)` returns what the value at i becomes at j, or `None` to give up. The pattern must be
    /// symmetric. Consistent ordering and diagonal similarity to a symmetric matrix both come down to this.
    pub fn values_along_paths(
        &self,
        at_root: f64,
        carry: impl Fn(f64, usize, usize, f64) -> Option<f64>,
        agree: impl Fn(f64, f64) -> bool,
    ) -> Option<Vec<f64>> {
        // NaN marks a vertex that has no value yet.
        let mut values = vec![f64::NAN; self.n()];
        let mut search = BreadthFirst::new(self);
        for root in 0..self.n() {
            if search.has_reached(root) {
                continue;
            }
            values[root] = at_root;
            search.start(root);
            loop {
                for &i in search.level() {
                    for (j, entry) in self.off_diagonal(i as usize) {
                        let carried = carry(values[i as usize], i as usize, j, entry)?;
                        if values[j].is_nan() {
                            values[j] = carried;
                        } else if !agree(values[j], carried) {
                            return None;
                        }
                    }
                }
                if !search.advance() {
                    break;
                }
            }
        }
        Some(values)
    }

    /// Returns whether `weight(i, j, aᵢⱼ)` sums to zero, within `tolerance`, round every cycle.
    pub fn cycles_sum_to_zero(
        &self,
        tolerance: f64,
        weight: impl Fn(usize, usize, f64) -> f64,
    ) -> bool {
        let add = |sum: f64, i, j, entry| Some(sum + weight(i, j, entry)).filter(|s| s.is_finite());
        let agree = |one: f64, other: f64| (one - other).abs() <= tolerance;
        self.values_along_paths(0.0, add, agree).is_some()
    }
}
