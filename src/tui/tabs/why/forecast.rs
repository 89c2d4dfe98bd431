//! Each method's spectral radius or condition number, and its predicted against its measured iterations.

use std::iter::once;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::text::Line;
use ratatui::widgets::{Row, Table, Widget};
use unicode_width::UnicodeWidthStr;

use crate::analysis::forecast::Forecast;
use crate::text::{clip, pad};
use crate::tui::context::Context;
use crate::tui::widgets::list::first_visible;
use crate::tui::widgets::methods::{NAME_INDENT, method_name};
use crate::tui::widgets::text::{split_top, write_lines};

const COLUMNS: usize = 3;
/// Spare width is shared among the columns, up to this much each.
const WIDEST_GAP: usize = 3;
const WIDTH_FOR_LONG_TITLE: u16 = 50;
/// These head the predicted and the measured counts where the names need the room.
const SHORT_HEADINGS: [&str; 2] = ["theory", "run"];

type Figures = [String; COLUMNS];

/// Returns the width of each column, with a space before it.
fn column_widths(headings: &Figures, rows: &[Figures]) -> [usize; COLUMNS] {
    let mut widths = [0; COLUMNS];
    for row in rows.iter().chain([headings]) {
        for (width, cell) in widths.iter_mut().zip(row) {
            *width = (*width).max(cell.width() + 1);
        }
    }
    widths
}

pub fn draw(context: &Context, area: Rect, buffer: &mut Buffer) -> String {
    let lanes = context.lanes;
    let forecasts = (0..lanes.len()).filter_map(|place| context.forecast(place));
    let mut headings: Figures = Forecast::headings(forecasts).map(str::to_owned);
    let mut rows: Vec<Figures> = Vec::new();
    for place in 0..lanes.len() {
        rows.push(match context.forecast(place) {
            Some(forecast) => forecast.cells(),
            None => ["…"; COLUMNS].map(str::to_owned),
        });
    }
    // The figures come first, and the names have what is left.
    let indent = usize::from(NAME_INDENT);
    let room_beside = |widths: [usize; COLUMNS]| {
        usize::from(area.width).saturating_sub(indent + widths.iter().sum::<usize>())
    };
    let longest_name = lanes
        .iter()
        .map(|lane| lane.label().width())
        .max()
        .unwrap_or(0);
    if room_beside(column_widths(&headings, &rows)) < longest_name {
        [headings[1], headings[2]] = SHORT_HEADINGS.map(str::to_owned);
    }
    let widths = column_widths(&headings, &rows);
    let room = room_beside(widths);
    let name_width = longest_name.min(room);
    let gap = ((room - name_width) / COLUMNS).min(WIDEST_GAP);
    let row = |name: Line<'static>, figures: &Figures| {
        let figures = figures
            .clone()
            .map(|figure| Line::from(figure).right_aligned());
        Row::new(once(name).chain(figures))
    };

    let mut body = Vec::new();
    let first = first_visible(context.selected, usize::from(area.height) - 1, lanes.len());
    for (place, series) in context.series().into_iter().enumerate().skip(first) {
        let name = pad(&clip(&lanes[place].label(), name_width), name_width);
        let name = method_name(&name, series, place == context.selected);
        body.push(row(name, &rows[place]));
    }
    let (table, below) = split_top(area, body.len() as u16 + 1);
    let widths = once(indent + name_width).chain(widths.map(|width| width + gap));
    Table::new(body, widths.map(|width| width as u16))
        .header(row(Line::default(), &headings).style(context.palette.faint()))
        .column_spacing(0)
        .render(table, buffer);
    if let Some(caveat) = context
        .forecast(context.selected)
        .and_then(|forecast| forecast.caveat)
    {
        let reason = pad("", indent) + caveat.brief();
        write_lines(
            [Line::styled(reason, context.palette.warning())],
            below,
            buffer,
        );
    }

    let lead = if area.width < WIDTH_FOR_LONG_TITLE {
        "to"
    } else {
        "iterations until"
    };
    format!("{lead} {}", context.stopping.describe())
}
