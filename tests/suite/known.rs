//! Systems that are built from their solutions, and changes that keep those known.

use std::fmt::Write;
use std::path::Path;

use residuum::System;

use crate::support::*;

#[derive(Clone)]
pub struct Known {
    pub entries: Entries,
    pub x: Vec<f64>,
    /// The size that the error of each unknown is measured against: the largest value in its field.
    pub sizes: Vec<f64>,
}

/// Diffusion on an m×m grid that is held along one wall, with a smooth solution between 1 and 3.
pub fn plate(m: usize) -> Known {
    let x = (0..m * m).map(|i| 2.0 + (3.0 * (i % m + i / m) as f64 / m as f64).sin());
    Known::new(diffusion(m, |_, _| 1.0, |i| f64::from(i < m)), x.collect())
}

impl Known {
    /// Takes all the unknowns as one field.
    pub fn new(entries: Entries, x: Vec<f64>) -> Self {
        let largest = x.iter().fold(0.0, |largest, x| x.abs().max(largest));
        Self {
            entries,
            sizes: vec![largest; x.len()],
            x,
        }
    }

    pub fn system(&self) -> System {
        with_solution(self.entries.clone(), &self.x)
    }

    /// The largest error in any field, relative to that field's size.
    pub fn error(&self, x: &[f64]) -> f64 {
        let errors = (0..x.len()).map(|i| (x[i] - self.x[i]).abs() / self.sizes[i]);
        errors.max_by(f64::total_cmp).unwrap()
    }

    /// Adds a mass term.
    pub fn shifted(mut self, mass: f64) -> Self {
        self.entries.extend((0..self.x.len()).map(|i| (i, i, mass)));
        self
    }

    /// Multiplies the solution, and so b.
    pub fn times(mut self, factor: f64) -> Self {
        for value in self.x.iter_mut().chain(&mut self.sizes) {
            *value *= factor;
        }
        self
    }

    /// Adds a second piece, which no equation joins to the first.
    pub fn beside(mut self, other: Self) -> Self {
        let n = self.x.len();
        self.entries.extend(
            other
                .entries
                .iter()
                .map(|&(i, j, value)| (n + i, n + j, value)),
        );
        self.x.extend(other.x);
        self.sizes.extend(other.sizes);
        self
    }

    /// Ties pairs of unknowns by Lagrange multipliers, each as large as the first of its pair.
    pub fn tied(mut self, pairs: &[(usize, usize)]) -> Self {
        for &(i, j) in pairs {
            let k = self.x.len();
            self.entries
                .extend([(k, i, 1.0), (k, j, -1.0), (i, k, 1.0), (j, k, -1.0)]);
            self.x.push(self.sizes[i]);
            self.sizes.push(self.sizes[i]);
        }
        self
    }

    /// Multiplies each row and each column by its unit.
    pub fn in_units(mut self, row: impl Fn(usize) -> f64, column: impl Fn(usize) -> f64) -> Self {
        for (i, j, value) in &mut self.entries {
            *value *= row(*i) * column(*j);
        }
        for j in 0..self.x.len() {
            self.x[j] /= column(j);
            self.sizes[j] /= column(j);
        }
        self
    }

    /// Gives equation and unknown i the number `places[i]`.
    pub fn renumbered(&self, places: &[usize]) -> Self {
        let mut moved = self.clone();
        for (i, j, _) in &mut moved.entries {
            (*i, *j) = (places[*i], places[*j]);
        }
        for (i, &place) in places.iter().enumerate() {
            moved.x[place] = self.x[i];
            moved.sizes[place] = self.sizes[i];
        }
        moved
    }

    /// Writes A as a Matrix Market file, and returns its path.
    pub fn write_to(&self, folder: &Path) -> String {
        let n = self.x.len();
        let mut text = format!(
            "%%MatrixMarket matrix coordinate real general\n{n} {n} {}\n",
            self.entries.len()
        );
        for (i, j, value) in &self.entries {
            writeln!(text, "{} {} {value:e}", i + 1, j + 1).unwrap();
        }
        let path = folder.join("known.mtx");
        std::fs::write(&path, text).unwrap();
        path.to_str().unwrap().to_owned()
    }
}
