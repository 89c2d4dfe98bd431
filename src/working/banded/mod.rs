//! TDMA and PDMA: elimination that keeps to three or five diagonals and never swaps rows.

mod band;
mod elimination;
mod recurrences;

use super::direct::solution_set_steps;
use super::document::{Findings, Solutions, Step, Working};
use super::exercise::{Assignment, Exercise};
use super::limits::Limits;
use super::math::Math;
use super::number::Number;
use crate::error::Result;
use band::{Band, PENTADIAGONAL, TRIDIAGONAL};

/// Works TDMA in both of its textbook forms.
pub fn tdma(exercise: &Exercise, _: &Assignment, limits: &Limits) -> Result<Working> {
    let band = Band::of(exercise, &TRIDIAGONAL, limits)?;
    let mut steps = vec![band.opening()];
    let x = recurrences::solve(&band, limits, &mut steps)?;
    if let Some(x) = &x {
        let other_x = elimination::solve(&band, limits, &mut steps)?;
        if other_x.is_some_and(|other_x| other_x != *x) {
            let text = "The two forms round differently. The result is that of the P and Q form.";
            steps.push(Step::saying(Math::prose(text)));
        }
    }
    conclude(&band, "TDMA (the Thomas algorithm)", steps, x, limits)
}

pub fn pdma(exercise: &Exercise, _: &Assignment, limits: &Limits) -> Result<Working> {
    let band = Band::of(exercise, &PENTADIAGONAL, limits)?;
    let mut steps = vec![band.opening()];
    let x = elimination::solve(&band, limits, &mut steps)?;
    conclude(
        &band,
        "PDMA (the pentadiagonal algorithm)",
        steps,
        x,
        limits,
    )
}

fn conclude(
    band: &Band,
    title: &str,
    mut steps: Vec<Step>,
    x: Option<Vec<Number>>,
    limits: &Limits,
) -> Result<Working> {
    let result = if band.is_singular() {
        solution_set_steps(band.exercise, limits, &mut steps)?
    } else {
        Findings {
            x,
            solutions: Some(Solutions::One),
            rank: Some(band.rank),
            ..Findings::default()
        }
    };
    Ok(Working {
        title: title.to_owned(),
        steps,
        result,
    })
}
