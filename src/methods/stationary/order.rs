//! The order in which a stationary method visits the unknowns, and which values it reads, for drawing its sweep.

use super::block::{BLOCK_GAUSS_SEIDEL, BLOCK_JACOBI, SIZE};
use super::line::{AXIS, Lines};
use super::peaceman_rachford::{PEACEMAN_RACHFORD, split_diagonal};
use super::red_black::colouring;
use crate::linalg::{Grid, Matrix};
use crate::methods::{MethodSpec, Splitting};

/// The ways to go through the unknowns in one iteration.
#[derive(Debug, Clone, Copy)]
pub enum Route {
    Split(Splitting),
    PeacemanRachford,
    Blocks { size: usize, reads: Reads },
}

/// Which value is read of an unknown that the pass has already visited.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Reads {
    Old,
    Newest,
}

/// What is solved for in one turn.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Group {
    Point,
    Line { axis: usize },
    Block,
}

/// One visit to every unknown.
#[derive(Debug, Clone)]
pub struct Pass {
    pub group: Group,
    pub reads: Reads,
    /// The turn of each unknown, from 0.
    pub turn_of: Vec<usize>,
    pub turns: usize,
    /// The colour of each unknown, if the pass goes by colours.
    pub colours: Option<Vec<usize>>,
}

impl Route {
    /// Returns `None` for a method that does not sweep.
    pub fn of(spec: &MethodSpec) -> Option<Self> {
        let blocks = |reads| Self::Blocks {
            size: spec.get(&SIZE),
            reads,
        };
        match spec.name() {
            name if name == PEACEMAN_RACHFORD.name => Some(Self::PeacemanRachford),
            name if name == BLOCK_JACOBI.name => Some(blocks(Reads::Old)),
            name if name == BLOCK_GAUSS_SEIDEL.name => Some(blocks(Reads::Newest)),
            _ => spec.splitting().map(Self::Split),
        }
    }

    /// Returns the passes of one iteration of `spec`, which must accept `a` on this grid.
    pub fn passes(self, spec: &MethodSpec, a: &Matrix, grid: Option<Grid>) -> Vec<Pass> {
        let n = a.n();
        let forward = |reads| Pass::new(Group::Point, reads, (0..n).collect());
        let lattice = grid.unwrap_or(Grid::line(n));
        let along_each_axis = |reads| {
            let passes = lattice.axes().map(|axis| Pass::lines(lattice, axis, reads));
            passes.collect()
        };
        match self {
            Self::Split(Splitting::Jacobi) => vec![forward(Reads::Old)],
            Self::Split(Splitting::Sor) => vec![forward(Reads::Newest)],
            Self::Split(Splitting::Ssor) => {
                let backward = Pass::new(Group::Point, Reads::Newest, (0..n).rev().collect());
                vec![forward(Reads::Newest), backward]
            }
            Self::Split(Splitting::RedBlack) => vec![Pass::coloured(colouring(a, grid))],
            Self::Split(Splitting::Line) => {
                let axis = spec.get(&AXIS) as usize;
                vec![Pass::lines(lattice, axis, Reads::Newest)]
            }
            Self::Split(Splitting::Adi) if n == 1 => vec![Pass::lines(lattice, 0, Reads::Newest)],
            Self::Split(Splitting::Adi) => along_each_axis(Reads::Newest),
            Self::PeacemanRachford => along_each_axis(Reads::Old),
            Self::Blocks { size, reads } => {
                let turn_of = (0..n).map(|i| i / size).collect();
                vec![Pass::new(Group::Block, reads, turn_of)]
            }
        }
    }
}

impl Pass {
    fn new(group: Group, reads: Reads, turn_of: Vec<usize>) -> Self {
        Self {
            group,
            reads,
            turns: turn_of.iter().max().map_or(0, |last| last + 1),
            turn_of,
            colours: None,
        }
    }

    fn lines(grid: Grid, axis: usize, reads: Reads) -> Self {
        let lines = Lines::along(grid, axis);
        let mut turn_of = vec![0; grid.points()];
        for line in 0..lines.count {
            for i in lines.unknowns(line) {
                turn_of[i] = line;
            }
        }
        Self::new(Group::Line { axis }, reads, turn_of)
    }

    fn coloured(colours: Vec<usize>) -> Self {
        let mut order: Vec<usize> = (0..colours.len()).collect();
        order.sort_by_key(|&i| colours[i]);
        let mut turn_of = vec![0; colours.len()];
        for (turn, i) in order.into_iter().enumerate() {
            turn_of[i] = turn;
        }
        Self {
            colours: Some(colours),
            ..Self::new(Group::Point, Reads::Newest, turn_of)
        }
    }
}

/// Returns H's and V's shares of aᵢᵢ, where Peaceman and Rachford's method splits A on a 2D grid.
pub fn diagonal_shares(a: &Matrix, grid: Grid, i: usize) -> [f64; 2] {
    split_diagonal(a, [0, 1].map(|axis| Lines::along(grid, axis)), i)
}
