//! Elimination and back substitution, optionally on a calculator with few digits.

use super::board::{Board, Walk};
use super::notation::{number, operand};
use super::obstacle::{Obstacle, check_size};
use crate::linalg::Norm;
use crate::methods::direct::gauss::Pivoting;
use crate::methods::null_space::small::{self, Singularity};
use crate::system::System;
use crate::text::{counted, rounded, significant};

const MAX_UNKNOWNS: usize = 12;
/// In full precision, a relative residual above this is far more than ordinary rounding leaves.
const FULL_PRECISION_RESIDUAL: f64 = 1e-9;
/// However few the digits, a relative residual above this means a wrong answer.
const MAX_ACCEPTED_RESIDUAL: f64 = 0.1;

/// In a singular matrix, an entry this small beside its row and column as given is a zero that
/// rounding has missed.
const ROUNDING_RESIDUE: f64 = 1e-13;

/// The elimination cannot go on, and the board says why.
struct NoPivot;

/// The form that the row operations bring A to.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Reduction {
    /// Gaussian elimination clears below each pivot.
    Triangular,
    /// Gauss-Jordan clears above it too.
    Diagonal,
}

struct Elimination<'a> {
    system: &'a System,
    /// The columns of A, then b, then x.
    board: Board,
    b_column: usize,
    x_column: usize,
    pivoting: Pivoting,
    reduction: Reduction,
    digits: Option<usize>,
    /// What is known of the system, if it is singular and its rank can be told.
    singularity: Option<Singularity>,
}

pub fn walk(
    system: &System,
    pivoting: Pivoting,
    reduction: Reduction,
    digits: Option<usize>,
) -> Result<Walk, Obstacle> {
    check_size(system, MAX_UNKNOWNS, "Elimination by hand")?;
    let n = system.n();
    let mut work = Elimination {
        system,
        board: Board::new(n, n + 2),
        b_column: n,
        x_column: n + 1,
        pivoting,
        reduction,
        digits,
        singularity: small::examine(&system.a, &system.b).filter(|found| found.rank.is_some()),
    };
    work.write_system();
    if work.eliminate().is_ok() {
        work.substitute_back();
        work.check_solution();
    }
    let mut headings: Vec<String> = (0..n).map(|j| system.column_name(j)).collect();
    headings.extend(["b".to_owned(), "x".to_owned()]);
    Ok(Walk {
        title: work.title(),
        headings,
        rules: vec![work.b_column, work.x_column],
        frames: work.board.into_frames(),
    })
}

impl Elimination<'_> {
    fn title(&self) -> String {
        let name = match self.reduction {
            Reduction::Triangular => "elimination",
            Reduction::Diagonal => "Gauss-Jordan",
        };
        let mut title = format!("{name}, pivot={}", self.pivoting.name());
        if let Some(digits) = self.digits {
            title += &format!(", {}", counted(digits, "digit"));
        }
        title
    }

    fn round(&self, value: f64) -> f64 {
        self.digits.map_or(value, |digits| rounded(value, digits))
    }

    fn write_system(&mut self) {
        let n = self.system.n();
        for i in 0..n {
            for j in 0..n {
                self.board
                    .set_given(i, j, self.round(self.system.a.get(i, j)));
            }
            self.board
                .set_given(i, self.b_column, self.round(self.system.b[i]));
        }
        let text = "The system as given. Row operations will clear it below the diagonal, a column at a time.";
        self.board.record(None, text.to_owned());
    }

    /// Clears the columns in turn, until one has no pivot.
    fn eliminate(&mut self) -> Result<(), NoPivot> {
        let n = self.system.n();
        let mut row_sizes = Vec::new();
        for i in 0..n {
            let (_, values) = self.system.a.row_slices(i);
            row_sizes.push(Norm::Inf.of(values));
        }
        for k in 0..n {
            let pivot_row = self.choose_pivot(k, &row_sizes)?;
            if pivot_row != k {
                row_sizes.swap(k, pivot_row);
                self.swap_rows(k, pivot_row);
            }
            if self.reduction == Reduction::Diagonal {
                for i in 0..k {
                    self.clear_entry(i, k);
                }
            }
            for i in k + 1..n {
                self.clear_entry(i, k);
            }
        }
        self.board.clear_marks();
        Ok(())
    }

    /// Ends the walk on a singular system if column `k` has no true pivot left.
    fn stop_if_dependent(&mut self, k: usize, row_sizes: &[f64]) -> Result<(), NoPivot> {
        let Some(singularity) = self.singularity else {
            return Ok(());
        };
        let n = self.system.n();
        let column_size = (0..n)
            .map(|i| self.system.a.get(i, k).abs())
            .fold(0.0, f64::max);
        let is_residue = |i: usize| {
            self.board.get(i, k).abs() <= ROUNDING_RESIDUE * column_size.min(row_sizes[i])
        };
        if singularity.rank != Some(k) && !(k..n).all(is_residue) {
            return Ok(());
        }
        let left = if (k..n).all(|i| self.board.get(i, k) == 0.0) {
            "zero"
        } else {
            "rounding error"
        };
        let text = format!(
            "Column {} has no pivot: what is left is {left}. {}",
            k + 1,
            singularity.sentence()
        );
        self.board.point_at(k, k);
        self.board.record_failure(Some(k), text);
        Err(NoPivot)
    }

    /// Returns the row that holds the pivot of column `k`.
    fn choose_pivot(&mut self, k: usize, row_sizes: &[f64]) -> Result<usize, NoPivot> {
        self.stop_if_dependent(k, row_sizes)?;
        let row = match self.pivoting.choose(k, |i| self.board.get(i, k), row_sizes) {
            Ok(row) => row,
            Err(halt) => {
                self.board.point_at(k, k);
                self.board.record_failure(Some(k), halt.message.clone());
                return Err(NoPivot);
            }
        };
        self.board.point_at(row, k);
        let has_rows_to_clear = k + 1 < self.system.n() || self.reduction == Reduction::Diagonal;
        if has_rows_to_clear {
            let why = match self.pivoting {
                Pivoting::None => "taken as it comes",
                Pivoting::Partial => "the largest entry from the diagonal down",
                Pivoting::Scaled => "the largest relative to the size of its row",
            };
            let pivot = number(self.board.get(row, k));
            let text = format!("Column {}: the pivot is {pivot}, {why}.", k + 1);
            self.board.record(Some(row), text);
        }
        Ok(row)
    }

    fn swap_rows(&mut self, k: usize, pivot_row: usize) {
        self.board.swap_rows(k, pivot_row);
        self.board.point_at(k, k);
        let text = format!(
            "Swap rows {} and {}, to bring the pivot onto the diagonal.",
            k + 1,
            pivot_row + 1
        );
        self.board.record(Some(k), text);
    }

    /// Subtracts from row `i` the multiple of row `k` that makes its entry in column `k` zero.
    fn clear_entry(&mut self, i: usize, k: usize) {
        let entry = self.board.get(i, k);
        if entry == 0.0 {
            return;
        }
        let pivot = self.board.get(k, k);
        let multiplier = self.round(entry / pivot);
        self.board.set(i, k, 0.0);
        for j in k + 1..=self.b_column {
            let source = self.board.get(k, j);
            if source != 0.0 {
                let product = self.round(multiplier * source);
                self.board
                    .set(i, j, self.round(self.board.get(i, j) - product));
            }
        }
        self.board.point_at(k, k);
        // One division, then a product and a difference for each column to the right.
        self.board.count_operations(1 + 2 * (self.b_column - k));
        let text = format!(
            "Multiplier {} / {} = {}. Row {row} ← row {row} − {} × row {}.",
            number(entry),
            operand(pivot),
            number(multiplier),
            operand(multiplier),
            k + 1,
            row = i + 1
        );
        self.board.record(Some(i), text);
    }

    fn substitute_back(&mut self) {
        let n = self.system.n();
        for i in (0..n).rev() {
            let mut sum = self.board.get(i, self.b_column);
            let mut numerator = number(sum);
            let mut products = 0;
            for j in i + 1..n {
                let entry = self.board.get(i, j);
                if entry != 0.0 {
                    let known = self.board.get(j, self.x_column);
                    sum = self.round(sum - self.round(entry * known));
                    numerator += &format!(" − {}×{}", operand(entry), operand(known));
                    products += 1;
                }
            }
            if products > 0 {
                numerator = format!("({numerator})");
            }
            let pivot = self.board.get(i, i);
            let value = self.round(sum / pivot);
            self.board.set(i, self.x_column, value);
            self.board.point_at(i, i);
            self.board.count_operations(2 * products + 1);
            let text = format!(
                "Back substitution: {} = {numerator} / {} = {}.",
                self.system.column_name(i),
                operand(pivot),
                number(value)
            );
            self.board.record(Some(i), text);
        }
    }

    /// Puts x into the original equations, and says whether rounding has spoilt it.
    fn check_solution(&mut self) {
        let System { a, b, .. } = self.system;
        let x: Vec<f64> = (0..a.n())
            .map(|i| self.board.get(i, self.x_column))
            .collect();
        let residual = a.residual_norm(b, &x, Norm::Two);
        let relative = if residual == 0.0 {
            0.0
        } else {
            residual / Norm::Two.of(b)
        };
        let accepted = match self.digits {
            // A unit in the last digit kept.
            Some(digits) => 10f64.powi(1 - digits as i32).min(MAX_ACCEPTED_RESIDUAL),
            None => FULL_PRECISION_RESIDUAL,
        };
        let values: Vec<String> = x.into_iter().map(number).collect();
        let text = format!(
            "x = [{}]. In the original equations it leaves ‖r‖/‖b‖ = {}",
            values.join(" "),
            significant(relative, 2)
        );
        if relative <= accepted {
            self.board.record(None, format!("{text}."));
        } else {
            self.board
                .record_failure(None, format!("{text}: rounding has spoilt it."));
        }
    }
}
