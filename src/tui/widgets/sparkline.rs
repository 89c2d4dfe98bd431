//! A whole run from left to right, as bars of log residual.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;

use crate::tui::context::RaceContext;
use crate::tui::plot::Axis;
use crate::tui::race::Lane;

/// A cell filled to each eighth of its height.
const BARS: [&str; 9] = [" ", "▁", "▂", "▃", "▄", "▅", "▆", "▇", "█"];
const EIGHTHS: usize = 8;
/// The scale ends at the tolerance, kept between rounding error and a level that leaves two decades to see.
const LOWEST_FLOOR: f64 = 1e-16;
const HIGHEST_FLOOR: f64 = 1e-2;
/// A diverging run is cut off here, so that it does not flatten the others.
const CEILING: f64 = 1e12;
/// The full width stands for at least this many iterations, so that the first step does not fill it.
const LEAST_ITERATIONS: u64 = 20;

/// The scales that all the sparklines of a race share, so that they can be compared.
pub struct Sparklines {
    residuals: Axis,
    longest_run: u64,
}

impl Sparklines {
    pub fn new(context: &RaceContext) -> Self {
        let mut lowest: f64 = 1.0;
        let mut highest: f64 = 1.0;
        for sample in context.lanes.iter().flat_map(|lane| lane.history.outline()) {
            lowest = lowest.min(sample.residual);
            highest = highest.max(sample.residual);
        }
        let floor = context
            .stopping
            .tolerance
            .clamp(LOWEST_FLOOR, HIGHEST_FLOOR);
        Self {
            residuals: Axis::log((lowest / 2.0).max(floor), highest.min(CEILING)),
            longest_run: context.longest_run().max(LEAST_ITERATIONS),
        }
    }

    pub fn draw(&self, lane: &Lane, style: Style, area: Rect, buffer: &mut Buffer) {
        let Some(last) = lane.history.last() else {
            return;
        };
        if last.iteration == 0 && lane.end.is_some() {
            return;
        }
        // Length is in proportion to iterations, but the shortest run still gets a column.
        let length = last.iteration + 1;
        let share = last.iteration as f64 / self.longest_run as f64;
        let columns = (f64::from(area.width) * share).round() as u16;
        let width = columns.max(1).min(area.width);
        // The bottom eighth is always filled, and the top one never, so that rows do not run together.
        let levels = EIGHTHS as f64 * f64::from(area.height) - 2.0;
        let outline = lane.history.outline();
        for column in 0..width {
            let from = u64::from(column) * length / u64::from(width);
            let to = u64::from(column + 1) * length / u64::from(width);
            // Each bar is the highest residual in its span, so that spikes show.
            let start = outline
                .partition_point(|sample| sample.iteration < from)
                .min(outline.len() - 1);
            let mut residual = outline[start].residual;
            for sample in outline[start + 1..]
                .iter()
                .take_while(|sample| sample.iteration < to)
            {
                residual = residual.max(sample.residual);
            }
            let fraction = self.residuals.fraction(residual).clamp(0.0, 1.0);
            let level = 1 + (fraction * levels).round() as usize;
            for row in 0..area.height {
                let filled = level
                    .saturating_sub(EIGHTHS * usize::from(row))
                    .min(EIGHTHS);
                buffer.set_string(
                    area.x + column,
                    area.bottom() - 1 - row,
                    BARS[filled],
                    style,
                );
            }
        }
    }
}
