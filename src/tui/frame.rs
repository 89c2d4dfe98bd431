//! One whole frame, drawn from the state alone.

use ratatui::buffer::Buffer;

use super::app::App;
use super::layout::SMALLEST;
use super::widgets::text::say;
use super::{footer, header, slide_text, theme};

pub fn draw(app: &App, buffer: &mut Buffer) {
    let screen = buffer.area;
    let display = app.session.display;
    if screen.width < SMALLEST.width || screen.height < SMALLEST.height {
        let complaint = format!(
            "Window too small: {}×{}. It needs {}×{}. q quits.",
            screen.width, screen.height, SMALLEST.width, SMALLEST.height
        );
        say(&complaint, theme::bold(), screen, buffer);
    } else if screen.as_size() == app.size {
        // The sizes differ only if the window has just changed, and then another frame follows at once.
        let areas = app.areas();
        header::draw(app, &areas, buffer);
        if let Some(lesson) = &app.lesson {
            slide_text::draw(
                app.text(),
                lesson.scroll,
                display.palette,
                areas.text,
                buffer,
            );
        }
        if app.has_panel() {
            app.open_tab().draw(&app.session, &app.placement(), buffer);
        }
        footer::draw(app, &areas, buffer);
        if let Some(popup) = &app.popup {
            popup.draw(display.palette, areas.for_popup(), buffer);
        }
    }
    display.glyphs.rewrite(buffer);
}
