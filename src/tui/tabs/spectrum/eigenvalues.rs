//! The eigenvalues of A, of a method's iteration matrix G or of M⁻¹A, in the complex plane.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::Line;

use super::plane::draw_plane;
use super::state::State;
use crate::analysis::ritz::is_preconditioned;
use crate::analysis::spectrum::{FULL_EFFORT, Spectrum};
use crate::lesson::{EigenvaluesOf, Tab};
use crate::linalg::eigen::{Certainty, modulus};
use crate::methods::{Family, MethodSpec};
use crate::run::Problem;
use crate::status::Status;
use crate::text::{counted, near_one, significant};
use crate::tui::context::Context;
use crate::tui::job::AnyJob;
use crate::tui::race::Lane;
use crate::tui::theme;
use crate::tui::widgets::text::{refuse, split_bottom, working, write_lines};
use crate::tui::wording::wording;

/// A radius within rounding error of 0 or of 1 is taken to be that.
const ROUNDING: f64 = 1e-12;

/// Returns the method whose iteration matrix is shown, or `None` for A.
fn method<'a>(context: &Context<'a>) -> Option<&'a MethodSpec> {
    let spec = context.selected_spec();
    let shows_g =
        context.view.eigenvalues == EigenvaluesOf::Iteration && spec.family() == Family::Stationary;
    shows_g.then_some(spec)
}

/// Returns whether the Ritz values of the selected method's M⁻¹A are shown.
fn shows_preconditioned(context: &Context) -> bool {
    context.view.eigenvalues == EigenvaluesOf::Iteration
        && is_preconditioned(context.selected_spec())
}

/// Works out the eigenvalues, while the tab is open.
pub fn sync(state: &mut State, context: &Context) {
    let method = method(context).cloned();
    // While only ω moves, the old eigenvalues stay until the new ones replace them.
    let name = |method: &Option<MethodSpec>| method.as_ref().map(MethodSpec::name);
    if let Some((_, earlier)) = state.spectrum.key()
        && name(earlier) != name(&method)
    {
        state.spectrum.clear();
    }
    let is_wanted = context.view.tab == Tab::Spectrum && !shows_preconditioned(context);
    let key = is_wanted.then(|| (context.revision, method.clone()));
    let system = context.system.clone();
    state.spectrum.keep(key, move |cancel, post| {
        let problem = Problem::new(&system);
        let spectrum = match &method {
            Some(spec) => Spectrum::of_method(&problem, spec, FULL_EFFORT, cancel),
            None => Spectrum::of_matrix(&problem, cancel),
        };
        post(spectrum.map_err(|halt| halt.worded(wording)));
    });
}

pub fn draw(state: &State, context: &Context, area: Rect, buffer: &mut Buffer) -> String {
    if shows_preconditioned(context) {
        return draw_preconditioned(state, context, area, buffer);
    }
    let spectrum = match &state.spectrum.value {
        None => return working(context.palette, area, buffer),
        Some(Err(reason)) => return offer_those_of_a(reason, context, area, buffer),
        Some(Ok(spectrum)) => spectrum,
    };
    let shows_g = method(context).is_some();
    let (chart, caption) = split_bottom(area, 1);
    draw_plane(
        context,
        &spectrum.values,
        style(context),
        shows_g,
        chart,
        buffer,
    );
    let mut summary = if shows_g {
        summary_of_g(
            spectrum,
            context
                .selected_lane()
                .and_then(|lane| lane.end.as_ref())
                .map(|halt| halt.status),
        )
    } else {
        summary_of_a(spectrum)
    };
    if spectrum.certainty == Certainty::Unsettled {
        summary += " (not settled)";
    }
    write_lines(
        [Line::styled(summary, theme::bold()).centered()],
        caption,
        buffer,
    );

    let subject = match context.selected_lane() {
        Some(lane) if shows_g => format!("G for {}", lane.label()),
        _ => "A".to_owned(),
    };
    let extent = if spectrum.is_complete {
        ""
    } else if spectrum.certainty == Certainty::Exact {
        ", a sample"
    } else {
        ", outer estimates"
    };
    format!("of {subject}{extent}")
}

fn offer_those_of_a(reason: &str, context: &Context, area: Rect, buffer: &mut Buffer) -> String {
    let text = format!("{reason} Press a for those of A.");
    refuse(&text, context.palette.warning(), area, buffer)
}

fn draw_preconditioned(
    state: &State,
    context: &Context,
    area: Rect,
    buffer: &mut Buffer,
) -> String {
    let ritz = match state.ritz_of(context.selected_spec()) {
        None => return working(context.palette, area, buffer),
        Some(Err(reason)) => return offer_those_of_a(reason, context, area, buffer),
        Some(Ok(ritz)) => ritz,
    };
    let (chart, caption) = split_bottom(area, 1);
    draw_plane(context, &ritz.values, style(context), false, chart, buffer);
    let summary = format!(
        "{}, from {}",
        ritz.range_text(),
        counted(ritz.steps, "step")
    );
    write_lines(
        [Line::styled(summary, theme::bold()).centered()],
        caption,
        buffer,
    );
    let label = context.selected_lane().map(Lane::label).unwrap_or_default();
    format!("of M⁻¹A for {label}, estimated")
}

/// Returns the colour of the selected method, or the accent for A itself.
fn style(context: &Context) -> Style {
    let is_methods = method(context).is_some() || shows_preconditioned(context);
    match context.series().get(context.selected) {
        Some(series) if is_methods => series.style,
        _ => context.palette.accent(),
    }
}

/// `status` is how the method's run ended, which overrules what ρ predicts.
fn summary_of_g(spectrum: &Spectrum, status: Option<Status>) -> String {
    let sign = spectrum.certainty.sign();
    let radius = spectrum.radius;
    if spectrum.certainty == Certainty::Unsettled {
        format!("★ ρ ≈ {}", near_one(radius))
    } else if let Some(caveat) =
        status.and_then(|status| spectrum.spectral_radius().contradiction(status))
    {
        format!("★ ρ {sign} {}; {}", near_one(radius), caveat.brief())
    } else if radius < 1.0 - ROUNDING {
        let shown = if radius < ROUNDING { 0.0 } else { radius };
        format!("★ ρ {sign} {} < 1: converges", near_one(shown))
    } else {
        format!("★ ρ {sign} {}: does not converge", near_one(radius))
    }
}

fn summary_of_a(spectrum: &Spectrum) -> String {
    let values = &spectrum.values;
    let is_real = values.iter().all(|value| value.im == 0.0);
    // Of a large symmetric matrix, just the two ends of the spectrum are estimated.
    let has_both_ends = spectrum.is_complete || values.len() == 2;
    if is_real && has_both_ends {
        let low = values.iter().map(|value| value.re).fold(f64::MAX, f64::min);
        let high = values.iter().map(|value| value.re).fold(f64::MIN, f64::max);
        format!(
            "real, λ {} {} to {}",
            spectrum.certainty.sign(),
            significant(low, 4),
            significant(high, 4)
        )
    } else if spectrum.is_complete {
        let least = values.iter().map(modulus).fold(f64::MAX, f64::min);
        format!(
            "{}, |λ| {} {} to {}",
            counted(values.len(), "value"),
            spectrum.certainty.sign(),
            significant(least, 3),
            significant(spectrum.radius, 3)
        )
    } else {
        format!("★ largest |λ| ≈ {}", significant(spectrum.radius, 4))
    }
}
