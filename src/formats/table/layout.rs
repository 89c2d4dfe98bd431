//! Deciding whether a table is a matrix written out or a list of triplets.

use super::block::Block;
use super::triplets::{self, IndexColumns};
use crate::advice::Advice;
use crate::error::{Error, Result};

/// How to read a table of three columns.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Layout {
    Dense,
    Triplets,
    /// Triplets whose indices start at 0.
    ZeroBased,
}

impl Layout {
    pub const ALL: [Self; 3] = [Self::Dense, Self::Triplets, Self::ZeroBased];

    pub fn name(self) -> &'static str {
        match self {
            Self::Dense => "dense",
            Self::Triplets => "triplets",
            Self::ZeroBased => "zero-based",
        }
    }

    /// Returns the layout that a table's shape, header and numbers show, or an error if it could
    /// have either.
    pub(super) fn detect(block: &Block) -> Result<Self> {
        if block.width != triplets::WIDTH {
            return Ok(Self::Dense);
        }
        if IndexColumns::from_header(block).is_some() {
            return Ok(Self::Triplets);
        }
        // With more rows than columns, the table is neither A nor [A b].
        if block.height() > block.width {
            let ends_in_rhs = block.has_spare_row() && block.sets_last_row_apart();
            let are_triplets =
                starts_with_indices(block) && !block.first_row_numbers_columns() && !ends_in_rhs;
            return Ok(if are_triplets {
                Self::Triplets
            } else {
                Self::Dense
            });
        }
        if block.names.is_empty() && block.height() > 1 && could_list_nonsingular_matrix(block) {
            let cause = "this table could be a matrix, or 'i j value' triplets;";
            return Err(Error::new(cause).with_advice(Advice::ChooseLayout));
        }
        Ok(Self::Dense)
    }
}

/// Whether the first two columns hold indices. One bad cell is allowed, so that it is reported as a
/// bad index and not as a matrix of the wrong shape.
fn starts_with_indices(block: &Block) -> bool {
    let is_index = |value: f64| value >= 0.0 && value.fract() == 0.0;
    let cells = block.column(0).chain(block.column(1));
    cells.filter(|&value| !is_index(value)).count() <= 1
}

/// Whether the table, read as triplets, gives every row and every column of its matrix an entry.
fn could_list_nonsingular_matrix(block: &Block) -> bool {
    let size = block.column(0).chain(block.column(1)).fold(0.0, f64::max) as usize;
    let has_every_index = |column: usize| {
        let indices: Vec<f64> = block.column(column).collect();
        indices
            .iter()
            .all(|&index| index >= 1.0 && index.fract() == 0.0)
            && (1..=size).all(|index| indices.contains(&(index as f64)))
    };
    has_every_index(0) && has_every_index(1)
}
