//! The stationary methods, in their role of removing the rough part of the error.

use super::hierarchy::Level;
use crate::linalg::Grid;
use crate::methods::Halt;
use crate::methods::stationary::jacobi::Jacobi;
use crate::methods::stationary::line::LineSweeps;
use crate::methods::stationary::red_black::RedBlack;
use crate::methods::stationary::relaxation::Relaxation;
use crate::methods::stationary::sor::Sor;

/// Undamped Jacobi leaves the roughest error as it is.
const JACOBI_DAMPING: f64 = 0.75;

#[derive(Debug, Clone, Copy)]
pub enum Smoother {
    GaussSeidel,
    Jacobi,
    RedBlack,
    /// Along this axis.
    Line(usize),
    Adi,
}

impl Smoother {
    pub fn on(self, level: &Level) -> Result<Box<dyn Relaxation>, Halt> {
        let (a, grid) = (&level.a, level.grid.unwrap_or(Grid::line(level.a.n())));
        Ok(match self {
            Self::GaussSeidel => Box::new(Sor::new(a, 1.0)?),
            Self::Jacobi => Box::new(Jacobi::new(a, JACOBI_DAMPING)?),
            Self::RedBlack => Box::new(RedBlack::new(a, level.grid, 1.0)?),
            Self::Line(axis) => Box::new(LineSweeps::new(a, grid, &[axis], 1.0)?),
            Self::Adi => Box::new(LineSweeps::alternating(a, grid, 1.0)?),
        })
    }
}
