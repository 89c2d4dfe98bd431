//! The selected method's iterations, a row each.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::text::Line;
use ratatui::widgets::{Row, Table, Widget};

use super::state::State;
use crate::methods::Family;
use crate::run::{Criterion, SHOWN_UNKNOWNS, Sample};
use crate::text::{clip, count, fitted, scientific};
use crate::tui::context::RaceContext;
use crate::tui::theme;
use crate::tui::widgets::text::say;

/// The iteration and the residual are shown however narrow the panel is.
const ESSENTIAL_COLUMNS: usize = 2;
/// Spare width is shared among the columns, up to this much each.
const WIDEST_GAP: usize = 4;
/// The layout reserves this much for k, so that it does not shift under the reader as a run grows long.
const RESERVED_FOR_ITERATION: usize = 8;
const NARROWEST_TABLE: usize = 40;
/// A rate below this has one digit before the point, even after rounding.
const SINGLE_DIGIT_RATE: f64 = 9.99;

#[derive(Debug, Clone, Copy)]
pub enum Scroll {
    Rows(isize),
    Pages(isize),
    ToFirst,
    ToLatest,
}

/// The columns, in their order from left to right.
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
    has_all_digits: bool,
    has_all_columns: bool,
}

/// Returns every column that applies, the most important first.
fn columns_by_importance(context: &RaceContext) -> Vec<Column> {
    let subject = context.subject;
    let mut columns = vec![Column::Iteration, Column::Residual];
    // These two criteria have columns of their own.
    if ![Criterion::Relative, Criterion::Change].contains(&context.stopping.criterion) {
        columns.push(Column::Criterion);
    }
    if subject.is_solution_known() {
        columns.push(Column::Error);
    }
    if subject.n() <= SHOWN_UNKNOWNS {
        columns.extend((0..subject.n()).map(Column::Unknown));
    }
    columns.extend([Column::Rate, Column::Change]);
    // PETSc reports its residuals, but not its iterates.
    if context.selected_spec().family() == Family::External {
        columns.retain(|column| {
            !matches!(column, Column::Unknown(_) | Column::Error | Column::Change)
        });
    }
    columns
}

impl Shape {
    /// Shows as much as fits: first with all digits, then with fewer, then without the columns that matter least.
    fn fitting(context: &RaceContext, width: usize) -> Self {
        let latest = context.selected_lane().and_then(|lane| lane.history.last());
        let digits = count(latest.map_or(0, |sample| sample.iteration)).len();
        let least_digits = if context.subject.n() <= SHOWN_UNKNOWNS {
            3
        } else {
            5
        };
        let mut shape = Self {
            columns: columns_by_importance(context),
            iteration_width: digits.max(least_digits),
            has_all_digits: true,
            has_all_columns: true,
        };
        if shape.width() > width {
            shape.has_all_digits = false;
        }
        while shape.width() > width && shape.columns.len() > ESSENTIAL_COLUMNS {
            shape.columns.pop();
            shape.has_all_columns = false;
        }
        shape.columns.sort_unstable();
        shape
    }

    /// Returns a column's width, with the space before it.
    fn column_width(&self, column: Column) -> usize {
        let (full, short) = match column {
            Column::Iteration => (self.iteration_width + 1, self.iteration_width),
            Column::Rate => (10, 7),
            Column::Criterion => (10, 10),
            Column::Unknown(_) | Column::Residual | Column::Change | Column::Error => (10, 8),
        };
        if self.has_all_digits { full } else { short }
    }

    fn width(&self) -> usize {
        self.columns
            .iter()
            .map(|&column| self.column_width(column))
            .sum()
    }

    /// Returns the width of each column once they have shared what is spare of `width`.
    fn spread_over(&self, width: usize) -> Vec<u16> {
        let gap = (width.saturating_sub(self.width()) / self.columns.len()).min(WIDEST_GAP);
        let widened = |&column: &Column| (self.column_width(column) + gap) as u16;
        self.columns.iter().map(widened).collect()
    }

    /// Returns one row. `text` is given each column and the width that it may fill.
    fn row(&self, text: impl Fn(Column, usize) -> String) -> Row<'static> {
        Row::new(
            self.columns.iter().map(|&column| {
                Line::from(text(column, self.column_width(column) - 1)).right_aligned()
            }),
        )
    }

    fn figure(&self, value: f64) -> String {
        if !self.has_all_digits
            && let Some((digits, exponent)) = format!("{value:.1e}").split_once('e')
        {
            return format!("{digits}e{:+03}", exponent.parse().unwrap_or(0));
        }
        scientific(value)
    }

    fn cell(&self, sample: &Sample, column: Column, width: usize) -> String {
        match column {
            Column::Iteration => count(sample.iteration),
            Column::Unknown(i) => fitted(sample.x[i], width),
            Column::Residual => self.figure(sample.residual),
            Column::Criterion => self.figure(sample.criterion),
            Column::Change => self.figure(sample.change),
            Column::Error => self.figure(sample.error),
            Column::Rate if sample.rate.is_nan() => "-".to_owned(),
            Column::Rate if sample.rate < SINGLE_DIGIT_RATE => {
                let decimals = if self.has_all_digits { 6 } else { 4 };
                format!("{:.decimals$}", sample.rate)
            }
            Column::Rate => fitted(sample.rate, width),
        }
    }
}

fn heading(context: &RaceContext, column: Column, width: usize) -> String {
    match column {
        Column::Iteration => "k".to_owned(),
        Column::Unknown(i) => clip(&context.subject.unknown(i), width),
        Column::Residual => Criterion::Relative.formula().to_owned(),
        Column::Criterion => context.stopping.criterion.formula().to_owned(),
        Column::Change => Criterion::Change.formula().to_owned(),
        Column::Error => "error".to_owned(),
        Column::Rate => "rate".to_owned(),
    }
}

/// Returns the width that would show every column with all its digits.
pub fn wanted_width(context: &RaceContext) -> u16 {
    let shape = Shape::fitting(context, usize::MAX);
    (shape.width() - shape.iteration_width + RESERVED_FOR_ITERATION).max(NARROWEST_TABLE) as u16
}

/// Returns the index just past the last row on show.
fn end_of_view(anchor: Option<u64>, rows: &[&Sample], page: usize) -> usize {
    match anchor {
        Some(anchor) => rows
            .partition_point(|row| row.iteration <= anchor)
            .max(page)
            .min(rows.len()),
        None => rows.len(),
    }
}

/// Returns the anchor after scrolling, or `None` if the table has reached the latest row and should follow the run.
pub fn scrolled(
    anchor: Option<u64>,
    scroll: Scroll,
    context: &RaceContext,
    area: Rect,
) -> Option<u64> {
    let rows = context.selected_lane()?.history.rows();
    let page = usize::from(area.height.saturating_sub(1)).max(1);
    let end = end_of_view(anchor, &rows, page);
    let target = match scroll {
        Scroll::Rows(by) => end.saturating_add_signed(by),
        Scroll::Pages(by) => end.saturating_add_signed(by * page as isize),
        Scroll::ToFirst => 0,
        Scroll::ToLatest => rows.len(),
    };
    let end = target.max(page);
    (end < rows.len()).then(|| rows[end - 1].iteration)
}

pub fn draw(state: &State, context: &RaceContext, area: Rect, buffer: &mut Buffer) -> String {
    let faint = context.palette.faint();
    let Some(lane) = context.selected_lane() else {
        return String::new();
    };
    let mut title = lane.label();
    let rows = lane.history.rows();
    let Some(latest) = rows.last() else {
        match &lane.end {
            Some(end) => say(&lane.explain(end), context.palette.warning(), area, buffer),
            None => say("setting up…", faint, area, buffer),
        };
        return title;
    };
    // One column is a right margin, and one row the heading.
    let width = usize::from(area.width - 1);
    let page = usize::from(area.height - 1);
    let shape = Shape::fitting(context, width);
    let end = end_of_view(state.table_anchor, &rows, page);
    let shown = &rows[end.saturating_sub(page)..end];
    let latest_style = context.series()[context.selected]
        .style
        .patch(theme::bold());

    let body = shown.iter().map(|sample| {
        let row = shape.row(|column, room| shape.cell(sample, column, room));
        if sample.iteration == latest.iteration {
            row.style(latest_style)
        } else {
            row
        }
    });
    let headings = shape.row(|column, room| heading(context, column, room));
    Table::new(body, shape.spread_over(width))
        .header(headings.style(faint))
        .column_spacing(0)
        .render(area, buffer);

    if shown
        .windows(2)
        .any(|pair| pair[1].iteration > pair[0].iteration + 1)
    {
        title += " · thinned";
    } else if end < rows.len() {
        title += " · scrolled";
    }
    if !shape.has_all_columns {
        title += " · z: more";
    }
    title
}
