//! The shape of a matrix's graph, as a breadth-first search from one end sees it. The numbering does not matter.

use super::{BreadthFirst, dense_degree};
use crate::linalg::Matrix;
use crate::linalg::cache::Cached;

/// Twice as far from a corner, a level is twice as wide in a plane and up to four times in a solid.
const SOLID_GROWTH: f64 = 2.6;

/// The level structure of the largest connected piece. Dense rows and columns are left out: they would put everything
/// within two levels, and yet they carry little error across and add little fill.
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

    /// The levels of `n` unknowns that all lie within `depth` couplings of each other, as far as it matters.
    pub fn of_ball(n: usize, depth: usize) -> Self {
        Self {
            depth,
            width: n as f64 / depth as f64,
            is_solid: true,
        }
    }
}

impl Cached for Levels {}

impl Matrix {
    pub fn levels(&self) -> Levels {
        self.cache.get_or(|| self.find_levels())
    }

    fn find_levels(&self) -> Levels {
        // A symmetric matrix lacks mirror images only of entries that are rounding errors.
        let widths = if self.basics().symmetric || self.has_symmetric_pattern() {
            level_widths(self)
        } else {
            level_widths(&self.undirected())
        };
        if widths.is_empty() {
            return Levels::of_ball(self.n(), 2);
        }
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

/// Searches every piece once, and then the largest again from the far end of that search. There are no levels if
/// most of the graph is dense.
fn level_widths(graph: &Matrix) -> Vec<usize> {
    let n = graph.n();
    let mut search = BreadthFirst::new(graph);
    let most_neighbours = dense_degree(n);
    let dense: Vec<usize> = (0..n)
        .filter(|&i| graph.row_slices(i).0.len() > most_neighbours)
        .collect();
    if 2 * dense.len() >= n {
        return Vec::new();
    }
    for vertex in dense {
        search.exclude(vertex);
    }
    let mut largest = 0;
    let mut far_end = 0;
    for root in 0..n {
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
