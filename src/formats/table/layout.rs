//! Deciding whether a table is a matrix written out or a list of triplets.

use super::block::Block;
use super::triplets::{self, IndexColumns};
use crate::formats::choices::{Choices, Wanted, Way, way};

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

    pub fn named(word: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|layout| layout.name() == word)
    }

    pub(in crate::formats) fn way(self) -> Way {
        let phrase = match self {
            Self::Dense => "the lines as rows of the matrix",
            Self::Triplets => "the lines as 'i j value'",
            Self::ZeroBased => "the lines as 'i j value', counted from 0",
        };
        way(self.name(), phrase)
    }

    /// Returns the layout that the user has chosen, or else one that a table's shape, header and numbers allow.
    pub(super) fn of(block: &Block, choices: &mut Choices) -> Self {
        if choices.wanted.is_system()
            && let Some(chosen) = Self::ALL
                .into_iter()
                .find(|layout| choices.is_chosen(layout.name()))
        {
            return chosen;
        }
        if block.width != triplets::WIDTH || block.bar.is_some() || choices.wanted == Wanted::Array
        {
            return Self::Dense;
        }
        // With two rows more than columns, the table is neither A nor A with b.
        let is_too_tall = block.height() > block.width + 1;
        let is_full_listing = block.height() == 4 && lists_all_of_two_by_two(block);
        if IndexColumns::from_header(block).is_some()
            || is_full_listing
            || (is_too_tall && starts_with_indices(block))
        {
            return Self::Triplets;
        }
        let could_be_either = block.names.is_empty()
            && block.height() > 1
            && could_list_system(block)
            && !(block.has_spare_row() && block.sets_last_row_apart());
        if could_be_either && choices.either(Self::Triplets.way(), Self::Dense.way()) {
            return Self::Triplets;
        }
        if block.has_spare_row()
            && covers_from_zero(block)
            && choices.either(Self::ZeroBased.way(), Self::Dense.way())
        {
            return Self::ZeroBased;
        }
        Self::Dense
    }
}

/// Whether the first two columns hold indices. One bad cell is allowed, so that it is reported as a
/// bad index and not as a matrix of the wrong shape.
fn starts_with_indices(block: &Block) -> bool {
    let is_index = |value: f64| value >= 0.0 && value.fract() == 0.0;
    let cells = block.column(0).chain(block.column(1));
    cells.filter(|&value| !is_index(value)).count() <= 1
}

/// Whether four rows start with the four places of a 2×2 matrix, which is too much to be chance.
fn lists_all_of_two_by_two(block: &Block) -> bool {
    let is_listed = |place: &[f64; 2]| block.rows().any(|row| row.starts_with(place));
    [[1.0, 1.0], [1.0, 2.0], [2.0, 1.0], [2.0, 2.0]]
        .iter()
        .all(is_listed)
}

/// Whether the table, read as triplets, gives every row and every column of A or [A b] an entry.
fn could_list_system(block: &Block) -> bool {
    // A first row may give the size.
    let covers = |skipped: usize| match (
        covered_size(block.column(0).skip(skipped)),
        covered_size(block.column(1).skip(skipped)),
    ) {
        (Some(rows), Some(columns)) => {
            (columns == rows || (columns == rows + 1 && block.has_spare_row()))
                && (rows > 1 || block.has_spare_row())
        }
        _ => false,
    };
    covers(0) || (block.has_spare_row() && block.first_row()[2] == 3.0 && covers(1))
}

fn covers_from_zero(block: &Block) -> bool {
    let size = |column: usize| covered_size(block.column(column).map(|index| index + 1.0));
    size(0).is_some() && size(0) == size(1)
}

/// Returns n if these are the whole numbers from 1 to n, each at least once.
pub fn covered_size(indices: impl Iterator<Item = f64>) -> Option<usize> {
    let mut indices: Vec<f64> = indices.collect();
    indices.sort_by(f64::total_cmp);
    indices.dedup();
    indices
        .iter()
        .copied()
        .eq((1..=indices.len()).map(|index| index as f64))
        .then_some(indices.len())
}
