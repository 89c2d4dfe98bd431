//! Doolittle's and Crout's factorisations, an entry at a time.

use super::elimination::describe_singular;
use super::factors::Factors;
use super::notation::{entry, identity, row_swap, symbol, words};
use super::notebook::Notebook;
use super::pivot::{Choice, Chooser, Rule};
use super::remainder::Remainder;
use crate::error::Result;
use crate::working::document::{Findings, Rows, Step, Working};
use crate::working::exercise::{Assignment, Exercise};
use crate::working::limits::Limits;
use crate::working::math::{Array, Cell, Mark, Math};
use crate::working::number::Number;

/// Which factor has ones on its diagonal.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Unit {
    Lower,
    Upper,
}

pub fn doolittle(exercise: &Exercise, assignment: &Assignment, limits: &Limits) -> Result<Working> {
    work(Unit::Lower, exercise, assignment, limits)
}

pub fn crout(exercise: &Exercise, assignment: &Assignment, limits: &Limits) -> Result<Working> {
    work(Unit::Upper, exercise, assignment, limits)
}

fn work(
    unit: Unit,
    exercise: &Exercise,
    assignment: &Assignment,
    limits: &Limits,
) -> Result<Working> {
    let rule = Rule::of(assignment);
    let (author, unit_factor) = match unit {
        Unit::Lower => ("Doolittle", "L"),
        Unit::Upper => ("Crout", "U"),
    };
    let title = format!("{author}'s factorisation {}", rule.phrase());
    let mut notebook = Notebook::new(limits);
    notebook.begin("Factorisation");
    let text = format!(
        "Find L and U with ones on the diagonal of {unit_factor}. Each entry of their product gives one new entry of a factor."
    );
    notebook.write(Step::saying(words(text)).showing(symbol("A").sign("=").matrix(&exercise.a)));

    let chooser = Chooser::new(rule, &exercise.a, &exercise.as_typed().a, limits)?;
    chooser.introduce(&mut notebook);
    let is_singular = chooser.rank() < exercise.equations();
    let scheme = Scheme {
        unit,
        rule,
        chooser,
        a: exercise.a.clone(),
        lower: identity(exercise.equations(), exercise.arithmetic),
        upper: identity(exercise.equations(), exercise.arithmetic),
        permutation: (0..exercise.equations()).collect(),
    };
    let factors = scheme.factorise(&mut notebook)?;
    let findings = conclude(exercise, assignment, factors, is_singular, &mut notebook)?;
    Ok(notebook.close(title, findings))
}

/// Solves with the factors of a square matrix, if there are any and they have all their pivots.
pub fn conclude(
    exercise: &Exercise,
    assignment: &Assignment,
    factors: Option<Factors>,
    is_singular: bool,
    notebook: &mut Notebook,
) -> Result<Findings> {
    if let Some(factors) = &factors {
        factors.show(notebook, "The factors are complete: ");
    }
    if is_singular {
        let mut findings = describe_singular(exercise, notebook)?;
        if let Some(factors) = factors {
            factors.report(&mut findings);
        }
        return Ok(findings);
    }
    match factors {
        Some(factors) => factors.solve(exercise, assignment.refinements, notebook),
        None => Ok(Findings::default()),
    }
}

struct Scheme {
    unit: Unit,
    rule: Rule,
    chooser: Chooser,
    /// With its rows swapped as the factors' are.
    a: Rows,
    lower: Rows,
    upper: Rows,
    permutation: Vec<usize>,
}

impl Scheme {
    fn factorise(mut self, notebook: &mut Notebook) -> Result<Option<Factors>> {
        let n = self.a.len();
        for k in 0..n {
            if !self.find_pivot(k, notebook)? {
                return Ok(None);
            }
            self.fill(k, notebook)?;
        }
        Ok(Some(Factors {
            lower: self.lower,
            diagonal: None,
            upper: self.upper,
            upper_name: symbol("U"),
            pivot_columns: (0..n).collect(),
            permutation: self.permutation,
        }))
    }

    /// The entry of A in row `i` and column `j`, less what the known parts of the factors give there.
    fn remainder(&self, i: usize, j: usize) -> Remainder {
        (0..i.min(j)).fold(Remainder::of(&self.a[i][j]), |remainder, s| {
            remainder.less(&[&self.lower[i][s], &self.upper[s][j]])
        })
    }

    fn pivot_name(&self, k: usize) -> Math {
        match self.unit {
            Unit::Lower => entry("u", k, k),
            Unit::Upper => entry("l", k, k),
        }
    }

    /// Swaps the pivot of column `k` into place. Returns whether the factorisation can go on.
    fn find_pivot(&mut self, k: usize, notebook: &mut Notebook) -> Result<bool> {
        let n = self.a.len();
        // These reappear in the factors, and their operations are counted there.
        let mut unshown = Notebook::new(notebook.limits);
        let mut candidates = Vec::new();
        let mut lines = Vec::new();
        for i in k..n {
            let name = Math::new().indexed("c", i + 1);
            let candidate = self.remainder(i, k).calculate(name, &mut unshown)?;
            candidates.push(candidate.number);
            lines.push(candidate.line);
        }
        let has_choice = self.rule != Rule::NeverSwap && k + 1 < n;
        if has_choice {
            let text = words("Each remaining row offers a candidate for ").then(self.pivot_name(k));
            notebook.write_lines(text.words("."), lines);
        }
        let failure = match self.chooser.choose(k, k, &candidates, notebook)? {
            Choice::Row { row, reason } => {
                if has_choice {
                    self.swap_into_place(k, row, reason, notebook);
                }
                return Ok(true);
            }
            // Nothing is divided by the last pivot, so the factors exist even so.
            Choice::NoPivot if k + 1 == n && candidates[0].is_zero() => return Ok(true),
            Choice::NoPivot => missing_pivot(k, &candidates[0]),
            Choice::Failure(step) => step,
        };
        let pivot = self
            .remainder(k, k)
            .calculate(self.pivot_name(k), notebook)?;
        notebook.write(failure.showing(pivot.line));
        Ok(false)
    }

    fn swap_into_place(&mut self, k: usize, row: usize, reason: Math, notebook: &mut Notebook) {
        if row == k {
            notebook.write(Step::saying(reason.words("No swap is needed.")));
            return;
        }
        self.a.swap(k, row);
        self.permutation.swap(k, row);
        let (above, below) = self.lower.split_at_mut(row);
        above[k][..k].swap_with_slice(&mut below[0][..k]);
        let place = if k == 0 {
            " in A."
        } else {
            " in A, and in the known columns of L."
        };
        let text = reason.words("Swap ").then(row_swap(k, row)).words(place);
        notebook.write(Step::saying(text).showing(Math::new().matrix(&self.a)));
    }

    /// Calculates row `k` of U and column `k` of L, beginning with the one that holds the pivot.
    fn fill(&mut self, k: usize, notebook: &mut Notebook) -> Result<()> {
        let (mut lines, first, second);
        let (row, column) = (
            format!("row {} of U", k + 1),
            format!("column {} of L", k + 1),
        );
        match self.unit {
            Unit::Lower => {
                lines = self.fill_row(k, k, notebook)?;
                lines.extend(self.fill_column(k, k + 1, notebook)?);
                (first, second) = (row, column);
            }
            Unit::Upper => {
                lines = self.fill_column(k, k, notebook)?;
                lines.extend(self.fill_row(k, k + 1, notebook)?);
                (first, second) = (column, row);
            }
        }
        if k + 1 == self.a.len() {
            notebook.write_lines(words("Find the last pivot."), lines);
        } else {
            lines.push(self.factors_so_far(k));
            notebook.write_lines(words(format!("Find {first}, and then {second}.")), lines);
        }
        Ok(())
    }

    fn fill_row(&mut self, k: usize, from: usize, notebook: &mut Notebook) -> Result<Vec<Math>> {
        let mut lines = Vec::new();
        for j in from..self.a.len() {
            let remainder = self.remainder(k, j).over(&self.lower[k][k]);
            let found = remainder.calculate(entry("u", k, j), notebook)?;
            self.upper[k][j] = found.number;
            lines.push(found.line);
        }
        Ok(lines)
    }

    fn fill_column(&mut self, k: usize, from: usize, notebook: &mut Notebook) -> Result<Vec<Math>> {
        let mut lines = Vec::new();
        for i in from..self.a.len() {
            let remainder = self.remainder(i, k).over(&self.upper[k][k]);
            let found = remainder.calculate(entry("l", i, k), notebook)?;
            self.lower[i][k] = found.number;
            lines.push(found.line);
        }
        Ok(lines)
    }

    fn factors_so_far(&self, k: usize) -> Math {
        let lower = partly_known(&self.lower, k, |i, j| {
            i > j || (i == j && self.unit == Unit::Upper)
        });
        let upper = partly_known(&self.upper, k, |i, j| {
            i < j || (i == j && self.unit == Unit::Lower)
        });
        let lower = symbol("L").sign("=").array(lower);
        lower.sign(",").symbol("U").sign("=").array(upper)
    }
}

/// A factor after stage `k`. Of the entries that are calculated, this stage's are marked and later ones are blank.
pub fn partly_known(rows: &Rows, k: usize, is_calculated: impl Fn(usize, usize) -> bool) -> Array {
    let mut array = Array::of(rows);
    for (i, row) in array.rows.iter_mut().enumerate() {
        for (j, cell) in row.iter_mut().enumerate() {
            let stage = i.min(j);
            if is_calculated(i, j) && stage == k {
                cell.mark = Mark::Changed;
            } else if is_calculated(i, j) && stage > k {
                *cell = Cell::default();
            }
        }
    }
    array
}

/// The failure at a column that depends on those before it.
pub fn missing_pivot(k: usize, found: &Number) -> Step {
    let what = if found.is_zero() {
        "zero"
    } else {
        "only rounding error: in exact arithmetic it is zero"
    };
    let text = format!(
        "The pivot of column {} is {what}. No row swap helps, since A is singular, and the factorisation stops here.",
        k + 1
    );
    Step::saying(words(text)).failing()
}
