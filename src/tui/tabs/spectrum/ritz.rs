//! The Ritz values of each Krylov method, a row for each on one logarithmic axis.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::Widget;

use super::state::{RitzOf, State};
use crate::analysis::ritz::{Ritz, is_preconditioned};
use crate::lesson::Tab;
use crate::linalg::eigen::{RESOLUTION, modulus, radius};
use crate::methods::{Family, MethodSpec};
use crate::run::Problem;
use crate::text::clip;
use crate::tui::context::Context;
use crate::tui::plot::{Axis, Plot};
use crate::tui::studies::on_one_thread;
use crate::tui::theme;
use crate::tui::widgets::list::first_visible;
use crate::tui::widgets::methods::{NAME_INDENT, method_name};
use crate::tui::widgets::text::working_suffix;
use crate::tui::wording::wording;

/// A row has a line for its name and figures, and one for its values.
const LINES_PER_ROW: u16 = 2;
/// The axis and its labels.
const AXIS_LINES: u16 = 2;
/// No screen has room for more rows than this.
const MOST_ROWS: usize = 50;
const POSITIVE_MARK: &str = "●";
const NEGATIVE_MARK: &str = "○";

struct Row {
    spec: MethodSpec,
    /// Its place in the line-up, or `None` for the row of A itself.
    place: Option<usize>,
}

/// Returns a row for each Krylov method, after one for A itself unless one of them shows that.
fn rows(context: &Context) -> Vec<Row> {
    let mut rows = Vec::new();
    for (place, spec) in context.controls.line_up.iter().enumerate() {
        if spec.family() == Family::Krylov {
            rows.push(Row {
                spec: spec.clone(),
                place: Some(place),
            });
        }
    }
    if rows.iter().all(|row| is_preconditioned(&row.spec)) {
        let plain = Row {
            spec: MethodSpec::known("cg"),
            place: None,
        };
        rows.insert(0, plain);
    }
    rows
}

pub fn rows_wanted(context: &Context) -> u16 {
    LINES_PER_ROW * rows(context).len().min(MOST_ROWS) as u16 + AXIS_LINES
}

/// Estimates the values of one row after another, if they are on screen.
pub fn sync(state: &mut State, context: &Context, is_shown: bool) {
    let specs: Vec<MethodSpec> = rows(context).into_iter().map(|row| row.spec).collect();
    let mut known = match (state.ritz.key(), &state.ritz.value) {
        (Some((revision, _)), Some(known)) if *revision == context.revision => known.clone(),
        _ => Vec::new(),
    };
    let is_wanted = is_shown && context.view.tab == Tab::Spectrum;
    let key = is_wanted.then(|| (context.revision, specs.clone()));
    let system = context.system.clone();
    state.ritz.keep(key, move |cancel, post| {
        on_one_thread(|| {
            let problem = Problem::new(&system);
            known.retain(|found| specs.contains(&found.spec));
            for spec in specs {
                if known.iter().all(|found| found.spec != spec) {
                    let answer =
                        Ritz::of(&problem, &spec, cancel).map_err(|halt| halt.worded(wording));
                    known.push(RitzOf { spec, answer });
                }
                post(known.clone());
            }
        });
    });
}

pub fn draw(state: &State, context: &Context, area: Rect, buffer: &mut Buffer) -> String {
    let faint = context.palette.faint();
    let rows = rows(context);
    let known: Vec<&Ritz> = rows
        .iter()
        .filter_map(|row| state.ritz_of(&row.spec)?.as_ref().ok())
        .collect();
    let x = Axis::decades(known.iter().flat_map(|ritz| moduli(ritz)));
    let Some(canvas) = Plot::bare(area, x, "|λ|", faint, buffer) else {
        return String::new();
    };

    let fitting = usize::from(canvas.height / LINES_PER_ROW);
    let selected = rows
        .iter()
        .position(|row| row.place == Some(context.selected));
    let first = first_visible(selected.unwrap_or(0), fitting, rows.len());
    // A zoomed panel spreads its rows out.
    let pitch = canvas.height / rows.len().min(fitting) as u16;
    for (index, row) in rows.iter().skip(first).take(fitting).enumerate() {
        let top = canvas.y + pitch * index as u16 + (pitch - LINES_PER_ROW) / 2;
        let (name, style) = name_of(row, context);
        let heading = Rect::new(area.x, top, area.width, 1);
        let strip = Rect::new(canvas.x, top + 1, canvas.width, 1);
        match state.ritz_of(&row.spec) {
            None => buffer.set_string(strip.x, strip.y, "…", faint),
            Some(Err(reason)) => {
                let reason = clip(reason, strip.width.into());
                buffer.set_string(strip.x, strip.y, reason, context.palette.warning());
            }
            Some(Ok(ritz)) => {
                figures(ritz, faint).right_aligned().render(heading, buffer);
                buffer.set_string(strip.x, strip.y, "┄".repeat(strip.width.into()), faint);
                draw_marks(ritz, x, style, strip, buffer);
            }
        }
        name.render(heading, buffer);
    }

    let has_negative = |ritz: &&Ritz| ritz.values.iter().any(|value| value.re < 0.0);
    let legend = if known.iter().any(has_negative) {
        format!("; {NEGATIVE_MARK} has Re λ < 0")
    } else {
        String::new()
    };
    let suffix = working_suffix(state.ritz.running);
    format!("values, which estimate the eigenvalues of M⁻¹A{legend}{suffix}")
}

/// Returns the moduli to draw. One that is only rounding would stretch the axis for nothing.
fn moduli(ritz: &Ritz) -> impl Iterator<Item = f64> {
    let floor = RESOLUTION * radius(&ritz.values);
    ritz.values
        .iter()
        .map(move |value| modulus(value).max(floor))
}

/// Returns a row's name, and the style of its marks.
fn name_of(row: &Row, context: &Context) -> (Line<'static>, Style) {
    if let Some(place) = row.place
        && let Some(lane) = context.lanes.get(place)
    {
        let series = context.series()[place];
        let name = method_name(&lane.label(), series, place == context.selected);
        return (name, series.style);
    }
    let style = context.palette.accent();
    let name = " ".repeat(NAME_INDENT.into()) + "A itself";
    (Line::styled(name, style.patch(theme::bold())), style)
}

fn figures(ritz: &Ritz, faint: Style) -> Line<'static> {
    let mut line = Line::from(Span::styled(ritz.range_text(), faint));
    if let Some(condition) = ritz.condition_text() {
        line.push_span(Span::styled(format!("  {condition:<11}"), theme::bold()));
    }
    line
}

fn draw_marks(ritz: &Ritz, x: Axis, style: Style, strip: Rect, buffer: &mut Buffer) {
    let mut marks: Vec<(f64, bool)> = moduli(ritz)
        .zip(ritz.values.iter().map(|value| value.re < 0.0))
        .collect();
    // The negative ones are drawn last, since even one of them matters.
    marks.sort_by_key(|&(_, is_negative)| is_negative);
    for (size, is_negative) in marks {
        let offset = x.fraction(size).clamp(0.0, 1.0) * f64::from(strip.width - 1);
        let mark = if is_negative {
            NEGATIVE_MARK
        } else {
            POSITIVE_MARK
        };
        buffer.set_string(strip.x + offset.round() as u16, strip.y, mark, style);
    }
}
