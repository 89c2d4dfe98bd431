//! The bottom lines: a sentence on what is happening, and the keys.

use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Rect};
use ratatui::text::{Line, Span};
use ratatui::widgets::Widget;

use super::app::App;
use super::header;
use super::keys::{self, Priority};
use super::layout::Areas;
use super::message::{self, Message};
use super::shell_keys::LONG_TEXT;
use super::theme;
use super::widgets::text::write_text;
use crate::lesson::Tab;
use crate::text::wrap;

pub fn draw(app: &App, areas: &Areas, buffer: &mut Buffer) {
    if app.popup.is_none() {
        let session = &app.session;
        let area = areas.message.inner(Margin::new(1, 0));
        let Message { mut text, style } = message::of(&app.situation());
        // Where the header has no room for the line about the example, it goes here if it fits.
        if areas.about.is_empty() && session.view.tab == Tab::Race && session.notice.is_none() {
            let with_about = format!("{text} {}", header::about(session));
            if fits(&with_about, area) {
                text = with_about;
            }
        }
        write_text(&text, style, area, buffer);
    }
    hint_line(app, areas.hints.width.into()).render(areas.hints, buffer);
}

fn fits(text: &str, area: Rect) -> bool {
    wrap(text, area.width.into(), usize::MAX).len() <= area.height.into()
}

struct Hint {
    line: Line<'static>,
    priority: Priority,
}

/// Returns a badge for the tabs that show the race, while a run is waiting to go on.
fn pause_badge(app: &App) -> Option<Hint> {
    let session = &app.session;
    let shows_race = matches!(session.view.tab, Tab::Race | Tab::Field) && app.popup.is_none();
    let is_unfinished = session.race.lanes().iter().any(|lane| lane.end.is_none());
    let style = session.display.palette.warning().patch(theme::selected());
    (session.controls.paused && shows_race && is_unfinished).then(|| Hint {
        line: Line::from(Span::styled(" PAUSED ", style.patch(theme::bold()))),
        priority: Priority::Essential,
    })
}

/// Returns as many hints as fit, dropping those of lowest priority from the right.
fn hint_line(app: &App, width: usize) -> Line<'static> {
    let accent = app.session.display.palette.accent();
    let mut hints = Vec::from_iter(pause_badge(app));
    let mut sections = app.active_keys();
    // A slide as written offers only the keys that it names, and those to move on or leave.
    if let Some(lesson) = app
        .lesson
        .as_ref()
        .filter(|_| app.popup.is_none() && !app.has_left_slide())
    {
        for section in sections
            .iter_mut()
            .filter(|section| section.heading != LONG_TEXT.heading)
        {
            section.bindings.retain(|binding| {
                binding.legend.priority == Priority::Essential
                    || binding.codes.iter().any(|&code| lesson.invites(code))
            });
        }
    }
    for legend in keys::reachable(sections) {
        if let Some(word) = legend.hint {
            let label = Span::styled(format!(" {}", legend.label), accent);
            let line = Line::from(vec![label, Span::raw(format!(" {word} "))]);
            hints.push(Hint {
                line,
                priority: legend.priority,
            });
        }
    }
    // The space after the last hint may fall off the edge.
    let room = width + 1;
    while hints.iter().map(|hint| hint.line.width()).sum::<usize>() > room
        && let Some(least) = (0..hints.len())
            .rev()
            .min_by_key(|&index| hints[index].priority)
    {
        hints.remove(least);
    }
    hints.into_iter().flat_map(|hint| hint.line.spans).collect()
}
