//! The system's properties, as labels and values.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::text::Text;
use ratatui::widgets::{Row, Table, Widget};
use unicode_width::UnicodeWidthStr;

use crate::text::wrap;
use crate::tui::context::Context;
use crate::tui::theme;
use crate::tui::widgets::text::working;

pub fn draw(context: &Context, area: Rect, buffer: &mut Buffer) -> String {
    let Some(analysis) = &context.studies.analysis.value else {
        return working(context.palette, area, buffer);
    };
    let facts = analysis.summary();
    let label_width = facts
        .iter()
        .map(|(label, _)| label.width() + 1)
        .max()
        .unwrap_or(0);
    let value_width = usize::from(area.width).saturating_sub(label_width);
    // The rows are built from the bottom up, so that the condition numbers, which come last and matter most, have
    // first call on the room.
    let mut rows = Vec::new();
    let mut lines_left = usize::from(area.height);
    let mut detail = "";
    for (label, value) in facts.iter().rev() {
        let lines = wrap(value, value_width, usize::MAX);
        if lines.len() > lines_left {
            detail = "zoom for all";
            break;
        }
        lines_left -= lines.len();
        let row = Row::new([
            Text::styled(label.to_string(), context.palette.faint()),
            Text::styled(lines.join("\n"), theme::bold()),
        ]);
        rows.push(row.height(lines.len() as u16));
    }
    rows.reverse();
    Table::new(rows, [label_width as u16, value_width as u16])
        .column_spacing(0)
        .render(area, buffer);
    detail.to_owned()
}
