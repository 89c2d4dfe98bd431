//! The sentences under the panels: which are shown, and how they are shortened for a slide.

use ratatui::layout::Size;
use ratatui::style::Style;

use super::layout;
use super::race::Lane;
use super::session::Session;
use super::tabs::AnyTab;
use crate::text::counted;

/// What the message depends on.
pub struct Situation<'a> {
    pub session: &'a Session,
    pub tab: &'a dyn AnyTab,
    pub is_slide: bool,
    pub size: Size,
}

#[derive(Default)]
pub struct Message {
    pub text: String,
    pub style: Style,
}

/// Returns the first there is of a notice, the tab's own message, its guide, and the selected method's story.
pub fn of(situation: &Situation) -> Message {
    let session = situation.session;
    let palette = session.display.palette;
    let tab = situation.tab;
    if let Some(notice) = &session.notice {
        return Message {
            text: notice.clone(),
            style: palette.warning(),
        };
    }
    if let Some(text) = session.context().and_then(|context| tab.message(&context)) {
        let text = if is_too_long_for_slide(situation, &text) {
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
        (None, Some(lane)) => of_run(situation, lane),
        // In a lesson, the caption is the guide.
        (Some(guide), _) if !situation.is_slide => Message {
            text: guide.to_owned(),
            style: palette.faint(),
        },
        _ => Message::default(),
    }
}

/// Returns the message if it must not be cut short: any on a slide, and a doubt about x anywhere.
pub fn to_show_whole(situation: &Situation) -> Option<String> {
    let session = situation.session;
    if situation.is_slide {
        return Some(of(situation).text);
    }
    selected_lane(session)
        .filter(|lane| {
            (lane.notes.is_suspect || lane.notes.doubt.is_some())
                && situation.tab.guide(session).is_none()
        })
        .map(|lane| lane.story(&session.stopping))
}

/// Returns what a printed figure says under it, where there is no cursor and no key to press.
pub fn for_paper(situation: &Situation) -> String {
    let session = situation.session;
    let tab = situation.tab;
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

fn of_run(situation: &Situation, lane: &Lane) -> Message {
    let session = situation.session;
    if situation.is_slide && session.controls.paused && is_at_start(lane) {
        return Message::default();
    }
    let mut text = lane.story(&session.stopping);
    if is_too_long_for_slide(situation, &text) {
        text = gist(lane);
    }
    let is_troubled = has_failed(lane) || !lane.notes.warnings.is_empty();
    let style = if is_troubled {
        session.display.palette.warning()
    } else {
        Style::new()
    };
    Message { text, style }
}

fn is_too_long_for_slide(situation: &Situation, text: &str) -> bool {
    situation.is_slide && !layout::fits_under_slide(situation.size, text)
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
    sentences.extend(
        lane.notes
            .doubt
            .iter()
            .filter(|_| !has_failed(lane))
            .cloned(),
    );
    sentences.join(" ")
}

/// Ends a text with a full stop at the first `mark`, if it has one.
fn up_to(text: &str, mark: &str) -> String {
    match text.split_once(mark) {
        Some((start, _)) => format!("{start}."),
        None => text.to_owned(),
    }
}
