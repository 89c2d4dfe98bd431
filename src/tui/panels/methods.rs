//! A row for each method: status, iterations, time and a sparkline of its residual.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::Widget;
use unicode_width::UnicodeWidthStr;

use super::{first_visible, method_name, split_bottom, write_text};
use crate::system::System;
use crate::text::{clip, count, duration, pad, scientific};
use crate::tui::App;
use crate::tui::plot::Axis;
use crate::tui::race::Lane;
use crate::tui::theme::{self, Series};

const BARS: [&str; 9] = [" ", "▁", "▂", "▃", "▄", "▅", "▆", "▇", "█"];
const TIME_WIDTH: u16 = 8;

/// What every row shares, so that the columns line up and the sparklines can be compared.
struct Columns {
    label: usize,
    status: usize,
    iterations: usize,
    residuals: Axis,
    longest_run: u64,
}

pub fn draw(app: &App, _: &System, area: Rect, buffer: &mut Buffer) -> String {
    let lanes = app.race.lanes();
    let widest = |text: &dyn Fn(&Lane) -> String| {
        lanes
            .iter()
            .map(|lane| text(lane).width())
            .max()
            .unwrap_or(0)
    };
    let residuals = lanes
        .iter()
        .flat_map(|lane| lane.history.outline())
        .map(|sample| sample.residual);
    let (lowest, highest) = residuals.fold((1.0f64, 1.0f64), |(low, high), residual| {
        (low.min(residual), high.max(residual))
    });
    let columns = Columns {
        label: widest(&Lane::label),
        status: widest(&|lane| status(app, lane).content.into_owned()).max("converged".len()),
        iterations: widest(&iterations).max(5),
        residuals: Axis::log(
            (lowest / 2.0).max(app.stopping.tolerance.clamp(1e-16, 1e-2)),
            highest.min(1e12),
        ),
        longest_run: lanes
            .iter()
            .filter_map(|lane| Some(lane.history.last()?.iteration))
            .max()
            .unwrap_or(0),
    };
    let height = (usize::from(area.height) / lanes.len().max(1))
        .clamp(1, if app.view.zoomed { 9 } else { 6 });
    let visible = usize::from(area.height) / height;
    let first = first_visible(app.selected, visible, lanes.len());
    for (place, (lane, series)) in lanes
        .iter()
        .zip(app.series())
        .skip(first)
        .take(visible)
        .enumerate()
    {
        let row = Rect {
            y: area.y + (place * height) as u16,
            height: height as u16,
            width: area.width - u16::from(area.width > 44),
            ..area
        };
        draw_lane(
            app,
            lane,
            series,
            first + place == app.selected,
            &columns,
            row,
            buffer,
        );
    }
    let state = match lanes.iter().all(|lane| lane.end.is_some()) {
        _ if app.controls.paused => "PAUSED".to_owned(),
        true => "finished".to_owned(),
        false => app.controls.pace.describe(),
    };
    if lanes.len() > visible {
        format!(
            "{state} · {}–{} of {}",
            first + 1,
            first + visible,
            lanes.len()
        )
    } else {
        state
    }
}

fn status(app: &App, lane: &Lane) -> Span<'static> {
    match (&lane.end, lane.history.last()) {
        (Some(end), _) => Span::styled(
            end.status.to_string(),
            app.display.palette.status(end.status),
        ),
        (None, None) => Span::styled("set-up…", app.display.palette.faint()),
        (None, Some(_)) => Span::raw(if app.controls.paused {
            "paused"
        } else {
            "running"
        }),
    }
}

fn iterations(lane: &Lane) -> String {
    lane.history
        .last()
        .map_or(String::new(), |last| count(last.iteration))
}

fn draw_lane(
    app: &App,
    lane: &Lane,
    series: Series,
    selected: bool,
    columns: &Columns,
    area: Rect,
    buffer: &mut Buffer,
) {
    let (palette, last) = (app.display.palette, lane.history.last());
    let status = status(app, lane);
    let mut figures = Line::from(vec![
        Span::styled(
            format!(" {}", pad(&status.content, columns.status)),
            status.style,
        ),
        Span::styled(
            format!(" {:>1$}", iterations(lane), columns.iterations),
            theme::bold(),
        ),
    ]);
    let time = Span::raw(format!(
        "{:>1$}",
        last.map_or(String::new(), |last| duration(last.seconds)),
        TIME_WIDTH.into()
    ));
    let residual = Span::raw(format!(
        "{:>10}",
        last.map_or(String::new(), |last| scientific(last.residual))
    ));
    let spare = |figures: &Line| {
        usize::from(area.width).saturating_sub(3 + columns.label + figures.width())
    };
    let inline_sparkline = if area.height == 1 { 8 } else { 0 };
    let time_fits = spare(&figures) >= time.width() + inline_sparkline;
    if time_fits {
        figures.push_span(time.clone());
    }
    if spare(&figures) >= residual.width() + 3 * inline_sparkline {
        figures.push_span(residual);
    }
    // A long name keeps its line, and the figures move down beside the sparkline.
    let is_crowded =
        area.height > 1 && usize::from(area.width) < 3 + columns.label + figures.width();
    let room =
        usize::from(area.width).saturating_sub(3 + if is_crowded { 0 } else { figures.width() });
    let label_width = columns
        .label
        .min(room.saturating_sub(inline_sparkline.min(6)));
    let name = method_name(&clip(&lane.label(), label_width), series, selected);
    let (heading, mut below) = split_bottom(area, area.height - 1);
    name.render(heading, buffer);
    let figures_width = figures.width() as u16;
    figures.right_aligned().render(
        if is_crowded {
            Rect { height: 1, ..below }
        } else {
            heading
        },
        buffer,
    );
    if area.height == 1 {
        let (x, width) = (
            area.x + 4 + label_width as u16,
            room.saturating_sub(label_width + 1) as u16,
        );
        return sparkline(
            lane,
            columns,
            series.style,
            Rect { x, width, ..area },
            buffer,
        );
    }
    if is_crowded {
        below.width = below.width.saturating_sub(figures_width);
    } else if !time_fits {
        Line::from(time)
            .right_aligned()
            .render(Rect { height: 1, ..below }, buffer);
        below.width = below.width.saturating_sub(TIME_WIDTH);
    }
    below = Rect {
        x: below.x + 3,
        width: below.width.saturating_sub(3),
        height: below.height - u16::from(below.height > 3),
        ..below
    };
    match &lane.end {
        Some(end) if !end.status.is_success() && last.is_none_or(|last| last.iteration <= 1) => {
            write_text(&end.message, palette.faint(), below, buffer);
        }
        _ if app.view.zoomed && below.height >= 3 => {
            let (bars, story) = split_bottom(below, 2);
            sparkline(lane, columns, series.style, bars, buffer);
            write_text(&lane.story(&app.stopping), Style::new(), story, buffer);
        }

        _ => sparkline(lane, columns, series.style, below, buffer),
    }
}

/// The whole run from left to right, as bars of log residual. Each bar is the highest in its span, so spikes show.
fn sparkline(lane: &Lane, columns: &Columns, style: Style, mut area: Rect, buffer: &mut Buffer) {
    let (outline, Some(last)) = (lane.history.outline(), lane.history.last()) else {
        return;
    };
    if last.iteration == 0 && lane.end.is_some() {
        return;
    }
    // A shorter run gets a shorter line, on a log scale so that its shape stays visible.
    let (span, longest) = (
        last.iteration + 1,
        (columns.longest_run + 1).max(area.width.into()),
    );
    let share = (span as f64 + 1.0).ln() / (longest as f64 + 1.0).ln();
    area.width = ((f64::from(area.width) * share).round() as u16).min(area.width);
    // The top eighth stays empty, so that rows of sparklines do not run together.
    let levels = f64::from(8 * area.height) - 2.0;
    for column in 0..area.width {
        let [from, to] =
            [column, column + 1].map(|edge| u64::from(edge) * span / u64::from(area.width));

        let start = outline
            .partition_point(|sample| sample.iteration < from)
            .min(outline.len() - 1);
        let within = outline[start + 1..]
            .iter()
            .take_while(|sample| sample.iteration < to);
        let residual = within.fold(outline[start].residual, |highest, sample| {
            highest.max(sample.residual)
        });
        let level =
            1 + (columns.residuals.fraction(residual).clamp(0.0, 1.0) * levels).round() as usize;
        for row in 0..area.height {
            let bar = BARS[level.saturating_sub(8 * usize::from(row)).min(8)];
            buffer.set_string(area.x + column, area.bottom() - 1 - row, bar, style);
        }
    }
}
