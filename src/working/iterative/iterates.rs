//! What every iteration shares: its limits, and the table of its iterates.

use crate::error::{Result, bail};
use crate::text::count;
use crate::working::arithmetic::Arithmetic;
use crate::working::document::{Findings, Rows, Step, Table};
use crate::working::exercise::Exercise;
use crate::working::math::{Cell, Math};
use crate::working::number::Number;
use crate::working::phrases::counter;

/// Later iterations appear only in the table.
pub const WRITTEN_OUT: usize = 10;
/// Each iteration is a row of the table.
const MAX_ITERATIONS: usize = 10_000;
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

pub fn findings(iterates: Rows) -> Findings {
    Findings {
        x: iterates.last().cloned(),
        iterates: Some(iterates),
        ..Findings::default()
    }
}

pub fn table_step(exercise: &Exercise, iterates: &Rows) -> Step {
    let unknowns = exercise.unknowns.iter();
    let names = unknowns.map(|name| Math::new().unknown(name, ""));
    let error_heading = |name| Math::new().symbol("ε").parenthesised(name).words(" %");
    let mut table = Table::default();
    table.headings.push(Math::new().symbol("k"));
    table.headings.extend(names.clone());
    table.headings.extend(names.map(error_heading));
    for (k, x) in iterates.iter().enumerate() {
        let mut row = vec![counter(k)];
        row.extend(x.iter().map(Cell::of));
        for (i, new) in x.iter().enumerate() {
            row.push(match k {
                0 => Cell::default(),
                _ => percent_error(new, &iterates[k - 1][i]).into(),
            });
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
