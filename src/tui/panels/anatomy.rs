//! For a small system, the selected method's splitting; for a larger one, its pattern and fill before and after RCM.

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::text::{Line, Span};
use ratatui::widgets::Widget;

use super::why::forecast_of;
use super::{picture, say, split_bottom, working, write_lines};
use crate::analysis::spectrum::Splitting;
use crate::system::System;
use crate::text::{count, fitted, significant};
use crate::tui::{App, theme};

const CAPTION_ROWS: u16 = 2;

fn halves(area: Rect) -> [Rect; 2] {
    Layout::horizontal([Constraint::Fill(1); 2])
        .spacing(1)
        .areas(area)
}

/// The pixels a side of the two pictures, if it is they that are shown.
pub fn pixels(app: &App, system: &System, area: Rect) -> Option<usize> {
    (system.n() > Splitting::MAX_UNKNOWNS).then(|| {
        picture::side(
            app,
            system.n(),
            split_bottom(halves(area)[1], CAPTION_ROWS).0,
        )
    })
}

pub fn draw(app: &App, system: &System, area: Rect, buffer: &mut Buffer) -> String {
    if pixels(app, system, area).is_none() {
        return splitting(app, area, buffer);
    }
    let Some(orderings) = &app.studies.orderings.value else {
        return working(app, area, buffer);
    };
    for ((ordering, half), name) in orderings
        .iter()
        .zip(halves(area))
        .zip(["as given", "after RCM"])
    {
        let (canvas, caption) = split_bottom(half, CAPTION_ROWS);
        picture::draw(app, &ordering.picture, None, canvas, buffer);
        let entries = if ordering.fill.entries < 10_000_000 {
            count(ordering.fill.entries)
        } else {
            significant(ordering.fill.entries as f64, 3)
        };
        let size = format!(
            "L+U {}{entries}",
            if ordering.fill.is_bound { "≤ " } else { "" }
        );
        let heading = Line::from(vec![
            Span::styled(name, theme::bold()),
            Span::raw(format!(", band {}", count(ordering.band))),
        ]);
        let heading = if heading.width() <= half.width.into() {
            heading
        } else {
            Line::styled(name, theme::bold())
        };
        write_lines(
            [heading.centered(), Line::raw(size).centered()],
            caption,
            buffer,
        );
    }
    "grey: the fill of L".to_owned()
}

fn splitting(app: &App, area: Rect, buffer: &mut Buffer) -> String {
    let has_one =
        |&at: &usize| forecast_of(app, at).is_none_or(|forecast| forecast.splitting.is_some());
    let at = [app.selected]
        .into_iter()
        .chain(0..app.race.lanes().len())
        .find(has_one)
        .unwrap_or(app.selected);
    let (Some(forecast), Some(lane)) = (forecast_of(app, at), app.race.lanes().get(at)) else {
        return working(app, area, buffer);
    };
    let Some(Splitting { matrices }) = &forecast.splitting else {
        let reason = forecast
            .radius
            .clone()
            .err()
            .unwrap_or_else(|| "Its M cannot be written out.".to_owned());
        return say(&reason, app.display.palette.faint(), area, buffer);
    };
    let n = matrices[0].nrows();
    // G matters most, so it is the last to be left out.
    let shown = (usize::from(area.width) / (5 * n + 2)).clamp(1, 3);
    let parts = Layout::horizontal(vec![Constraint::Fill(1); shown]).split(area);
    for (part, which) in parts.iter().zip(
        [0, 1, 2]
            .into_iter()
            .filter(|&which| which == 2 || which + 1 < shown),
    ) {
        let room = (usize::from(part.width).saturating_sub(2) / n).clamp(2, 9);
        let cell = matrices[which]
            .iter()
            .map(|&value| fitted(value, room - 1).len() + 2)
            .max()
            .unwrap_or(0)
            .min(room);
        let top = part.y + part.height.saturating_sub(n as u16 + 1) / 2;
        let block = Rect {
            y: top,
            height: part.bottom() - top,
            ..*part
        };
        Line::styled(Splitting::NAMES[which], theme::bold())
            .centered()
            .render(block, buffer);
        let row = |i: usize| {
            let entry = |&value: &f64| match value {
                0.0 => Span::styled(format!("{:>cell$}", "0"), app.display.palette.faint()),
                _ => Span::raw(format!("{:>cell$}", fitted(value, room - 1))),
            };
            let rule = |text: &'static str| [Span::styled(text, app.display.palette.faint())];
            rule("│")
                .into_iter()
                .chain(matrices[which].row(i).iter().map(entry))
                .chain(rule("│"))
                .collect::<Line>()
                .centered()
        };
        write_lines(
            (0..n).map(row),
            split_bottom(block, block.height.saturating_sub(1)).1,
            buffer,
        );
    }
    format!(
        "{}: A = M − N{}",
        lane.label(),
        if shown < 3 { " (z for all)" } else { "" }
    )
}
