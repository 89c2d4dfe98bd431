//! A symmetric matrix of which the input holds one triangle, without saying so.

use super::contents::Contents;
use crate::error::{Result, bail};
use crate::linalg::{Triplet, memory};

/// An entry and its mirror image may differ by this fraction, as assembly in another order leaves them.
const ROUNDING: f64 = 1e-12;

/// Where a matrix has nonzero entries off its diagonal.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Triangles {
    Neither,
    Lower,
    Upper,
    Both,
}

impl Contents {
    /// Warns if a list of entries stays on one side of the diagonal.
    pub(crate) fn warn_of_one_triangle(&mut self) {
        if !self.may_be_one_triangle {
            return;
        }
        let side = match self.triangles() {
            Triangles::Lower => "lower",
            Triangles::Upper => "upper",
            Triangles::Neither | Triangles::Both => return,
        };
        self.warn(format!(
            "Only the {side} triangle has entries, so A is taken as triangular. If it is half of a symmetric matrix, give --symmetric."
        ));
    }

    /// Fails if only one triangle was typed, and it has not been mirrored.
    pub(crate) fn refuse_half_table(&mut self) -> Result<()> {
        match self.refusal_unless_symmetric.take() {
            Some(error) => {
                Err(error
                    .with_remark("If it is one triangle of a symmetric matrix, give --symmetric"))
            }
            None => Ok(()),
        }
    }

    /// Mirrors the one triangle that is given. If both are, they must agree.
    pub(crate) fn make_symmetric(&mut self) -> Result<()> {
        self.refusal_unless_symmetric = None;
        // Triplets state no size, and half of a matrix may leave its last rows or columns empty.
        if self.may_be_one_triangle && self.may_be_augmented && self.columns != self.rows + 1 {
            self.rows = self.rows.max(self.columns);
            self.columns = self.rows;
        }
        if self.columns < self.rows {
            // It is refused later, for not being square.
            return Ok(());
        }
        if self.triangles() != Triangles::Both {
            return self.mirror_lone_triangle();
        }
        memory::ensure((self.entry_count() * size_of::<Triplet>()) as f64)?;
        check_symmetric(
            off_diagonal(self.entries.iter().flatten(), self.rows),
            "the entry",
        )?;
        check_symmetric(
            off_diagonal(&self.imaginary.entries, self.rows),
            "the imaginary part",
        )
    }

    /// Adds the other triangle to a square matrix that has entries in only one.
    pub(super) fn mirror_lone_triangle(&mut self) -> Result<()> {
        if self.triangles() == Triangles::Both {
            return Ok(());
        }
        memory::ensure_system(self.rows as f64, 2.0 * self.entry_count() as f64)?;
        let transposed = |(i, j, value): Triplet| (j, i, value);
        let real = off_diagonal(self.entries.iter().flatten(), self.rows);
        let real = real.map(transposed).collect();
        self.entries.push(real);
        let imaginary = off_diagonal(&self.imaginary.entries, self.rows);
        let imaginary: Vec<Triplet> = imaginary.map(transposed).collect();
        if !imaginary.is_empty() {
            self.warn(
                "The triangle is mirrored without conjugation. For a Hermitian matrix, give both triangles.",
            );
        }
        self.imaginary.entries.extend(imaginary);
        Ok(())
    }

    fn triangles(&self) -> Triangles {
        let entries = self.entries.iter().flatten().chain(&self.imaginary.entries);
        let mut found = Triangles::Neither;
        for (i, j, _) in off_diagonal(entries, self.rows) {
            let side = if i > j {
                Triangles::Lower
            } else {
                Triangles::Upper
            };
            if found != Triangles::Neither && found != side {
                return Triangles::Both;
            }
            found = side;
        }
        found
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
