//! Plays one slide without a terminal, and draws it as it ends.

use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use ratatui::layout::Size;

use crate::error::Result;
use crate::lesson::{Lesson, Pace, Slide};
use crate::tui::app::{App, Opening};
use crate::tui::display::Display;
use crate::tui::event::Event;
use crate::tui::glyphs::Glyphs;
use crate::tui::race::Lane;
use crate::tui::theme::Palette;
use crate::tui::{figure, footer};

/// Two figures of this screen's shape fit on a page, with type that can still be read.
const SCREEN: Size = Size::new(100, 30);
const DISPLAY: Display = Display {
    palette: Palette::Light,
    glyphs: Glyphs::Braille,
    fps: 30,
    pace: Pace::Max,
    byte_rate: f64::INFINITY,
};
/// A slide that is still at work after this long is drawn as it stands.
pub const PATIENCE: Duration = Duration::from_secs(30);
/// The race reports a moment after it is told something, so a slide must stay still for this long.
const QUIET: Duration = Duration::from_millis(200);

pub struct Figure {
    pub svg: String,
    /// The sentence that the dashboard shows under the panels. It may be empty.
    pub message: String,
    pub is_finished: bool,
}

pub fn play(slide: &Slide) -> Result<Figure> {
    let (sender, events) = mpsc::channel();
    let lesson = Lesson {
        title: String::new(),
        slides: vec![panels_alone(slide)],
    };
    let mut app = App::new(Opening::Lesson(lesson), DISPLAY, SCREEN, sender);
    let is_finished = wait_until_still(&mut app, &events, slide.staging.iteration)?;
    let placement = app.placement();
    let tab = app.tabs.get(app.session.view.tab);
    Ok(Figure {
        svg: figure::of_panels(tab, &mut app.session, &placement),
        message: footer::message(&app).0,
        is_finished,
    })
}

/// Returns the slide at full speed and without its words, which the page sets itself.
fn panels_alone(slide: &Slide) -> Slide {
    let mut bare = slide.clone();
    bare.caption.clear();
    bare.text.clear();
    bare.staging.pace = None;
    bare
}

/// Returns whether the slide came to rest in time. A paused one rests at iteration `pause`.
fn wait_until_still(app: &mut App, events: &Receiver<Event>, pause: u64) -> Result<bool> {
    let deadline = Instant::now() + PATIENCE;
    let mut was_at_rest = false;
    loop {
        app.sync();
        if let Some(ending) = app.ending.take() {
            ending?;
        }
        let is_at_rest = !is_working(app) && has_race_stopped(app, pause);
        if Instant::now() >= deadline {
            return Ok(is_at_rest);
        }
        if is_at_rest
            && !was_at_rest
            && let Some(answer) = app.session.race.fetch(0)
        {
            // The race takes commands in order, so its answer shows that it has had all the others.
            let _ = answer.recv_timeout(PATIENCE);
        }
        was_at_rest = is_at_rest;
        let has_news = events.recv_timeout(QUIET).is_ok();
        if is_at_rest && !has_news {
            return Ok(true);
        }
    }
}

fn is_working(app: &mut App) -> bool {
    let session = &mut app.session;
    let mut jobs = app.tabs.get_mut(session.view.tab).jobs();
    jobs.extend(session.studies.jobs());
    session.loaded.is_none() || jobs.iter().any(|job| job.is_running())
}

fn has_race_stopped(app: &App, pause: u64) -> bool {
    let session = &app.session;
    let has_stopped = |lane: &Lane| {
        let has_reached_pause = lane
            .history
            .last()
            .is_some_and(|last| last.iteration >= pause);
        lane.end.is_some() || session.controls.paused && has_reached_pause
    };
    !session.race.job.running || session.race.lanes().iter().all(has_stopped)
}
