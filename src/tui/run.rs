//! The dashboard's main loop: take in news, draw a frame, wait.

use std::io::{self, IsTerminal};
use std::mem;
use std::sync::mpsc::{self, Receiver};
use std::time::Instant;

use super::app::{App, Opening};
use super::display::Display;
use super::event::Event;
use super::frame;
use super::terminal::Screen;
use crate::error::Result;
use crate::formats::io_error;
use crate::linalg::memory::heap;

/// Runs the dashboard until the user quits, and returns its last state.
pub fn run(opening: Opening, display: Display) -> Result<App> {
    heap::unmap_large_blocks();
    let (sender, events) = mpsc::channel();
    let on_terminal = |error: io::Error| io_error(error).at("cannot use the terminal");
    let mut screen = Screen::enter(&sender, display.byte_rate).map_err(on_terminal)?;
    let size = screen.size().map_err(on_terminal)?;
    let mut app = App::new(opening, display, size, sender);
    let shown = show(&mut app, &mut screen, &events);
    drop(screen);
    app.saver.finish();
    match shown {
        // A terminal that has gone counts as `q`, so that the results are still saved.
        Err(error) if io::stdout().is_terminal() => Err(on_terminal(error)),
        _ => app.ending.take().unwrap_or(Ok(())).map(|()| app),
    }
}

/// Draws frames until the dashboard is to end.
fn show(app: &mut App, screen: &mut Screen, events: &Receiver<Event>) -> io::Result<()> {
    loop {
        if let Some(error) = app.input_error.take() {
            return Err(io::Error::other(format!(
                "reading the keyboard failed: {error}"
            )));
        }
        if mem::take(&mut app.wants_suspend) {
            let has_resumed = screen.suspend()?;
            if !has_resumed {
                return Ok(());
            }
        }
        if mem::take(&mut app.wants_repaint) {
            screen.repaint()?;
        }
        app.size = screen.size()?;
        app.sync();
        if app.ending.is_some() {
            return Ok(());
        }
        let link_is_clear = screen.draw(|target| frame::draw(app, target.buffer_mut()))?;
        let next_frame = link_is_clear.max(Instant::now() + app.session.display.frame_time());
        wait_for_news(events, next_frame, app);
    }
}

/// Blocks until there is something to draw. Input is answered at once; a job's progress waits for the next frame.
fn wait_for_news(events: &Receiver<Event>, next_frame: Instant, app: &mut App) {
    let mut due = next_frame;
    let mut next = events.recv().ok();
    while let Some(event) = next {
        if !matches!(event, Event::Progress) {
            due = Instant::now();
        }
        app.handle(event);
        next = events
            .recv_timeout(due.saturating_duration_since(Instant::now()))
            .ok();
    }
}
