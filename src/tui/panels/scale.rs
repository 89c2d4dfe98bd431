//! Iterations and time against n on log-log axes, with the fitted exponents.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::{say, split_bottom, working, write_lines};
use crate::methods::Status;
use crate::study::scale::Series;
use crate::system::System;
use crate::text::{clip, count, pad};
use crate::tui::plot::{Axis, Plot};
use crate::tui::{App, theme};

pub fn iterations(app: &App, _: &System, area: Rect, buffer: &mut Buffer) -> String {
    draw(app, 0, area, buffer);
    format!(
        "iterations against n{}",
        if app.studies.scale.running {
            ", working"
        } else {
            ""
        }
    )
}

pub fn time(app: &App, _: &System, area: Rect, buffer: &mut Buffer) -> String {
    draw(app, 1, area, buffer);
    "seconds against n".to_owned()
}

fn draw(app: &App, which: usize, area: Rect, buffer: &mut Buffer) -> String {
    let all = match &app.studies.scale.value {
        None => return working(app, area, buffer),
        Some(Err(need)) => {
            return say(
                if which == 0 { need } else { "" },
                app.display.palette.warning(),
                area,
                buffer,
            );
        }
        Some(Ok(all)) => all,
    };
    let (styles, curves) = (
        app.display
            .palette
            .line_up(all.iter().map(|series| &series.spec)),
        all.iter()
            .map(|series| series.curve(which))
            .collect::<Vec<_>>(),
    );
    let (chart, legend) = split_bottom(area, (all.len() as u16).min(area.height / 2));
    let x = Axis::snug_log(all[0].points.iter().map(|point| point.n as f64)).counting();
    let y = Axis::snug_log(curves.iter().flatten().map(|point| point.1));
    if let Some(mut plot) = Plot::new(
        chart,
        x,
        if which == 0 { y.counting() } else { y },
        "n",
        app.display.palette.faint(),
        buffer,
    ) {
        curves
            .iter()
            .zip(&styles)
            .for_each(|(curve, series)| plot.line(curve.iter().copied(), series.style));
        curves.iter().zip(&styles).for_each(|(curve, series)| {
            curve
                .iter()
                .for_each(|&point| plot.mark(point, series.mark, series.style))
        });
    }
    let name_width = all
        .iter()
        .map(|series| series.spec.to_string().len())
        .max()
        .unwrap_or(0)
        .min(usize::from(area.width) / 2);
    let line = |(series, style): (&Series, &theme::Series)| {
        let name = format!(
            " {} {}",
            style.mark,
            pad(&clip(&series.spec.to_string(), name_width), name_width)
        );
        let fit = series
            .exponent(which)
            .map_or("  -     ".to_owned(), |power| {
                format!("  n^{:<5.2}", (100.0 * power).round() / 100.0 + 0.0)
            });
        let mut line = Line::from(vec![
            Span::styled(name, style.style),
            Span::styled(fit, theme::bold()),
        ]);
        let failure = series
            .points
            .iter()
            .find(|point| !point.status.is_success())
            .map(|point| {
                let word = if point.status == Status::Cancelled {
                    " too slow".to_owned()
                } else {
                    format!(" {}", point.status)
                };
                [format!("{word} at {}", count(point.n)), word]
            });
        let room = usize::from(area.width).saturating_sub(line.width());
        line.extend(
            failure
                .into_iter()
                .flatten()
                .find(|text| text.len() <= room)
                .map(|text| Span::styled(text, app.display.palette.faint())),
        );
        line
    };
    write_lines(all.iter().zip(&styles).map(line), legend, buffer);
    String::new()
}
