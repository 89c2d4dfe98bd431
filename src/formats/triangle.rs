//! A symmetric matrix of which the input holds one triangle, without saying so.

use super::choices::{Choices, way};
use super::contents::Contents;
use crate::error::{Result, bail};
use crate::linalg::{Triplet, memory};

/// An entry and its mirror image may differ by this fraction, as assembly in another order leaves them.
const ROUNDING: f64 = 1e-12;

/// The words for the two things that one triangle may mean.
pub const SYMMETRIC: &str = "symmetric";
pub const TRIANGULAR: &str = "triangular";
/// PETSc keeps whole blocks on the diagonal of a triangle. They are looked for up to this size.
pub const LARGEST_BLOCK: u32 = 8;

impl Contents {
    /// Mirrors the matrix if it is one triangle of a symmetric one.
    pub(super) fn with_triangle_settled(mut self, choices: &mut Choices) -> Result<Self> {
        if !choices.wanted.is_system() {
            return Ok(self);
        }
        if choices.is_chosen(SYMMETRIC) {
            self.make_symmetric()?;
        } else if self.may_be_one_triangle && self.lone_triangle().is_some() {
            let mirrored = way(SYMMETRIC, "its one triangle mirrored");
            if !choices.either(way(TRIANGULAR, "zeros in the other triangle"), mirrored) {
                self.make_symmetric()?;
            }
        } else if choices.is_chosen(TRIANGULAR)
            && self.has_both_triangles()
            && self.lone_triangle().is_none()
        {
            bail!("--triangular takes one triangle, but both have entries");
        }
        Ok(self)
    }

    /// Mirrors the one triangle that is given. If both are, they must agree.
    fn make_symmetric(&mut self) -> Result<()> {
        // Triplets state no size, and half of a matrix may leave its last rows or columns empty.
        if self.may_be_one_triangle && self.may_be_augmented && self.columns != self.rows + 1 {
            self.rows = self.rows.max(self.columns);
            self.columns = self.rows;
        }
        if self.columns < self.rows {
            // It is refused later, for not being square.
            return Ok(());
        }
        if self.lone_triangle().is_some() {
            return self.mirror_lone_triangle();
        }
        self.check_symmetric(|_, _| true)
    }

    /// Adds the other triangle to a square matrix that has entries in only one.
    pub(super) fn mirror_lone_triangle(&mut self) -> Result<()> {
        let Some(block) = self.lone_triangle() else {
            return Ok(());
        };
        memory::ensure_system(self.rows as f64, 2.0 * self.entry_count() as f64)?;
        let mirrored = |(i, j, value): Triplet| (i / block != j / block).then_some((j, i, value));
        let real = off_diagonal(self.entries.iter().flatten(), self.rows)
            .filter_map(mirrored)
            .collect();
        self.entries.push(real);
        let imaginary: Vec<Triplet> = off_diagonal(&self.imaginary.entries, self.rows)
            .filter_map(mirrored)
            .collect();
        if !imaginary.is_empty() {
            self.warn("The triangle is mirrored without conjugation. For a Hermitian matrix, give both triangles.");
        }
        self.imaginary.entries.extend(imaginary);
        Ok(())
    }

    fn off_diagonal_places(&self) -> impl Iterator<Item = (u32, u32)> {
        let entries = self.entries.iter().flatten().chain(&self.imaginary.entries);
        off_diagonal(entries, self.rows).map(|(i, j, _)| (i, j))
    }

    fn has_both_triangles(&self) -> bool {
        self.off_diagonal_places().any(|(i, j)| i < j)
            && self.off_diagonal_places().any(|(i, j)| i > j)
    }

    /// Returns the size of the symmetric blocks on the diagonal, if all other entries lie on one side of them.
    fn lone_triangle(&self) -> Option<u32> {
        if !self.has_both_triangles() {
            return self.off_diagonal_places().next().map(|_| 1);
        }
        (2..=LARGEST_BLOCK).find(|&block| {
            let is_inside = |i: u32, j: u32| i / block == j / block;
            self.rows.is_multiple_of(block as usize)
                && self
                    .off_diagonal_places()
                    .all(|(i, j)| i < j || is_inside(i, j))
                && self.off_diagonal_places().any(|(i, j)| !is_inside(i, j))
                && self.check_symmetric(is_inside).is_ok()
        })
    }

    /// Fails unless the entries at the places that are `wanted` equal their mirror images.
    fn check_symmetric(&self, wanted: impl Fn(u32, u32) -> bool) -> Result<()> {
        memory::ensure((self.entry_count() * size_of::<Triplet>()) as f64)?;
        let is_wanted = |&(i, j, _): &Triplet| wanted(i, j);
        check_symmetric(
            off_diagonal(self.entries.iter().flatten(), self.rows).filter(is_wanted),
            "the entry",
        )?;
        check_symmetric(
            off_diagonal(&self.imaginary.entries, self.rows).filter(is_wanted),
            "the imaginary part",
        )
    }
}

/// Returns the nonzero entries off the diagonal in the first `n` columns. A further column holds b.
fn off_diagonal<'a>(
    entries: impl IntoIterator<Item = &'a Triplet>,
    n: usize,
) -> impl Iterator<Item = Triplet> {
    let entries = entries.into_iter().copied();
    entries.filter(move |&(i, j, value)| i != j && (j as usize) < n && value != 0.0)
}

/// Fails at the first pair of mirror images that differ. `what` names their values.
fn check_symmetric(entries: impl Iterator<Item = Triplet>, what: &str) -> Result<()> {
    let upper_position = |&(i, j, _): &Triplet| (i.min(j), i.max(j));
    let mut entries: Vec<Triplet> = entries.collect();
    entries.sort_unstable_by_key(upper_position);
    for pair in entries.chunk_by(|a, b| upper_position(a) == upper_position(b)) {
        let (mut upper, mut lower) = (0.0_f64, 0.0_f64);
        for &(i, j, value) in pair {
            if i < j {
                upper += value;
            } else {
                lower += value;
            }
        }
        if (upper - lower).abs() > ROUNDING * upper.abs().max(lower.abs()) {
            let (i, j) = upper_position(&pair[0]);
            let (i, j) = (i + 1, j + 1);
            bail!(
                "--symmetric mirrors one triangle, but both are given and they differ: {what} in row {i}, column {j} is {upper:?}, and in row {j}, column {i} it is {lower:?}"
            );
        }
    }
    Ok(())
}
