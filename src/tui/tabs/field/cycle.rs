//! The cycle panel: a ladder of grids with the error on each, and the path that the cycle takes over them.

use std::ops::Range;

use ratatui::buffer::Buffer;
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::heat_map::Shading;
use super::profile::spread;
use super::stepped::{Stepped, window};
use crate::analysis::field::Field;
use crate::analysis::ladder::Ladder;
use crate::methods::Operation;
use crate::text::{counted, significant};
use crate::tui::context::Context;
use crate::tui::plot::{Axis, Plot};
use crate::tui::theme;
use crate::tui::widgets::text::{refuse, say, split_bottom, split_top, working, write_lines};

/// The least room for a rung: rows for a curve, columns for a map.
const CURVE_ROWS: u16 = 3;
const MAP_COLUMNS: u16 = 14;
const LABEL_COLUMNS: u16 = 15;
const LABEL_ROWS: u16 = 2;
/// The columns from one step of the path to the next, beside curves and under maps.
const NARROW_PITCH: u16 = 1;
const WIDE_PITCH: u16 = 3;
const MOST_PATH_COLUMNS: u16 = 24;
/// The solutions that errors are measured against are good to about this fraction of the first error.
const NEGLIGIBLE: f64 = 1e-8;
/// Each point gets a mark of its own if there are this many columns for it.
const COLUMNS_PER_MARK: usize = 5;

/// A ladder after one of its steps.
struct CycleStep<'a> {
    context: &'a Context<'a>,
    ladder: &'a Ladder,
    step: usize,
}

pub fn draw(state: &Stepped, context: &Context, area: Rect, buffer: &mut Buffer) -> String {
    let ladder = match &state.ladder.value {
        None => return working(context.palette, area, buffer),
        Some(Err(reason)) => return refuse(reason, context.palette.warning(), area, buffer),
        Some(Ok(ladder)) => ladder,
    };
    let cycle_step = CycleStep {
        context,
        ladder,
        step: context.view.step.min(ladder.last_step()),
    };
    let (pictures, words) = split_bottom(area, 1);
    let shown = if ladder.steps[0].error.height > 1 {
        cycle_step.draw_maps(pictures, buffer)
    } else {
        cycle_step.draw_curves(pictures, buffer)
    };
    say(cycle_step.sentence(), theme::bold(), words, buffer);
    cycle_step.title(shown)
}

impl CycleStep<'_> {
    fn depth(&self) -> usize {
        self.ladder.steps[self.step].depth
    }

    fn rungs_that_fit(&self, room: u16) -> Range<usize> {
        window(self.ladder.rungs.len(), room.max(1).into(), self.depth())
    }

    /// Draws the rungs one below another, with the path beside them, and returns which are shown.
    fn draw_curves(&self, area: Rect, buffer: &mut Buffer) -> Range<usize> {
        let shown = self.rungs_that_fit(area.height / CURVE_ROWS);
        let path_columns = (NARROW_PITCH * self.ladder.steps.len() as u16).min(MOST_PATH_COLUMNS);
        let rows = Layout::vertical(vec![Fill(1); shown.len()]).split(area);
        for (depth, &row) in shown.clone().zip(rows.iter()) {
            let [label, curve, path] =
                Layout::horizontal([Length(LABEL_COLUMNS), Fill(1), Length(path_columns + 1)])
                    .spacing(2)
                    .areas(row);
            let label = label.centered_vertically(Length(LABEL_ROWS));
            write_lines(self.label(depth), label, buffer);
            self.draw_curve(depth, curve, buffer);
            let path = path.centered_vertically(Length(1));
            self.draw_path(depth, NARROW_PITCH, path, buffer);
        }
        shown
    }

    fn draw_curve(&self, depth: usize, area: Rect, buffer: &mut Buffer) {
        let error = self.ladder.error(depth, self.step);
        let rung = &self.ladder.rungs[depth];
        // Every grid spans the same interval, whose ends lie one spacing beyond its points.
        let points = rung
            .grid
            .map_or(self.ladder.rungs[0].unknowns, |_| rung.unknowns);
        let interval = Axis::linear(0.0, points as f64 + 1.0);
        let scale = self.scale(error);
        let Some(mut plot) = Plot::without_axes(area, interval, scale, buffer) else {
            return;
        };
        plot.horizontal(0.0, self.context.palette.faint());
        let Some(error) = error else { return };
        let style = if depth == self.depth() {
            self.context.palette.accent()
        } else {
            Style::reset()
        };
        let curve = spread(&error.values, points);
        plot.line(curve.iter().copied(), style);
        if COLUMNS_PER_MARK * points <= area.width.into() {
            for point in curve {
                plot.mark(point, "●", style);
            }
        }
    }

    /// Draws the rungs side by side, with the path under them, and returns which are shown.
    fn draw_maps(&self, area: Rect, buffer: &mut Buffer) -> Range<usize> {
        let shown = self.rungs_that_fit(area.width / (MAP_COLUMNS + 1));
        let (maps, path) = split_bottom(area, shown.len() as u16);
        // Equal widths make the maps equally large.
        let map_columns = ((area.width + 1) / shown.len() as u16).saturating_sub(1);
        let columns = Layout::horizontal(vec![Length(map_columns); shown.len()])
            .spacing(1)
            .split(maps);
        for (depth, &column) in shown.clone().zip(columns.iter()) {
            let (label, canvas) = split_top(column, LABEL_ROWS);
            write_lines(self.label(depth).map(Line::centered), label, buffer);
            if let Some(error) = self.ladder.error(depth, self.step) {
                let shading = Shading {
                    scale: self.scale(Some(error)),
                    is_signed: true,
                    is_colourless: self.context.display.is_colourless(),
                };
                shading.draw_map(error, canvas, buffer);
            }
        }
        let width = LABEL_COLUMNS + WIDE_PITCH * self.ladder.steps.len() as u16;
        let path = path.centered_horizontally(Length(width));
        for (depth, row) in shown.clone().zip(path.rows()) {
            let [name, row] = Layout::horizontal([Length(LABEL_COLUMNS), Fill(1)]).areas(row);
            write_lines([Line::from(self.name(depth))], name, buffer);
            self.draw_path(depth, WIDE_PITCH, row, buffer);
        }
        shown
    }

    /// Draws, on one row, a rung with the steps that the cycle takes on it: filled if done, hollow if to come.
    fn draw_path(&self, depth: usize, pitch: u16, row: Rect, buffer: &mut Buffer) {
        let palette = self.context.palette;
        let steps = &self.ladder.steps;
        let mut line = Line::default();
        for step in window(steps.len(), (row.width / pitch).into(), self.step) {
            let (mark, style) = if steps[step].depth != depth {
                ('┄', palette.faint())
            } else if step == self.step {
                ('◆', palette.accent().patch(theme::selected()))
            } else if step < self.step {
                ('●', palette.accent())
            } else {
                ('○', theme::bold())
            };
            let text = format!("{mark:┄^width$}", width = usize::from(pitch));
            line.push_span(Span::styled(text, style));
        }
        write_lines([line], row, buffer);
    }

    /// Returns a scale that holds zero and every error of the cycle, or this error alone if the scale is fitted.
    fn scale(&self, error: Option<&Field>) -> Axis {
        let steps = &self.ladder.steps;
        let ends: Vec<f64> = match error {
            Some(error) if self.context.view.fitted => error.range.to_vec(),
            _ => steps.iter().flat_map(|step| step.error.range).collect(),
        };
        let least = (NEGLIGIBLE * steps[0].error.size()).max(f64::MIN_POSITIVE);
        let low = ends.iter().copied().fold(-least, f64::min);
        let high = ends.iter().copied().fold(least, f64::max);
        if steps[0].error.height == 1 {
            return Axis::linear(low, high);
        }
        // A map is white at zero, which must therefore lie in the middle.
        let size = high.max(-low);
        Axis::linear(-size, size)
    }

    fn name(&self, depth: usize) -> String {
        let rung = &self.ladder.rungs[depth];
        match rung.grid {
            Some(grid) if grid.axes().count() > 1 => format!("{grid} grid"),
            _ => counted(rung.unknowns, "point"),
        }
    }

    fn label(&self, depth: usize) -> [Line<'static>; 2] {
        let style = if depth == self.depth() {
            self.context.palette.accent().patch(theme::selected())
        } else {
            theme::bold()
        };
        let negligible = NEGLIGIBLE * self.ladder.steps[0].error.size();
        let size = match self.ladder.error(depth, self.step).map(Field::size) {
            None => "not reached".to_owned(),
            Some(size) if size <= negligible => "error ≈ 0".to_owned(),
            Some(size) => format!("error {}", significant(size, 2)),
        };
        let name = Span::styled(format!(" {} ", self.name(depth)), style);
        [Line::from(name), Line::from(format!(" {size} "))]
    }

    fn sentence(&self) -> &'static str {
        match self.ladder.steps[self.step].operation {
            None => "The error at the start, on the finest grid.",
            Some(Operation::Smooth) => {
                "Smooth: sweep this grid, to damp the rough part of its error."
            }
            Some(Operation::Restrict) => "Restrict: hand the residual down to a coarser grid.",
            Some(Operation::Solve) => "Solve: the coarsest grid is small enough to solve directly.",
            Some(Operation::Interpolate) => {
                "Interpolate: bring the correction up to the finer grid."
            }
        }
    }

    fn title(&self, shown: Range<usize>) -> String {
        let Ladder { spec, rungs, .. } = self.ladder;
        let mut title = format!("{spec}, step {} of {}", self.step, self.ladder.last_step());
        if shown.len() < rungs.len() {
            let (first, last) = (shown.start + 1, shown.end);
            title += &format!(", grids {first} to {last} of {}", rungs.len());
        }
        if rungs[0].grid.is_none() {
            title += ", errors drawn on the finest level";
        }
        if super::panel::planes(self.context.system) > 1 {
            title += ", middle plane";
        }
        if self.context.view.fitted {
            title += ", each to its own scale";
        }
        title
    }
}
