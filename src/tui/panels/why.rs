//! The Why tab's three panels of words and figures: findings, facts, and predicted against measured iterations.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use unicode_width::UnicodeWidthStr;

use super::{first_visible, working, write_lines};
use crate::analysis::forecast::Forecast;
use crate::system::System;
use crate::text::{clip, pad, wrap};
use crate::tui::{App, theme};

pub fn findings(app: &App, _: &System, area: Rect, buffer: &mut Buffer) -> String {
    let (palette, findings) = (app.display.palette, app.findings());
    let Some(last) = findings.len().checked_sub(1) else {
        return working(app, area, buffer);
    };
    let selected = app.finding.min(last);
    let mut blocks: Vec<Vec<Line>> = Vec::new();
    for (at, finding) in findings.iter().enumerate() {
        let (marker, style) = if at == selected {
            ("▸ ", theme::bold())
        } else {
            ("• ", Style::new())
        };
        let text = wrap(
            &finding.text,
            usize::from(area.width).saturating_sub(3),
            usize::MAX,
        )
        .into_iter()
        .enumerate();
        let line = |(row, text): (usize, String)| {
            Line::from(vec![
                Span::styled(if row == 0 { marker } else { "  " }, palette.accent()),
                Span::styled(text, style),
            ])
        };
        let remedy = finding.remedy.iter().map(|remedy| {
            Line::styled(
                format!(
                    "  → {}{}",
                    remedy.describe(),
                    if at == selected { " (press a)" } else { "" }
                ),
                palette.accent(),
            )
        });
        blocks.push(text.map(line).chain(remedy).collect());
    }
    let height = |blocks: &[Vec<Line>]| blocks.iter().map(Vec::len).sum::<usize>();
    let (room, all) = (usize::from(area.height), height(&blocks));
    let first = (0..selected)
        .find(|&first| height(&blocks[first..=selected]) <= room)
        .unwrap_or(selected);
    let gap = (all + last <= room).then(Line::default);
    write_lines(
        blocks
            .into_iter()
            .skip(first)
            .flat_map(|block| block.into_iter().chain(gap.clone())),
        area,
        buffer,
    );
    let busy = if app.studies.analysis.running {
        ", working"
    } else {
        ""
    };
    format!(
        "{} of {}{}{busy}",
        selected + 1,
        last + 1,
        if all > room { ", ↑↓ for more" } else { "" }
    )
}

pub fn facts(app: &App, _: &System, area: Rect, buffer: &mut Buffer) -> String {
    let Some(analysis) = &app.studies.analysis.value else {
        return working(app, area, buffer);
    };
    let rows = analysis.summary();
    let label_width = rows.iter().map(|row| row.0.width() + 1).max().unwrap_or(0);
    let (room, mut spare) = (
        usize::from(area.width).saturating_sub(label_width),
        usize::from(area.height).saturating_sub(rows.len()),
    );
    // Spare rows go to long values from the bottom up, since the condition numbers matter most.
    let mut lines = Vec::new();
    for (label, value) in rows.iter().rev() {
        let parts = wrap(value, room, 1 + spare);
        spare -= parts.len().saturating_sub(1);
        for (at, part) in parts.into_iter().enumerate().rev() {
            let label = Span::styled(
                pad(if at == 0 { label } else { "" }, label_width),
                app.display.palette.faint(),
            );
            lines.push(Line::from(vec![label, Span::styled(part, theme::bold())]));
        }
    }
    write_lines(
        lines.into_iter().take(area.height.into()).rev(),
        area,
        buffer,
    );
    String::new()
}

/// The forecast for one of the racing methods, once it is there.
pub fn forecast_of(app: &App, at: usize) -> Option<&Forecast> {
    let spec = &app.race.lanes().get(at)?.spec;
    app.studies
        .forecasts
        .value
        .as_ref()?
        .iter()
        .find(|forecast| forecast.spec == *spec)
}

pub fn forecasts(app: &App, _: &System, area: Rect, buffer: &mut Buffer) -> String {
    let (lanes, series) = (app.race.lanes(), app.series());
    let cells = |at: usize| {
        forecast_of(app, at).map_or_else(|| ["…"; 3].map(str::to_owned), Forecast::cells)
    };
    let rows: Vec<[String; 3]> = [Forecast::HEADINGS.map(str::to_owned)]
        .into_iter()
        .chain((0..lanes.len()).map(cells))
        .collect();
    let tight = [0, 1, 2].map(|column| {
        rows.iter()
            .map(|row| row[column].width() + 1)
            .max()
            .unwrap_or(0)
    });
    let room = usize::from(area.width).saturating_sub(tight.iter().sum::<usize>() + 3);
    let name_width = lanes
        .iter()
        .map(|lane| lane.label().width())
        .max()
        .unwrap_or(0)
        .min(room);
    let spread = ((room - name_width) / 3).min(3);
    let figures = |row: &[String; 3]| {
        (0..3)
            .map(|column| format!("{:>1$}", row[column], tight[column] + spread))
            .collect::<String>()
    };
    let heading = Line::styled(
        format!("{}{}", pad("", name_width + 3), figures(&rows[0])),
        app.display.palette.faint(),
    );
    let line = |at: usize| {
        let mut line = super::method_name(
            &pad(&clip(&lanes[at].label(), name_width), name_width),
            series[at],
            at == app.selected,
        );
        line.push_span(Span::raw(figures(&rows[at + 1])));
        line
    };
    let first = first_visible(app.selected, usize::from(area.height) - 1, lanes.len());
    write_lines(
        [heading].into_iter().chain((first..lanes.len()).map(line)),
        area,
        buffer,
    );
    format!(
        "{} {}",
        if area.width < 50 {
            "to"
        } else {
            "iterations until"
        },
        app.stopping.describe()
    )
}
