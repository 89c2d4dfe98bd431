//! The system's properties, as labels and values.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::text::{Line, Span};
use unicode_width::UnicodeWidthStr;

use crate::text::{pad, wrap};
use crate::tui::context::Context;
use crate::tui::theme;
use crate::tui::widgets::text::{working, write_lines};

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
    // The lines are built from the bottom up, so that the condition numbers, which come last and matter most, have
    // first call on the rows.
    let mut lines = Vec::new();
    let mut detail = "";
    for (label, value) in facts.iter().rev() {
        let parts = wrap(value, value_width, usize::MAX);
        if lines.len() + parts.len() > area.height.into() {
            detail = "zoom for all";
            break;
        }
        for (index, part) in parts.into_iter().enumerate().rev() {
            let label = pad(if index == 0 { label } else { "" }, label_width);
            lines.push(Line::from(vec![
                Span::styled(label, context.palette.faint()),
                Span::styled(part, theme::bold()),
            ]));
        }
    }
    lines.reverse();
    write_lines(lines, area, buffer);
    detail.to_owned()
}
