//! A small system's splitting A = M − N and its iteration matrix G, written out.

use nalgebra::DMatrix;
use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::text::{Line, Span};
use ratatui::widgets::Widget;

use crate::analysis::splitting::SplittingMatrices;
use crate::text::fitted;
use crate::tui::context::Context;
use crate::tui::theme::{self, Palette};
use crate::tui::widgets::text::{say, split_top, working, write_lines};
use crate::tui::wording::wording;

/// Fewer matrices are shown sooner than give an entry less room than this.
const READABLE_ENTRY: usize = 5;
const NARROWEST_ENTRY: usize = 2;
const WIDEST_ENTRY: usize = 9;
/// The columns taken by the bars on the two sides of a matrix.
const BARS: usize = 2;

pub fn draw(context: &Context, area: Rect, buffer: &mut Buffer) -> String {
    let palette = context.palette;
    let place = method_to_show(context);
    let Some(forecast) = context.forecast(place) else {
        return working(palette, area, buffer);
    };
    let Some(splitting) = &forecast.splitting else {
        let reason = match &forecast.spectral_radius {
            Err(halt) => halt.worded(wording),
            Ok(_) => "Its M cannot be written out.".to_owned(),
        };
        return say(&reason, palette.faint(), area, buffer);
    };
    let mut matrices: Vec<_> = SplittingMatrices::NAMES
        .into_iter()
        .zip(&splitting.matrices)
        .collect();
    let fitting = usize::from(area.width) / (READABLE_ENTRY * splitting.matrices[0].nrows() + BARS);
    let subject = if fitting < matrices.len() {
        "zoom for all"
    } else {
        "A = M − N"
    };
    // G comes last and matters most, so N is left out first, and then M.
    while matrices.len() > fitting.max(1) {
        matrices.remove(matrices.len() - 2);
    }
    let columns = Layout::horizontal(vec![Constraint::Fill(1); matrices.len()]).split(area);
    for ((name, matrix), &column) in matrices.into_iter().zip(columns.iter()) {
        draw_matrix(name, matrix, palette, column, buffer);
    }
    format!("{}: {subject}", context.lanes[place].label())
}

/// Returns the selected method, unless it is known to have no splitting and another may have one.
fn method_to_show(context: &Context) -> usize {
    let may_have_one = |place: usize| {
        context
            .forecast(place)
            .is_none_or(|forecast| forecast.splitting.is_some())
    };
    if may_have_one(context.selected) {
        return context.selected;
    }
    (0..context.lanes.len())
        .find(|&place| may_have_one(place))
        .unwrap_or(context.selected)
}

fn draw_matrix(
    name: &str,
    matrix: &DMatrix<f64>,
    palette: Palette,
    area: Rect,
    buffer: &mut Buffer,
) {
    let n = matrix.nrows();
    let room =
        (usize::from(area.width).saturating_sub(BARS) / n).clamp(NARROWEST_ENTRY, WIDEST_ENTRY);
    let longest = matrix
        .iter()
        .map(|&value| fitted(value, room - 1).len())
        .max()
        .unwrap_or(0);
    let width = (longest + 2).min(room);
    let bar = Span::styled("│", palette.faint());
    let mut lines = Vec::new();
    for row in matrix.row_iter() {
        let mut line = Line::from(bar.clone());
        for &value in row.iter() {
            line.push_span(if value == 0.0 {
                Span::styled(format!("{:>width$}", "0"), palette.faint())
            } else {
                Span::raw(format!("{:>width$}", fitted(value, room - 1)))
            });
        }
        line.push_span(bar.clone());
        lines.push(line.centered());
    }
    let (_, block) = split_top(area, area.height.saturating_sub(n as u16 + 1) / 2);
    let (heading, entries) = split_top(block, 1);
    Line::styled(name, theme::bold())
        .centered()
        .render(heading, buffer);
    write_lines(lines, entries, buffer);
}
