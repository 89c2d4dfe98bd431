//! Cramer's rule: each unknown is a ratio of two determinants.

use super::direct::{determinant, exact_rank, solution_set_steps};
use super::document::{Findings, Rows, Solutions, Step, Working};
use super::exercise::{Assignment, Exercise};
use super::limits::Limits;
use super::math::{Array, Mark, Math};
use super::number::Number;
use crate::error::{Result, bail};

/// As for the solver of the same name.
const MAX_UNKNOWNS: usize = 9;
/// Larger determinants are found by row reduction, which is then far shorter.
const MAX_EXPANDED: usize = 4;

pub fn work(exercise: &Exercise, _: &Assignment, limits: &Limits) -> Result<Working> {
    let n = exercise.equations();
    if n > MAX_UNKNOWNS {
        bail!(
            "Cramer's rule is worked for up to {MAX_UNKNOWNS} unknowns, not {n}; gauss takes more"
        );
    }
    let mut working = Working {
        title: "Cramer's rule".to_owned(),
        ..Working::default()
    };
    let steps = &mut working.steps;
    let opening = Step::saying(Math::prose(
        "Each unknown is a determinant divided by that of A.",
    ));
    let opening = opening.beginning("The determinant of A");
    let divisor = evaluate(&exercise.a, None, opening, limits, steps)?;
    let rank = exact_rank(&exercise.as_typed().a, limits)?;
    if rank < n {
        steps.push(singular_step(&divisor, rank));
        working.result = solution_set_steps(exercise, limits, steps)?;
        working.result.determinant = Some(exercise.number(0.0));
        return Ok(working);
    }
    if divisor.is_zero() {
        let text =
            "A is not singular, but its determinant is zero in this arithmetic, so the rule stops.";
        steps.push(Step::saying(Math::prose(text)).failing());
        return Ok(working);
    }
    let mut x = Vec::new();
    for column in 0..n {
        x.push(solve_for(exercise, column, &divisor, limits, steps)?);
    }
    let solution = Math::new().symbol("x").sign("=").column(&x);
    steps.push(Step::saying(Math::prose("The solution is")).showing(solution));
    working.result = Findings {
        x: Some(x),
        solutions: Some(Solutions::One),
        rank: Some(n),
        determinant: Some(divisor),
        ..Findings::default()
    };
    Ok(working)
}

fn singular_step(determinant: &Number, rank: usize) -> Step {
    let state = if determinant.is_zero() {
        "zero"
    } else {
        "zero but for rounding"
    };
    let text = format!(
        "The determinant is {state}, so the rule does not apply. A is singular, with rank {rank}."
    );
    Step::saying(Math::prose(text)).failing()
}

fn solve_for(
    exercise: &Exercise,
    column: usize,
    divisor: &Number,
    limits: &Limits,
    steps: &mut Vec<Step>,
) -> Result<Number> {
    let mut replaced = exercise.a.clone();
    for (row, entry) in replaced.iter_mut().zip(&exercise.b) {
        row[column] = entry.clone();
    }
    let text = Math::prose(format!("Replace column {} of A by b.", column + 1));
    let opening = Step::saying(text).beginning(&format!("Column {}", column + 1));
    let dividend = evaluate(&replaced, Some(column), opening, limits, steps)?;
    let value = &dividend / divisor;
    limits.check([&value])?;
    let formula = Math::new()
        .unknown(&exercise.unknowns[column], "")
        .sign("=");
    let formula = formula.fraction(name(Some(column)), name(None)).sign("=");
    let formula = formula.quotient(&dividend, divisor).giving(&value);
    steps.push(Step::saying(Math::prose("Divide by the determinant of A.")).showing(formula));
    Ok(value)
}

/// D for the determinant of A, and Dⱼ for that with b in a column.
fn name(replaced: Option<usize>) -> Math {
    let index = replaced.map_or(String::new(), |column| (column + 1).to_string());
    Math::new().indexed("D", index)
}

fn between_bars(rows: &Rows) -> Array {
    Array {
        is_determinant: true,
        ..Array::of(rows)
    }
}

/// Works out one determinant, beginning in the step `opening`.
fn evaluate(
    rows: &Rows,
    replaced: Option<usize>,
    mut opening: Step,
    limits: &Limits,
    steps: &mut Vec<Step>,
) -> Result<Number> {
    let mut array = between_bars(rows);
    if let Some(column) = replaced {
        for row in &mut array.rows {
            row[column].mark = Mark::Changed;
        }
    }
    let stated = name(replaced).sign("=").array(array);
    if rows.len() > MAX_EXPANDED {
        opening.text = opening.text.words(" Row reduction gives");
        let value = determinant(rows, rows, limits, &mut Vec::new())?;
        steps.push(opening.showing(stated.giving(&value)));
        return Ok(value);
    }
    if rows.len() > 2 {
        opening.text = opening.text.words(" Expand along the first row.");
    }
    let mut minors = Vec::new();
    let value = expand(rows, stated, &mut minors);
    limits.check([&value])?;
    steps.push(minors.into_iter().fold(opening, Step::showing));
    Ok(value)
}

/// Expands along the first row. Adds the formula, which begins with `stated`, after those of any large minors.
fn expand(rows: &Rows, stated: Math, formulas: &mut Vec<Math>) -> Number {
    if rows.len() == 1 {
        formulas.push(stated.giving(&rows[0][0]));
        return rows[0][0].clone();
    }
    let mut total = Number::given(0.0, rows[0][0].arithmetic());
    let mut with_minors = Math::new();
    let mut with_values = Math::new();
    for (column, entry) in rows[0].iter().enumerate() {
        let minor = minor(rows, column);
        let written = Math::new().array(between_bars(&minor));
        // A 2 × 2 minor is read off at a glance, and one that is multiplied by 0 is not needed.
        let value = if minor.len() > 2 && !entry.is_zero() {
            expand(&minor, written.clone(), formulas)
        } else {
            expand(&minor, Math::new(), &mut Vec::new())
        };
        let is_added = column % 2 == 0;
        let term = entry * &value;
        total = if is_added {
            &total + &term
        } else {
            &total - &term
        };
        if column > 0 {
            let sign = if is_added { "+" } else { "−" };
            with_minors = with_minors.sign(sign);
            with_values = with_values.sign(sign);
        }
        with_minors = with_minors.operand(entry).sign("·").then(written);
        with_values = with_values.times(entry, &value);
    }
    let mut formula = stated;
    if rows.len() > 2 {
        formula = formula.sign("=").then(with_minors);
    }
    formulas.push(formula.sign("=").then(with_values).giving(&total));
    total
}

/// Leaves out the first row and one column.
fn minor(rows: &Rows, column: usize) -> Rows {
    let mut minor = rows[1..].to_vec();
    for row in &mut minor {
        row.remove(column);
    }
    minor
}
