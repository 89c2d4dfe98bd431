//! Elimination and back substitution, optionally on a calculator with few digits.

use super::{Board, Walk, limit, number, operand};
use crate::linalg::Norm;
use crate::methods::direct::gauss::Pivoting;
use crate::system::System;
use crate::text::{counted, rounded, significant};

const MAX_UNKNOWNS: usize = 12;

struct Elimination<'a> {
    system: &'a System,
    /// A, then b, then x.
    board: Board,
    digits: Option<usize>,
}

pub fn walk(
    system: &System,
    pivoting: Pivoting,
    above: bool,
    digits: Option<usize>,
) -> Result<Walk, String> {
    limit(system, MAX_UNKNOWNS, "Elimination by hand")?;
    let n = system.n();
    let mut work = Elimination {
        system,
        board: Board::default(),
        digits,
    };
    let row = |i: usize| {
        (0..n)
            .map(move |j| system.a.get(i, j))
            .chain([system.b[i]])
            .map(|value| Some(work.round(value)))
    };
    work.board = Board::new((0..n).map(|i| row(i).chain([None]).collect()));
    work.board.show(
        None,
        0,
        "The system as given. Row operations will clear it below the diagonal, a column at a time."
            .to_owned(),
    );
    if work.eliminate(pivoting, above).is_some() {
        work.substitute();
    }
    let rounding = digits.map_or(String::new(), |digits| {
        format!(", {}", counted(digits, "digit"))
    });
    Ok(Walk {
        title: format!(
            "{}, pivot={}{rounding}",
            if above { "Gauss-Jordan" } else { "elimination" },
            pivoting.name()
        ),
        headings: (0..n)
            .map(|j| system.unknown(j))
            .chain(["b", "x"].map(str::to_owned))
            .collect(),
        rules: vec![n, n + 1],
        frames: work.board.frames,
    })
}

impl Elimination<'_> {
    fn round(&self, value: f64) -> f64 {
        self.digits.map_or(value, |digits| rounded(value, digits))
    }

    /// Nothing if a pivot fails.
    fn eliminate(&mut self, pivoting: Pivoting, above: bool) -> Option<()> {
        let n = self.system.n();
        let mut sizes: Vec<f64> = (0..n)
            .map(|i| Norm::Inf.of(self.system.a.row_slices(i).1))
            .collect();
        for k in 0..n {
            let chosen = pivoting.choose(k, |i| self.board.get(i, k), &sizes);
            self.board.point_at(*chosen.as_ref().unwrap_or(&k), k);
            let best = chosen
                .map_err(|halt| self.board.fail(k, halt.message))
                .ok()?;
            let why = match pivoting {
                Pivoting::None => "taken as it comes",
                Pivoting::Partial => "the largest entry from the diagonal down",
                Pivoting::Scaled => "the largest relative to the size of its row",
            };
            if k + 1 < n || above {
                self.board.show(
                    best,
                    0,
                    format!(
                        "Column {}: the pivot is {}, {why}.",
                        k + 1,
                        number(self.board.get(best, k))
                    ),
                );
            }
            if best != k {
                self.board.now.rows.swap(k, best);
                sizes.swap(k, best);
                (0..=n).for_each(|j| {
                    [k, best]
                        .into_iter()
                        .for_each(|i| self.board.set(i, j, self.board.get(i, j)))
                });
                self.board.point_at(k, k);
                self.board.show(
                    k,
                    0,
                    format!(
                        "Swap rows {} and {}, to bring the pivot onto the diagonal.",
                        k + 1,
                        best + 1
                    ),
                );
            }
            (0..if above { k } else { 0 })
                .chain(k + 1..n)
                .for_each(|i| self.clear(i, k));
        }
        self.board
            .now
            .rows
            .iter_mut()
            .flatten()
            .for_each(|cell| cell.mark = super::Mark::Plain);
        Some(())
    }

    fn clear(&mut self, i: usize, k: usize) {
        let (n, entry, pivot) = (self.system.n(), self.board.get(i, k), self.board.get(k, k));
        if entry == 0.0 {
            return;
        }
        let multiplier = self.round(entry / pivot);
        self.board.set(i, k, 0.0);
        for j in (k + 1..=n)
            .filter(|&j| self.board.get(k, j) != 0.0)
            .collect::<Vec<_>>()
        {
            self.board.set(
                i,
                j,
                self.round(self.board.get(i, j) - self.round(multiplier * self.board.get(k, j))),
            );
        }
        self.board.point_at(k, k);
        let (row, source, m) = (i + 1, k + 1, operand(multiplier));
        let text = format!(
            "Multiplier {} / {} = {}. Row {row} ← row {row} − {m} × row {source}.",
            number(entry),
            operand(pivot),
            number(multiplier)
        );
        self.board.show(i, 1 + 2 * (n - k), text);
    }

    fn substitute(&mut self) {
        let n = self.system.n();
        for i in (0..n).rev() {
            let (mut sum, mut terms, mut operations) =
                (self.board.get(i, n), number(self.board.get(i, n)), 1);
            for j in (i + 1..n).filter(|&j| self.board.get(i, j) != 0.0) {
                let (entry, known) = (self.board.get(i, j), self.board.get(j, n + 1));
                sum = self.round(sum - self.round(entry * known));
                terms += &format!(" − {}×{}", operand(entry), operand(known));
                operations += 2;
            }
            let pivot = self.board.get(i, i);
            let (value, terms) = (
                self.round(sum / pivot),
                if operations > 1 {
                    format!("({terms})")
                } else {
                    terms
                },
            );
            self.board.set(i, n + 1, value);
            self.board.point_at(i, i);
            let text = format!(
                "Back substitution: {} = {terms} / {} = {}.",
                self.system.unknown(i),
                operand(pivot),
                number(value)
            );
            self.board.show(i, operations, text);
        }
        let x: Vec<f64> = (0..n).map(|i| self.board.get(i, n + 1)).collect();
        let (residual, size) = (
            self.system.a.residual_norm(&self.system.b, &x, Norm::Two),
            Norm::Two.of(&self.system.b),
        );
        let relative = if residual == 0.0 {
            0.0
        } else {
            residual / size
        };
        let precision = self
            .digits
            .map_or(1e-9, |digits| 10f64.powi(1 - digits as i32).min(0.1));
        let values = x
            .iter()
            .map(|&value| number(value))
            .collect::<Vec<_>>()
            .join(" ");
        let check = format!(
            "x = [{values}]. In the original equations it leaves ‖r‖/‖b‖ = {}",
            significant(relative, 2)
        );
        self.board.now.is_failure = !(..=precision).contains(&relative);
        let verdict = if self.board.now.is_failure {
            ": rounding has spoilt it."
        } else {
            "."
        };
        self.board.show(None, 0, format!("{check}{verdict}"));
    }
}
