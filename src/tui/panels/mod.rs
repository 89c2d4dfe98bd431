//! The panels, each of which draws itself from the state.

pub mod chart;
pub mod footer;
pub mod header;
mod methods;
pub mod pattern;
mod sweep;
pub mod table;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::Widget;
use unicode_width::UnicodeWidthStr;

use super::keys::Scope;
use super::{App, layout, theme};
use crate::system::System;
use crate::text::{clip, wrap};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Panel {
    Methods,
    Pattern,
    Table,
    Sweep,
    Chart,
}

/// Draws a panel's inside, and returns what its title should add to its name.
type Painter = fn(&App, &System, Rect, &mut Buffer) -> String;

impl Panel {
    pub const RACE: [Self; 5] = [Self::Methods, Self::Pattern, Self::Table, Self::Sweep, Self::Chart];

    /// The keys that hold while this panel has the focus.
    pub fn scope(self) -> Option<Scope> {
        match self {
            Self::Pattern => Some(Scope::Pattern),
            Self::Table => Some(Scope::Table),
            _ => None,
        }
    }

    fn name_and_painter(self) -> (&'static str, Painter) {
        match self {
            Self::Methods => ("Methods", methods::draw),
            Self::Pattern => ("Sparsity", pattern::draw),
            Self::Table => ("Iterations", table::draw),
            Self::Sweep => ("Sweep", sweep::draw),
            Self::Chart => ("Convergence", chart::draw),
        }
    }

    fn failure(self, app: &App) -> Option<&String> {
        match self {
            Self::Methods | Self::Table | Self::Chart => app.race.job.failure.as_ref(),
            Self::Pattern => app.picture.failure.as_ref(),
            Self::Sweep => app.sweep.failure.as_ref(),
        }
    }

    pub fn draw(self, app: &App, area: Rect, buffer: &mut Buffer) {
        let (palette, (name, paint)) = (app.display.palette, self.name_and_painter());
        let frame = layout::frame(app.size);
        let inside = frame.inner(area);
        let detail = match (self.failure(app), app.system()) {
            (Some(failure), _) => say(failure, palette.bad(), inside, buffer),
            (None, None) => say("loading…", palette.faint(), inside, buffer),
            (None, Some(_)) if inside.is_empty() => String::new(),
            (None, Some(system)) => paint(app, system, inside, buffer),
        };
        let focused = self == app.focus;
        let name = Span::styled(
            format!(" {name} "),
            if focused { palette.accent().patch(theme::selected()) } else { theme::bold() },
        );
        let room = usize::from(inside.width).saturating_sub(name.width() + 1 + usize::from(focused));
        let gap = if focused { " " } else { "" };
        let detail =
            if detail.is_empty() || room < 4 { String::new() } else { format!("{gap}{} ", clip(&detail, room)) };
        let plain = Style::reset();
        let title = Line::from(vec![Span::styled(name.content, plain.patch(name.style)), Span::styled(detail, plain)]);
        let edge =
            if focused { palette.accent().remove_modifier(ratatui::style::Modifier::BOLD) } else { palette.faint() };
        frame.border_style(edge).title(title).render(area, buffer);
    }
}

/// A sentence in the middle of an area. Returns an empty title, so that a painter can end with it.
pub fn say(text: &str, style: Style, area: Rect, buffer: &mut Buffer) -> String {
    let lines = wrap(text, usize::from(area.width).min(70), area.height.into());
    let top = area.y + area.height.saturating_sub(lines.len() as u16) / 2;
    for (row, line) in (top..area.bottom()).zip(lines) {
        buffer.set_stringn(
            area.x + area.width.saturating_sub(line.width() as u16) / 2,
            row,
            line,
            area.width.into(),
            style,
        );
    }
    String::new()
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
    write_lines(lines.into_iter().map(|line| Line::styled(line, style)), area, buffer);
}

/// The first item to show so that `selected` is among the `visible` ones of `total`, near their middle.
pub fn first_visible(selected: usize, visible: usize, total: usize) -> usize {
    selected.saturating_sub(visible / 2).min(total.saturating_sub(visible))
}

/// Splits `rows` rows off the bottom of an area.
pub fn split_bottom(area: Rect, rows: u16) -> (Rect, Rect) {
    let upper = area.height.saturating_sub(rows);
    (Rect { height: upper, ..area }, Rect { y: area.y + upper, height: area.height - upper, ..area })
}
