//! Iterative refinement: the residual in twice the digits, and a correction from the same factors.

use super::check::compared;
use super::exact::Truth;
use super::factors::Factors;
use super::notation::{entry_names, symbol, words};
use super::notebook::Notebook;
use super::remainder::Remainder;
use crate::error::Result;
use crate::working::arithmetic::{Arithmetic, Cut, Precision};
use crate::working::document::{Findings, Step};
use crate::working::exercise::Exercise;
use crate::working::math::Math;
use crate::working::number::Number;

/// Twice the digits of a double.
const QUADRUPLE: Precision = Precision {
    digits: 32,
    cut: Cut::Round,
};

/// Improves `findings.x`, and records each x as an iterate.
pub fn refine(
    exercise: &Exercise,
    factors: &Factors,
    rounds: usize,
    truth: &Truth,
    findings: &mut Findings,
    notebook: &mut Notebook,
) -> Result<()> {
    notebook.begin("Refinement");
    let (Some(mut x), Some(exact), true) = (findings.x.clone(), &truth.x, exercise.is_square())
    else {
        let text = "Refinement needs a square system with one solution, so it is left out.";
        notebook.write(Step::saying(words(text)));
        return Ok(());
    };
    let Some(precision) = doubled(exercise.arithmetic) else {
        let text = "In exact arithmetic the residual is zero, so there is nothing to refine. Try it in a few digits.";
        notebook.write(Step::saying(words(text)));
        return Ok(());
    };
    let mut iterates = vec![x.clone()];
    for round in 1..=rounds {
        notebook.begin(format!("Refinement {round}"));
        let r = residual(exercise, &x, precision, notebook)?;
        if r.iter().all(Number::is_zero) {
            let text = "The residual is zero, so there is nothing left to correct.";
            notebook.write(Step::saying(words(text)));
            break;
        }
        x = corrected(&x, &r, round, factors, notebook)?;
        notebook.write(compared(&x, exact, notebook)?);
        iterates.push(x.clone());
    }
    findings.x = Some(x);
    findings.iterates = Some(iterates);
    Ok(())
}

fn doubled(arithmetic: Arithmetic) -> Option<Precision> {
    match arithmetic {
        Arithmetic::Exact => None,
        Arithmetic::Digits(precision) => Some(Precision {
            digits: 2 * precision.digits,
            ..precision
        }),
        Arithmetic::Double => Some(QUADRUPLE),
    }
}

/// Calculates b − Ax in `precision`, and returns it in the exercise's own arithmetic.
fn residual(
    exercise: &Exercise,
    x: &[Number],
    precision: Precision,
    notebook: &mut Notebook,
) -> Result<Vec<Number>> {
    let long = |number: &Number| number.converted(Arithmetic::Digits(precision));
    let typed = exercise.as_typed();
    let mut r = Vec::new();
    let mut lines = Vec::new();
    for (i, name) in entry_names("r", x.len()).into_iter().enumerate() {
        let mut remainder = Remainder::of(&long(&typed.b[i]));
        for (entry, x) in typed.a[i].iter().zip(x) {
            remainder = remainder.less(&[&long(entry), &long(&x.stored_value())]);
        }
        let found = remainder.calculate(name, notebook)?;
        r.push(found.number.converted(exercise.arithmetic));
        lines.push(found.line);
    }
    lines.push(symbol("r").sign("=").column(&r));
    let text = words("Calculate ")
        .then(symbol("r").sign("=").symbol("b"))
        .then(Math::new().sign("−").symbol("A").symbol("x"))
        .words(format!(
            " in {} digits, since most of them cancel. Then go back to the working digits.",
            precision.digits
        ));
    notebook.write_lines(text, lines);
    Ok(r)
}

/// Solves Ae = r, and returns x + e.
fn corrected(
    x: &[Number],
    r: &[Number],
    round: usize,
    factors: &Factors,
    notebook: &mut Notebook,
) -> Result<Vec<Number>> {
    let y = factors.forward(r, "r", notebook)?;
    let names = entry_names("e", x.len());
    let correction = factors.triangle(&names).back(&y, notebook)?;
    let text = words("Solve ")
        .then(factors.upper_equation("e"))
        .words(" from the bottom up, for the correction.");
    notebook.write_lines(text, correction.lines);

    let next: Vec<Number> = x.iter().zip(&correction.x).map(|(x, e)| x + e).collect();
    for entry in &next {
        notebook.count(entry, 1)?;
    }
    let sum = Math::new()
        .scripted("x", "", format!("({round})"))
        .sign("=")
        .column(x)
        .sign("+")
        .column(&correction.x)
        .sign("=")
        .column(&next);
    notebook.write(Step::saying(words("Add the correction.")).showing(sum));
    Ok(next)
}
