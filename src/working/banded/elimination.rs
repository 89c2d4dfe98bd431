//! Elimination inside the band, which modifies the diagonals and the right-hand side.

use super::band::Band;
use crate::error::Result;
use crate::working::document::{Rows, Step};
use crate::working::limits::Limits;
use crate::working::math::Math;
use crate::working::number::Number;

struct Modified<'a> {
    band: &'a Band<'a>,
    a: Rows,
    b: Vec<Number>,
}

/// Returns x, or `None` if a pivot is zero.
pub fn solve(band: &Band, limits: &Limits, steps: &mut Vec<Step>) -> Result<Option<Vec<Number>>> {
    let text = Math::prose("Going down, subtract ")
        .symbol("m")
        .words(" times each pivot row from the rows below it, to clear the lower diagonals.");
    steps.push(Step::saying(text).beginning("Modified diagonal and right-hand side"));
    let mut system = Modified {
        band,
        a: band.exercise.a.clone(),
        b: band.exercise.b.clone(),
    };
    for k in 0..band.n() {
        if let Some(breakdown) = band.breakdown(k, &system.a[k][k]) {
            steps.push(breakdown);
            return Ok(None);
        }
        for i in band.after(k) {
            steps.push(system.clear(i, k));
            limits.check(system.a[i].iter().chain([&system.b[i]]))?;
        }
    }
    let table = band.table(&system.a, &system.b, band.width());
    steps.push(Step::saying(Math::prose("The modified rows are")).tabulating(table));
    let x = system.substitute(steps);
    limits.check(&x)?;
    Ok(Some(x))
}

/// Subtracts `multiplier`·`above` from `value`, and writes that down under the two entries' names.
fn subtract(
    value: &mut Number,
    multiplier: &Number,
    above: &Number,
    [name, name_above]: [Math; 2],
) -> Math {
    let rule = name
        .clone()
        .sign("←")
        .then(name)
        .sign("−")
        .symbol("m")
        .then(name_above);
    let filled_in = Math::of(value).sign("−").times(multiplier, above);
    *value = &*value - &(multiplier * above);
    rule.sign("=").then(filled_in).giving(value)
}

impl Modified<'_> {
    /// Clears the entry of row `i` that lies under pivot `k`.
    fn clear(&mut self, i: usize, k: usize) -> Step {
        let band = self.band;
        let row = Math::prose(format!("Row {}, with pivot row {}: ", i + 1, k + 1));
        if self.a[i][k].is_zero() {
            return Step::saying(row.then(band.entry(i, k)).words(" is zero already."));
        }
        let pivot_row = self.a[k].clone();
        let multiplier = &self.a[i][k] / &pivot_row[k];
        let formula = Math::new().symbol("m").sign("=");
        let formula = formula.fraction(band.entry(i, k), band.entry(k, k));
        let formula = formula.sign("=").quotient(&self.a[i][k], &pivot_row[k]);
        let text = row.words("clear ").then(band.entry(i, k)).words(".");
        let mut step = Step::saying(text).showing(formula.giving(&multiplier));
        for j in band.after(k) {
            let names = [band.entry(i, j), band.entry(k, j)];
            step = step.showing(subtract(
                &mut self.a[i][j],
                &multiplier,
                &pivot_row[j],
                names,
            ));
        }
        let names = [i, k].map(|row| Math::new().indexed("b", row + 1));
        let b_above = self.b[k].clone();
        step.showing(subtract(&mut self.b[i], &multiplier, &b_above, names))
    }

    fn substitute(&self, steps: &mut Vec<Step>) -> Vec<Number> {
        let mut x = self.b.clone();
        let mut step = Step::saying(Math::prose("Substitute back, from the last row up."));
        for (i, row) in self.a.iter().enumerate().rev() {
            let mut numerator = Math::of(&self.b[i]);
            for j in self.band.after(i) {
                x[i] = &x[i] - &(&row[j] * &x[j]);
                numerator = numerator.sign("−").times(&row[j], &x[j]);
            }
            x[i] = &x[i] / &row[i];
            let unknown = Math::new().unknown(&self.band.exercise.unknowns[i], "");
            let formula = unknown.sign("=").fraction(numerator, Math::of(&row[i]));
            step = step.showing(formula.giving(&x[i]));
        }
        steps.push(step);
        x
    }
}
