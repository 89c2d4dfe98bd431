//! Correcting an answer of `auto`'s for as long as the judge finds it wanting.

use std::time::Instant;

use crate::linalg::Cancelled;
use crate::methods::Family;
use crate::run::attempt::Attempt;
use crate::run::judge::{Aim, Finding};
use crate::run::stopping_test::backward_error_limit;
use crate::run::task::Task;

/// `auto` aims at an error of this many times the tolerance, within the two bounds below.
const ERROR_PER_TOLERANCE: f64 = 1e3;
/// This leaves a margin below four right digits in every field, and more would cost time unasked.
const LEAST_GOAL: f64 = 1e-5;
/// However loose the tolerance, it aims at four right digits.
const GREATEST_GOAL: f64 = 1e-4;
/// Its goal lies this many times under the error that matters, as a lower bound can fall that short.
const MARGIN: f64 = 10.0;
/// Each round gains about a digit or more, so after this many the method is taken to be unable.
const MOST_ROUNDS: u32 = 16;

/// How far the rounds have brought x.
pub struct Refined {
    /// The judge's word on the last x.
    pub finding: Finding,
    pub rounds: u32,
    /// Whether the error is within the goal, and the residual as small as is asked or as it can be.
    pub is_done: bool,
}

pub struct Terms {
    /// Whether a direct method's own check has passed x.
    pub is_stable: bool,
    /// Whether an iteration must meet the user's stopping rule.
    pub follows_rule: bool,
    pub may_factorise: bool,
}

pub fn refine(task: &Task, attempt: &mut Attempt, terms: &Terms) -> Result<Refined, Cancelled> {
    let goal = (ERROR_PER_TOLERANCE * task.stopping.tolerance).clamp(LEAST_GOAL, GREATEST_GOAL);
    let is_direct = attempt.family == Family::Direct;
    let mut rounds = 0;
    loop {
        let clock = Instant::now();
        let excess = if terms.follows_rule && !is_direct {
            task.excess_over_rule(&attempt.answer())
        } else {
            0.0
        };
        let aim = Aim {
            error: MARGIN * goal,
            will_correct: true,
            fall: 1.0 / (2.0 * excess).max(1.0),
            may_factorise: terms.may_factorise,
        };
        let mut finding = attempt.examine(task, aim)?;
        let is_residual_small = if is_direct {
            (terms.is_stable && rounds == 0)
                || finding.backward_error <= backward_error_limit(task.system.n())
        } else {
            excess <= 1.0
        };
        let is_done = is_residual_small && finding.audit.correctable_error() <= goal;
        match finding.correction.take() {
            Some(correction) if !is_done && rounds < MOST_ROUNDS => {
                attempt.correct(task, correction);
                attempt.refinement_seconds += clock.elapsed().as_secs_f64();
                rounds += 1;
            }
            _ => {
                attempt.audit_seconds += clock.elapsed().as_secs_f64();
                return Ok(Refined {
                    finding,
                    rounds,
                    is_done,
                });
            }
        }
    }
}
