//! The answers about a matrix that decide which methods suit it. Each is worked out only if an entry asks.

use super::nodes::Nodes;
use super::row_sums::seems_shifted_past_zero;
use super::saddle::Saddle;
use super::signs::wrong_signs;
use super::{density, dominance};
use crate::linalg::graph::levels::Levels;
use crate::linalg::{Basics, Grid, Matrix};
use crate::size;

/// Bending makes a problem with several unknowns a node about this many times slower for an iteration.
const BENDING: f64 = 4.0;
/// On a mesh, there are about this many times √κ levels.
const LEVELS_PER_ROOT_CONDITION: f64 = 2.0;

/// What the user has said or an analysis has found, beyond what the entries show at a glance.
#[derive(Debug, Clone, Copy, Default)]
pub struct Known<'a> {
    pub grid: Option<Grid>,
    pub nodes: Option<&'a Nodes>,
    /// Whether A is symmetric with no two eigenvalues of opposite sign, if that has been settled.
    pub is_definite: Option<bool>,
    pub is_singular: bool,
}

#[derive(Debug, Clone, Copy)]
pub struct Profile<'a> {
    pub a: &'a Matrix,
    pub known: Known<'a>,
    basics: Basics,
    seems_definite: bool,
}

impl<'a> Profile<'a> {
    pub fn new(a: &'a Matrix, known: Known<'a>) -> Self {
        let basics = a.basics();
        // On a small matrix a failed Cholesky costs nothing, and is the surer test.
        let looks_definite = |sign| a.n() <= size::SMALL || !seems_shifted_past_zero(a, sign);
        let at_sight = || basics.symmetric && basics.diagonal_sign.is_some_and(looks_definite);
        Self {
            a,
            known,
            basics,
            seems_definite: known.is_definite.unwrap_or_else(at_sight),
        }
    }

    pub fn is_symmetric(&self) -> bool {
        self.basics.symmetric
    }

    /// Whether A is symmetric, with nothing to suggest that it is indefinite.
    pub fn seems_definite(&self) -> bool {
        self.seems_definite
    }

    pub fn has_full_diagonal(&self) -> bool {
        self.basics.zero_diagonals == 0
    }

    pub fn is_saddle_point(&self) -> bool {
        !self.seems_definite && Saddle::of(self.a).is_some() && wrong_signs(self.a).is_empty()
    }

    /// Whether each equation seems to govern its own unknown and to touch few others, as relaxation, incomplete
    /// factors and multigrid assume.
    pub fn is_elliptic(&self) -> bool {
        let has_own_unknowns = self.seems_definite
            || (!self.is_symmetric() && self.has_full_diagonal() && !self.is_saddle_point());
        has_own_unknowns && !self.is_dense()
    }

    pub fn is_dense(&self) -> bool {
        density::is_dense(self.a)
    }

    pub fn is_dominant_tridiagonal(&self) -> bool {
        self.is_tridiagonal() && (0..self.a.n()).all(|i| self.a.dominance_ratio(i) <= 1.0)
    }

    fn is_tridiagonal(&self) -> bool {
        self.basics.bandwidth.iter().all(|&width| width <= 1)
    }

    /// Whether the unknowns are the points of a grid of two or three dimensions.
    pub fn lies_on_grid(&self) -> bool {
        let grid = self.known.grid.or_else(|| Grid::recognise(self.a));
        grid.is_some_and(|grid| grid.axes().count() > 1)
    }

    pub fn has_vector_unknowns(&self) -> bool {
        match self.known.nodes {
            Some(nodes) => nodes.components() > 1,
            None => !self.lies_on_grid() && Nodes::detect(self.a).is_some(),
        }
    }

    /// Returns how many times more iterations to expect than for a scalar problem on the same mesh.
    pub fn bending(&self) -> f64 {
        if self.is_elliptic() && self.strong_dominance().is_none() && self.has_vector_unknowns() {
            BENDING
        } else {
            1.0
        }
    }

    /// Returns the ratio by which the diagonal of a large matrix dominates, if that is so strong that nothing else
    /// about it needs looking into.
    pub fn strong_dominance(&self) -> Option<f64> {
        let is_large = !size::is_medium(self.a.n(), self.a.nnz());
        is_large.then(|| dominance::contraction(self.a)).flatten()
    }

    /// The levels that an iteration has to cross. Under strong dominance, what one unknown does dies out after a few.
    pub fn levels(&self) -> Levels {
        if self.is_tridiagonal() {
            Levels::of_chain(self.a.n())
        } else if let Some(ratio) = self.strong_dominance() {
            let condition = (1.0 + ratio) / (1.0 - ratio);
            Levels::of_ball(
                self.a.n(),
                (LEVELS_PER_ROOT_CONDITION * condition.sqrt()) as usize,
            )
        } else {
            self.a.levels()
        }
    }
}
