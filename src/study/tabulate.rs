//! The command line's sweep, which runs even steps to their ends and then closes in on the best.

use super::curve::Point;
use super::estimate::Estimate;
use super::search::{Means, Search};
use super::sweep::{Measurement, Sweep};
use crate::linalg::{Cancel, Cancelled};
use crate::search::{GREATEST_FACTOR, round_factor};
use crate::status::Status;

/// The even steps show the shape of the curve, so one is stopped only if it should need over this part
/// of the iteration limit.
const LONG_RUN_SHARE: f64 = 0.25;
/// Values far from the even steps are first tried for this part of the iteration limit.
const FIRST_LOOK_SHARE: f64 = 0.03;

/// What the runs found.
#[derive(Default)]
pub struct Table {
    /// In order of ω.
    pub points: Vec<Measurement>,
    /// The best value, if every run ended short of the tolerance and one would reach it in time.
    pub beyond_limit: Option<Estimate>,
    /// Whether that estimate rests on too short a look to be sure of its ω.
    pub is_estimate_in_doubt: bool,
}

/// Runs `first_values`, goes on past their ends and refines the minimum. Calls `count_run` after each run.
pub fn tabulate(
    sweep: &Sweep,
    first_values: &[f64],
    cancel: &Cancel,
    count_run: &(dyn Fn() + Sync),
) -> Table {
    let mut search = Search::new(sweep, cancel, &|_| {}, count_run);
    let mut table = Table::default();
    // A cancelled search leaves the points that it has.
    let _ = fill(&mut search, &mut table, first_values, cancel);
    table.points = search.curve.measurements();
    table
}

fn fill(
    search: &mut Search,
    table: &mut Table,
    first_values: &[f64],
    cancel: &Cancel,
) -> Result<(), Cancelled> {
    try_young_above(search, first_values, cancel)?;
    let (long, short): (Vec<f64>, Vec<f64>) = first_values
        .iter()
        .partition(|&&omega| should_take_long(search, omega));
    search.run_together(&short, u64::MAX)?;
    search.try_each(&long, Means::Together)?;
    if search.curve.best().is_none() && search.sweep.refusal(cancel).is_none() {
        try_far_values(search)?;
    }
    if search.curve.best().is_none() {
        // The estimates only say where to run next. The table keeps the runs that they stood in for.
        let measured = search.curve.clone();
        let outcome = search.estimate_unfinished();
        let estimated = std::mem::replace(&mut search.curve, measured);
        outcome?;
        if let Some(&Point::Estimated(estimate)) = estimated.best() {
            search.run_together(&[estimate.omega], u64::MAX)?;
            let is_past_limit = estimate.iterations > search.sweep.stopping.max_iterations;
            table.beyond_limit =
                Some(estimate).filter(|_| is_past_limit && search.curve.best().is_none());
            table.is_estimate_in_doubt = estimated.is_best_in_doubt;
        }
    }
    search.refine(Means::Together)
}

/// Runs Young's ω if it lies above all of `values`, and keeps it if it converges soon.
fn try_young_above(search: &mut Search, values: &[f64], cancel: &Cancel) -> Result<(), Cancelled> {
    let Some(theory) = search.sweep.theory(cancel)? else {
        return Ok(());
    };
    let young = round_factor(theory.omega).min(GREATEST_FACTOR);
    if values.iter().all(|&omega| omega < young) {
        search.run_together(&[young], part_of_limit(search, LONG_RUN_SHARE).max(1))?;
        search.curve.points.retain(Point::converges);
    }
    Ok(())
}

/// Predicts from the best run so far. Well below Young's ω, the count is about half of the best one times the ratio
/// of their values of 2/ω − 1.
fn should_take_long(search: &Search, omega: f64) -> bool {
    search.curve.best().is_some_and(|best| {
        let ratio = (2.0 / omega - 1.0) / (2.0 / best.omega() - 1.0);
        best.iterations() as f64 * ratio / 2.0 > part_of_limit(search, LONG_RUN_SHARE) as f64
    })
}

fn try_far_values(search: &mut Search) -> Result<(), Cancelled> {
    let mut omegas = search.far_values();
    let first_look = search
        .least_iterations()
        .max(part_of_limit(search, FIRST_LOOK_SHARE));
    search.run_together(&omegas, first_look)?;
    if search.curve.best().is_none() {
        omegas.retain(|&omega| {
            matches!(search.curve.at(omega), Some(Point::Measured(run)) if run.status == Status::Cancelled)
        });
        search.run_together(&omegas, u64::MAX)?;
    }
    Ok(())
}

fn part_of_limit(search: &Search, share: f64) -> u64 {
    (search.sweep.stopping.max_iterations as f64 * share) as u64
}
