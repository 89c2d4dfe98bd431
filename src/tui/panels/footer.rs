//! The bottom lines: a sentence on what is happening, and the keys.

use ratatui::buffer::Buffer;
use ratatui::layout::Margin;
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::Widget;
use unicode_width::UnicodeWidthStr;

use super::{Panel, header, pattern, write_text};
use crate::text::wrap;
use crate::tui::App;
use crate::tui::keys::{self, Binding, Scope};
use crate::tui::layout::Areas;

pub fn draw(app: &App, areas: &Areas, buffer: &mut Buffer) {
    let area = areas.message.inner(Margin::new(1, 0));
    let (mut text, style) = message(app);
    // Where the header has no room for the line about the example, it goes here if it fits.
    let with_about = format!("{text} {}", header::about(app));
    if areas.about.is_empty()
        && app.notice.is_none()
        && wrap(&with_about, area.width.into(), 9).len() <= area.height.into()
    {
        text = with_about;
    }
    if app.popup.is_none() {
        write_text(&text, style, area, buffer);
    }
    hints(app, areas.hints.width.into()).render(areas.hints, buffer);
}

fn message(app: &App) -> (String, Style) {
    let palette = app.display.palette;
    match (&app.notice, app.system(), app.selected_lane()) {
        (Some(notice), ..) => (notice.clone(), palette.warning()),
        (None, Some(system), _) if app.focus == Panel::Pattern => (pattern::describe(app, system), Style::new()),
        (None, _, Some(lane)) => {
            let troubled =
                !lane.notes.warnings.is_empty() || lane.end.as_ref().is_some_and(|end| !end.status.is_success());
            (lane.story(&app.stopping), if troubled { palette.warning() } else { Style::new() })
        }
        _ => (String::new(), Style::new()),
    }
}

/// As many hints as fit, dropping the least needed first.
fn hints(app: &App, room: usize) -> Line<'static> {
    let mut shown: Vec<&Binding> = keys::active(&app.scopes());
    shown.retain(|binding| !binding.hint.is_empty());
    let need = |binding: &Binding| match (binding.label, binding.scope) {
        ("?" | "q", _) => 4,
        ("s" | "m" | "o" | "space" | "←→", Scope::Race | Scope::General) => 2,
        ("tab", Scope::General) => 1,
        (_, Scope::Race | Scope::General) => 0,
        _ => 3,
    };
    while shown.iter().map(|binding| binding.label.width() + binding.hint.width() + 3).sum::<usize>() > room + 1 {
        let Some(least) = (0..shown.len()).rev().min_by_key(|&at| need(shown[at])) else { break };
        shown.remove(least);
    }
    let spans = |binding: &&Binding| {
        let hint = if binding.hint == "pause" && app.controls.paused { "go on" } else { binding.hint };
        [Span::styled(format!(" {}", binding.label), app.display.palette.accent()), Span::raw(format!(" {hint} "))]
    };
    shown.iter().flat_map(spans).collect()
}
