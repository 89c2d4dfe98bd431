//! Putting text into an area.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::Line;
use ratatui::widgets::Widget;
use unicode_width::UnicodeWidthStr;

use crate::text::wrap;
use crate::tui::theme::{self, Palette};
use crate::tui::trace;

/// Longer lines of prose are hard to read.
const WIDEST_SENTENCE: usize = 70;

/// Writes a sentence in the middle of an area. Returns an empty title, so that a panel can end with it.
pub fn say(text: &str, style: Style, area: Rect, buffer: &mut Buffer) -> String {
    let width = usize::from(area.width);
    let lines = wrap(text, width.min(WIDEST_SENTENCE), area.height.into());
    let top = area.y + area.height.saturating_sub(lines.len() as u16) / 2;
    for (y, line) in (top..area.bottom()).zip(lines) {
        let x = area.x + area.width.saturating_sub(line.width() as u16) / 2;
        buffer.set_stringn(x, y, line, width, style);
    }
    String::new()
}

/// Says why a panel has nothing to show. `lesson --check` looks for these.
pub fn refuse(reason: &str, style: Style, area: Rect, buffer: &mut Buffer) -> String {
    trace::note(|trace| trace.refusals.push(reason.to_owned()));
    say(reason, style, area, buffer)
}

/// Says that a panel's job has no result yet.
pub fn working(palette: Palette, area: Rect, buffer: &mut Buffer) -> String {
    say("working…", palette.faint(), area, buffer)
}

/// Returns what a title ends with while its job has more to come.
pub fn working_suffix(is_running: bool) -> &'static str {
    if is_running { ", working" } else { "" }
}

/// Returns the style of a star or label that must stand out from the curves beneath it.
pub fn standout() -> Style {
    Style::reset().patch(theme::bold())
}

/// Writes lines from the top of an area, as many as fit.
pub fn write_lines<'a>(lines: impl IntoIterator<Item = Line<'a>>, area: Rect, buffer: &mut Buffer) {
    for (row, line) in area.rows().zip(lines) {
        line.render(row, buffer);
    }
}

/// Wraps text into an area.
pub fn write_text(text: &str, style: Style, area: Rect, buffer: &mut Buffer) {
    let lines = wrap(text, area.width.into(), area.height.into());
    write_lines(
        lines.into_iter().map(|line| Line::styled(line, style)),
        area,
        buffer,
    );
}

/// Splits an area into the rest and its last `rows` rows.
pub fn split_bottom(area: Rect, rows: u16) -> (Rect, Rect) {
    split_top(area, area.height.saturating_sub(rows))
}

/// Splits an area into its first `rows` rows and the rest.
pub fn split_top(area: Rect, rows: u16) -> (Rect, Rect) {
    let rows = rows.min(area.height);
    let upper = Rect {
        height: rows,
        ..area
    };
    let lower = Rect {
        y: area.y + rows,
        height: area.height - rows,
        ..area
    };
    (upper, lower)
}
