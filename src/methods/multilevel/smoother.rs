//! Smoothers: the stationary methods, in their role of removing the rough part of the error.

use super::level::Level;
use crate::linalg::Grid;
use crate::methods::stationary::jacobi::Jacobi;
use crate::methods::stationary::line::LineSweeps;
use crate::methods::stationary::red_black::RedBlack;
use crate::methods::stationary::relaxation::Relaxation;
use crate::methods::stationary::sor::Sor;
use crate::status::Halt;

/// Undamped Jacobi leaves the roughest error as it is. This ω lies among the best values for Poisson's equation,
/// which are 2/3, 4/5 and 6/7 in one, two and three dimensions.
pub const JACOBI_OMEGA: f64 = 0.75;

/// The other sweeps smooth well without relaxation.
const UNRELAXED: f64 = 1.0;

#[derive(Debug, Clone, Copy)]
pub enum Smoother {
    GaussSeidel,
    Jacobi,
    RedBlack,
    /// Gauss-Seidel over the grid lines along `axis`.
    Line {
        axis: usize,
    },
    /// A line sweep along each axis in turn.
    Adi,
}

impl Smoother {
    /// Sets this smoother up for the operator of one level.
    pub(super) fn build(self, level: &Level) -> Result<Box<dyn Relaxation>, Halt> {
        let a = &level.a;
        let grid = level.grid.unwrap_or(Grid::line(a.n()));
        Ok(match self {
            Self::GaussSeidel => Box::new(Sor::new(a, UNRELAXED)?),
            Self::Jacobi => Box::new(Jacobi::new(a, JACOBI_OMEGA)?),
            Self::RedBlack => Box::new(RedBlack::new(a, level.grid, UNRELAXED)?),
            Self::Line { axis } => Box::new(LineSweeps::new(a, grid, &[axis], UNRELAXED)?),
            Self::Adi => Box::new(LineSweeps::alternating(a, grid, UNRELAXED)?),
        })
    }
}
