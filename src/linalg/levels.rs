//! The shape of a matrix's graph, as a breadth-first search from one end sees it. The numbering does not matter.

use super::Matrix;

/// Twice as far from a corner, a level is twice as wide in a plane and up to four times in a solid.
const SOLID_GROWTH: f64 = 2.6;

/// The level structure of the largest connected piece.
#[derive(Debug, Clone, Copy)]
pub struct Levels {
    /// How many couplings lie between the two ends. An iteration without a coarse grid must cross them all.
    pub depth: usize,
    /// The width of the level in which a typical unknown lies. Each level cuts the graph in two.
    pub width: f64,
    /// Whether the levels widen as in three or more dimensions.
    pub is_solid: bool,
}

impl Levels {
    /// The levels of unknowns that lie in one line.
    pub fn of_chain(length: usize) -> Self {
        Self {
            depth: length,
            width: 1.0,
            is_solid: false,
        }
    }
}

impl Matrix {
    pub fn levels(&self) -> Levels {
        let widths = if self.has_symmetric_pattern() {
            level_widths(self)
        } else {
            level_widths(&self.undirected())
        };
        let unknowns: usize = widths.iter().sum();
        let squares: f64 = widths.iter().map(|&width| (width as f64).powi(2)).sum();
        let width = squares / unknowns as f64;
        let first_wide = widths.iter().position(|&level| level as f64 >= width);
        let first_wide = first_wide.unwrap_or(0);
        Levels {
            depth: widths.len(),
            width,
            is_solid: widths[first_wide] as f64 > SOLID_GROWTH * widths[first_wide / 2] as f64,
        }
    }
}

/// Searches every piece once, and then the largest again from the far end of that search.
fn level_widths(graph: &Matrix) -> Vec<usize> {
    let mut search = Search {
        graph,
        is_reached: vec![false; graph.n()],
        queue: Vec::with_capacity(graph.n()),
        widths: Vec::new(),
    };
    let mut largest = 0;
    let mut far_end = 0;
    for root in 0..graph.n() {
        if !search.is_reached[root] {
            search.run_from(root);
            if search.queue.len() > largest {
                largest = search.queue.len();
                far_end = search.queue[largest - 1] as usize;
            }
        }
    }
    search.is_reached.fill(false);
    search.run_from(far_end);
    search.widths
}

struct Search<'a> {
    graph: &'a Matrix,
    is_reached: Vec<bool>,
    /// The vertices of the latest search, in the order in which it reached them.
    queue: Vec<u32>,
    /// The size of each of its levels.
    widths: Vec<usize>,
}

impl Search<'_> {
    fn run_from(&mut self, root: usize) {
        self.widths.clear();
        self.queue.clear();
        self.queue.push(root as u32);
        self.is_reached[root] = true;
        let mut level = 0..1;
        while !level.is_empty() {
            self.widths.push(level.len());
            for place in level.clone() {
                let (neighbours, _) = self.graph.row_slices(self.queue[place] as usize);
                for &neighbour in neighbours {
                    if !self.is_reached[neighbour as usize] {
                        self.is_reached[neighbour as usize] = true;
                        self.queue.push(neighbour);
                    }
                }
            }
            level = level.end..self.queue.len();
        }
    }
}
