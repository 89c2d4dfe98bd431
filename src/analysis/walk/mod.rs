//! A method on a small system, one operation at a time, as one would write it on a board.

mod board;
mod elimination;
mod notation;
mod obstacle;
mod tdma;
mod update;

pub use board::{Cell, Mark, Walk};
use elimination::Reduction;
pub use obstacle::Obstacle;
use update::Displacement;

use crate::methods::direct::gauss::{PIVOT, Pivoting};
use crate::methods::{MethodSpec, Splitting, Working};
use crate::system::System;

/// How elimination is shown, where that differs from the selected method's own way.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Style {
    pub pivoting: Option<Pivoting>,
    /// Round every result to this many significant digits.
    pub digits: Option<usize>,
}

impl Style {
    fn pivoting_for(self, spec: &MethodSpec) -> Pivoting {
        let own = match spec.working() {
            Some(Working::Tdma | Working::Pdma) => Pivoting::None,
            _ => spec.find(&PIVOT).unwrap_or(Pivoting::Partial),
        };
        self.pivoting.unwrap_or(own)
    }
}

impl Walk {
    /// Works through a method. One that has no walk of its own is shown as elimination, and so is
    /// any method when `style` is not the default. `omega` is the method's, if it has one.
    pub fn work_out(
        system: &System,
        spec: &MethodSpec,
        omega: Option<f64>,
        style: Style,
    ) -> Result<Self, Obstacle> {
        let is_plain = style == Style::default();
        let eliminate = |reduction| {
            elimination::walk(system, style.pivoting_for(spec), reduction, style.digits)
        };
        match spec.working() {
            Some(Working::Tdma) if is_plain => tdma::walk(system),
            Some(Working::PointSweep) if is_plain => {
                let displacement = match spec.splitting() {
                    Some(Splitting::Jacobi) => Displacement::Simultaneous,
                    _ => Displacement::Successive,
                };
                update::walk(system, spec.name(), displacement, omega.unwrap_or(1.0))
            }
            Some(Working::GaussJordan) => eliminate(Reduction::Diagonal),
            _ => eliminate(Reduction::Triangular),
        }
    }
}
