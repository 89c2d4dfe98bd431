//! The spectral radius against the relaxation parameter.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::text::Line;

use super::state::State;
use crate::analysis::radius_curve::{RadiusPoint, radius_curve};
use crate::lesson::Tab;
use crate::linalg::Cancel;
use crate::linalg::eigen::Certainty;
use crate::run::Problem;
use crate::study::sweep::{Sweep, even_steps};
use crate::text::{near_one, omega_text};
use crate::tui::context::Context;
use crate::tui::plot::{Axis, Plot};
use crate::tui::relaxation::Parameter;
use crate::tui::studies::{Answer, on_one_thread};
use crate::tui::theme;
use crate::tui::widgets::text::{refuse, split_bottom, standout, working, write_lines};
use crate::tui::wording::wording;

/// ω runs from 2 down in this many equal steps.
const OMEGA_SAMPLES: usize = 40;
const LEAST_OMEGA: f64 = 0.05;
/// ρ runs this many steps each way from its natural size, which covers a little over a decade.
const RHO_STEPS: i32 = 12;
const RHO_FACTOR: f64 = 1.25;

/// Traces the curve of the swept method, while the tab is open.
pub fn sync(state: &mut State, context: &Context) {
    let swept = context.swept();
    let Ok(sweep) = Sweep::new(context.system, &swept.spec, context.stopping) else {
        return;
    };
    // The key has a fixed ω, so that moving ω does not start the curve again.
    let key = (context.view.tab == Tab::Spectrum).then(|| (context.revision, sweep.spec_at(1.0)));
    let has_started = state.radius.keep(key, move |cancel, post| {
        on_one_thread(|| trace(&sweep, swept.parameter, cancel, post));
    });
    if has_started {
        state.radius.value = None;
    }
}

fn trace(
    sweep: &Sweep,
    parameter: Parameter,
    cancel: &Cancel,
    post: &dyn Fn(Answer<Vec<RadiusPoint>>),
) {
    let values = match parameter {
        Parameter::Omega => even_steps(2.0, LEAST_OMEGA, OMEGA_SAMPLES),
        Parameter::Rho => {
            let centre = sweep.natural_rho(cancel);
            (-RHO_STEPS..=RHO_STEPS)
                .map(|power| centre * RHO_FACTOR.powi(power))
                .collect()
        }
    };
    let problem = Problem::new(&sweep.system);
    let post_so_far = |so_far: &[RadiusPoint]| post(Ok(so_far.to_vec()));
    if let Err(halt) = radius_curve(
        &problem,
        &|value| sweep.spec_at(value),
        &values,
        cancel,
        &post_so_far,
    ) {
        post(Err(halt.worded(wording)));
    }
}

pub fn draw(state: &State, context: &Context, area: Rect, buffer: &mut Buffer) -> String {
    let palette = context.palette;
    let points = match &state.radius.value {
        None => return working(palette, area, buffer),
        Some(Err(reason)) => return refuse(reason, palette.warning(), area, buffer),
        Some(Ok(points)) => points,
    };
    let Some(least) = points.iter().min_by(|a, b| a.radius.total_cmp(&b.radius)) else {
        return String::new();
    };
    let swept = context.swept();
    let symbol = swept.parameter.symbol();
    let style = context.swept_style();
    let least_certain = points.iter().map(|point| point.certainty).max();
    let x = match swept.parameter {
        Parameter::Omega => Axis::linear(0.0, 2.0),
        Parameter::Rho => Axis::decades(points.iter().map(|point| point.omega)),
    };
    let y = radius_axis(points, least.radius);
    let (chart, caption) = split_bottom(area, 1);
    if let Some(mut plot) = Plot::new(chart, x, y, symbol, palette.faint(), buffer) {
        plot.horizontal(1.0, palette.faint());
        if let Some(value) = swept.value {
            plot.cursor(value, style);
        }
        let curve = points.iter().map(|point| (point.omega, point.radius));
        if points
            .iter()
            .all(|point| point.certainty == Certainty::Exact)
        {
            plot.line(curve, style);
        } else {
            plot.dashes(curve, style);
        }
        plot.mark((least.omega, least.radius), "★", standout());
    }
    let sign = least.certainty.sign();
    let summary = format!(
        "★ least {sign} {} at {symbol} = {}",
        near_one(least.radius),
        omega_text(least.omega)
    );
    write_lines(
        [Line::styled(summary, theme::bold()).centered()],
        caption,
        buffer,
    );

    let caveat = match least_certain {
        Some(Certainty::Unsettled) => ", unsettled estimates",
        Some(Certainty::Estimate) => ", estimated",
        _ => "",
    };
    format!("of {} against {symbol}{caveat}", swept.spec.name())
}

/// Returns an axis that holds 1 and the least radius. Large radii are cut off, so that they do not flatten the valley.
fn radius_axis(points: &[RadiusPoint], least: f64) -> Axis {
    let greatest = points.iter().map(|point| point.radius).fold(1.0, f64::max);
    let high = greatest.min(2.0 * least.max(1.0));
    let low = least.min(1.0);
    let span = high - low;
    Axis::linear((low - 0.1 * span).max(0.0), high + 0.05 * span)
}
