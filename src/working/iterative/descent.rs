//! The working of steepest descent and conjugate gradients.

use std::ops::ControlFlow;

use super::iterates::{self, Iterates, WRITTEN_OUT, superscript};
use crate::error::{Result, bail};
use crate::methods::precond::PRECOND;
use crate::working::arithmetic::Arithmetic;
use crate::working::direct::exact_rank;
use crate::working::document::{Step, Working};
use crate::working::exercise::{Assignment, Exercise};
use crate::working::limits::Limits;
use crate::working::math::Math;
use crate::working::number::Number;
use crate::working::products::{difference, dot, matrix_times_vector, plus_multiple, transposed};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Directions {
    Steepest,
    Conjugate,
}

struct Descent<'a> {
    exercise: &'a Exercise,
    directions: Directions,
    iterates: Iterates,
    r: Vec<Number>,
    p: Vec<Number>,
    steps: Vec<Step>,
}

/// What one step along p calculates.
struct Move {
    ap: Vec<Number>,
    r_squared: Number,
    curvature: Number,
    alpha: Number,
    x: Vec<Number>,
    r: Vec<Number>,
}

/// The next conjugate direction.
struct Turn {
    r_squared: Number,
    beta: Number,
    p: Vec<Number>,
}

pub fn steepest_descent(
    exercise: &Exercise,
    assignment: &Assignment,
    limits: &Limits,
) -> Result<Working> {
    work(exercise, assignment, Directions::Steepest, limits)
}

pub fn conjugate_gradients(
    exercise: &Exercise,
    assignment: &Assignment,
    limits: &Limits,
) -> Result<Working> {
    work(exercise, assignment, Directions::Conjugate, limits)
}

fn work(
    exercise: &Exercise,
    assignment: &Assignment,
    directions: Directions,
    limits: &Limits,
) -> Result<Working> {
    iterates::check_count(assignment.iterations)?;
    let method = &assignment.method;
    if method
        .find(&PRECOND)
        .is_some_and(|chosen| !chosen.is_identity())
    {
        bail!(
            "{} has no working with precond={}; leave that out to see the plain method",
            method.name(),
            method.text(&PRECOND.param)
        );
    }
    let mut descent = Descent::start(exercise, assignment, directions, limits)?;
    for k in 0..=assignment.iterations {
        let are_enough = descent.iterates.are_enough(assignment);
        if descent.has_finished(k) || are_enough {
            break;
        }
        if let ControlFlow::Break(last) = descent.advance(k) {
            descent.steps.push(last);
            break;
        }
        limits.check(descent.iterates.all[k + 1].iter().chain(&descent.p))?;
    }
    let mut steps = descent.steps;
    let result = descent.iterates.conclude(exercise, &mut steps);
    let title = match directions {
        Directions::Steepest => "Steepest descent",
        Directions::Conjugate => "Conjugate gradients",
    };
    Ok(Working {
        title: title.to_owned(),
        steps,
        result,
    })
}

fn vector(letter: &'static str, k: usize) -> Math {
    Math::new().scripted(letter, "", superscript(k))
}

fn inner_product(left: Math, right: Math) -> Math {
    left.sign("·").then(right)
}

fn r_squared(k: usize) -> Math {
    inner_product(vector("r", k), vector("r", k))
}

/// Writes `= start ± factor·direction =`, with the numbers.
fn combination(
    start: &[Number],
    sign: &'static str,
    factor: &Number,
    direction: &[Number],
) -> Math {
    let start = Math::new().sign("=").column(start);
    start
        .sign(sign)
        .operand(factor)
        .sign("·")
        .column(direction)
        .sign("=")
}

impl<'a> Descent<'a> {
    fn start(
        exercise: &'a Exercise,
        assignment: &Assignment,
        directions: Directions,
        limits: &Limits,
    ) -> Result<Self> {
        let Exercise { a, b, x0, .. } = exercise;
        let ax = matrix_times_vector(a, x0);
        let r = difference(b, &ax);
        limits.check(&r)?;
        let mut text = Math::prose(match directions {
            Directions::Steepest => "Each step goes along the residual. ",
            Directions::Conjugate => "The first direction is the residual. ",
        });
        if *a != transposed(a) {
            text = text.words("A is not symmetric, so the method need not converge. ");
        } else if exact_rank(a, limits)? < a.len() {
            text = text.words("A is singular, so a divisor may be zero but for rounding. ");
        }
        let mut residual = Math::new();
        if directions == Directions::Conjugate {
            residual = vector("p", 0).sign("=");
        }
        residual = residual.then(vector("r", 0)).sign("=");
        residual = residual
            .symbol("b")
            .sign("−")
            .symbol("A")
            .then(vector("x", 0));
        let filled_in = Math::new().column(b).sign("−").column(&ax);
        let opening = Step::saying(text.words("The start is"))
            .beginning("The first residual")
            .showing(vector("x", 0).sign("=").column(x0))
            .showing(residual.sign("=").then(filled_in).sign("=").column(&r));
        Ok(Self {
            exercise,
            directions,
            iterates: Iterates::start(exercise, assignment),
            p: r.clone(),
            r,
            steps: vec![opening],
        })
    }

    fn direction(&self, k: usize) -> Math {
        match self.directions {
            Directions::Steepest => vector("r", k),
            Directions::Conjugate => vector("p", k),
        }
    }

    fn a_times_direction(&self, k: usize) -> Math {
        Math::new().symbol("A").then(self.direction(k))
    }

    fn curvature(&self, k: usize) -> Math {
        inner_product(self.direction(k), self.a_times_direction(k))
    }

    /// Whether the residual leaves nothing to do, which it then says.
    fn has_finished(&mut self, k: usize) -> bool {
        let is_exact = self.exercise.arithmetic == Arithmetic::Exact;
        let is_zero = self.r.iter().all(Number::is_zero);
        let residual = Math::prose("The residual ").then(vector("r", k));
        let text = if is_zero && is_exact {
            let text = residual.words(" is zero, so ").then(vector("x", k));
            text.words(" solves the system.")
        } else if is_zero {
            residual.words(" is zero in this arithmetic, so the iteration stops.")
        } else if !is_exact && dot(&self.r, &self.r).to_f64() < f64::MIN_POSITIVE {
            residual.words(" is so small that its square underflows, so the iteration stops.")
        } else {
            return false;
        };
        self.steps.push(Step::saying(text));
        true
    }

    /// Goes from iterate `k` to the next, or breaks with the step that says why it cannot.
    fn advance(&mut self, k: usize) -> ControlFlow<Step> {
        let made = self.move_along(k)?;
        let turn = (self.directions == Directions::Conjugate).then(|| self.turn(&made));
        let turned = turn.iter().flat_map(|turn| &turn.p);
        let scalars = [&made.r_squared, &made.curvature];
        if iterates::overflows(made.x.iter().chain(&made.r).chain(turned).chain(scalars)) {
            return ControlFlow::Break(iterates::overflow_step(k + 1));
        }
        if k < WRITTEN_OUT {
            self.record_length(k, &made);
            self.record_move(k, &made);
            if let Some(turn) = turn.as_ref().filter(|turn| !turn.r_squared.is_zero()) {
                self.record_turn(k, &made, turn);
            }
        } else if k == WRITTEN_OUT {
            let text = format!("The table has the iterations after the first {WRITTEN_OUT}.");
            self.steps.push(Step::saying(Math::prose(text)));
        }
        self.p = turn.map_or_else(|| made.r.clone(), |turn| turn.p);
        self.r = made.r;
        self.iterates.all.push(made.x);
        ControlFlow::Continue(())
    }

    fn move_along(&self, k: usize) -> ControlFlow<Step, Move> {
        let ap = matrix_times_vector(&self.exercise.a, &self.p);
        let curvature = dot(&self.p, &ap);
        if curvature.is_zero() {
            return ControlFlow::Break(self.breakdown(k, &ap, &curvature));
        }
        let r_squared = dot(&self.r, &self.r);
        let alpha = &r_squared / &curvature;
        ControlFlow::Continue(Move {
            x: plus_multiple(&self.iterates.all[k], &alpha, &self.p),
            r: plus_multiple(&self.r, &-&alpha, &ap),
            ap,
            r_squared,
            curvature,
            alpha,
        })
    }

    fn turn(&self, made: &Move) -> Turn {
        let r_squared = dot(&made.r, &made.r);
        let beta = &r_squared / &made.r_squared;
        let p = plus_multiple(&made.r, &beta, &self.p);
        Turn { r_squared, beta, p }
    }

    fn breakdown(&self, k: usize, ap: &[Number], curvature: &Number) -> Step {
        let cause = match self.exercise.arithmetic {
            Arithmetic::Exact => "A is not positive definite.",
            _ => "Either A is not positive definite, or the divisor was lost in rounding.",
        };
        let text = format!("The step length would divide by zero, so the method stops. {cause}");
        let filled_in = inner_product(Math::new().column(&self.p), Math::new().column(ap));
        Step::saying(Math::prose(text))
            .beginning(&format!("Iteration {}", k + 1))
            .showing(
                self.curvature(k)
                    .sign("=")
                    .then(filled_in)
                    .giving(curvature),
            )
            .failing()
    }

    fn record_length(&mut self, k: usize, made: &Move) {
        let mut text = Math::prose("Find the step length.");
        if made.curvature.is_negative() {
            text = text.words(" Its divisor is negative, which a positive definite A rules out.");
        }
        let product = self.a_times_direction(k).sign("=");
        let product = product.matrix(&self.exercise.a).column(&self.p);
        let alpha = Math::new().indexed("α", k).sign("=");
        let alpha = alpha.fraction(r_squared(k), self.curvature(k)).sign("=");
        let alpha = alpha.quotient(&made.r_squared, &made.curvature);
        let step = Step::saying(text)
            .beginning(&format!("Iteration {}", k + 1))
            .showing(product.sign("=").column(&made.ap))
            .showing(alpha.giving(&made.alpha));
        self.steps.push(step);
    }

    fn record_move(&mut self, k: usize, made: &Move) {
        let x = vector("x", k + 1).sign("=").then(vector("x", k));
        let x = x.sign("+").indexed("α", k).then(self.direction(k));
        let x = x.then(combination(
            &self.iterates.all[k],
            "+",
            &made.alpha,
            &self.p,
        ));
        let r = vector("r", k + 1).sign("=").then(vector("r", k));
        let r = r.sign("−").indexed("α", k).then(self.a_times_direction(k));
        let r = r.then(combination(&self.r, "−", &made.alpha, &made.ap));
        let step = Step::saying(Math::prose("Take the step, and update the residual."))
            .showing(x.column(&made.x))
            .showing(r.column(&made.r));
        self.steps.push(step);
    }

    fn record_turn(&mut self, k: usize, made: &Move, turn: &Turn) {
        let beta = Math::new().indexed("β", k).sign("=");
        let beta = beta.fraction(r_squared(k + 1), r_squared(k)).sign("=");
        let beta = beta.quotient(&turn.r_squared, &made.r_squared);
        let p = vector("p", k + 1).sign("=").then(vector("r", k + 1));
        let p = p.sign("+").indexed("β", k).then(vector("p", k));
        let p = p.then(combination(&made.r, "+", &turn.beta, &self.p));
        let step = Step::saying(Math::prose("Find the next direction."))
            .showing(beta.giving(&turn.beta))
            .showing(p.column(&turn.p));
        self.steps.push(step);
    }
}
