//! What a reader found, before it is known whether a system or a vector is wanted.

use super::binary::whole;
use crate::error::{Result, bail};
use crate::linalg::{Matrix, Triplet, memory};
use crate::system::{MOST_NAMED, System};
use crate::text::{clip, count, counted, printable};

/// A matrix of more rows than this must have entries in a fair share of them, or a tiny file could claim gigabytes.
const MOST_EMPTY_ROWS: usize = 1_000_000;

/// Whether a stored array runs along its rows or down its columns.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Order {
    Rows,
    Columns,
}

#[derive(Debug, Default)]
pub struct Contents {
    pub rows: usize,
    pub columns: usize,
    /// In blocks, as parallel readers produce them. Every index is in range.
    pub entries: Vec<Vec<Triplet>>,
    pub rhs: Option<Vec<f64>>,
    pub x0: Option<Vec<f64>>,
    /// Whether an n×(n+1) shape means that the last column is b.
    pub may_be_augmented: bool,
    pub unknowns: Vec<String>,
    pub warnings: Vec<String>,
}

impl Contents {
    /// From rows, columns and values, all counted from 0 and none yet checked. `expected` bounds how many there are.
    pub fn from_entries(
        shape: [usize; 2],
        expected: usize,
        entries: impl Iterator<Item = (f64, f64, f64)>,
    ) -> Result<Self> {
        let [rows, columns] = shape;
        memory::ensure_system(rows.max(columns) as f64, expected as f64)?;
        let mut kept = Vec::with_capacity(expected);
        for (i, j, value) in entries {
            let is_within = |index: f64, limit: usize| {
                index >= 0.0 && index < limit as f64 && index.fract() == 0.0
            };
            if !is_within(i, rows) || !is_within(j, columns) {
                bail!(
                    "an entry lies in row {}, column {}, outside the {}×{} matrix",
                    i + 1.0,
                    j + 1.0,
                    count(rows),
                    count(columns)
                );
            }
            if !value.is_finite() {
                bail!(
                    "row {}, column {}: {value} is not a finite number",
                    i + 1.0,
                    j + 1.0
                );
            }
            // A negative zero is kept, so that a vector reads back bit for bit.
            kept.extend((value.to_bits() != 0).then_some((i as u32, j as u32, value)));
        }
        Ok(Self {
            rows,
            columns,
            entries: vec![kept],
            ..Self::default()
        })
    }

    /// From an array written out in full.
    pub fn from_dense(
        shape: [usize; 2],
        order: Order,
        values: impl Iterator<Item = f64> + Clone,
    ) -> Result<Self> {
        let (found, stored) = values.clone().fold((0usize, 0), |(all, stored), value| {
            (all + 1, stored + usize::from(value.to_bits() != 0))
        });
        if Some(found) != shape[0].checked_mul(shape[1]) {
            bail!(
                "a {}×{} array cannot have {}",
                count(shape[0]),
                count(shape[1]),
                counted(found, "value")
            );
        }
        let place = |(at, value): (usize, f64)| match order {
            Order::Rows => ((at / shape[1]) as f64, (at % shape[1]) as f64, value),
            Order::Columns => ((at % shape[0]) as f64, (at / shape[0]) as f64, value),
        };
        let entries = values
            .enumerate()
            .filter(|(_, value)| value.to_bits() != 0)
            .map(place);
        Ok(Self {
            may_be_augmented: true,
            ..Self::from_entries(shape, stored, entries)?
        })
    }

    /// From compressed rows or columns: where each starts, and then the other index and the value of each entry.
    pub fn from_compressed(
        shape: [usize; 2],
        order: Order,
        starts: impl Iterator<Item = f64>,
        entries: impl Iterator<Item = (f64, f64)> + Clone,
    ) -> Result<Self> {
        let (lines, name) = if order == Order::Rows {
            (shape[0], "row")
        } else {
            (shape[1], "column")
        };
        let starts: Vec<usize> = starts
            .map(|start| whole(start, "a pointer"))
            .collect::<Result<_>>()?;
        if starts.len().checked_sub(1) != Some(lines) || starts[0] != 0 || !starts.is_sorted() {
            bail!(
                "the {name} pointers do not fit a matrix of {}",
                counted(lines, name)
            );
        }
        let (total, found) = (starts[lines], entries.clone().count());
        if found < total {
            bail!(
                "the {name} pointers promise {} entries, but there are {}",
                count(total),
                count(found)
            );
        }
        let lines = starts
            .windows(2)
            .enumerate()
            .flat_map(|(line, ends)| std::iter::repeat_n(line as f64, ends[1] - ends[0]));
        let place = |(line, (other, value))| {
            if order == Order::Rows {
                (line, other, value)
            } else {
                (other, line, value)
            }
        };
        Self::from_entries(shape, total, lines.zip(entries).map(place))
    }

    /// From rows of one length.
    pub fn from_rows(rows: &[Vec<f64>]) -> Result<Self> {
        Self::from_dense(
            [rows.len(), rows.first().map_or(0, Vec::len)],
            Order::Rows,
            rows.iter().flatten().copied(),
        )
    }

    /// Adds the triangle that a symmetric (`sign` 1) or skew-symmetric (−1) file leaves out.
    /// Fails with the number of the entry that makes this ambiguous.
    pub fn mirror(&mut self, sign: f64) -> std::result::Result<(), (usize, &'static str)> {
        let (mut mirror, mut is_lower, mut has_diagonal) = (Vec::new(), None, false);
        for (number, &(i, j, value)) in self
            .entries
            .iter()
            .flatten()
            .enumerate()
            .filter(|(_, entry)| entry.2 != 0.0)
        {
            has_diagonal |= i == j;
            if i != j && *is_lower.get_or_insert(i > j) != (i > j) {
                return Err((
                    number,
                    "a symmetric file must list one triangle, but this one lists both: remove one, or mark it general",
                ));
            }
            mirror.extend((i != j).then_some((j, i, sign * value)));
        }
        self.entries.push(mirror);
        if has_diagonal && sign < 0.0 {
            self.warnings.push(
                "The file is marked skew-symmetric but has entries on the diagonal; they are kept."
                    .to_owned(),
            );
        }
        Ok(())
    }

    pub fn warn_of_pattern(&mut self) {
        self.warnings
            .push("The file gives only a pattern, so every value is taken as 1.".to_owned());
    }

    /// Takes b from what was found under `name`: a vector, or the first of several columns.
    pub fn with_rhs(mut self, name: &str, mut rhs: Self) -> Result<Self> {
        if rhs.rows == self.rows && rhs.columns > 1 {
            self.warnings.push(format!(
                "{name} holds {} right-hand sides; the first is used.",
                count(rhs.columns)
            ));
            rhs.entries
                .iter_mut()
                .for_each(|block| block.retain(|entry| entry.1 == 0));
            rhs.columns = 1;
        }
        self.refuse_hollow()?;
        self.rhs = Some(rhs.into_vector(self.rows).map_err(|error| error.at(name))?);
        Ok(self)
    }

    pub fn is_vector(&self) -> bool {
        self.rows == 1 || self.columns == 1
    }

    /// Returns the number of entries.
    pub fn refuse_hollow(&self) -> Result<usize> {
        let entries = self.entries.iter().map(Vec::len).sum::<usize>();
        if self.rows > MOST_EMPTY_ROWS.max(10 * entries) {
            bail!(
                "it declares {} rows and has entries for only {}, so nearly all are empty",
                count(self.rows),
                count(entries)
            );
        }
        Ok(entries)
    }

    pub fn into_system(mut self, name: &str) -> Result<System> {
        let (n, entries) = (self.rows, self.refuse_hollow()?);
        if n == 0 || self.columns == 0 {
            bail!("the matrix is empty");
        }
        let may_be_augmented = self.may_be_augmented && self.rhs.is_none();
        if may_be_augmented && self.columns == n + 1 {
            self.rhs = Some(self.take_column(n));
        }
        if self.columns != n {
            let augmented = if may_be_augmented {
                ", or have one more column that holds b"
            } else {
                ""
            };
            bail!(
                "the matrix is {}×{}, but it must be square{augmented}",
                count(n),
                count(self.columns)
            );
        }
        memory::ensure_system(n as f64, entries as f64)?;
        let (a, repeats) = Matrix::from_triplets(n, self.entries.iter().flatten());
        drop(self.entries);
        if repeats > 0 {
            self.warnings.push(format!(
                "Entries at the same position were summed ({}).",
                counted(repeats, "duplicate")
            ));
        }
        let unknowns = self
            .unknowns
            .iter()
            .take(n.min(MOST_NAMED))
            .map(|name| clip(&printable(name), 24))
            .collect();
        let warnings = self
            .warnings
            .iter()
            .map(|warning| printable(warning))
            .collect();
        let mut system = System {
            warnings,
            unknowns,
            ..System::new(name, a)
        };
        if let Some(x0) = self.x0 {
            system = system.with_x0(x0)?;
        }
        match self.rhs {
            Some(b) => system.with_rhs(b)?.checked(),
            None => system.checked(),
        }
    }

    /// A single row or column, which must have `n` entries.
    pub fn into_vector(self, n: usize) -> Result<Vec<f64>> {
        if !self.is_vector() {
            bail!(
                "it is a {}×{} matrix, not a vector",
                count(self.rows),
                count(self.columns)
            );
        }
        if self.rows * self.columns != n {
            bail!(
                "it has length {}, but the system has {}",
                count(self.rows * self.columns),
                counted(n, "unknown")
            );
        }
        let mut vector = vec![0.0; n];
        self.entries
            .iter()
            .flatten()
            .for_each(|&(i, j, value)| accumulate(&mut vector[(i + j) as usize], value));
        Ok(vector)
    }

    /// Removes a column and returns it.
    pub fn take_column(&mut self, column: usize) -> Vec<f64> {
        let mut taken = vec![0.0; self.rows];
        for block in &mut self.entries {
            block.retain_mut(|(i, j, value)| {
                let keep = *j as usize != column;
                if !keep {
                    accumulate(&mut taken[*i as usize], *value);
                }
                *j -= u32::from(*j as usize > column);
                keep
            });
        }
        self.columns -= 1;
        taken
    }
}

/// Adding to a plain zero would lose the sign of a negative one.
fn accumulate(sum: &mut f64, value: f64) {
    *sum = if *sum == 0.0 { value } else { *sum + value };
}
