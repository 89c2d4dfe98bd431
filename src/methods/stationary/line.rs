//! Gauss-Seidel over grid lines, each solved by TDMA: `line` along one axis, `adi` along each in turn.
//!
//! - Problem class: unknowns on a grid. With 0 < ω < 2 it converges if A is symmetric definite.
//! - Parameters: `omega`, and `axis` for `line`.
//! - Storage: 3n for each axis.
//! - Paper: Arms, Gates and Zondek, 1956; Patankar, 1980.

use std::iter::StepBy;
use std::ops::Range;
use std::sync::Arc;

use super::omega::{OMEGA, given_omega};
use super::relaxation::{Relaxation, repeating};
use crate::linalg::vector::axpy;
use crate::linalg::{Direction, Grid, Matrix, blocks};
use crate::methods::direct::tdma::Tridiagonal;
use crate::methods::{Built, Family, MethodEntry, Setup, Splitting, Working};
use crate::search::Domain;
use crate::spec::{Choice, Key, Settings, choices};
use crate::status::{Halt, Status};

pub const LINE: MethodEntry = MethodEntry::new(
    "line",
    Family::Stationary,
    along_one_axis,
    "Gauss-Seidel on whole grid lines, each by TDMA",
)
.params(&[AXIS.param, OMEGA.param])
.relaxation(OMEGA.param, Domain::Factor)
.splitting(Splitting::Line)
.working(Working::GroupSweep);

pub const ADI: MethodEntry = MethodEntry::new(
    "adi",
    Family::Stationary,
    alternating,
    "A line sweep along each axis in turn",
)
.params(&[OMEGA.param])
.relaxation(OMEGA.param, Domain::Factor)
.splitting(Splitting::Adi)
.working(Working::GroupSweep);

pub const AXIS: Key<Axis> = Key::choice("axis", "x", "the direction of the lines");

pub enum Axis {
    X,
    Y,
    Z,
}
choices!(Axis { X => "x", Y => "y", Z => "z" });

/// The grid lines along one axis.
#[derive(Debug, Clone, Copy)]
pub struct Lines {
    pub count: usize,
    pub length: usize,
    /// The distance in unknowns between neighbours on a line.
    stride: usize,
    axis: usize,
}

impl Lines {
    pub fn along(grid: Grid, axis: usize) -> Self {
        Self {
            count: grid.points() / grid.0[axis],
            length: grid.0[axis],
            stride: grid.stride(axis),
            axis,
        }
    }

    /// The unknown that is number `along` on this line.
    #[inline]
    pub fn unknown(self, line: usize, along: usize) -> usize {
        // Each slab of the grid holds `stride` lines, interleaved.
        let slab = line / self.stride;
        line % self.stride + (slab * self.length + along) * self.stride
    }

    #[inline]
    pub fn unknowns(self, line: usize) -> StepBy<Range<usize>> {
        let first = self.unknown(line, 0);
        (first..first + self.length * self.stride).step_by(self.stride)
    }

    /// Adds values that are stored a line at a time to x.
    pub fn add_to_grid(self, by_lines: &[f64], x: &mut [f64]) {
        if self.stride == 1 {
            return axpy(1.0, by_lines, x);
        }
        // A layer holds one point from each line of a slab.
        blocks(x, self.stride, |layer, x| {
            let first = layer / self.length * self.stride * self.length + layer % self.length;
            for (x, change) in x
                .iter_mut()
                .zip(by_lines[first..].iter().step_by(self.length))
            {
                *x += change;
            }
        });
    }

    /// The couplings of unknown `i` to the points before and after it on its line; `None` where the line ends.
    pub fn couplings(self, a: &Matrix, i: usize) -> [Option<f64>; 2] {
        let along = i / self.stride % self.length;
        let before = (along > 0).then(|| a.get(i, i - self.stride));
        let after = (along + 1 < self.length).then(|| a.get(i, i + self.stride));
        [before, after]
    }

    /// Factorises every line, with `diagonal(i)` in place of aᵢᵢ.
    pub fn factorise(
        self,
        a: &Matrix,
        diagonal: impl Fn(usize) -> f64,
    ) -> Result<Tridiagonal, Halt> {
        let unknown = |place: usize| self.unknown(place / self.length, place % self.length);
        let row = |place: usize| {
            let i = unknown(place);
            let [before, after] = self.couplings(a, i).map(Option::unwrap_or_default);
            [before, diagonal(i), after]
        };
        Tridiagonal::factorise(a.n(), row).map_err(|place| {
            let row = unknown(place) + 1;
            let axis = Axis::WORDS[self.axis];
            Status::Breakdown.because(format!(
                "TDMA met a zero pivot in row {row}, on a line along {axis}."
            ))
        })
    }
}

pub struct LineSweeps {
    a: Arc<Matrix>,
    omega: f64,
    /// The lines along each axis that is swept, with their factors.
    families: Vec<(Lines, Tridiagonal)>,
    correction: Vec<f64>,
}

impl LineSweeps {
    pub fn new(a: &Arc<Matrix>, grid: Grid, axes: &[usize], omega: f64) -> Result<Self, Halt> {
        let family = |&axis: &usize| {
            let lines = Lines::along(grid, axis);
            Ok((lines, lines.factorise(a, |i| a.get(i, i))?))
        };
        let families = axes.iter().map(family).collect::<Result<_, Halt>>()?;
        Ok(Self {
            a: a.clone(),
            omega,
            families,
            correction: vec![0.0; grid.0.into_iter().max().unwrap_or(1)],
        })
    }

    pub fn alternating(a: &Arc<Matrix>, grid: Grid, omega: f64) -> Result<Self, Halt> {
        let axes: Vec<usize> = grid.axes().collect();
        Self::new(a, grid, if axes.is_empty() { &[0] } else { &axes }, omega)
    }
}

impl Relaxation for LineSweeps {
    fn sweep(&mut self, b: &[f64], x: &mut [f64], direction: Direction) {
        direction.visit(self.families.len(), |family| {
            let (lines, factors) = &self.families[family];
            let correction = &mut self.correction[..lines.length];
            direction.visit(lines.count, |line| {
                // x on the line += ωT⁻¹(b − Ax) on the line
                for (i, r) in lines.unknowns(line).zip(&mut *correction) {
                    *r = b[i] - self.a.row_product(i, x);
                }
                factors.solve_block(line * lines.length, correction);
                for (i, change) in lines.unknowns(line).zip(&*correction) {
                    x[i] += self.omega * change;
                }
            });
        });
    }
}

/// The axis that the spec names, if the grid has it.
pub fn chosen_axis(settings: &Settings, grid: Grid) -> Result<usize, Halt> {
    let axis = settings.get(&AXIS) as usize;
    let name = Axis::WORDS[axis];
    if axis > grid.axes().last().unwrap_or(0) {
        return Err(Status::NotApplicable.because(format!(
            "The grid is {grid}, so it has no {name} axis. Every grid has axis=x."
        )));
    }
    Ok(axis)
}

fn along_one_axis(setup: &mut Setup) -> Built {
    let grid = setup.grid()?;
    let axis = chosen_axis(setup.settings, grid)?;
    let sweeps = LineSweeps::new(setup.a, grid, &[axis], given_omega(setup))?;
    repeating(sweeps, &[Direction::Forward])
}

fn alternating(setup: &mut Setup) -> Built {
    let sweeps = LineSweeps::alternating(setup.a, setup.grid()?, given_omega(setup))?;
    repeating(sweeps, &[Direction::Forward])
}
