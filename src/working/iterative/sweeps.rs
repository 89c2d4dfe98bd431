//! The working of Jacobi, Gauss-Seidel, SOR, red-black and SSOR.

use super::iterates::{self, Iterates, superscript};
use super::relaxation::{Pass, Relaxation, Scheme, Update, off_diagonal};
use crate::error::{Result, bail};
use crate::text::counted;
use crate::working::arithmetic::Arithmetic;
use crate::working::document::{Step, Working};
use crate::working::exercise::{Assignment, Exercise};
use crate::working::limits::Limits;
use crate::working::math::Math;
use crate::working::number::Number;

struct Sweeper<'a> {
    exercise: &'a Exercise,
    relaxation: Relaxation,
}

/// The superscripts of the values that a pass reads and of those that it makes.
struct Scripts {
    old: String,
    new: String,
}

pub fn sweeps(exercise: &Exercise, assignment: &Assignment, limits: &Limits) -> Result<Working> {
    iterates::check_count(assignment.iterations)?;
    let Some(relaxation) = Relaxation::of(exercise, assignment) else {
        bail!("{} has no working", assignment.method.name());
    };
    let mut working = Working {
        title: format!("{} iteration", relaxation.name()),
        ..Working::default()
    };
    if let Some(row) = (0..exercise.equations()).find(|&i| exercise.a[i][i].is_zero()) {
        working.steps.push(zero_diagonal_step(exercise, row));
        return Ok(working);
    }
    let sweeper = Sweeper {
        exercise,
        relaxation,
    };
    let steps = &mut working.steps;
    sweeper.rearrange(steps);
    let iterates = Iterates::by_sweeps(exercise, assignment, limits, steps, |k, before, steps| {
        sweeper.sweep(k, before, steps)
    })?;
    steps.extend(sweeper.relaxation.verdict(exercise));
    working.result = iterates.conclude(exercise, steps);
    Ok(working)
}

fn zero_diagonal_step(exercise: &Exercise, row: usize) -> Step {
    let number = row + 1;
    let text = Math::prose(format!(
        "The diagonal is zero in row {number}, so equation {number} cannot be solved for "
    ))
    .unknown(&exercise.unknowns[row], "")
    .words(". The iteration needs the equations in an order that leaves no zero on the diagonal.");
    let a = Math::new().symbol("A").sign("=").matrix(&exercise.a);
    Step::saying(text).showing(a).failing()
}

impl Sweeper<'_> {
    /// Writes each equation solved for its own unknown, and the start.
    fn rearrange(&self, steps: &mut Vec<Step>) {
        for &pass in self.relaxation.passes() {
            let scripts = self.scripts(pass, "(k)", "(k+1/2)", "(k+1)");
            let mut step = Step::saying(self.rule(pass));
            if pass == Pass::Forward {
                step = step.beginning("The rearranged equations");
            }
            for row in self.relaxation.rows(pass, self.exercise.equations()) {
                step = step.showing(self.rearranged(pass, row, &scripts));
            }
            steps.push(step);
        }
        let mut text = Math::new();
        if let Arithmetic::Digits(precision) = self.exercise.arithmetic {
            text = text.words(format!(
                "Each numerator is summed from left to right, and then divided. \
                 Every product, sum and quotient keeps {}. ",
                counted(precision.digits, "digit")
            ));
        }
        let start = Math::new().scripted("x", "", superscript(0)).sign("=");
        let step = Step::saying(text.words("The start is"));
        steps.push(step.showing(start.column(&self.exercise.x0)));
    }

    fn rule(&self, pass: Pass) -> Math {
        if pass == Pass::Backward {
            return Math::prose(
                "The second half of a sweep does the same from the last equation up.",
            );
        }
        let values = match self.relaxation.scheme {
            Scheme::Jacobi => "Every right-hand side uses the values of the sweep before.",
            Scheme::Sor | Scheme::Ssor => "Each new value is used as soon as it is known.",
        };
        let text = Math::prose(format!("Solve each equation for its own unknown. {values}"))
            .then(self.colours());
        if !self.relaxation.is_weighted() {
            return text;
        }
        text.words(" The result has the weight ")
            .symbol("ω")
            .giving(&self.relaxation.omega)
            .words(", and the old value has the weight 1 − ")
            .symbol("ω")
            .giving(&self.relaxation.old_weight())
            .words(".")
    }

    /// Lists the unknowns of each colour, if the sweep goes by colours.
    fn colours(&self) -> Math {
        let Some(colours) = &self.relaxation.colours else {
            return Math::new();
        };
        let mut text = Math::prose(" No two unknowns of one colour share an equation.");
        let rows = self.relaxation.rows(Pass::Forward, colours.len());
        for (index, members) in rows.chunk_by(|&i, &j| colours[i] == colours[j]).enumerate() {
            let name = ["Red", "Black"]
                .get(index)
                .map_or(format!("Colour {}", index + 1), |&name| name.to_owned());
            text = text.words(format!(" {name}:"));
            for &row in members {
                text = text.words(" ").unknown(&self.exercise.unknowns[row], "");
            }
            text = text.words(".");
        }
        text
    }

    fn scripts(&self, pass: Pass, before: &str, halfway: &str, after: &str) -> Scripts {
        let (old, new) = match (self.relaxation.scheme, pass) {
            (Scheme::Ssor, Pass::Forward) => (before, halfway),
            (Scheme::Ssor, Pass::Backward) => (halfway, after),
            _ => (before, after),
        };
        Scripts {
            old: old.to_owned(),
            new: new.to_owned(),
        }
    }

    fn rearranged(&self, pass: Pass, row: usize, scripts: &Scripts) -> Math {
        let names = &self.exercise.unknowns;
        let one = self.exercise.number(1.0);
        let quotient = self.quotient(row, |size, column| {
            let is_new = self.relaxation.uses_new(pass, row, column);
            let script = if is_new { &scripts.new } else { &scripts.old };
            let unknown = Math::new().unknown(&names[column], script);
            if *size == one {
                unknown
            } else {
                Math::of(size).sign("·").then(unknown)
            }
        });
        let old = Math::new().unknown(&names[row], &scripts.old);
        let left = Math::new().unknown(&names[row], &scripts.new);
        left.sign("=").then(self.weighted(old, quotient))
    }

    /// Writes (bᵢ − Σ aᵢⱼxⱼ)/aᵢᵢ. `term` writes |aᵢⱼ|·xⱼ, given |aᵢⱼ| and j.
    fn quotient(&self, row: usize, term: impl Fn(&Number, usize) -> Math) -> Math {
        let mut numerator = Math::of(&self.exercise.b[row]);
        for (column, entry) in off_diagonal(&self.exercise.a, row) {
            let sign = if entry.is_negative() { "+" } else { "−" };
            numerator = numerator.sign(sign).then(term(&entry.abs(), column));
        }
        Math::new().fraction(numerator, Math::of(&self.exercise.a[row][row]))
    }

    /// Writes (1 − ω)·old + ω·unrelaxed, or only the latter if ω is 1.
    fn weighted(&self, old: Math, unrelaxed: Math) -> Math {
        if !self.relaxation.is_weighted() {
            return unrelaxed;
        }
        let kept = Math::of(&self.relaxation.old_weight()).sign("·").then(old);
        let omega = &self.relaxation.omega;
        kept.sign("+").number(omega).sign("·").then(unrelaxed)
    }

    /// Returns iterate `k`, or `None` if it overflows.
    fn sweep(
        &self,
        k: usize,
        before: &[Number],
        mut steps: Option<&mut Vec<Step>>,
    ) -> Option<Vec<Number>> {
        let Exercise { a, b, .. } = self.exercise;
        let mut x = before.to_vec();
        for &pass in self.relaxation.passes() {
            let old = x.clone();
            let updates = self.relaxation.relax(pass, a, b, &mut x);
            if iterates::overflows(&x) {
                return None;
            }
            let Some(steps) = &mut steps else {
                continue;
            };
            let halfway = format!("({}/2)", 2 * k - 1);
            let scripts = self.scripts(pass, &superscript(k - 1), &halfway, &superscript(k));
            let mut step = self.opening(k, pass);
            for update in &updates {
                let left = Math::new().unknown(&self.exercise.unknowns[update.row], &scripts.new);
                step = step.showing(left.sign("=").then(self.filled_in(pass, update, &old, &x)));
            }
            steps.push(step);
        }
        Some(x)
    }

    fn opening(&self, k: usize, pass: Pass) -> Step {
        let text = match (self.relaxation.scheme, pass) {
            (Scheme::Jacobi, _) => Math::prose("Fill in the values of ")
                .scripted("x", "", superscript(k - 1))
                .words("."),
            _ if self.relaxation.colours.is_some() => {
                Math::prose("Take one colour after another, with the latest values.")
            }
            (_, Pass::Forward) => Math::prose("Go down the equations with the latest values."),
            (_, Pass::Backward) => {
                return Step::saying(Math::prose("Go back up with the latest values."));
            }
        };
        Step::saying(text).beginning(&format!("Sweep {k}"))
    }

    fn filled_in(&self, pass: Pass, update: &Update, old: &[Number], new: &[Number]) -> Math {
        let row = update.row;
        let known = |column: usize| {
            let is_new = self.relaxation.uses_new(pass, row, column);
            if is_new { &new[column] } else { &old[column] }
        };
        let old_value = || Math::new().operand(&old[row]);
        let factors = self.quotient(row, |size, column| Math::new().times(size, known(column)));
        let mut formula = self.weighted(old_value(), factors);
        if self.relaxation.is_weighted() {
            let unrelaxed = Math::new().operand(&update.unrelaxed);
            formula = formula
                .sign("=")
                .then(self.weighted(old_value(), unrelaxed));
        } else if matches!(self.exercise.arithmetic, Arithmetic::Digits(_)) {
            // The numerator is cut too, so a student has to write it down.
            formula = formula
                .sign("=")
                .quotient(&update.numerator, &self.exercise.a[row][row]);
        }
        formula.giving(&update.value)
    }
}
