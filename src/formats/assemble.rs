//! Turning what a reader found into a square system.

use super::complex::join;
use super::contents::Contents;
use crate::error::{Error, Result, bail};
use crate::linalg::{Matrix, memory};
use crate::system::{MOST_NAMED, MOST_WORKED, System};
use crate::text::{clip, count, counted, printable};

/// The name of an unknown is clipped to this length.
const LONGEST_NAME: usize = 24;
/// The list of unknowns in a message is clipped to this length.
const LONGEST_LIST_OF_NAMES: usize = 60;

impl Contents {
    pub fn into_system(mut self, name: &str) -> Result<System> {
        self.refuse_nearly_empty()?;
        let n = self.rows;
        let entries = self.entry_count();
        self.make_square()
            .map_err(|error| self.pointing_to_steps(error))?;
        memory::ensure_system(n as f64, entries as f64)?;
        let (a, duplicates) = Matrix::from_triplets(n, self.entries.iter().flatten());
        // The entries take more memory than the matrix, so they are freed at once.
        self.entries = Vec::new();
        let imaginary = self.imaginary.take_matrix(n);
        if duplicates > 0 {
            self.warn(format!(
                "Entries at the same position were summed ({}).",
                counted(duplicates, "duplicate")
            ));
        }
        self.unknowns.truncate(n.min(MOST_NAMED));
        let mut system = System::new(name, a);
        system.unknowns = self
            .unknowns
            .iter()
            .map(|name| clip(&printable(name), LONGEST_NAME))
            .collect();
        system.warnings = self
            .warnings
            .iter()
            .map(|warning| printable(warning))
            .collect();
        system.read_with = self
            .read_with
            .iter()
            .map(|phrase| printable(phrase))
            .collect();
        system.a_rounding = self.rounding;
        if let Some(imaginary) = imaginary {
            system = system.with_imaginary(&imaginary)?;
        }
        if let Some(x0) = self.x0 {
            system = system.with_complex_x0(&join(&x0, self.imaginary.x0.as_deref()))?;
        }
        if let Some(b) = self.rhs {
            let given = system
                .clone()
                .with_complex_rhs(&join(&b, self.imaginary.rhs.as_deref()))?;
            // Somebody may have put a b of their own in place of the assumed one.
            if !self.is_rhs_assumed || given.b != system.b {
                system = given;
                system.b_rounding = self.rhs_rounding;
                system.rhs_origin =
                    Some(printable(self.rhs_origin.as_deref().unwrap_or("the input")));
            }
        }
        // An assumed b may yet be replaced, so it is checked once the system is complete.
        system.check_matrix().map(|()| system)
    }

    fn pointing_to_steps(&self, error: Error) -> Error {
        let is_small = |size: usize| (1..=MOST_WORKED).contains(&size);
        if !is_small(self.rows) || !is_small(self.columns) || self.is_complex() {
            return error;
        }
        let with_b = if self.rhs.is_some() {
            ""
        } else {
            " with --rhs"
        };
        error.with_remark(format!(
            "'residuum steps'{with_b} finds its rank and any general solution."
        ))
    }

    /// Takes b out of an augmented matrix [A b], and fails unless a square matrix is left.
    fn make_square(&mut self) -> Result<()> {
        let n = self.rows;
        if n == 0 || self.columns == 0 {
            bail!(Shape, "the matrix is empty");
        }
        let may_be_augmented = self.may_be_augmented && self.rhs.is_none();
        if self.is_augmented() {
            self.take_rhs_column(n);
            self.rhs_origin = Some("the last column".to_owned());
        }
        if self.columns != n && self.rhs.is_some() && self.unknowns.len() == self.columns {
            bail!(
                Shape,
                "there must be as many equations as unknowns, but here are {} in {} ({})",
                counted(n, "equation"),
                counted(self.columns, "unknown"),
                clip(&self.unknowns.join(", "), LONGEST_LIST_OF_NAMES)
            );
        }
        if self.columns != n {
            let or_augmented = if may_be_augmented {
                ", or have one more column that holds b"
            } else {
                ""
            };
            bail!(
                Shape,
                "the matrix is {}×{}, but it must be square{or_augmented}",
                count(n),
                count(self.columns)
            );
        }
        Ok(())
    }
}
