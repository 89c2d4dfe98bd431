//! The panels, each of which draws itself from the state.

pub mod anatomy;
mod board;
pub mod chart;
pub mod editor;
pub mod field;
pub mod footer;
pub mod header;
mod methods;
pub mod pattern;
mod picture;
mod plane;
mod scale;
mod spectrum;
pub mod sweep;
pub mod table;
mod why;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::Widget;
use unicode_width::UnicodeWidthStr;

use super::job::AnyJob;
use super::keys::Scope;
use super::{App, layout, theme};
use crate::system::System;
use crate::text::{capitalised, clip, wrap};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Panel {
    Methods,
    Pattern,
    Table,
    Sweep,
    Chart,
    Field,
    Board,
    Editor,
    Findings,
    Facts,
    Forecast,
    Anatomy,
    Eigenvalues,
    Radius,
    Growth,
    Time,
}

/// Draws a panel's inside, and returns what its title should add to its name.
type Painter = fn(&App, &System, Rect, &mut Buffer) -> String;

impl Panel {
    /// As a lesson names it. With a capital, it is the title.
    pub fn name(self) -> &'static str {
        self.name_and_painter().0
    }

    /// The keys that hold while this panel has the focus.
    pub fn scope(self) -> Option<Scope> {
        match self {
            Self::Pattern => Some(Scope::Pattern),
            Self::Table => Some(Scope::Table),
            Self::Board => Some(Scope::Board),
            Self::Editor => Some(Scope::Editor),
            Self::Findings => Some(Scope::Findings),
            _ => None,
        }
    }

    fn name_and_painter(self) -> (&'static str, Painter) {
        match self {
            Self::Methods => ("methods", methods::draw),
            Self::Pattern => ("sparsity", pattern::draw),
            Self::Table => ("iterations", table::draw),
            Self::Sweep => ("sweep", sweep::draw),
            Self::Chart => ("convergence", chart::draw),
            Self::Field => ("field", field::draw),
            Self::Board => ("steps", board::draw),
            Self::Editor => ("editor", editor::draw),
            Self::Findings => ("findings", why::findings),
            Self::Facts => ("facts", why::facts),
            Self::Forecast => ("forecast", why::forecasts),
            Self::Anatomy => ("anatomy", anatomy::draw),
            Self::Eigenvalues => ("eigenvalues", spectrum::eigenvalues),
            Self::Radius => ("radius", spectrum::radius),
            Self::Growth => ("growth", scale::iterations),
            Self::Time => ("time", scale::time),
        }
    }

    /// The job whose result this panel shows.
    fn job(self, app: &App) -> &dyn AnyJob {
        let studies = &app.studies;
        match self {
            Self::Methods | Self::Table | Self::Chart | Self::Field => &app.race.job,
            Self::Pattern => &studies.picture,
            Self::Sweep => &studies.sweep,
            Self::Board => &studies.walk,
            Self::Editor => &studies.solution,
            Self::Findings | Self::Facts => &studies.analysis,
            Self::Forecast => &studies.forecasts,
            Self::Anatomy => &studies.orderings,
            Self::Eigenvalues => &studies.spectrum,
            Self::Radius => &studies.radius,
            Self::Growth | Self::Time => &studies.scale,
        }
    }

    #[cfg(test)]
    pub fn is_working(self, app: &App) -> bool {
        let own = !matches!(
            self,
            Self::Methods | Self::Table | Self::Chart | Self::Field
        ) && self.job(app).is_running();
        own || app.studies.analysis.running
            || app.studies.solution.running
            || app.studies.forecasts.running
    }

    pub fn draw(self, app: &App, area: Rect, buffer: &mut Buffer) {
        let (palette, (name, paint)) = (app.display.palette, self.name_and_painter());
        let frame = layout::frame(app.size);
        let inside = frame.inner(area);
        let detail = match (self.job(app).failure(), app.system()) {
            (Some(failure), _) => say(failure, palette.bad(), inside, buffer),
            (None, None) => say("loading…", palette.faint(), inside, buffer),
            (None, Some(_)) if inside.is_empty() => "tab to open".to_owned(),
            (None, Some(system)) => paint(app, system, inside, buffer),
        };
        let focused = self == app.view.focused();
        let name = Span::styled(
            format!(" {} ", capitalised(name)),
            if focused {
                palette.accent().patch(theme::selected())
            } else {
                theme::bold()
            },
        );
        let room =
            usize::from(inside.width).saturating_sub(name.width() + 1 + usize::from(focused));
        let gap = if focused { " " } else { "" };
        let detail = if detail.is_empty() || room < 4 {
            String::new()
        } else {
            format!("{gap}{} ", clip(&detail, room))
        };
        let plain = Style::reset();
        let title = Line::from(vec![
            Span::styled(name.content, plain.patch(name.style)),
            Span::styled(detail, plain),
        ]);
        let edge = if focused {
            palette
                .accent()
                .remove_modifier(ratatui::style::Modifier::BOLD)
        } else {
            palette.faint()
        };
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

pub fn working(app: &App, area: Rect, buffer: &mut Buffer) -> String {
    say("working…", app.display.palette.faint(), area, buffer)
}

/// A method's mark and name in its colour, highlighted if it is the selected one.
pub fn method_name(name: &str, series: theme::Series, selected: bool) -> Line<'static> {
    let style = series.style.patch(theme::bold());
    Line::from(vec![
        Span::styled(if selected { "▸" } else { " " }, theme::bold()),
        Span::styled(format!("{} ", series.mark), series.style),
        Span::styled(
            name.to_owned(),
            if selected {
                style.patch(theme::selected())
            } else {
                style
            },
        ),
    ])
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

/// The first item to show so that `selected` is among the `visible` ones of `total`, near their middle.
pub fn first_visible(selected: usize, visible: usize, total: usize) -> usize {
    selected
        .saturating_sub(visible / 2)
        .min(total.saturating_sub(visible))
}

/// An arrow beside the first or last visible item, if there are more beyond it.
pub fn more_mark(at: usize, first: usize, visible: usize, total: usize) -> &'static str {
    match at {
        _ if at == first && first > 0 => "↑",
        _ if at + 1 == first + visible && at + 1 < total => "↓",
        _ => " ",
    }
}

/// Splits `rows` rows off the bottom of an area.
pub fn split_bottom(area: Rect, rows: u16) -> (Rect, Rect) {
    let upper = area.height.saturating_sub(rows);
    (
        Rect {
            height: upper,
            ..area
        },
        Rect {
            y: area.y + upper,
            height: area.height - upper,
            ..area
        },
    )
}
