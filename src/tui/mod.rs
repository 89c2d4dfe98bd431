//! The dashboard.

mod app;
mod event;
mod glyphs;
mod heap;
mod input;
mod job;
mod keys;
mod layout;
mod link;
pub mod panels;
mod pattern;
mod plot;
mod popups;
mod race;
mod save;
mod studies;
pub mod tabs;
mod terminal;
#[cfg(test)]
mod tests;
mod theme;
mod update;
mod update_tabs;
mod view;

use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

pub use app::{App, Display, Opening};
use event::Event;
pub use glyphs::Glyphs;
pub use link::byte_rate;
pub use race::Pace;
use terminal::Screen;
pub use theme::Palette;

use crate::error::Result;
use crate::formats::io_error;

/// Runs the dashboard until the user quits, and returns its last state.
pub fn run(opening: Opening, display: Display) -> Result<App> {
    heap::unmap_large_blocks();
    let (sender, events) = mpsc::channel();
    let on_terminal = |error: std::io::Error| io_error(error).at("cannot use the terminal");
    let mut screen = Screen::enter(&sender, display.byte_rate).map_err(on_terminal)?;
    let mut app = App::new(
        opening,
        display,
        screen.size().map_err(on_terminal)?,
        sender,
    );
    loop {
        if std::mem::take(&mut app.wants_suspend) && !screen.suspend().map_err(on_terminal)? {
            return Ok(app);
        }
        if std::mem::take(&mut app.wants_repaint) {
            screen.repaint().map_err(on_terminal)?;
        }
        app.size = screen.size().map_err(on_terminal)?;
        app.sync();
        if let Some(ending) = app.ending.take() {
            return ending.map(|()| app);
        }
        let link_is_clear = screen
            .draw(|frame| view::draw(&app, frame.buffer_mut()))
            .map_err(on_terminal)?;
        let next_frame = link_is_clear.max(Instant::now() + app.display.frame_time());
        wait_for_news(&events, next_frame, &mut app);
    }
}

/// Blocks until there is something to draw. Input is answered at once; the workers' news waits for the next frame.
fn wait_for_news(events: &Receiver<Event>, next_frame: Instant, app: &mut App) {
    let mut due = next_frame;
    let mut next = events.recv().ok();
    while let Some(event) = next {
        if !matches!(event, Event::Progress) {
            due = Instant::now();
        }
        app.handle(event);
        next = events
            .recv_timeout(
                due.checked_duration_since(Instant::now())
                    .unwrap_or(Duration::ZERO),
            )
            .ok();
    }
}
