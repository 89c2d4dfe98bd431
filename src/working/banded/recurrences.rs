//! TDMA in the P and Q form.

use super::band::Band;
use crate::error::Result;
use crate::working::document::{Step, Table};
use crate::working::exercise::Exercise;
use crate::working::limits::Limits;
use crate::working::math::{Cell, Math};
use crate::working::number::Number;
use crate::working::phrases::counter;

/// A row in the form xᵢ = P·xᵢ₊₁ + Q.
struct Coefficients {
    p: Number,
    q: Number,
}

/// Returns x, or `None` if a pivot is zero.
pub fn solve(band: &Band, limits: &Limits, steps: &mut Vec<Step>) -> Result<Option<Vec<Number>>> {
    steps.push(formulas());
    let mut rows: Vec<Coefficients> = Vec::new();
    for i in 0..band.n() {
        let Some(row) = go_down(band, i, rows.last(), steps) else {
            return Ok(None);
        };
        limits.check([&row.p, &row.q])?;
        rows.push(row);
    }
    let x = go_up(band.exercise, &rows, steps);
    limits.check(&x)?;
    steps.push(summary(&rows, &x));
    Ok(Some(x))
}

fn formulas() -> Step {
    let own = |letter| Math::new().indexed(letter, "i");
    let pivot = own("d").sign("+").then(own("l")).indexed("P", "i-1");
    let minus_u = Math::new().sign("−").then(own("u"));
    let rest = own("b").sign("−").then(own("l")).indexed("Q", "i-1");
    let text = Math::prose("Going down turns each row into ")
        .then(own("x").sign("=").then(own("P")).indexed("x", "i+1"))
        .sign("+")
        .then(own("Q"))
        .words(". The shared divisor is the pivot.");
    Step::saying(text)
        .beginning("The P and Q form")
        .showing(own("P").sign("=").fraction(minus_u, pivot.clone()))
        .showing(own("Q").sign("=").fraction(rest, pivot))
}

fn go_down(
    band: &Band,
    i: usize,
    above: Option<&Coefficients>,
    steps: &mut Vec<Step>,
) -> Option<Coefficients> {
    let Exercise { a, b, .. } = band.exercise;
    let mut step = Step::saying(Math::prose(format!("Row {}:", i + 1)));
    let mut pivot = a[i][i].clone();
    let mut rest = b[i].clone();
    let mut rest_written = Math::of(&b[i]);
    if let Some(above) = above {
        let l = &a[i][i - 1];
        pivot = &pivot + &(l * &above.p);
        rest = &rest - &(l * &above.q);
        rest_written = rest_written.sign("−").times(l, &above.q);
        let named = band.entry(i, i).sign("+").then(band.entry(i, i - 1));
        let filled_in = Math::of(&a[i][i]).sign("+").times(l, &above.p);
        step = step.showing(
            named
                .indexed("P", i)
                .sign("=")
                .then(filled_in)
                .giving(&pivot),
        );
    }
    if let Some(breakdown) = band.breakdown(i, &pivot) {
        steps.extend(above.map(|_| step));
        steps.push(breakdown);
        return None;
    }
    let mut p = band.exercise.number(0.0);
    let mut p_written = Math::new().indexed("P", i + 1);
    if let Some(u) = a[i].get(i + 1) {
        p = &-u / &pivot;
        p_written = p_written.sign("=").quotient(&-u, &pivot);
    }
    let q = &rest / &pivot;
    let q_written = Math::new().indexed("Q", i + 1).sign("=");
    let q_written = q_written.fraction(rest_written, Math::of(&pivot));
    steps.push(
        step.showing(p_written.giving(&p))
            .showing(q_written.giving(&q)),
    );
    Some(Coefficients { p, q })
}

fn go_up(exercise: &Exercise, rows: &[Coefficients], steps: &mut Vec<Step>) -> Vec<Number> {
    let names = &exercise.unknowns;
    let mut x: Vec<Number> = rows.iter().map(|row| row.q.clone()).collect();
    let mut step = Step::saying(Math::prose(
        "Going up, each unknown follows from the one after it.",
    ));
    for (i, Coefficients { p, q }) in rows.iter().enumerate().rev() {
        let mut formula = Math::new().unknown(&names[i], "").sign("=");
        if i + 1 < rows.len() {
            x[i] = &(p * &x[i + 1]) + q;
            formula = formula
                .indexed("P", i + 1)
                .sign("·")
                .unknown(&names[i + 1], "");
            formula = formula.sign("+").indexed("Q", i + 1).sign("=");
            formula = formula.times(p, &x[i + 1]).sign("+").operand(q);
        } else {
            formula = formula.indexed("Q", i + 1);
        }
        step = step.showing(formula.giving(&x[i]));
    }
    steps.push(step);
    x
}

fn summary(rows: &[Coefficients], x: &[Number]) -> Step {
    let headings = ["i", "P", "Q", "x"].map(|letter| Math::new().symbol(letter));
    let mut table = Table {
        headings: headings.to_vec(),
        rows: Vec::new(),
    };
    for (i, row) in rows.iter().enumerate() {
        let mut cells = vec![counter(i + 1)];
        cells.extend([&row.p, &row.q, &x[i]].map(Cell::of));
        table.rows.push(cells);
    }
    Step::saying(Math::prose("Together:")).tabulating(table)
}
