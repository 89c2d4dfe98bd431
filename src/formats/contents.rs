//! What a reader found, before it is known whether a system or a vector is wanted.

use super::binary::whole;
use crate::error::{Result, bail};
use crate::linalg::{Matrix, Triplet, memory};
use crate::system::Rounding;
use crate::text::{count, counted};

/// A matrix of more rows than this must have entries to match, or a tiny file could claim gigabytes.
const MOST_EMPTY_ROWS: usize = 1_000_000;
/// Such a matrix needs at least one entry for this many rows.
const MOST_ROWS_PER_ENTRY: usize = 10;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Shape {
    pub rows: usize,
    pub columns: usize,
}

impl Shape {
    pub fn new(rows: usize, columns: usize) -> Self {
        Self { rows, columns }
    }

    /// Returns the number of values in a dense array of this shape, or `usize::MAX` on overflow.
    pub fn dense_length(self) -> usize {
        self.rows.saturating_mul(self.columns)
    }
}

/// Whether an array is stored row after row, or column after column.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Order {
    Rows,
    Columns,
}

/// How the triangle that a file leaves out follows from the one that it lists.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Symmetry {
    /// Nothing is left out.
    General,
    Symmetric,
    Skew,
    /// The other triangle holds the complex conjugates.
    Hermitian,
}

/// A file that should list one triangle has entries in both.
pub struct BothTriangles {
    /// The first entry in the second triangle, counted from 0 in the order of the file.
    pub entry: usize,
}

impl BothTriangles {
    pub const MESSAGE: &str = "a symmetric file must list one triangle, but this one lists both: remove one, or mark it general";
}

/// A matrix of any shape, and whatever else its file says about the system.
#[derive(Debug, Default)]
pub struct Contents {
    pub rows: usize,
    pub columns: usize,
    /// The entries in blocks, as parallel readers produce them. Every index is in range.
    pub entries: Vec<Vec<Triplet>>,
    pub rhs: Option<Vec<f64>>,
    pub x0: Option<Vec<f64>>,
    pub imaginary: Imaginary,
    /// Whether the input says that b, or the vector that it is, only stands in as A·1.
    pub is_rhs_assumed: bool,
    /// Where in the input b was found, to follow the words "b from".
    pub rhs_origin: Option<String>,
    /// Whether an n×(n+1) shape means that the last column is b.
    pub may_be_augmented: bool,
    /// Whether the entries were listed with no word on symmetry, so that a triangle may be left out.
    pub may_be_one_triangle: bool,
    /// How far the entries and b may have been rounded for showing.
    pub rounding: Rounding,
    pub rhs_rounding: Rounding,
    /// How the input was read, where that is not plain to see, in phrases that follow "read with".
    pub read_with: Vec<String>,
    /// The names of the unknowns, or none.
    pub unknowns: Vec<String>,
    pub warnings: Vec<String>,
}

/// Whether a value is kept as an entry. A negative zero is, so that a vector reads back bit for bit.
pub fn is_stored(value: f64) -> bool {
    value.to_bits() != 0
}

/// The imaginary parts that go with the fields of [`Contents`]. What is missing is zero.
#[derive(Debug, Default)]
pub struct Imaginary {
    pub entries: Vec<Triplet>,
    pub rhs: Option<Vec<f64>>,
    pub x0: Option<Vec<f64>>,
}

impl Imaginary {
    /// Removes the entries and returns them as a matrix, or `None` if they are all zero.
    pub(super) fn take_matrix(&mut self, n: usize) -> Option<Matrix> {
        let mut entries = std::mem::take(&mut self.entries);
        entries.retain(|&(_, _, value)| value != 0.0);
        if entries.is_empty() {
            return None;
        }
        let (matrix, _) = Matrix::from_triplets(n, entries.iter());
        let is_zero = matrix.entries().all(|(_, _, value)| value == 0.0);
        (!is_zero).then_some(matrix)
    }
}

impl Contents {
    /// Checks and collects at most `most_entries` entries (row, column, value), counted from 0.
    pub fn from_entries(
        shape: Shape,
        most_entries: usize,
        entries: impl Iterator<Item = (f64, f64, f64)>,
    ) -> Result<Self> {
        let Shape { rows, columns } = shape;
        memory::ensure_system(rows.max(columns) as f64, most_entries as f64)?;
        // `fract` would be a library call for each entry.
        let is_index =
            |index: f64, limit: usize| index < limit as f64 && f64::from(index as u32) == index;
        let mut stored = Vec::with_capacity(most_entries);
        for (i, j, value) in entries {
            if !is_index(i, rows) || !is_index(j, columns) {
                bail!(
                    Shape,
                    "an entry lies in row {}, column {}, outside the {}×{} matrix",
                    i + 1.0,
                    j + 1.0,
                    count(rows),
                    count(columns)
                );
            }
            if !value.is_finite() {
                bail!(
                    NotFinite,
                    "row {}, column {}: {value} is not a finite number",
                    i + 1.0,
                    j + 1.0
                );
            }
            if is_stored(value) {
                stored.push((i as u32, j as u32, value));
            }
        }
        Ok(Self {
            rows,
            columns,
            entries: vec![stored],
            ..Self::default()
        })
    }

    /// Takes the entries from an array that is written out in full.
    pub fn from_dense(
        shape: Shape,
        order: Order,
        values: impl Iterator<Item = f64> + Clone,
    ) -> Result<Self> {
        let Shape { rows, columns } = shape;
        let mut length = 0;
        let mut stored = 0;
        for value in values.clone() {
            length += 1;
            stored += usize::from(is_stored(value));
        }
        if length != shape.dense_length() {
            bail!(
                "a {}×{} array cannot have {}",
                count(rows),
                count(columns),
                counted(length, "value")
            );
        }
        let entries = values
            .enumerate()
            .filter(|&(_, value)| is_stored(value))
            .map(|(k, value)| match order {
                Order::Rows => ((k / columns) as f64, (k % columns) as f64, value),
                Order::Columns => ((k % rows) as f64, (k / rows) as f64, value),
            });
        Ok(Self {
            may_be_augmented: true,
            ..Self::from_entries(shape, stored, entries)?
        })
    }

    /// Takes the entries from compressed rows (CSR) or columns (CSC). `pointers` says where each
    /// row or column starts, and `entries` gives the other index and the value of each entry.
    pub fn from_compressed(
        shape: Shape,
        order: Order,
        pointers: impl Iterator<Item = f64>,
        entries: impl Iterator<Item = (f64, f64)> + Clone,
    ) -> Result<Self> {
        let (major_size, major_name) = match order {
            Order::Rows => (shape.rows, "row"),
            Order::Columns => (shape.columns, "column"),
        };
        let pointers: Vec<usize> = pointers
            .map(|pointer| whole(pointer, "a pointer"))
            .collect::<Result<_>>()?;
        if pointers.first() != Some(&0) || pointers.len() - 1 != major_size || !pointers.is_sorted()
        {
            bail!(
                "the {major_name} pointers do not fit a matrix of {}",
                counted(major_size, major_name)
            );
        }
        let promised = pointers[major_size];
        let found = entries.clone().count();
        if found < promised {
            bail!(
                "the {major_name} pointers promise {} entries, but there are {}",
                count(promised),
                count(found)
            );
        }
        let major_indices = (0..major_size).flat_map(|major| {
            std::iter::repeat_n(major as f64, pointers[major + 1] - pointers[major])
        });
        let entries = major_indices
            .zip(entries)
            .map(|(major, (minor, value))| match order {
                Order::Rows => (major, minor, value),
                Order::Columns => (minor, major, value),
            });
        Self::from_entries(shape, promised, entries)
    }

    /// Takes the entries from rows that all have the same length.
    pub fn from_rows(rows: &[Vec<f64>]) -> Result<Self> {
        let shape = Shape::new(rows.len(), rows.first().map_or(0, Vec::len));
        Self::from_dense(shape, Order::Rows, rows.iter().flatten().copied())
    }

    /// Adds the triangle that a symmetric or skew-symmetric file leaves out, which may be either.
    pub fn add_other_triangle(
        &mut self,
        symmetry: Symmetry,
    ) -> std::result::Result<(), BothTriangles> {
        let sign = match symmetry {
            Symmetry::General => return Ok(()),
            Symmetry::Symmetric | Symmetry::Hermitian => 1.0,
            Symmetry::Skew => -1.0,
        };
        let imaginary_sign = if symmetry == Symmetry::Symmetric {
            1.0
        } else {
            -1.0
        };
        let mut lists_lower = None;
        let real = self.entries.iter().flatten();
        let mirrored = mirror(real, sign, &mut lists_lower)?;
        let imaginary = mirror(
            self.imaginary.entries.iter(),
            imaginary_sign,
            &mut lists_lower,
        )?;
        self.entries.push(mirrored);
        self.imaginary.entries.extend(imaginary);
        let is_on_diagonal = |&(i, j, value): &Triplet| i == j && value != 0.0;
        let has_imaginary_diagonal = self.imaginary.entries.iter().any(is_on_diagonal);
        if symmetry == Symmetry::Hermitian && has_imaginary_diagonal {
            self.warn("The file is marked Hermitian but its diagonal is not real; it is kept.");
        }
        if symmetry == Symmetry::Skew
            && (has_imaginary_diagonal || self.entries.iter().flatten().any(is_on_diagonal))
        {
            self.warn(
                "The file is marked skew-symmetric but has entries on the diagonal; they are kept.",
            );
        }
        Ok(())
    }

    pub fn warn(&mut self, warning: impl Into<String>) {
        self.warnings.push(warning.into());
    }

    pub fn warn_of_pattern(&mut self) {
        self.warn("The file gives only a pattern, so every value is taken as 1.");
    }

    /// Takes b from what was found under `name`: a vector, or the first of several columns.
    pub fn with_rhs(mut self, name: &str, mut rhs: Self) -> Result<Self> {
        if rhs.rows == self.rows && rhs.columns > 1 {
            self.warn(format!(
                "{name} holds {} right-hand sides; the first is used.",
                count(rhs.columns)
            ));
            for block in &mut rhs.entries {
                block.retain(|&(_, column, _)| column == 0);
            }
            rhs.imaginary.entries.retain(|&(_, column, _)| column == 0);
            rhs.columns = 1;
        }
        self.refuse_nearly_empty()?;
        self.is_rhs_assumed = rhs.is_rhs_assumed;
        self.rhs_rounding = rhs.rounding;
        let b = rhs.into_complex_vector(self.rows);
        self.set_rhs(&b.map_err(|error| error.at(name))?);
        let is_variable = !name.contains([' ', '/', '\\']) && !name.contains(".mtx");
        let kind = if is_variable { "the variable " } else { "" };
        self.rhs_origin = Some(format!("{kind}{name}"));
        Ok(self)
    }

    /// Whether the last column is b, and is still to be taken out.
    pub fn is_augmented(&self) -> bool {
        self.may_be_augmented && self.rhs.is_none() && self.columns == self.rows + 1
    }

    pub fn is_vector(&self) -> bool {
        self.rows == 1 || self.columns == 1
    }

    pub fn entry_count(&self) -> usize {
        self.entries.iter().map(Vec::len).sum()
    }

    /// Fails if a huge matrix has almost no entries. Call it before allocating a value for each row.
    pub fn refuse_nearly_empty(&self) -> Result<()> {
        let entries = self.entry_count() + self.imaginary.entries.len();
        if self.rows > MOST_EMPTY_ROWS.max(MOST_ROWS_PER_ENTRY * entries) {
            bail!(
                "it declares {} rows and has entries for only {}, so nearly all are empty",
                count(self.rows),
                count(entries)
            );
        }
        Ok(())
    }

    /// Returns the single row or column, which must have length `n`.
    pub fn into_vector(self, n: usize) -> Result<Vec<f64>> {
        if !self.is_vector() {
            bail!(
                Shape,
                "it is a {}×{} matrix, not a vector",
                count(self.rows),
                count(self.columns)
            );
        }
        let length = self.rows * self.columns;
        if length != n {
            bail!(
                Shape,
                "it has length {}, but the system has {}",
                count(length),
                counted(n, "unknown")
            );
        }
        if self.is_complex() {
            bail!("its values are complex, but real ones belong here");
        }
        let mut vector = vec![0.0; n];
        for &(i, j, value) in self.entries.iter().flatten() {
            // One of the two indices is 0.
            accumulate(&mut vector[(i + j) as usize], value);
        }
        Ok(vector)
    }

    /// Moves a column into b. The columns to its right move left by one.
    pub fn take_rhs_column(&mut self, column: usize) {
        let mut imaginary = vec![0.0; self.rows];
        move_column(&mut self.imaginary.entries, column, &mut imaginary);
        self.imaginary.rhs = Some(imaginary);
        self.rhs_rounding = self.rounding;
        self.rhs = Some(self.take_column(column));
    }

    /// Removes a column of the real parts and returns it. The columns to its right move left by one.
    pub fn take_column(&mut self, column: usize) -> Vec<f64> {
        let mut taken = vec![0.0; self.rows];
        for block in &mut self.entries {
            move_column(block, column, &mut taken);
        }
        self.columns -= 1;
        taken
    }
}

fn move_column(entries: &mut Vec<Triplet>, column: usize, taken: &mut [f64]) {
    entries.retain_mut(|(i, j, value)| {
        if *j as usize == column {
            accumulate(&mut taken[*i as usize], *value);
            return false;
        }
        if *j as usize > column {
            *j -= 1;
        }
        true
    });
}

/// Returns the entries off the diagonal, transposed and times `sign`. They must all lie in one
/// triangle, which `lists_lower` records.
fn mirror<'a>(
    entries: impl Iterator<Item = &'a Triplet>,
    sign: f64,
    lists_lower: &mut Option<bool>,
) -> std::result::Result<Vec<Triplet>, BothTriangles> {
    let mut mirrored = Vec::new();
    for (entry, &(i, j, value)) in entries.enumerate() {
        if value == 0.0 || i == j {
            continue;
        }
        let is_lower = i > j;
        if *lists_lower == Some(!is_lower) {
            return Err(BothTriangles { entry });
        }
        *lists_lower = Some(is_lower);
        mirrored.push((j, i, sign * value));
    }
    Ok(mirrored)
}

/// Adds `value` to `sum` and keeps the sign of a negative zero, which 0 + (−0) would lose.
fn accumulate(sum: &mut f64, value: f64) {
    *sum = if *sum == 0.0 { value } else { *sum + value };
}
