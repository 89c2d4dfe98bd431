//! The race tab's charts as SVG, on the same axes as on screen.

use super::{convergence, sweep};
use crate::formats::svg::{Chart, Curve, Scale};
use crate::lesson::ChartAxis;
use crate::study::curve::SweepCurve;
use crate::text::omega_text;
use crate::tui::context::{Context, RaceContext, SOR_SLOT};
use crate::tui::plot::{Axis, Point};

const MOST_TICKS: usize = 10;
/// The colour slots of the sweep's other curves.
const THEORY_SLOT: usize = 0;
const ESTIMATE_SLOT: usize = 1;

pub fn convergence(context: &RaceContext) -> Chart {
    let convergence::Curves { x, y, unit, points } = convergence::curves(context);
    let mut curves = Vec::new();
    for ((lane, series), points) in context.lanes.iter().zip(context.series()).zip(points) {
        curves.push(curve(lane.label(), series.slot, x, y, &points));
    }
    let across = match context.view.chart_axis {
        ChartAxis::Iterations | ChartAxis::LogIterations => "iteration".to_owned(),
        ChartAxis::Time => format!("solver time in {unit}"),
    };
    Chart {
        title: context.subject.name().to_owned(),
        x: scale(x, across),
        y: scale(y, context.stopping.criterion.formula().to_owned()),
        curves,
    }
}

pub fn sweep(context: &Context, found: &SweepCurve) -> Chart {
    let swept = context.swept();
    let x = sweep::parameter_axis(&swept, found);
    let y = sweep::iterations_axis(found);
    let mut measured = Vec::new();
    let mut with_estimates = Vec::new();
    for point in found.points.iter().filter(|point| point.converges()) {
        let place = (point.omega(), point.iterations() as f64);
        with_estimates.push(place);
        if !point.is_estimate() {
            measured.push(place);
        }
    }
    let mut curves = vec![curve("measured".to_owned(), SOR_SLOT, x, y, &measured)];
    if found.points.iter().any(|point| point.is_estimate()) {
        curves.push(curve(
            "estimated".to_owned(),
            ESTIMATE_SLOT,
            x,
            y,
            &with_estimates,
        ));
    }
    curves.retain(|curve| !curve.points.is_empty());
    if let Some(theory) = found.theory {
        let kind = if theory.proved { "ω" } else { "guess" };
        let label = format!("Young's {kind} {}", omega_text(theory.omega));
        curves.push(curve(
            label,
            THEORY_SLOT,
            x,
            y,
            &[(theory.omega, y.low), (theory.omega, y.high)],
        ));
    }
    Chart {
        title: format!("{} on {}", swept.spec.name(), context.system.name),
        x: scale(x, swept.parameter.symbol().to_owned()),
        y: scale(
            y,
            format!("iterations until {}", context.stopping.describe()),
        ),
        curves,
    }
}

fn scale(axis: Axis, name: String) -> Scale {
    let ticks = axis.ticks(MOST_TICKS).into_iter();
    Scale {
        name,
        ticks: ticks
            .map(|(value, label)| (axis.fraction(value), label))
            .collect(),
    }
}

fn curve(label: String, colour: usize, x: Axis, y: Axis, points: &[Point]) -> Curve {
    let points = points
        .iter()
        .map(|&(across, up)| (x.fraction(across), y.fraction(up)))
        .collect();
    Curve {
        label,
        colour,
        points,
    }
}
