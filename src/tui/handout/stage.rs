//! Plays one slide without a terminal: to draw it as it ends and after the keys that reveal its point, or to check it.

use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use crossterm::event::KeyCode;
use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect, Size};

use crate::error::{Result, bail};
use crate::lesson::{Lesson, Pace, Panel, Presses, Slide, StepKey, Tab};
use crate::status::Status;
use crate::tui::app::{App, Opening};
use crate::tui::display::Display;
use crate::tui::event::Event;
use crate::tui::glyphs::Glyphs;
use crate::tui::race::Lane;
use crate::tui::theme::Palette;
use crate::tui::{figure, message, trace};

/// Two figures of this screen's shape fit on a page, with type that can still be read.
const SCREEN: Size = Size::new(100, 30);
/// The header, the caption, a title, the message and the hints, with one to spare.
const ROWS_ROUND_PANEL: usize = 6;
const ROWS_PER_NUMBER: usize = 4;
const DISPLAY: Display = Display {
    palette: Palette::Light,
    glyphs: Glyphs::Braille,
    fps: 30,
    pace: Pace::Max,
    byte_rate: f64::INFINITY,
};
/// A slide that is still at work after this long is drawn as it stands.
pub const TIME_LIMIT: Duration = Duration::from_secs(30);
/// A panel that has not refused after this long is at work on something to show.
const CHECKING_TIME: Duration = Duration::from_secs(1);
/// The race reports a moment after it is told something, so a slide must stay still for this long.
const QUIET: Duration = Duration::from_millis(200);

pub struct Figure {
    /// The keys that led here from the figure before. `None` for the slide as it opens.
    pub after: Option<Presses>,
    pub svg: String,
    /// How the selected method's run stands. It may be empty.
    pub message: String,
    pub is_finished: bool,
}

pub fn play(slide: &Slide) -> Result<Vec<Figure>> {
    let (mut app, events) = open(panels_alone(slide));
    let mut figures = vec![draw_when_still(&mut app, &events, None)?];
    for &presses in &slide.reveal {
        let code = match presses.key {
            StepKey::Right => KeyCode::Right,
            StepKey::Left => KeyCode::Left,
            StepKey::Dot => KeyCode::Char('.'),
        };
        for _ in 0..presses.times {
            app.handle(Event::Key(code.into()));
        }
        figures.push(draw_when_still(&mut app, &events, Some(presses))?);
    }
    Ok(figures)
}

/// Fails if all that the slide can show is why it has nothing to show.
pub fn check(slide: &Slide) -> Result<()> {
    let mut slide = panels_alone(slide);
    slide.staging.paused = true;
    slide.staging.iteration = 0;
    slide.staging.view.zoomed = true;
    let (mut app, events) = open(slide);
    wait_until_still(&mut app, &events, CHECKING_TIME)?;
    let mut screen = Buffer::empty(Rect::from((Position::ORIGIN, app.size)));
    let drawn = trace::record(|| {
        app.open_tab()
            .draw(&app.session, &app.placement(), &mut screen)
    });
    if let Some(reason) = drawn.refusals.first() {
        bail!(
            "its {} panel can only say: {reason}",
            app.session.view.focused().name()
        );
    }
    let refusal = |lane: &Lane| {
        lane.end
            .clone()
            .filter(|end| end.status == Status::NotApplicable)
    };
    let refusals: Option<Vec<_>> = app.session.race.lanes().iter().map(refusal).collect();
    match refusals.as_deref() {
        Some([first, ..]) if matches!(app.session.view.tab, Tab::Race | Tab::Field) => {
            bail!("none of its methods applies: {}", first.message)
        }
        _ => Ok(()),
    }
}

fn open(slide: Slide) -> (App, Receiver<Event>) {
    let (sender, events) = mpsc::channel();
    let screen = screen_for(&slide);
    let lesson = Lesson {
        title: String::new(),
        slides: vec![slide],
    };
    (
        App::new(Opening::Lesson(lesson), DISPLAY, screen, sender),
        events,
    )
}

/// Large type fills whatever room it has, and on paper it needs little.
fn screen_for(slide: &Slide) -> Size {
    let view = slide.staging.view;
    let methods = slide.line_up.len();
    if !view.zoomed || view.focused() != Panel::Figures || methods == 0 {
        return SCREEN;
    }
    let rows = ROWS_ROUND_PANEL + ROWS_PER_NUMBER * methods;
    Size::new(SCREEN.width, rows.min(SCREEN.height.into()) as u16)
}

fn draw_when_still(
    app: &mut App,
    events: &Receiver<Event>,
    after: Option<Presses>,
) -> Result<Figure> {
    let is_finished = wait_until_still(app, events, TIME_LIMIT)?;
    let placement = app.placement();
    let tab = app.tabs.get(app.session.view.tab);
    Ok(Figure {
        after,
        svg: figure::of_panels(tab, &mut app.session, &placement),
        message: message::for_paper(&app.situation()),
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

/// Returns whether the slide came to rest in time.
fn wait_until_still(app: &mut App, events: &Receiver<Event>, limit: Duration) -> Result<bool> {
    let deadline = Instant::now() + limit;
    let mut was_at_rest = false;
    loop {
        app.sync();
        if let Some(ending) = app.ending.take() {
            ending?;
        }
        let is_at_rest = !is_working(app) && has_race_stopped(app);
        if Instant::now() >= deadline {
            return Ok(is_at_rest);
        }
        if is_at_rest
            && !was_at_rest
            && let Some(answer) = app.session.race.fetch(0)
        {
            // The race takes commands in order, so its answer shows that it has had all the others.
            let _ = answer.recv_timeout(TIME_LIMIT);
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

fn has_race_stopped(app: &App) -> bool {
    let session = &app.session;
    let pause = session.controls.start + session.controls.steps;
    let has_stopped = |lane: &Lane| {
        let has_reached_pause = lane
            .history
            .last()
            .is_some_and(|last| last.iteration >= pause);
        lane.end.is_some() || session.controls.paused && has_reached_pause
    };
    !session.race.job.running || session.race.lanes().iter().all(has_stopped)
}
