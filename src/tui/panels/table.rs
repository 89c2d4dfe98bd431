//! The selected method's iterations, a row each.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::Line;

use super::{Panel, say, write_lines};
use crate::run::{Criterion, SHOWN_UNKNOWNS, Sample};
use crate::system::System;
use crate::text::{clip, count, fitted, scientific};
use crate::tui::{App, layout, theme};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Column {
    Iteration,
    Unknown(usize),
    Residual,
    Criterion,
    Change,
    Error,
    Rate,
}

/// The columns on show, and the digits that they have room for.
struct Shape {
    columns: Vec<Column>,
    iteration_width: usize,
    roomy: bool,
    is_whole: bool,
}

impl Shape {
    /// As much as fits: first with all digits, then with fewer, then without the columns that matter least.
    fn fitting(app: &App, system: &System, width: usize) -> Self {
        let last = app
            .selected_lane()
            .and_then(|lane| lane.history.last())
            .map_or(0, |last| last.iteration);
        let is_small = system.n() <= SHOWN_UNKNOWNS;
        let iteration_width = count(last).len().max(if is_small { 3 } else { 5 });
        let mut columns = vec![Column::Iteration, Column::Residual];
        columns.extend(
            (![Criterion::Relative, Criterion::Change].contains(&app.stopping.criterion))
                .then_some(Column::Criterion),
        );
        let unknowns = (0..if is_small { system.n() } else { 0 }).map(Column::Unknown);
        let figures = [
            Some(Column::Rate),
            Some(Column::Change),
            system.exact.as_ref().map(|_| Column::Error),
        ];
        let [rate, change, error] = figures;
        columns.extend(error.into_iter().chain(unknowns).chain(rate).chain(change));
        let wanted = columns.len();
        let mut shape = Self {
            columns,
            iteration_width,
            roomy: true,
            is_whole: true,
        };
        shape.roomy = shape.width() <= width;
        while shape.width() > width && shape.columns.len() > 2 {
            shape.columns.pop();
        }
        shape.columns.sort_unstable();
        shape.is_whole = shape.columns.len() == wanted;
        shape
    }

    fn column_width(&self, column: Column) -> usize {
        match column {
            Column::Iteration => self.iteration_width + usize::from(self.roomy),
            Column::Rate => {
                if self.roomy {
                    10
                } else {
                    7
                }
            }
            Column::Criterion => 10,
            _ => {
                if self.roomy {
                    10
                } else {
                    8
                }
            }
        }
    }

    fn width(&self) -> usize {
        self.columns
            .iter()
            .map(|&column| self.column_width(column))
            .sum()
    }

    fn line(&self, width: usize, text: impl Fn(Column, usize) -> String) -> String {
        let spread = (width.saturating_sub(self.width()) / self.columns.len()).min(4);
        let cell = |&column: &Column| {
            format!(
                "{:>1$}",
                text(column, self.column_width(column) - 1),
                self.column_width(column) + spread
            )
        };
        self.columns.iter().map(cell).collect()
    }

    fn figure(&self, value: f64) -> String {
        let text = scientific(value);
        match format!("{value:.1e}").split_once('e') {
            Some((digits, exponent)) if !self.roomy => {
                format!("{digits}e{:+03}", exponent.parse().unwrap_or(0))
            }
            _ => text,
        }
    }

    fn cell(&self, sample: &Sample, column: Column, width: usize) -> String {
        match column {
            Column::Iteration => count(sample.iteration),
            Column::Unknown(at) => fitted(sample.x[at], width),
            Column::Residual => self.figure(sample.residual),
            Column::Criterion => self.figure(sample.criterion),
            Column::Change => self.figure(sample.change),
            Column::Error => self.figure(sample.error),
            Column::Rate if sample.rate.is_nan() => "-".to_owned(),
            Column::Rate if sample.rate < 9.99 => {
                format!("{:.*}", if self.roomy { 6 } else { 4 }, sample.rate)
            }
            Column::Rate => fitted(sample.rate, width),
        }
    }
}

pub fn wanted_width(app: &App) -> u16 {
    // Room for a long run's k, so that the layout does not shift under the reader.
    let settled = |shape: Shape| shape.width() - shape.iteration_width + 8;
    app.system().map_or(44, |system| {
        settled(Shape::fitting(app, system, usize::MAX)).max(40) as u16
    })
}

/// One past the last row on show.
fn end_of_view(anchor: Option<u64>, rows: &[&Sample], page: usize) -> usize {
    anchor
        .map_or(rows.len(), |anchor| {
            rows.partition_point(|row| row.iteration <= anchor)
                .max(page)
        })
        .min(rows.len())
}

/// The anchor after scrolling by `distance(rows in a page)`.
pub fn scrolled(app: &App, distance: impl Fn(isize) -> isize) -> Option<u64> {
    let rows = app.selected_lane()?.history.rows();
    let page = usize::from(layout::inside(app, Panel::Table)?.height.saturating_sub(1)).max(1);
    let end = end_of_view(app.table_anchor, &rows, page)
        .saturating_add_signed(distance(page as isize))
        .max(page);
    (end < rows.len()).then(|| rows[end - 1].iteration)
}

pub fn draw(app: &App, system: &System, area: Rect, buffer: &mut Buffer) -> String {
    let palette = app.display.palette;
    let Some(lane) = app.selected_lane() else {
        return String::new();
    };
    let rows = lane.history.rows();
    if rows.is_empty() {
        say("setting up…", palette.faint(), area, buffer);
        return lane.label();
    }
    let (width, page) = (usize::from(area.width - 1), usize::from(area.height - 1));
    let shape = Shape::fitting(app, system, width);
    let heading = shape.line(width, |column, width| match column {
        Column::Iteration => "k".to_owned(),
        Column::Unknown(at) => clip(&system.unknown(at), width),
        Column::Residual => Criterion::Relative.formula().to_owned(),
        Column::Criterion => app.stopping.criterion.formula().to_owned(),
        Column::Change => Criterion::Change.formula().to_owned(),
        Column::Error => "error".to_owned(),
        Column::Rate => "rate".to_owned(),
    });
    let end = end_of_view(app.table_anchor, &rows, page);
    let shown = &rows[end.saturating_sub(page)..end];
    let latest = app.series()[app.selected].style.patch(theme::bold());
    let lines = shown.iter().map(|sample| {
        let is_latest = sample.iteration == rows[rows.len() - 1].iteration;
        Line::styled(
            shape.line(width, |column, width| shape.cell(sample, column, width)),
            if is_latest { latest } else { Style::new() },
        )
    });
    write_lines(
        [Line::styled(heading, palette.faint())]
            .into_iter()
            .chain(lines),
        area,
        buffer,
    );
    let is_thinned = shown
        .windows(2)
        .any(|pair| pair[1].iteration > pair[0].iteration + 1);
    let place = if is_thinned {
        " · thinned"
    } else if end < rows.len() {
        " · scrolled"
    } else {
        ""
    };
    format!(
        "{}{place}{}",
        lane.label(),
        if shape.is_whole { "" } else { " · z: more" }
    )
}
