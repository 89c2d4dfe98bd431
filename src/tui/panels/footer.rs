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
use crate::tui::tabs::Tab;

pub fn draw(app: &App, areas: &Areas, buffer: &mut Buffer) {
    let area = areas.message.inner(Margin::new(1, 0));
    let (mut text, style) = message(app);
    // Where the header has no room for the line about the example, it goes here if it fits.
    let with_about = format!("{text} {}", header::about(app));
    if areas.about.is_empty()
        && app.view.tab == Tab::Race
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
        (None, Some(system), _) if app.view.focused() == Panel::Pattern => {
            (pattern::describe(app, system), Style::new())
        }
        (None, ..) if let Some(guide) = guide(app.view.tab) => (
            if app.lesson.is_some() { "" } else { guide }.to_owned(),
            palette.faint(),
        ),
        (None, _, Some(lane)) => {
            let troubled = !lane.notes.warnings.is_empty()
                || lane
                    .end
                    .as_ref()
                    .is_some_and(|end| !end.status.is_success());
            (
                lane.story(&app.stopping),
                if troubled {
                    palette.warning()
                } else {
                    Style::new()
                },
            )
        }
        _ => (String::new(), Style::new()),
    }
}

/// How to read a tab that is not about the race's progress.
fn guide(tab: Tab) -> Option<&'static str> {
    match tab {
        Tab::Race | Tab::Field => None,
        Tab::Steps => Some(
            "↑↓ picks the method; p and d show elimination with another pivot rule or rounding.",
        ),
        Tab::Why => Some(
            "An iteration multiplies the error by G, so it converges from every start just when ρ(G) < 1. ≈ marks an estimate.",
        ),
        Tab::Spectrum => Some(
            "An eigenvalue is the factor by which one part of the error changes in a step; all must lie inside the circle.",
        ),
        Tab::Scale => Some(
            "On log-log axes a slope is an exponent: n^1 in time is the best possible. Each run gets 2 seconds.",
        ),
    }
}

/// As many hints as fit, dropping the least needed first.
fn hints(app: &App, room: usize) -> Line<'static> {
    let mut shown: Vec<&Binding> = keys::active(&app.scopes());
    // Pausing and pacing mean nothing on a tab that does not show the race.
    let is_idle = |binding: &Binding| {
        binding.scope == Scope::Race
            && guide(app.view.tab).is_some()
            && binding.label != "↑↓"
            && (binding.label != "←→" || app.view.tab != Tab::Spectrum)
    };
    shown.retain(|binding| !binding.hint.is_empty() && !is_idle(binding));
    let need = |binding: &Binding| match (binding.label, binding.scope) {
        ("?" | "q", _) | (_, Scope::Lesson) => 5,
        (".", _) if app.controls.paused => 3,
        ("s" | "m" | "o" | "space" | "←→", Scope::Race | Scope::General) => 2,
        ("1-6" | "tab", Scope::General) => 1,
        (_, Scope::Race | Scope::General | Scope::Chart) => 0,
        _ => 4,
    };
    while shown
        .iter()
        .map(|binding| binding.label.width() + binding.hint.width() + 3)
        .sum::<usize>()
        > room + 1
    {
        let Some(least) = (0..shown.len()).rev().min_by_key(|&at| need(shown[at])) else {
            break;
        };
        shown.remove(least);
    }
    let spans = |binding: &&Binding| {
        let hint = if binding.hint == "pause" && app.controls.paused {
            "go on"
        } else {
            binding.hint
        };
        [
            Span::styled(format!(" {}", binding.label), app.display.palette.accent()),
            Span::raw(format!(" {hint} ")),
        ]
    };
    shown.iter().flat_map(spans).collect()
}
