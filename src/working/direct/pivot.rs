//! Choosing a pivot by a rule, and watching for one that is only rounding error.

use super::exact::WholeMatrix;
use super::notation::{listed, value, words};
use super::notebook::Notebook;
use crate::error::Result;
use crate::methods::direct::gauss::{PIVOT, Pivoting};
use crate::working::document::{Rows, Step};
use crate::working::exercise::Assignment;
use crate::working::limits::Limits;
use crate::working::math::Math;
use crate::working::number::Number;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Rule {
    NeverSwap,
    /// Swap only to avoid a zero, which is all that fractions need.
    FirstNonzero,
    Partial,
    Scaled,
}

impl Rule {
    pub fn of(assignment: &Assignment) -> Self {
        match assignment.method.find(&PIVOT) {
            Some(Pivoting::None) => Self::NeverSwap,
            Some(Pivoting::Partial) | None => Self::Partial,
            Some(Pivoting::Scaled) => Self::Scaled,
        }
    }

    /// How a title ends.
    pub fn phrase(self) -> &'static str {
        match self {
            Self::NeverSwap => "without pivoting",
            Self::FirstNonzero => "with a swap at each zero pivot",
            Self::Partial => "with partial pivoting",
            Self::Scaled => "with scaled partial pivoting",
        }
    }
}

/// What a column offers.
pub enum Choice {
    /// The pivot is in this row. The sentence says why, and has not been written.
    Row { row: usize, reason: Math },
    /// In exact arithmetic every candidate is zero.
    NoPivot,
    /// The method cannot go on, and the step says why.
    Failure(Step),
}

/// Follows an elimination, and repeats its row swaps in exact arithmetic.
pub struct Chooser {
    rule: Rule,
    /// The size of the largest entry that each row began with.
    scales: Vec<Number>,
    /// These do not depend on the rows that are chosen.
    true_pivot_columns: Vec<usize>,
    /// `None` once a pivot has been taken that is zero in it.
    exact: Option<WholeMatrix>,
}

impl Chooser {
    /// `as_typed` is `a` before its digits were cut.
    pub fn new(rule: Rule, a: &Rows, as_typed: &Rows, limits: &Limits) -> Result<Self> {
        let exact = WholeMatrix::of(as_typed);
        let scale = |row: &Vec<Number>| {
            let sizes: Vec<Number> = row.iter().map(Number::abs).collect();
            sizes[place_of_largest(&sizes)].clone()
        };
        Ok(Self {
            rule,
            scales: a.iter().map(scale).collect(),
            true_pivot_columns: exact.clone().reduce(limits)?,
            exact: Some(exact),
        })
    }

    pub fn rank(&self) -> usize {
        self.true_pivot_columns.len()
    }

    /// Shows the scale factors, if the rule uses them.
    pub fn introduce(&self, notebook: &mut Notebook) {
        if self.rule == Rule::Scaled {
            let named = |(i, scale)| Math::new().indexed("s", i + 1).sign("=").number(scale);
            let text =
                "The scale of a row is the size of its largest entry in A. It moves with its row.";
            let scales = listed(self.scales.iter().enumerate().map(named));
            notebook.write(Step::saying(words(text)).showing(scales));
        }
    }

    /// Chooses among `candidates`, the entries of `column` from row `top` down.
    pub fn choose(
        &mut self,
        top: usize,
        column: usize,
        candidates: &[Number],
        notebook: &mut Notebook,
    ) -> Result<Choice> {
        if !self.true_pivot_columns.contains(&column) {
            return Ok(Choice::NoPivot);
        }
        let Some(first_nonzero) = candidates.iter().position(|entry| !entry.is_zero()) else {
            return Ok(Choice::Failure(lost_pivot(column, self.rank())));
        };
        let place = match self.rule {
            Rule::NeverSwap if first_nonzero > 0 => {
                return Ok(Choice::Failure(zero_pivot(top, column)));
            }
            _ if candidates.len() == 1 => 0,
            Rule::NeverSwap | Rule::FirstNonzero => first_nonzero,
            Rule::Partial => {
                place_of_largest(&candidates.iter().map(Number::abs).collect::<Vec<_>>())
            }
            Rule::Scaled => self.compare_ratios(top, column, candidates, notebook)?,
        };
        // A ratio can underflow to zero, and so tie with a zero entry.
        let place = place.max(first_nonzero);
        let row = top + place;
        self.follow(top, row, column, &candidates[place], notebook);
        let why = match self.rule {
            Rule::Partial if candidates.len() > 1 => {
                format!(", the largest in size from row {} down. ", top + 1)
            }
            Rule::Scaled if candidates.len() > 1 => ", which has the largest ratio. ".to_owned(),
            Rule::FirstNonzero if place > 0 => ", the first entry that is not zero. ".to_owned(),
            _ => ". ".to_owned(),
        };
        let reason = words(format!("The pivot of column {} is ", column + 1))
            .number(&candidates[place])
            .words(why);
        Ok(Choice::Row { row, reason })
    }

    fn compare_ratios(
        &self,
        top: usize,
        column: usize,
        candidates: &[Number],
        notebook: &mut Notebook,
    ) -> Result<usize> {
        let mut ratios = Vec::new();
        let mut lines = Vec::new();
        for (i, candidate) in (top..).zip(candidates) {
            let size = candidate.abs();
            let label = words(format!("row {}: ", i + 1));
            // A row whose scale is zero has only zeros.
            if size.is_zero() {
                lines.push(label.number(&size));
                ratios.push(size);
                continue;
            }
            let ratio = &size / &self.scales[i];
            notebook.limits.check([&ratio])?;
            let quotient = label.fraction(value(&size), value(&self.scales[i]));
            lines.push(quotient.sign("=").number(&ratio));
            ratios.push(ratio);
        }
        let text = format!(
            "Divide the size of each candidate in column {} by the scale of its row.",
            column + 1
        );
        notebook.write_lines(words(text), lines);
        Ok(place_of_largest(&ratios))
    }

    /// Takes the same pivot exactly, and warns if it is zero there.
    fn follow(
        &mut self,
        top: usize,
        row: usize,
        column: usize,
        pivot: &Number,
        notebook: &mut Notebook,
    ) {
        self.scales.swap(top, row);
        let Some(exact) = &mut self.exact else { return };
        exact.swap(top, row);
        if !exact.is_zero(top, column) {
            exact.clear_below(top, column);
            return;
        }
        self.exact = None;
        let warning = words("The next pivot, ").number(pivot).words(
            ", is only rounding error: in exact arithmetic it is 0. What follows from it cannot be trusted.",
        );
        notebook.write(Step::saying(warning).failing());
    }
}

/// The first place, if several tie.
pub fn place_of_largest(numbers: &[Number]) -> usize {
    let larger = |best: usize, i: usize| if numbers[i] > numbers[best] { i } else { best };
    (0..numbers.len()).fold(0, larger)
}

fn zero_pivot(row: usize, column: usize) -> Step {
    let text = format!(
        "The pivot in row {}, column {} is zero, and nothing can be divided by it. Without a row swap the method fails here; pivot=partial makes one.",
        row + 1,
        column + 1
    );
    Step::saying(words(text)).failing()
}

fn lost_pivot(column: usize, rank: usize) -> Step {
    let text = format!(
        "Rounding has left only zeros for the pivot of column {}, so the method fails here. In exact arithmetic this column has a pivot, and the rank is {rank}.",
        column + 1
    );
    Step::saying(words(text)).failing()
}
