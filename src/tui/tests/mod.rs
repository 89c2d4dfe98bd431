//! The dashboard with its real workers, driven by keys and drawn into a buffer.

mod anywhere;
mod field;
mod first_screen;
mod heat;
mod lessons;
mod race;
mod slides;
mod tabs;
mod tuning;

use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use crossterm::event::KeyCode;
use ratatui::buffer::Buffer;
use ratatui::layout::{Rect, Size};

use super::app::App;
use super::event::Event;
use super::race::Lane;
use super::{Display, Glyphs, Opening, Pace, Palette, frame};
use crate::load::Request;
use crate::methods::MethodSpec;
use crate::run::Stopping;

struct Dashboard {
    app: App,
    events: Receiver<Event>,
}

/// Returns whether a shared study or the job of a panel on screen is running. The race's own job never ends.
fn is_working(app: &App) -> bool {
    let session = &app.session;
    for (panel, _) in app.placement().panels {
        let job = app.open_tab().job(panel, session);
        if job.is_running() && !std::ptr::addr_eq(job, &session.race.job) {
            return true;
        }
    }
    let studies = &session.studies;
    studies.analysis.running || studies.solution.running || studies.forecasts.running
}

impl Dashboard {
    /// Opens paused, so that a test decides how far the race goes.
    fn open(source: &str, methods: &[&str], width: u16, height: u16) -> Self {
        let line_up = methods.iter().map(|spec| MethodSpec::known(spec)).collect();
        let mut dashboard = Self::start(
            Opening::System(Request::of(source), line_up, Stopping::default()),
            width,
            height,
        );
        dashboard.press(" ").settle();
        dashboard
    }

    fn start(opening: Opening, width: u16, height: u16) -> Self {
        let (sender, events) = mpsc::channel();
        let display = Display {
            palette: Palette::Dark,
            glyphs: Glyphs::Braille,
            fps: 200,
            pace: Pace::Max,
            byte_rate: f64::INFINITY,
        };
        Self {
            app: App::new(opening, display, Size::new(width, height), sender),
            events,
        }
    }

    /// Types text, in which arrows and a few control characters stand for their keys.
    fn press(&mut self, keys: &str) -> &mut Self {
        for key in keys.chars() {
            let code = match key {
                '←' => KeyCode::Left,
                '→' => KeyCode::Right,
                '↑' => KeyCode::Up,
                '↓' => KeyCode::Down,
                '⇞' => KeyCode::PageUp,
                '⇟' => KeyCode::PageDown,
                '⇱' => KeyCode::Home,
                '⇲' => KeyCode::End,
                '⌫' => KeyCode::Backspace,
                '\n' => KeyCode::Enter,
                '\t' => KeyCode::Tab,
                '\x1b' => KeyCode::Esc,
                letter => KeyCode::Char(letter),
            };
            self.app.handle(Event::Key(code.into()));
            self.app.sync();
        }
        self
    }

    #[track_caller]
    fn wait(&mut self, holds: impl Fn(&Self) -> bool) -> &mut Self {
        self.wait_to_see("a state", holds)
    }

    #[track_caller]
    fn wait_to_see(&mut self, what: &str, holds: impl Fn(&Self) -> bool) -> &mut Self {
        let deadline = Instant::now() + Duration::from_secs(40);
        self.app.sync();
        while !holds(self) {
            let event = self
                .events
                .recv_timeout(deadline.saturating_duration_since(Instant::now()));
            assert!(
                event.is_ok() && Instant::now() < deadline,
                "waited in vain for {what}:\n{}",
                self.screen()
            );
            self.app.sync();
        }
        self
    }

    #[track_caller]
    fn wait_for(&mut self, text: &str) -> &mut Self {
        self.wait_to_see(text, |dashboard| dashboard.screen().contains(text))
    }

    /// Waits until every job is done, and the race is set up and either paused or over.
    #[track_caller]
    fn settle(&mut self) -> &mut Self {
        self.wait(|Self { app, .. }| {
            let lanes = app.session.race.lanes();
            let is_still = |lane: &Lane| {
                lane.end.is_some() || app.session.controls.paused && lane.history.last().is_some()
            };
            let is_current = lanes
                .iter()
                .map(|lane| &lane.spec)
                .eq(&app.session.controls.line_up);
            app.session.loaded.is_some()
                && !app.session.loading.running
                && !is_working(app)
                && is_current
                && lanes.iter().all(is_still)
        })
    }

    fn iterations(&self) -> Vec<u64> {
        self.app
            .session
            .race
            .lanes()
            .iter()
            .map(|lane| lane.history.last().map_or(0, |last| last.iteration))
            .collect()
    }

    fn buffer(&self) -> Buffer {
        let mut buffer = Buffer::empty(Rect::new(0, 0, self.app.size.width, self.app.size.height));
        frame::draw(&self.app, &mut buffer);
        buffer
    }

    fn screen(&self) -> String {
        let buffer = self.buffer();
        let row = |cells: &[ratatui::buffer::Cell]| {
            cells.iter().map(|cell| cell.symbol()).collect::<String>()
        };
        buffer
            .content
            .chunks(buffer.area.width.max(1).into())
            .map(|cells| row(cells).trim_end().to_owned() + "\n")
            .collect()
    }

    /// The screen with single spaces between its words.
    fn words(&self) -> String {
        self.screen()
            .split_whitespace()
            .collect::<Vec<_>>()
            .join(" ")
    }

    /// The screen with every time blanked out, since times differ from run to run.
    fn timeless(&self) -> String {
        let mut cells: Vec<char> = self.screen().chars().collect();
        for end in 8..cells.len() {
            if let [.., '0'..='9', ' ', 'µ' | 'm', 's'] = cells[..end] {
                cells.splice(end - 7..end, "   time".chars());
            }
        }
        cells.into_iter().collect()
    }
}
