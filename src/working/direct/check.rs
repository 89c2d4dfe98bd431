//! The last line of an exercise: is x right?

use super::exact::Truth;
use super::notation::{symbol, words};
use super::notebook::Notebook;
use crate::error::Result;
use crate::working::arithmetic::Arithmetic;
use crate::working::document::{Findings, Step};
use crate::working::exercise::Exercise;
use crate::working::math::{Math, Token};
use crate::working::number::Number;

/// With a relative error above this, not even the first digit of x is right.
const SPOILT: f64 = 0.1;

/// Multiplies an exact x back, and compares a rounded one with the exact solution.
pub fn check(
    exercise: &Exercise,
    findings: &Findings,
    truth: &Truth,
    notebook: &mut Notebook,
) -> Result<()> {
    let (Some(x), Some(exact)) = (&findings.x, &truth.x) else {
        return Ok(());
    };
    notebook.begin("Check");
    let step = match exercise.arithmetic {
        Arithmetic::Exact => multiplied_back(exercise, x),
        Arithmetic::Digits(_) | Arithmetic::Double => compared(x, exact, notebook)?,
    };
    notebook.write(step);
    Ok(())
}

fn multiplied_back(exercise: &Exercise, x: &[Number]) -> Step {
    let row_times_x = |row: &Vec<Number>| {
        let products = row.iter().zip(x).map(|(entry, x)| entry * x);
        products.fold(exercise.number(0.0), |sum, product| &sum + &product)
    };
    let product: Vec<Number> = exercise.a.iter().map(row_times_x).collect();
    let relation = if product == exercise.b { "=" } else { "≠" };
    let line = symbol("A")
        .symbol("x")
        .sign("=")
        .matrix(&exercise.a)
        .column(x)
        .sign("=")
        .column(&product)
        .sign(relation)
        .symbol("b");
    Step::saying(words("Put the solution into the equations as given.")).showing(line)
}

/// Sets `x` beside the exact solution.
pub fn compared(x: &[Number], exact: &[Number], notebook: &Notebook) -> Result<Step> {
    let arithmetic = x[0].arithmetic();
    let rounded: Vec<Number> = exact.iter().map(|x| x.converted(arithmetic)).collect();
    notebook.limits.check(&rounded)?;
    let found = symbol("x").sign("=").column(x);
    if rounded == x {
        let text = "This is the exact solution, to every digit that is kept.";
        return Ok(Step::saying(words(text)).showing(found));
    }
    let error = relative_error(x, exact);
    let text = words("Against the exact solution, the relative error in the maximum norm is ")
        .with(Token::Rounded(error));
    let both = found
        .sign(",")
        .words("exact: ")
        .then(Math::new().column(&rounded));
    Ok(if error > SPOILT {
        let text = text.words(". Rounding has spoilt the answer.");
        Step::saying(text).showing(both).failing()
    } else {
        Step::saying(text.words(".")).showing(both)
    })
}

fn relative_error(x: &[Number], exact: &[Number]) -> f64 {
    let error = |(x, exact): (&Number, &Number)| (&x.stored_value() - exact).to_f64().abs();
    let largest_error = x.iter().zip(exact).map(error).fold(0.0, f64::max);
    let sizes = exact.iter().map(|entry| entry.to_f64().abs());
    largest_error / sizes.fold(f64::MIN_POSITIVE, f64::max)
}
