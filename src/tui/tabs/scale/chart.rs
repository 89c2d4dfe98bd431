//! The scale tab's two panels, which differ only in the cost that they plot.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::text::Span;
use ratatui::widgets::{Row, Table, Widget};

use super::state::State;
use crate::study::scale::{Metric, Series};
use crate::text::{clip, count};
use crate::tui::context::Context;
use crate::tui::plot::{Axis, Plot};
use crate::tui::theme::{self, Palette};
use crate::tui::widgets::methods::NAME_INDENT;
use crate::tui::widgets::text::{refuse, split_bottom, working, working_suffix};

/// Room for "n^-0.25" and the gap before it.
const EXPONENT_WIDTH: usize = 9;

pub fn draw_iterations(
    state: &State,
    context: &Context,
    area: Rect,
    buffer: &mut Buffer,
) -> String {
    draw(state, Metric::Iterations, context.palette, area, buffer);
    format!(
        "iterations against n{}",
        working_suffix(state.scaling.running)
    )
}

pub fn draw_time(state: &State, context: &Context, area: Rect, buffer: &mut Buffer) -> String {
    draw(state, Metric::Seconds, context.palette, area, buffer);
    "seconds against n".to_owned()
}

fn draw(state: &State, metric: Metric, palette: Palette, area: Rect, buffer: &mut Buffer) {
    match &state.scaling.value {
        None => {
            working(palette, area, buffer);
        }
        Some(Err(need)) if metric == Metric::Iterations => {
            refuse(need, palette.warning(), area, buffer);
        }
        // The panel beside this one says what is needed.
        Some(Err(_)) => {}
        Some(Ok(methods)) => {
            let looks = palette.line_up(methods.iter().map(|method| &method.spec));
            let (chart, bottom) = split_bottom(area, (methods.len() as u16).min(area.height / 2));
            draw_curves(methods, &looks, metric, palette, chart, buffer);
            legend(methods, &looks, metric, palette, area.width.into()).render(bottom, buffer);
        }
    }
}

fn draw_curves(
    methods: &[Series],
    looks: &[theme::Series],
    metric: Metric,
    palette: Palette,
    area: Rect,
    buffer: &mut Buffer,
) {
    let curves: Vec<_> = methods
        .iter()
        .map(|method| method.against_n(metric))
        .collect();
    let x = Axis::snug_log(methods[0].points.iter().map(|point| point.n as f64)).counting();
    let mut y = Axis::snug_log(curves.iter().flatten().map(|&(_, value)| value));
    if metric == Metric::Iterations {
        y = y.counting();
    }
    let Some(mut plot) = Plot::new(area, x, y, "n", palette.faint(), buffer) else {
        return;
    };
    for (curve, look) in curves.iter().zip(looks) {
        plot.line(curve.iter().copied(), look.style);
    }
    // The marks come afterwards, so that no line crosses one out.
    for (curve, look) in curves.iter().zip(looks) {
        for &point in curve {
            plot.mark(point, look.mark, look.style);
        }
    }
}

/// Returns a row for each method: its name, its exponent and where it gave out.
fn legend(
    methods: &[Series],
    looks: &[theme::Series],
    metric: Metric,
    palette: Palette,
    width: usize,
) -> Table<'static> {
    let longest_name = methods
        .iter()
        .map(|method| method.spec.to_string().len())
        .max()
        .unwrap_or(0);
    let name_width = longest_name.min(width / 2);
    let label_width = usize::from(NAME_INDENT) + name_width;
    let note_width = width.saturating_sub(label_width + EXPONENT_WIDTH);
    let mut rows = Vec::new();
    for (method, look) in methods.iter().zip(looks) {
        let name = clip(&method.spec.to_string(), name_width);
        let exponent = match method.fitted_exponent(metric) {
            // Adding zero turns a rounded −0 into 0.
            Some(power) => format!("n^{:.2}", (100.0 * power).round() / 100.0 + 0.0),
            None => "-".to_owned(),
        };
        let note = failure_note(method, note_width).unwrap_or_default();
        rows.push(Row::new([
            Span::styled(format!(" {} {name}", look.mark), look.style),
            Span::styled(format!("  {exponent}"), theme::bold()),
            Span::styled(note, palette.faint()),
        ]));
    }
    let widths = [label_width, EXPONENT_WIDTH, note_width].map(|width| width as u16);
    Table::new(rows, widths).column_spacing(0)
}

/// Returns how a method first failed, and at which n if that fits too.
fn failure_note(method: &Series, room: usize) -> Option<String> {
    let point = method
        .points
        .iter()
        .find(|point| !point.status.is_success())?;
    let short = if point.is_out_of_time() {
        " out of time".to_owned()
    } else {
        format!(" {}", point.status)
    };
    let long = format!("{short} at {}", count(point.n));
    [long, short].into_iter().find(|note| note.len() <= room)
}
