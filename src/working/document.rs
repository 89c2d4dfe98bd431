//! A finished piece of working: its steps, and what it found.

use super::math::{Cell, Math};
use super::number::Number;

pub type Rows = Vec<Vec<Number>>;

#[derive(Debug, Clone, Default)]
pub struct Working {
    /// The method, such as "Gaussian elimination with partial pivoting".
    pub title: String,
    pub steps: Vec<Step>,
    pub result: Findings,
}

/// One thing that a teacher would say and write at once. The dashboard shows one step at a time.
#[derive(Debug, Clone, Default)]
pub struct Step {
    /// The heading of the part that this step begins, if it begins one.
    pub section: Option<String>,
    /// A sentence, which may hold short formulas but no matrix.
    pub text: Math,
    pub blocks: Vec<Block>,
    /// The arithmetic operations up to the end of this step, where they are counted.
    pub operations: Option<usize>,
    /// Whether the method fails here.
    pub is_failure: bool,
}

#[derive(Debug, Clone)]
pub enum Block {
    /// A displayed formula, which may hold matrices.
    Formula(Math),
    Table(Table),
}

#[derive(Debug, Clone, Default)]
pub struct Table {
    pub headings: Vec<Math>,
    pub rows: Vec<Vec<Cell>>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Solutions {
    One,
    Many,
    None,
}

/// Each is `None` where it does not apply.
#[derive(Debug, Clone, Default)]
pub struct Findings {
    /// The solution, a particular one if there are many, or the last iterate.
    pub x: Option<Vec<Number>>,
    /// The solution for a second right-hand side.
    pub second_x: Option<Vec<Number>>,
    pub solutions: Option<Solutions>,
    pub rank: Option<usize>,
    /// Each row is a basis vector.
    pub null_space: Option<Rows>,
    pub lower: Option<Rows>,
    pub upper: Option<Rows>,
    /// The row of A, from 0, that stands in each row of PA.
    pub permutation: Option<Vec<usize>>,
    pub determinant: Option<Number>,
    pub inverse: Option<Rows>,
    /// x at k = 0, 1, … K.
    pub iterates: Option<Rows>,
    /// Further matrices, such as G, vectors, and numbers, such as κ, under their keys in JSON.
    pub matrices: Vec<(&'static str, Rows)>,
    pub vectors: Vec<(&'static str, Vec<Number>)>,
    pub numbers: Vec<(&'static str, Number)>,
}

impl Step {
    pub fn saying(text: Math) -> Self {
        Self {
            text,
            ..Self::default()
        }
    }

    pub fn beginning(self, section: &str) -> Self {
        Self {
            section: Some(section.to_owned()),
            ..self
        }
    }

    pub fn showing(mut self, formula: Math) -> Self {
        self.blocks.push(Block::Formula(formula));
        self
    }

    pub fn tabulating(mut self, table: Table) -> Self {
        self.blocks.push(Block::Table(table));
        self
    }

    pub fn failing(self) -> Self {
        Self {
            is_failure: true,
            ..self
        }
    }
}
