//! What every iteration shares: its limits, the loop of sweeps, and the table of its iterates.

use super::rule::Rule;
use crate::error::{Result, bail};
use crate::text::count;
use crate::working::arithmetic::Arithmetic;
use crate::working::document::{Findings, Rows, Step, Table};
use crate::working::exercise::{Assignment, Exercise};
use crate::working::limits::Limits;
use crate::working::math::{Cell, Math};
use crate::working::number::Number;
use crate::working::phrases::counter;

/// Later iterations appear only in the table.
pub const WRITTEN_OUT: usize = 10;
/// Each iteration is a row of the table.
pub const MAX_ITERATIONS: usize = 10_000;
/// The end of the range of k-digit numbers, and nearly that of doubles.
const LARGEST: f64 = 1e300;

pub fn check_count(iterations: usize) -> Result<()> {
    if iterations > MAX_ITERATIONS {
        bail!(
            "the table holds up to {} iterations, not {}; `residuum solve` runs any number",
            count(MAX_ITERATIONS),
            count(iterations)
        );
    }
    Ok(())
}

/// Whether a decimal has grown too large. Fractions have their own limit.
pub fn overflows<'a>(values: impl IntoIterator<Item = &'a Number>) -> bool {
    let fits =
        |value: &Number| value.arithmetic() == Arithmetic::Exact || value.to_f64().abs() <= LARGEST;
    !values.into_iter().all(fits)
}

pub fn overflow_step(iteration: usize) -> Step {
    let text = format!(
        "Iteration {iteration} overflows: a value passes {LARGEST:e}, so the working stops before it."
    );
    Step::saying(Math::prose(text)).failing()
}

/// Writes the number of an iterate as a superscript.
pub fn superscript(k: usize) -> String {
    format!("({k})")
}

/// x at k = 0, 1, …, and the rule that has watched them if there is one.
pub struct Iterates {
    pub all: Rows,
    rule: Option<Rule>,
}

impl Iterates {
    pub fn start(exercise: &Exercise, assignment: &Assignment) -> Self {
        Self {
            all: vec![exercise.x0.clone()],
            rule: Rule::of(exercise, assignment),
        }
    }

    /// Whether no more are wanted. It must be asked once of each.
    pub fn are_enough(&mut self, assignment: &Assignment) -> bool {
        let has_ended = self
            .rule
            .as_mut()
            .is_some_and(|rule| rule.ends_at(&self.all));
        has_ended || self.all.len() > assignment.iterations
    }

    /// Sweeps for as long as is asked, or x stays in range. `sweep` makes iterate k from the one before, and writes
    /// it out if it is given somewhere to do so. It returns `None` if it overflows.
    pub fn by_sweeps(
        exercise: &Exercise,
        assignment: &Assignment,
        limits: &Limits,
        steps: &mut Vec<Step>,
        sweep: impl Fn(usize, &[Number], Option<&mut Vec<Step>>) -> Option<Vec<Number>>,
    ) -> Result<Self> {
        let mut iterates = Self::start(exercise, assignment);
        while !iterates.are_enough(assignment) {
            let k = iterates.all.len();
            if k == WRITTEN_OUT + 1 {
                let text = format!("The table has the sweeps after the first {WRITTEN_OUT}.");
                steps.push(Step::saying(Math::prose(text)));
            }
            let before = &iterates.all[k - 1];
            let has_settled = k > WRITTEN_OUT && *before == iterates.all[k - 2];
            if has_settled && iterates.rule.is_some() {
                steps.push(Step::saying(Math::prose(
                    "In this arithmetic x no longer changes.",
                )));
                break;
            }
            let next = if has_settled {
                Some(before.clone())
            } else {
                sweep(k, before, (k <= WRITTEN_OUT).then_some(steps))
            };
            let Some(x) = next else {
                steps.push(overflow_step(k));
                break;
            };
            limits.check(&x)?;
            iterates.all.push(x);
        }
        Ok(iterates)
    }

    /// Adds their table and the rule's verdict to `steps`.
    pub fn conclude(self, exercise: &Exercise, steps: &mut Vec<Step>) -> Findings {
        steps.push(table_step(exercise, &self.all, self.rule.as_ref()));
        steps.extend(self.rule.as_ref().map(Rule::conclusion));
        Findings {
            x: self.all.last().cloned(),
            iterates: Some(self.all),
            ..Findings::default()
        }
    }
}

fn table_step(exercise: &Exercise, iterates: &Rows, rule: Option<&Rule>) -> Step {
    let unknowns = exercise.unknowns.iter();
    let names = unknowns.map(|name| Math::new().unknown(name, ""));
    let error_heading = |name| Math::new().symbol("ε").parenthesised(name).words(" %");
    let mut table = Table::default();
    table.headings.push(Math::new().symbol("k"));
    table.headings.extend(names.clone());
    table.headings.extend(names.map(error_heading));
    table
        .headings
        .extend(rule.map(|rule| Math::prose(rule.stopping.criterion.formula())));
    for (k, x) in iterates.iter().enumerate() {
        let mut row = vec![counter(k)];
        row.extend(x.iter().map(Cell::of));
        for (i, new) in x.iter().enumerate() {
            row.push(match k {
                0 => Cell::default(),
                _ => percent_error(new, &iterates[k - 1][i]).into(),
            });
        }
        if let Some(rule) = rule {
            let value = rule.values.get(k).filter(|value| !value.is_nan());
            row.push(value.map_or_else(Cell::default, |&value| Math::new().figure(value).into()));
        }
        table.rows.push(row);
    }
    let text = Math::prose("The approximate relative error ")
        .symbol("ε")
        .words(" of an unknown is |new − old| / |new|, in percent.");
    Step::saying(text).beginning("Iterates").tabulating(table)
}

fn percent_error(new: &Number, old: &Number) -> Math {
    if new.is_zero() {
        return Math::prose("undefined");
    }
    // The error describes the iterates, so it is not cut to their digits.
    let arithmetic = match new.arithmetic() {
        Arithmetic::Double => Arithmetic::Double,
        Arithmetic::Exact | Arithmetic::Digits(_) => Arithmetic::Exact,
    };
    let new = new.converted(arithmetic);
    let change = &new - &old.converted(arithmetic);
    let percent = 100.0 * (&change / &new).to_f64().abs();
    if percent.is_finite() {
        Math::new().figure(percent)
    } else {
        Math::prose("overflow")
    }
}
