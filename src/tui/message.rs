//! The sentences under the panels: which are shown, and how they are shortened for a slide.

use ratatui::style::Style;

use super::app::App;
use super::layout;
use super::race::Lane;
use super::session::Session;
use crate::text::counted;

#[derive(Default)]
pub struct Message {
    pub text: String,
    pub style: Style,
}

/// Returns the first there is of a notice, the tab's own message, its guide, and the selected method's story.
pub fn of(app: &App) -> Message {
    let session = &app.session;
    let palette = session.display.palette;
    let tab = app.open_tab();
    if let Some(notice) = &session.notice {
        return Message {
            text: notice.clone(),
            style: palette.warning(),
        };
    }
    if let Some(text) = session.context().and_then(|context| tab.message(&context)) {
        let text = if is_too_long_for_slide(app, &text) {
            up_to(&text, ". ")
        } else {
            text
        };
        return Message {
            text,
            style: Style::new(),
        };
    }
    match (tab.guide(session), selected_lane(session)) {
        (None, Some(lane)) => of_run(app, lane),
        // In a lesson, the caption is the guide.
        (Some(guide), _) if app.lesson.is_none() => Message {
            text: guide.to_owned(),
            style: palette.faint(),
        },
        _ => Message::default(),
    }
}

/// Returns the message if it must not be cut short: any on a slide, and a doubt about x anywhere.
pub fn to_show_whole(app: &App) -> Option<String> {
    let session = &app.session;
    if app.lesson.is_some() {
        return Some(of(app).text);
    }
    selected_lane(session)
        .filter(|lane| lane.notes.doubt.is_some() && app.open_tab().guide(session).is_none())
        .map(|lane| lane.story(&session.stopping))
}

/// Returns what a printed figure says under it, where there is no cursor and no key to press.
pub fn for_paper(app: &App) -> String {
    let session = &app.session;
    let tab = app.open_tab();
    let own_message = session.context().and_then(|context| tab.message(&context));
    let tells_of_run = own_message.is_none() && tab.guide(session).is_none();
    let result = selected_lane(session)
        .filter(|lane| tells_of_run && !is_at_start(lane))
        .map(gist);
    let sentences: Vec<String> = session.notice.iter().cloned().chain(result).collect();
    sentences.join(" ")
}

fn selected_lane(session: &Session) -> Option<&Lane> {
    session.race.lanes().get(session.selected)
}

fn of_run(app: &App, lane: &Lane) -> Message {
    let session = &app.session;
    if app.lesson.is_some() && session.controls.paused && is_at_start(lane) {
        return Message::default();
    }
    let mut text = lane.story(&session.stopping);
    if is_too_long_for_slide(app, &text) {
        text = gist(lane);
    }
    let is_troubled = has_failed(lane) || lane.notes.is_suspect || !lane.notes.warnings.is_empty();
    let style = if is_troubled {
        session.display.palette.warning()
    } else {
        Style::new()
    };
    Message { text, style }
}

fn is_too_long_for_slide(app: &App, text: &str) -> bool {
    app.lesson.is_some() && !layout::fits_under_slide(app.size, text)
}

fn has_failed(lane: &Lane) -> bool {
    lane.end
        .as_ref()
        .is_some_and(|end| !end.status.is_success())
}

/// Returns whether a run has taken no step, and has nothing to warn of.
fn is_at_start(lane: &Lane) -> bool {
    let has_moved = lane.history.last().is_some_and(|last| last.iteration > 0);
    !has_moved && lane.end.is_none() && lane.notes.warnings.is_empty()
}

/// Returns how a run stands and any reason to distrust it, without the remedies and remarks of its story.
fn gist(lane: &Lane) -> String {
    let iteration = lane.history.last().map_or(0, |last| last.iteration);
    let news = match &lane.end {
        None => format!("at iteration {iteration}."),
        Some(end) if has_failed(lane) => format!("{}. {}", end.status, end.message),
        Some(end) => format!("{} in {}.", end.status, counted(iteration, "iteration")),
    };
    let mut sentences = vec![format!("{}: {news}", lane.label())];
    sentences.extend(lane.notes.warnings.iter().cloned());
    if let Some(doubt) = lane.notes.doubt.as_ref().filter(|_| !has_failed(lane)) {
        // A doubt gives its cause and cure after a colon.
        sentences.push(up_to(doubt, ": "));
    }
    sentences.join(" ")
}

/// Ends a text with a full stop at the first `mark`, if it has one.
fn up_to(text: &str, mark: &str) -> String {
    match text.split_once(mark) {
        Some((start, _)) => format!("{start}."),
        None => text.to_owned(),
    }
}
