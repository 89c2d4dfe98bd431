//! One whole frame, drawn from the state alone.

use ratatui::buffer::Buffer;

use super::layout::{self, SMALLEST};
use super::panels::{self, footer, header};
use super::{App, theme};

pub fn draw(app: &App, buffer: &mut Buffer) {
    let screen = buffer.area;
    if screen.width < SMALLEST.width || screen.height < SMALLEST.height {
        let (has, needs) = (
            format!("{}×{}", screen.width, screen.height),
            format!("{}×{}", SMALLEST.width, SMALLEST.height),
        );
        panels::say(
            &format!("Window too small: {has}. It needs {needs}. q quits."),
            theme::bold(),
            screen,
            buffer,
        );
    } else if screen.as_size() == app.size {
        let areas = layout::areas(app);
        header::draw(app, &areas, buffer);
        layout::panels(app)
            .into_iter()
            .for_each(|(panel, area)| panel.draw(app, area, buffer));
        footer::draw(app, &areas, buffer);
        if let Some(popup) = &app.popup {
            popup.draw(app.display.palette, areas.body.union(areas.message), buffer);
        }
    }
    app.display.glyphs.rewrite(buffer);
}
