//! The matrix: its numbers where they fit, else its signs, else sign and density as shading.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::Widget;

use super::picture::{self, is_colourless};
use super::{Panel, split_bottom};
use crate::system::System;
use crate::text::{count, counted, exact, fitted, significant};
use crate::tui::pattern::Window;
use crate::tui::{App, Palette, theme};

const NARROWEST_NUMBER: usize = 4;

/// The pixels a side that the window must be binned into, or nothing if every entry gets a cell of its own.
pub fn pixels(app: &App, area: Rect) -> Option<usize> {
    let (span, rows) = (
        app.viewport.window.span,
        usize::from(area.height.saturating_sub(1)),
    );
    let columns = usize::from(area.width);
    (span > rows || 2 * span > columns).then(|| picture::side(app, span, split_bottom(area, 1).0))
}

pub fn draw(app: &App, system: &System, area: Rect, buffer: &mut Buffer) -> String {
    let (canvas, caption) = split_bottom(area, 1);
    match (pixels(app, area), &app.studies.picture.value) {
        (None, _) => draw_entries(app, system, canvas, buffer),
        (Some(_), Some(picture)) => picture::draw(
            app,
            picture,
            (app.view.focused() == Panel::Pattern).then_some(app.viewport.cursor),
            canvas,
            buffer,
        ),
        (Some(_), None) => {}
    }
    let palette = app.display.palette;
    if app.view.focused() == Panel::Pattern {
        let [i, j] = app.viewport.cursor;
        let place = format!("a({},{})=", i + 1, j + 1);
        let value = fitted(
            system.a.get(i, j),
            usize::from(area.width).saturating_sub(place.len()).max(5),
        );
        Line::styled(format!("{place}{value}"), theme::bold())
            .centered()
            .render(caption, buffer);
    } else {
        let band = count(
            system
                .a
                .structure()
                .bandwidth
                .into_iter()
                .max()
                .unwrap_or(0),
        );
        let swatch = |sign: i8, text: &'static str| {
            Span::styled(text, Style::new().fg(palette.entries(sign, 3)))
        };
        let mut line = Line::from(Span::styled(format!("bandwidth {band}"), palette.faint()));
        if pixels(app, area).is_some() && !is_colourless(app) {
            let key = Line::from(vec![swatch(1, "■+ "), swatch(-1, "■− "), swatch(0, "■± ")]);
            line = if key.width() + line.width() > area.width.into() {
                key
            } else {
                key.into_iter().chain(line).collect()
            };
        }
        line.centered().render(caption, buffer);
    }
    let span = app.viewport.window.span;
    if span < system.n() {
        format!("×{}", significant(system.n() as f64 / span as f64, 2))
    } else {
        String::new()
    }
}

/// The cursor's entry in full, and where the window is.
pub fn describe(app: &App, system: &System) -> String {
    let ([i, j], Window { corner, span }) = (app.viewport.cursor, app.viewport.window);
    let [rows, columns] =
        corner.map(|first| format!("{}–{}", count(first + 1), count(first + span)));
    let binned = app
        .studies
        .picture
        .value
        .as_ref()
        .filter(|picture| picture.window == app.viewport.window && picture.side < span);
    let block = binned.and_then(|picture| {
        let [y, x] = picture.pixel([i, j])?;
        Some(format!(
            " Its pixel holds {}.",
            counted(picture.bins[y * picture.side + x].entries, "nonzero")
        ))
    });
    let value = exact(system.a.get(i, j));
    format!(
        "a({}, {}) = {value}.{} Showing rows {rows} and columns {columns}.",
        i + 1,
        j + 1,
        block.unwrap_or_default()
    )
}

fn draw_entries(app: &App, system: &System, area: Rect, buffer: &mut Buffer) {
    let (
        palette,
        Window {
            corner: [top, left],
            span,
        },
    ) = (app.display.palette, app.viewport.window);
    let (width, rows) = (usize::from(area.width), top..top + span);
    let values = || {
        rows.clone()
            .flat_map(|i| (left..left + span).map(move |j| system.a.get(i, j)))
    };
    let needed = |values: &mut dyn Iterator<Item = f64>| {
        values
            .map(|value| fitted(value, 8).len() + 1)
            .max()
            .unwrap_or(2)
    };
    let (wanted, b_width) = (
        needed(&mut values()),
        needed(&mut system.b[rows.clone()].iter().copied()) + 2,
    );
    let with_b = span == system.n() && span * wanted + b_width <= width;
    let room = (width - if with_b { b_width } else { 0 }) / span.max(1);
    let numbers = room >= wanted.min(NARROWEST_NUMBER + 1)
        && values().all(|value| !fitted(value, room - 1).contains('#'));
    let cell = if numbers { room.min(wanted + 2) } else { 2 };
    let pitch = if numbers && usize::from(area.height) >= 2 * span {
        2
    } else {
        1
    };
    let first_row = area.y + (usize::from(area.height) - (span * pitch - pitch + 1)) as u16 / 2;
    for (place, i) in rows.clone().enumerate() {
        let entry = |j: usize| {
            let value = system.a.get(i, j);
            let (text, style) = match (value == 0.0, numbers) {
                (true, _) => ("·".to_owned(), palette.faint()),
                (false, true) => (fitted(value, cell - 1), sign_style(palette, value)),
                (false, false) => (
                    if value > 0.0 { "+" } else { "−" }.to_owned(),
                    sign_style(palette, value),
                ),
            };
            let is_cursor = app.view.focused() == Panel::Pattern && app.viewport.cursor == [i, j];
            let padding = Span::raw(" ".repeat(cell.saturating_sub(text.chars().count())));
            [
                padding,
                Span::styled(
                    text,
                    if is_cursor {
                        style.patch(theme::selected())
                    } else {
                        style
                    },
                ),
            ]
        };
        let mut line: Line = (left..left + span).flat_map(entry).collect();
        if with_b {
            line.extend([
                Span::styled(" │", palette.faint()),
                Span::raw(format!("{:>1$}", fitted(system.b[i], 8), b_width - 2)),
            ]);
        }
        line.centered().render(
            Rect {
                y: first_row + (place * pitch) as u16,
                height: 1,
                ..area
            },
            buffer,
        );
    }
}

fn sign_style(palette: Palette, value: f64) -> Style {
    theme::bold().fg(palette.entries(value.signum() as i8, 3))
}
