//! Geometric coarsening: a coarse grid is every second point of the fine one, and the interpolation weights are read
//! off the operator, after Dendy's black-box multigrid (1982). One rule then serves any grid size, variable
//! coefficients and insulated edges.

pub mod axis_set;
mod grid_pair;
mod weights;

use self::grid_pair::GridPair;
use self::weights::WeightTable;
use super::coarsening::Coarsening;
use crate::linalg::{Cancel, Grid, Matrix, RowBuilder, Shift};
use crate::status::Halt;

/// Coarsening ends when no side is longer than this. The 27 unknowns that may be left are solved for densely.
const COARSEST_SIDE: usize = 3;

/// The room reserved for a row of P. Rows average 2.25 entries in two dimensions and 3.4 in three.
const EXPECTED_ROW_ENTRIES: usize = 3;

pub struct Geometric {
    /// The grid of the coarsest level so far.
    grid: Grid,
    is_symmetric: bool,
}

impl Geometric {
    /// Starts from the operator `a` on `grid`.
    pub fn new(a: &Matrix, grid: Grid) -> Self {
        Self {
            grid,
            is_symmetric: a.basics().symmetric,
        }
    }
}

impl Coarsening for Geometric {
    fn coarsen(&mut self, a: &Matrix, cancel: &Cancel) -> Result<Option<Matrix>, Halt> {
        if self.grid.0.iter().all(|&side| side <= COARSEST_SIDE) {
            return Ok(None);
        }
        cancel.check()?;
        let grids = GridPair::new(self.grid);
        let weights = if self.is_symmetric {
            WeightTable::new(&grids, a, a)
        } else {
            // Weights that are biased along a flow would make the coarse operators unstable.
            WeightTable::new(&grids, a, &a.plus_transpose())
        };
        self.grid = grids.coarse;
        Ok(Some(prolongation(&grids, &weights)))
    }

    fn grid(&self) -> Option<Grid> {
        Some(self.grid)
    }
}

/// Returns P, whose row for a fine point has its weights in the columns of the coarse points around it.
fn prolongation(grids: &GridPair, table: &WeightTable) -> Matrix {
    let n = grids.fine.points();
    let line_length = grids.fine.0[0];
    let mut builder = RowBuilder::new(grids.coarse.points(), EXPECTED_ROW_ENTRIES * n);
    let mut i = 0;
    while i < n {
        let position = grids.fine.position(i);
        let weights = table.weights(i);
        // A corner that lies off the grid has no column, but it has no weight either.
        let corners = grids.interpolated_axes(position).subsets();
        let entries = corners
            .filter(|corner| weights[corner.index()] != 0.0)
            .map(|corner| {
                (
                    grids.coarse_point(position, corner),
                    weights[corner.index()],
                )
            });
        builder.push_sorted_row(entries);

        // With constant coefficients, most rows are the row two above moved on by one column, and copying them is
        // far quicker. It can start once two rows of this grid line are in place.
        let x = position[0];
        let mut copies = 0;
        if x > 0 {
            let rest_of_line = i + 1..i + line_length - x;
            copies = rest_of_line.take_while(|&next| table.repeats(next)).count();
        }
        builder.push_shifted_rows(copies, Shift::INTERPOLATION);
        i += 1 + copies;
    }
    builder.finish()
}
