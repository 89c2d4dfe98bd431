//! What a reader found, before it is known whether a system or a vector is wanted.

use crate::error::{Result, bail};
use crate::linalg::{Matrix, Triplet, memory};
use crate::system::System;
use crate::text::{count, counted};

#[derive(Debug, Default)]
pub struct Contents {
    pub rows: usize,
    pub columns: usize,
    /// In blocks, as parallel readers produce them. Every index is in range.
    pub entries: Vec<Vec<Triplet>>,
    pub rhs: Option<Vec<f64>>,
    /// Whether an n×(n+1) shape means that the last column is b.
    pub may_be_augmented: bool,
    pub warnings: Vec<String>,
}

impl Contents {
    /// A table written out in full, in rows of one length.
    pub fn from_rows(rows: &[Vec<f64>]) -> Self {
        let cells = rows.iter().zip(0..).flat_map(|(row, i)| row.iter().zip(0..).map(move |(&value, j)| (i, j, value)));
        Self {
            rows: rows.len(),
            columns: rows.first().map_or(0, Vec::len),
            entries: vec![cells.filter(|cell| cell.2 != 0.0).collect()],
            may_be_augmented: true,
            ..Self::default()
        }
    }

    pub fn into_system(mut self, name: &str) -> Result<System> {
        let n = self.rows;
        if n == 0 || self.columns == 0 {
            bail!("the matrix is empty");
        }
        if self.may_be_augmented && self.rhs.is_none() && self.columns == n + 1 {
            self.rhs = Some(self.take_column(n));
        }
        if self.columns != n {
            let augmented = if self.may_be_augmented { ", or have one more column that holds b" } else { "" };
            bail!("the matrix is {}×{}, but it must be square{augmented}", count(n), count(self.columns));
        }
        memory::ensure_system(n as f64, self.entries.iter().map(Vec::len).sum::<usize>() as f64)?;
        let (a, repeats) = Matrix::from_triplets(n, self.entries.iter().flatten());
        drop(self.entries);
        if repeats > 0 {
            self.warnings
                .push(format!("Entries at the same position were summed ({}).", counted(repeats, "duplicate")));
        }
        let system = System { warnings: self.warnings, ..System::new(name, a) };
        match self.rhs {
            Some(b) => system.with_rhs(b)?.checked(),
            None => system.checked(),
        }
    }

    /// A single row or column, which must have `n` entries.
    pub fn into_vector(self, n: usize) -> Result<Vec<f64>> {
        if self.rows != 1 && self.columns != 1 {
            bail!("it is a {}×{} matrix, not a vector", count(self.rows), count(self.columns));
        }
        if self.rows * self.columns != n {
            bail!("it has length {}, but the system has {}", count(self.rows * self.columns), counted(n, "unknown"));
        }
        let mut vector = vec![0.0; n];
        self.entries.iter().flatten().for_each(|&(i, j, value)| vector[(i + j) as usize] += value);
        Ok(vector)
    }

    /// Removes a column and returns it.
    pub fn take_column(&mut self, column: usize) -> Vec<f64> {
        let mut taken = vec![0.0; self.rows];
        for block in &mut self.entries {
            block.retain_mut(|(i, j, value)| {
                let keep = *j as usize != column;
                taken[*i as usize] += if keep { 0.0 } else { *value };
                *j -= u32::from(*j as usize > column);
                keep
            });
        }
        self.columns -= 1;
        taken
    }
}
