//! The dashboard's sweep, which chooses its own values and shows each as it comes.

use super::curve::{Point, SweepCurve};
use super::search::{Means, QUICK, Search, THOROUGH};
use super::sweep::{Sweep, even_steps};
use crate::linalg::{Cancel, Cancelled};
use crate::search::Domain;

/// Above this many entries, runs take long enough that estimates come first.
const LARGE_ENTRIES: usize = 30_000;
/// Shifts are tried at the automatic one times these powers of `SHIFT_RATIO`, outwards from it.
const SHIFT_POWERS: [i32; 11] = [0, 2, -2, 4, -4, 1, -1, 3, -3, 6, -6];
const SHIFT_RATIO: f64 = 1.6;
/// The first values estimated on a large system. They crowd towards 2, where its optimum is likely.
const OUTLINE_OMEGAS: [f64; 10] = [1.0, 1.9, 1.99, 1.5, 1.999, 1.97, 1.75, 0.5, 1.997, 1.25];

/// Calls `report` with the curve after each point.
pub fn explore(
    sweep: &Sweep,
    cancel: &Cancel,
    report: &dyn Fn(SweepCurve),
) -> Result<(), Cancelled> {
    if let Some(refusal) = sweep.refusal(cancel) {
        report(SweepCurve {
            refusal: Some(refusal),
            ..SweepCurve::default()
        });
        return Ok(());
    }
    let report = |curve: &SweepCurve| report(curve.clone());
    let search = &mut Search::new(sweep, cancel, &report, &|| {});
    match sweep.kind {
        Domain::Shift => explore_shifts(search, cancel),
        Domain::Factor if sweep.system.a.nnz() > LARGE_ENTRIES => explore_large(search, cancel),
        Domain::Factor => explore_small(search, cancel),
    }
}

/// A shift has no natural range, so this works outwards from the automatic one.
fn explore_shifts(search: &mut Search, cancel: &Cancel) -> Result<(), Cancelled> {
    let centre = search.sweep.natural_rho(cancel);
    let shifts = SHIFT_POWERS.map(|power| centre * SHIFT_RATIO.powi(power));
    search.try_each(&shifts, Means::Run)?;
    widen_and_refine(search, Means::Run)
}

/// Measures every point, the cheap ones first: those near Young's ω, then downwards, and last
/// 2 itself, which never converges.
fn explore_small(search: &mut Search, cancel: &Cancel) -> Result<(), Cancelled> {
    const FIRST_STEP: f64 = 1.9;
    search.curve.theory = search.sweep.theory(cancel)?;
    // An optimum above the even steps is measured and refined before the slow runs far below it.
    let young = search
        .curve
        .theory
        .map(|theory| (theory.omega * 1e3).floor() / 1e3);
    let high_optimum = young.filter(|&omega| omega > FIRST_STEP);
    search.try_each(high_optimum.as_slice(), Means::Run)?;
    search.try_each(&even_steps(FIRST_STEP, 1.7, 3), Means::Run)?;
    if search
        .curve
        .best()
        .is_some_and(|best| best.omega() >= FIRST_STEP)
    {
        search.refine(Means::Run)?;
    }
    search.try_each(&even_steps(1.6, 1.0, 7), Means::Run)?;
    if search.curve.best().is_some_and(|best| best.omega() > 1.0) {
        search.refine(Means::Run)?;
    }
    search.try_each(&even_steps(0.9, 0.1, 9), Means::Run)?;
    search.try_each(&[1.95, 2.0], Means::Run)?;
    widen_and_refine(search, Means::Run)?;
    if search.curve.best().is_none() {
        search.estimate_unfinished()?;
        search.measure_affordable()?;
    }
    Ok(())
}

/// Estimates the whole curve, measures the points that fit the budget, and estimates the rest better.
fn explore_large(search: &mut Search, cancel: &Cancel) -> Result<(), Cancelled> {
    let quick = Means::Probe { effort: QUICK };
    let thorough = Means::Probe { effort: THOROUGH };
    search.try_each(&OUTLINE_OMEGAS, quick)?;
    search.prober()?.consult_theory()?;
    search.curve.theory = search.sweep.theory(cancel)?;

    widen_and_refine(search, quick)?;
    search.measure_affordable()?;

    let estimates = search
        .curve
        .points
        .iter()
        .filter(|point| point.is_estimate());
    let mut omegas: Vec<f64> = estimates.map(Point::omega).collect();
    // The largest factors have the longest transients, so they gain the most.
    omegas.reverse();
    search.try_each(&omegas, thorough)?;
    if search.curve.best().is_none_or(Point::is_estimate) {
        search.refine(thorough)?;
        search.measure_affordable()?;
    }
    Ok(())
}

fn widen_and_refine(search: &mut Search, means: Means) -> Result<(), Cancelled> {
    search.try_each(&search.far_values(), means)?;
    search.refine(means)
}
