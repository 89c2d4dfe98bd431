//! The shape of a matrix's graph, as a breadth-first search from one end sees it. The numbering does not matter.

use super::BreadthFirst;
use crate::linalg::Matrix;
use crate::linalg::cache::Cached;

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

impl Cached for Levels {}

impl Matrix {
    pub fn levels(&self) -> Levels {
        self.cache.get_or(|| self.find_levels())
    }

    fn find_levels(&self) -> Levels {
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
    let mut search = BreadthFirst::new(graph);
    let mut largest = 0;
    let mut far_end = 0;
    for root in 0..graph.n() {
        if !search.has_reached(root) {
            let size = search.exhaust(root).iter().sum();
            if size > largest {
                largest = size;
                far_end = search.order[search.order.len() - 1] as usize;
            }
        }
    }
    search.rewind(0);
    search.exhaust(far_end)
}
