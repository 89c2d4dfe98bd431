//! One step of a method, worked out as on a blackboard.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::{Modifier, Style};
use ratatui::text::{Line, Span};

use super::{first_visible, say, split_bottom, working, write_lines};
use crate::analysis::walk::{Cell, Mark, Walk};
use crate::system::System;
use crate::text::{clip, counted, fitted, wrap};
use crate::tui::{App, Palette, theme};

/// Room for the row's number and its marker.
const MARGIN: usize = 5;

pub fn draw(app: &App, _: &System, area: Rect, buffer: &mut Buffer) -> String {
    let palette = app.display.palette;
    let walk = match &app.studies.walk.value {
        None => return working(app, area, buffer),
        Some(Err(need)) => return say(need, palette.warning(), area, buffer),
        Some(Ok(walk)) => walk,
    };
    let step = app.view.step.min(walk.frames.len() - 1);
    let frame = &walk.frames[step];
    let (table, words) = split_bottom(area, (area.height / 4).clamp(3, 5));
    let style = if frame.is_failure {
        palette.bad()
    } else {
        theme::bold()
    };

    let (count, visible) = (
        frame.rows.len(),
        usize::from(table.height).saturating_sub(2).max(1),
    );
    let width = (usize::from(table.width).saturating_sub(MARGIN + 2 * walk.rules.len())
        / walk.headings.len())
    .clamp(3, 13);
    let pitch = if 2 * count <= visible { 2 } else { 1 };
    let heading = |text: &String| {
        vec![Span::styled(
            format!("{:>1$} ", clip(text, width - 1), width - 1),
            palette.faint(),
        )]
    };
    let mut lines = vec![ruled(
        walk,
        " ".repeat(MARGIN),
        walk.headings.iter().map(heading),
        palette,
    )];
    let first = first_visible(frame.active.unwrap_or(0), visible, count);
    for (i, row) in frame.rows.iter().enumerate().skip(first).take(visible) {
        let marker = if frame.active == Some(i) {
            "▸"
        } else {
            super::more_mark(i, first, visible, count)
        };
        let gap = || {
            ruled(
                walk,
                " ".repeat(MARGIN),
                row.iter().map(|_| vec![Span::raw(" ".repeat(width))]),
                palette,
            )
        };
        lines.extend((pitch == 2).then(gap));
        let number = format!("{}{:>3} ", marker, i + 1);
        lines.push(ruled(
            walk,
            number,
            row.iter().map(|cell| cell_spans(cell, width, palette)),
            palette,
        ));
    }
    let spare = table.height.saturating_sub(lines.len() as u16) / 2;
    let sentence = wrap(
        &frame.text,
        usize::from(area.width.saturating_sub(2)).min(100),
        words.height.into(),
    );
    lines.push(Line::default());
    lines.extend(
        sentence
            .into_iter()
            .map(|line| Line::styled(line, style).centered()),
    );
    write_lines(lines, split_bottom(area, area.height - spare).1, buffer);
    format!(
        "{} · step {step} of {} · {}",
        walk.title,
        walk.frames.len() - 1,
        counted(frame.operations, "operation")
    )
}

fn ruled(
    walk: &Walk,
    margin: String,
    cells: impl Iterator<Item = Vec<Span<'static>>>,
    palette: Palette,
) -> Line<'static> {
    let with_rule = |(at, spans): (usize, Vec<Span<'static>>)| {
        walk.rules
            .contains(&at)
            .then(|| Span::styled("│ ", palette.faint()))
            .into_iter()
            .chain(spans)
    };
    [Span::styled(margin, palette.faint())]
        .into_iter()
        .chain(cells.enumerate().flat_map(with_rule))
        .collect::<Line>()
        .centered()
}

/// A pivot is boxed in reverse and a new value is underlined, so that neither rests on colour.
fn cell_spans(cell: &Cell, width: usize, palette: Palette) -> Vec<Span<'static>> {
    let text = cell
        .value
        .map_or(String::new(), |value| fitted(value, width - 2));
    let style = match cell.mark {
        Mark::Pivot => palette.accent().patch(theme::selected()),
        Mark::Changed => palette
            .warning()
            .add_modifier(Modifier::BOLD | Modifier::UNDERLINED),
        Mark::Plain if cell.value == Some(0.0) => palette.faint(),
        Mark::Plain => Style::new(),
    };
    vec![
        Span::raw(" ".repeat(width - 1 - text.len())),
        Span::styled(text, style),
        Span::raw(" "),
    ]
}
