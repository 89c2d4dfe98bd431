//! The error from an iteration on the correction's equation.
//!
//! A falling residual shows only the errors that the method can see, so that alone gives a lower bound. Where the
//! matrix may hide others, a known error is planted in the equation, with a level of its own in every region. An
//! iteration that finds it again has not overlooked the real one.

use super::audit::{Audit, FieldError};
use super::case::{Case, Correction};
use super::corrector::Corrector;
use super::finding::{Aim, Finding};
use crate::linalg::vector::axpy;
use crate::linalg::{Cancel, Cancelled, Matrix, Norm};
use crate::run::stopping::ratio;

/// A run goes on until its residual has fallen to this fraction, so that x has moved most of its way.
const FALL_WHEN_GOING_ON: f64 = 0.2;
/// A run that gained eight digits gains that much in about a ninth as many iterations.
const ITERATIONS_PER_FURTHER_ONE: u64 = 9;
/// A fresh iteration first removes the rough part of a residual, which holds little of the error.
const FALL_FROM_FRESH: f64 = 1e-2;
/// Beside their terms, residuals under this are rounding errors, which a run cannot lessen by going on.
const ROUNDING_LEVEL: f64 = 100.0 * f64::EPSILON;
/// The fraction of itself to which such a correction is right.
const ACCURACY: f64 = 0.1;
/// A lower bound is taken on trust only if it is under this share of the error that matters.
const SAFE_SHARE: f64 = 0.1;

/// A solve for what a correction still lacks lets the residual fall this far.
const FALL_WHEN_DEEPENING: f64 = 1e-4;
/// This many such solves reach the level of rounding.
const MOST_DEEPENINGS: usize = 3;

/// The planted error is this many times the correction, or the error that matters if that is larger.
const PLANTED_MULTIPLE: f64 = 2.0;
/// It counts as found if every unknown comes within this share of it.
const FOUND: f64 = 0.02;
/// If it is not found when the residual has fallen this far, what is left over is taken for a real error, and the
/// next round goes deeper.
const FALLS: [f64; 4] = [1e-4, 1e-8, 1e-12, 1e-15];

/// Returns the finding, or else how far x is known to be off at least.
pub fn find(
    case: &Case,
    corrector: &mut Corrector,
    aim: Aim,
    cancel: &Cancel,
) -> Result<Result<Finding, FieldError>, Cancelled> {
    let mut solve = Solve::new(case, corrector, cancel);
    let needs_less_than_rounding = solve.first_residual <= ROUNDING_LEVEL && aim.fall < 1.0;
    let goes_on = solve.corrector.run.is_some() && !needs_less_than_rounding;
    let has_fallen = if goes_on {
        solve.go_on(aim.fall.min(FALL_WHEN_GOING_ON))?
    } else {
        solve.afresh(aim.fall.min(FALL_FROM_FRESH))?
    };
    if !has_fallen {
        return Ok(Err(FieldError::default()));
    }
    let mut correction = solve.correction();
    // An error that swamps its field is large if the field is small, and harmless if it is zero.
    for _ in 0..MOST_DEEPENINGS {
        let is_swamped = correction.error.size >= 1.0 && correction.error.place.is_some();
        if aim.will_correct || !is_swamped {
            break;
        }
        if !solve.deepen()? {
            return Ok(Err(FieldError::default()));
        }
        correction = solve.correction();
    }
    let at_least = correction.error;
    let is_small = at_least.size <= SAFE_SHARE * aim.error;
    let residual = case.relative_residual(&case.residual, &correction.sizes);
    let backward_error = residual.backward_error();
    let hidden_error = FALL_WHEN_GOING_ON * residual.hidden_error(case.fields);
    drop(residual);
    let is_trusted = goes_on && is_small && hidden_error <= aim.error;
    // There is no need to know how wrong an x is, if it is about to be corrected or has no right digit.
    if is_trusted || (aim.will_correct && !is_small) || at_least.size >= 1.0 {
        let audit = Audit::AtLeast(at_least);
        return Ok(Ok(Finding::new(
            audit,
            correction.delta,
            backward_error,
            corrector,
        )));
    }
    for fall in FALLS {
        let planted = PLANTED_MULTIPLE * correction.error.size.max(aim.error);
        match solve.plant(planted, &correction, fall)? {
            Planted::Found => {
                let is_pinned_down = 2.0 * FOUND * planted <= correction.error.size;
                let audit = if is_pinned_down {
                    Audit::Measured {
                        error: correction.error,
                        from_rounding: FieldError::default(),
                    }
                } else {
                    Audit::AtLeast(correction.error)
                };
                return Ok(Ok(Finding::new(
                    audit,
                    correction.delta,
                    backward_error,
                    corrector,
                )));
            }
            Planted::FoundMore => correction = solve.correction(),
            Planted::Missed => break,
        }
    }
    Ok(Err(at_least))
}

/// What an iteration made of a planted error.
enum Planted {
    Found,
    /// It found a real error besides, which is now part of the solution.
    FoundMore,
    Missed,
}

/// The correction's equation, in the terms of the corrector's own system.
struct Solve<'a, 'b> {
    case: &'a Case<'a>,
    corrector: &'a mut Corrector<'b>,
    cancel: &'a Cancel,
    rhs: Vec<f64>,
    solution: Vec<f64>,
    /// What was last added to the solution, if it was found in parts.
    last_step: Option<Vec<f64>>,
    /// Residuals are measured beside these, so that a small field counts as much as a large one.
    terms: Vec<f64>,
    first_residual: f64,
}

impl<'a, 'b> Solve<'a, 'b> {
    fn new(case: &'a Case, corrector: &'a mut Corrector<'b>, cancel: &'a Cancel) -> Self {
        let rhs = corrector.rhs(case.residual.clone());
        let sizes = case.fields.spread(&case.sizes_of_x());
        let sizes = corrector.restatement.sizes(sizes);
        let terms = corrector.a.term_sizes(&rhs, &sizes);
        Self {
            first_residual: Norm::Rms.of_pairs(&rhs, &terms, ratio),
            case,
            corrector,
            cancel,
            rhs,
            solution: Vec::new(),
            last_step: None,
            terms,
        }
    }

    /// Lets the run go on, which solves for the correction with all that the method has learnt. Returns whether the
    /// residual fell by `fall`.
    fn go_on(&mut self, fall: f64) -> Result<bool, Cancelled> {
        let Some(run) = self.corrector.run else {
            return Ok(false);
        };
        let a = self.corrector.a;
        let goal = (fall * self.first_residual).max(ROUNDING_LEVEL);
        let first_look = run.iterations / ITERATIONS_PER_FURTHER_ONE;
        let mut later = run.x.to_vec();
        let moved = &mut self.solution;
        let is_enough = |later: &[f64]| {
            moved.clear();
            moved.extend(later.iter().zip(run.x).map(|(later, x)| later - x));
            residual_beside(&self.terms, a, &self.rhs, moved) <= goal
        };
        self.corrector
            .iterate(run.b, &mut later, first_look, self.cancel, is_enough)
    }

    /// Solves from zeros, and returns whether the residual fell by `fall`.
    fn afresh(&mut self, fall: f64) -> Result<bool, Cancelled> {
        let found = from_zeros(self.corrector, &self.rhs, &self.terms, fall, self.cancel)?;
        Ok(found.map(|solution| self.solution = solution).is_some())
    }

    /// Solves for what the solution still lacks, and returns whether that worked.
    fn deepen(&mut self) -> Result<bool, Cancelled> {
        let left = self.left_by(&self.solution);
        let fall = FALL_WHEN_DEEPENING;
        let found = from_zeros(self.corrector, &left, &self.terms, fall, self.cancel)?;
        Ok(found.map(|step| self.add(step)).is_some())
    }

    /// Returns the residual of the correction's equation.
    fn left_by(&self, solution: &[f64]) -> Vec<f64> {
        let mut left = self.corrector.a.accurate_residual(&self.rhs, solution);
        if let Some(null_space) = &self.corrector.null_space {
            null_space.make_consistent(&mut left);
        }
        left
    }

    fn add(&mut self, step: Vec<f64>) {
        axpy(1.0, &step, &mut self.solution);
        self.last_step = Some(self.corrector.correction(step));
    }

    /// Solves for what the solution still lacks, plus an error of the relative size `share`.
    fn plant(
        &mut self,
        share: f64,
        so_far: &Correction,
        deepest_fall: f64,
    ) -> Result<Planted, Cancelled> {
        let Self {
            case, corrector, ..
        } = self;
        let a = corrector.a;
        let mut sizes = case.fields.spread(&so_far.sizes);
        for size in &mut sizes {
            *size *= share;
        }
        let shape = case.fields.uneven_levels();
        let shaped = |i: usize| sizes[i] * shape[i];
        let mut planted = corrector
            .restatement
            .sizes((0..a.n()).map(shaped).collect());
        corrector.remove_free_modes(&mut planted);
        let sizes = corrector.restatement.sizes(sizes);

        let start: Vec<f64> = self
            .solution
            .iter()
            .zip(&planted)
            .map(|(d, z)| d - z)
            .collect();
        let rhs = self.left_by(&start);
        let corrector = &mut *self.corrector;
        let null_space = corrector.null_space.clone();
        let terms = a.term_sizes(&rhs, &sizes);
        let first_residual = Norm::Rms.of_pairs(&rhs, &terms, ratio);

        let mut excess = Vec::new();
        let mut miss = f64::INFINITY;
        let is_enough = |found: &[f64]| {
            excess.clear();
            excess.extend(found.iter().zip(&planted).map(|(found, z)| found - z));
            if let Some(null_space) = &null_space {
                null_space.remove_from(&mut excess);
            }
            miss = Norm::Inf.of_pairs(&excess, &sizes, ratio);
            if miss <= FOUND || miss.is_nan() {
                return true;
            }
            residual_beside(&terms, a, &rhs, found) <= deepest_fall * first_residual
        };
        let mut found = corrector.restart(&rhs);
        let has_ended = corrector.iterate(&rhs, &mut found, 1, self.cancel, is_enough)?;
        Ok(if miss <= FOUND {
            Planted::Found
        } else if miss.is_finite() && has_ended {
            self.add(excess);
            Planted::FoundMore
        } else {
            Planted::Missed
        })
    }

    fn correction(&self) -> Correction {
        let delta = self.corrector.correction(self.solution.clone());
        self.case
            .measure(delta, self.last_step.as_deref(), ACCURACY)
    }
}

/// Returns a solution whose residual has fallen by `fall`, beside the `terms`, if the iteration gets that far.
fn from_zeros(
    corrector: &mut Corrector,
    rhs: &[f64],
    terms: &[f64],
    fall: f64,
    cancel: &Cancel,
) -> Result<Option<Vec<f64>>, Cancelled> {
    let a = corrector.a;
    let mut solution = corrector.restart(rhs);
    let goal = fall * Norm::Rms.of_pairs(rhs, terms, ratio);
    let is_enough = |solution: &[f64]| residual_beside(terms, a, rhs, solution) <= goal;
    let has_fallen = goal == 0.0 || corrector.iterate(rhs, &mut solution, 1, cancel, is_enough)?;
    Ok(has_fallen.then_some(solution))
}

/// Returns the root mean square of the entries of b − Ax, each divided by the size of its `terms`.
fn residual_beside(terms: &[f64], a: &Matrix, b: &[f64], x: &[f64]) -> f64 {
    Norm::Rms.of_chunks(b.len(), &|rows, out| {
        a.residual_chunk(rows.clone(), b, x, out);
        for (entry, &terms) in out.iter_mut().zip(&terms[rows]) {
            *entry = ratio(*entry, terms);
        }
    })
}
