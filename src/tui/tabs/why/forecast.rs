//! Each method's spectral radius or condition number, and its predicted against its measured iterations.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::text::Line;
use unicode_width::UnicodeWidthStr;

use crate::analysis::forecast::Forecast;
use crate::text::{clip, pad};
use crate::tui::context::Context;
use crate::tui::widgets::list::first_visible;
use crate::tui::widgets::methods::{NAME_INDENT, method_name};
use crate::tui::widgets::text::write_lines;

const COLUMNS: usize = 3;
/// Spare width is shared among the columns, up to this much each.
const WIDEST_GAP: usize = 3;
const WIDTH_FOR_LONG_TITLE: u16 = 50;
/// These head the predicted and the measured counts where the names need the room.
const SHORT_HEADINGS: [&str; 2] = ["theory", "run"];

type Row = [String; COLUMNS];

/// Returns the width of each column, with a space before it.
fn column_widths(headings: &Row, rows: &[Row]) -> [usize; COLUMNS] {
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
    let mut headings: Row = Forecast::headings(forecasts).map(str::to_owned);
    let mut rows: Vec<Row> = Vec::new();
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
    let aligned = |row: &Row| -> String {
        row.iter()
            .zip(widths)
            .map(|(cell, width)| format!("{cell:>0$}", width + gap))
            .collect()
    };

    let heading = pad("", indent + name_width) + &aligned(&headings);
    let mut lines = vec![Line::styled(heading, context.palette.faint())];
    let first = first_visible(context.selected, usize::from(area.height) - 1, lanes.len());
    for (place, series) in context.series().into_iter().enumerate().skip(first) {
        let name = pad(&clip(&lanes[place].label(), name_width), name_width);
        let mut line = method_name(&name, series, place == context.selected);
        line.push_span(aligned(&rows[place]));
        lines.push(line);
    }
    if let Some(caveat) = context
        .forecast(context.selected)
        .and_then(|forecast| forecast.caveat)
    {
        let reason = pad("", indent) + caveat.brief();
        lines.push(Line::styled(reason, context.palette.warning()));
    }
    write_lines(lines, area, buffer);

    let lead = if area.width < WIDTH_FOR_LONG_TITLE {
        "to"
    } else {
        "iterations until"
    };
    format!("{lead} {}", context.stopping.describe())
}
