//! The eigenvalues of A, or of a method's iteration matrix G, in the complex plane.

use std::f64::consts::TAU;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::text::Line;

use super::state::State;
use crate::analysis::spectrum::{FULL_EFFORT, Spectrum};
use crate::lesson::{EigenvaluesOf, Tab};
use crate::linalg::eigen::{Certainty, modulus};
use crate::methods::{Family, MethodSpec, Status};
use crate::run::Problem;
use crate::text::{counted, near_one, significant};
use crate::tui::context::Context;
use crate::tui::job::AnyJob;
use crate::tui::plot::{Axis, Plot};
use crate::tui::theme;
use crate::tui::widgets::text::{say, split_bottom, standout, working, write_lines};
use crate::tui::wording::wording;

/// Up to this many eigenvalues are drawn as marks, and more as dots.
const MOST_MARKS: usize = 70;
const CIRCLE_PIECES: u32 = 120;
/// About what a plot's axes and their labels take from its area.
const AXIS_COLUMNS: f64 = 5.0;
const AXIS_ROWS: f64 = 2.0;
/// A radius within rounding error of 0 or of 1 is taken to be that.
const ROUNDING: f64 = 1e-12;

/// Returns the method whose iteration matrix is shown, or `None` for A.
fn method<'a>(context: &Context<'a>) -> Option<&'a MethodSpec> {
    let spec = context.selected_spec();
    let shows_g =
        context.view.eigenvalues == EigenvaluesOf::Iteration && spec.family() == Family::Stationary;
    shows_g.then_some(spec)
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
    let key = (context.view.tab == Tab::Spectrum).then(|| (context.revision, method.clone()));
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
    let palette = context.palette;
    let spectrum = match &state.spectrum.value {
        None => return working(palette, area, buffer),
        Some(Err(reason)) => {
            return say(
                &format!("{reason} Press a for those of A."),
                palette.warning(),
                area,
                buffer,
            );
        }
        Some(Ok(spectrum)) => spectrum,
    };
    let shows_g = method(context).is_some();
    let (chart, caption) = split_bottom(area, 1);
    draw_plane(context, spectrum, shows_g, chart, buffer);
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

fn draw_plane(
    context: &Context,
    spectrum: &Spectrum,
    shows_g: bool,
    area: Rect,
    buffer: &mut Buffer,
) {
    let faint = context.palette.faint();
    let style = match context.series().get(context.selected) {
        Some(series) if shows_g => series.style,
        _ => context.palette.accent(),
    };
    let bounds = if shows_g {
        Bounds::with_unit_circle(spectrum)
    } else {
        Bounds::with_origin(spectrum)
    };
    let (x, y) = bounds.axes(area);
    let Some(mut plot) = Plot::new(area, x, y, "Re", faint, buffer) else {
        return;
    };
    plot.horizontal(0.0, faint);
    if shows_g {
        let angles =
            (0..=CIRCLE_PIECES).map(|piece| f64::from(piece) * TAU / f64::from(CIRCLE_PIECES));
        plot.line(angles.map(f64::sin_cos), faint);
    } else {
        plot.vertical(0.0, "┆", faint);
    }
    for value in &spectrum.values {
        if spectrum.values.len() <= MOST_MARKS {
            plot.mark((value.re, value.im), "●", style);
        } else {
            plot.line([(value.re, value.im)], style);
        }
    }
    if let Some(largest) = spectrum
        .values
        .iter()
        .max_by(|a, b| modulus(a).total_cmp(&modulus(b)))
    {
        plot.mark((largest.re, largest.im), "★", standout());
    }
}

/// A part of the complex plane, symmetric about the real axis, with a small margin round what it must hold.
struct Bounds {
    centre: f64,
    half_width: f64,
    half_height: f64,
}

impl Bounds {
    fn with_unit_circle(spectrum: &Spectrum) -> Self {
        let reach = 1.08 * spectrum.radius.max(1.0);
        Self {
            centre: 0.0,
            half_width: reach,
            half_height: reach,
        }
    }

    fn with_origin(spectrum: &Spectrum) -> Self {
        let mut low: f64 = 0.0;
        let mut high: f64 = 0.0;
        let mut tallest = f64::MIN_POSITIVE;
        for value in &spectrum.values {
            low = low.min(value.re);
            high = high.max(value.re);
            tallest = tallest.max(value.im.abs());
        }
        Self {
            centre: low / 2.0 + high / 2.0,
            half_width: 0.55 * (high - low),
            half_height: 1.1 * tallest,
        }
    }

    /// Returns axes with equal units, so that a circle is round. A cell is twice as tall as it is wide.
    fn axes(&self, area: Rect) -> (Axis, Axis) {
        let columns = (f64::from(area.width) - AXIS_COLUMNS).max(1.0);
        let rows = (f64::from(area.height) - AXIS_ROWS).max(1.0);
        let aspect = columns / (2.0 * rows);
        let half_height = self.half_height.max(self.half_width / aspect);
        let half_width = aspect * half_height;
        (
            Axis::linear(self.centre - half_width, self.centre + half_width),
            Axis::linear(-half_height, half_height),
        )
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
