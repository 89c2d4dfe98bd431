//! The methods panel: a row for each method, with its status, iterations, time and a sparkline of its residual.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::Widget;
use unicode_width::UnicodeWidthStr;

use super::list::first_visible;
use super::sparkline::Sparklines;
use super::text::{split_bottom, split_top, write_text};
use crate::methods::Family;
use crate::text::{clip, count, duration, pad, scientific, wrap};
use crate::tui::context::RaceContext;
use crate::tui::race::Lane;
use crate::tui::theme::{self, Series};

/// The columns that `method_name` puts before the name.
pub const NAME_INDENT: u16 = 3;
const TIME_WIDTH: u16 = 8;
/// Room for "9,999", so that the column seldom widens during a race.
const ITERATIONS_WIDTH: usize = 5;
const TALLEST_ROW: usize = 6;
const TALLEST_ZOOMED_ROW: usize = 9;
/// A wider panel can spare a column as a right margin.
const WIDEST_WITHOUT_MARGIN: u16 = 44;
/// In a row of one line, the columns that the name, the time and the residual must each leave to the sparkline.
const BARS_BESIDE_NAME: usize = 6;
const BARS_BESIDE_TIME: usize = 8;
const BARS_BESIDE_RESIDUAL: usize = 24;
/// The fewest lines that a zoomed row gives to the story of its run.
const STORY_ROWS: u16 = 2;

/// What every row shares, so that the columns line up.
struct Columns<'a> {
    context: &'a RaceContext<'a>,
    label_width: usize,
    status_width: usize,
    iterations_width: usize,
    sparklines: Sparklines,
}

/// Returns a method's mark and name in its colour, highlighted if it is the selected one.
pub fn method_name(name: &str, series: Series, is_selected: bool) -> Line<'static> {
    let mut style = series.style.patch(theme::bold());
    if is_selected {
        style = style.patch(theme::selected());
    }
    Line::from(vec![
        Span::styled(if is_selected { "▸" } else { " " }, theme::bold()),
        Span::styled(format!("{} ", series.mark), series.style),
        Span::styled(name.to_owned(), style),
    ])
}

pub fn draw(context: &RaceContext, area: Rect, buffer: &mut Buffer) -> String {
    let lanes = context.lanes;
    let columns = Columns::new(context);
    let tallest = if context.view.zoomed {
        TALLEST_ZOOMED_ROW
    } else {
        TALLEST_ROW
    };
    let row_height = (usize::from(area.height) / lanes.len().max(1)).clamp(1, tallest);
    let visible = usize::from(area.height) / row_height;
    let first = first_visible(context.selected, visible, lanes.len());
    let margin = u16::from(area.width > WIDEST_WITHOUT_MARGIN);
    let mut row = Rect {
        height: row_height as u16,
        width: area.width - margin,
        ..area
    };
    for (place, series) in context
        .series()
        .into_iter()
        .enumerate()
        .skip(first)
        .take(visible)
    {
        columns.draw_row(place, series, row, buffer);
        row.y += row.height;
    }

    let state = if context.controls.paused {
        "PAUSED".to_owned()
    } else if lanes.iter().all(|lane| lane.end.is_some()) {
        "finished".to_owned()
    } else {
        context.controls.pace.describe()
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

fn status(context: &RaceContext, lane: &Lane) -> Span<'static> {
    match (&lane.end, lane.history.last()) {
        (Some(end), _) => Span::styled(end.status.to_string(), context.palette.status(end.status)),
        (None, None) => Span::styled("set-up…", context.palette.faint()),
        (None, Some(_)) if context.controls.paused => Span::raw("paused"),
        (None, Some(_)) => Span::raw("running"),
    }
}

fn iterations(lane: &Lane) -> String {
    lane.history
        .last()
        .map_or(String::new(), |last| count(last.iteration))
}

/// Returns as much of a direct method's result as fits in `width`, or `None` for a run that iterates or has no result.
fn direct_result(lane: &Lane, width: usize) -> Option<String> {
    let last = lane.history.last().filter(|last| last.iteration > 0)?;
    let is_direct = match lane.spec.family() {
        Family::Direct => true,
        Family::Automatic | Family::External => lane.end.is_some() && last.iteration == 1,
        Family::Stationary | Family::Krylov => false,
    };
    if !is_direct {
        return None;
    }
    let residual = scientific(last.residual);
    let mut wordings = vec![format!("residual {residual}"), format!("r {residual}")];
    if !last.error.is_nan() {
        let error = scientific(last.error);
        wordings.insert(0, format!("residual {residual}, error {error}"));
    }
    let fitting = wordings.into_iter().find(|text| text.width() <= width);
    Some(fitting.unwrap_or_default())
}

/// Returns the lines that the longest story needs, but leaves one to the sparkline. All rows get the same, so that
/// their sparklines share a scale.
fn story_rows(context: &RaceContext, area: Rect) -> u16 {
    let most = usize::from(area.height) - 1;
    let rows = |lane: &Lane| wrap(&lane.story(&context.stopping), area.width.into(), most).len();
    let longest = context.lanes.iter().map(rows).max().unwrap_or(0);
    STORY_ROWS.max(longest as u16)
}

impl<'a> Columns<'a> {
    fn new(context: &'a RaceContext<'a>) -> Self {
        let mut columns = Self {
            context,
            label_width: 0,
            status_width: "converged".len(),
            iterations_width: ITERATIONS_WIDTH,
            sparklines: Sparklines::new(context),
        };
        for lane in context.lanes {
            columns.label_width = columns.label_width.max(lane.label().width());
            columns.status_width = columns.status_width.max(status(context, lane).width());
            columns.iterations_width = columns.iterations_width.max(iterations(lane).width());
        }
        columns
    }

    fn draw_row(&self, place: usize, series: Series, area: Rect, buffer: &mut Buffer) {
        let lane = &self.context.lanes[place];
        let last = lane.history.last();
        let is_one_line = area.height == 1;
        let inline_bars = |columns: usize| if is_one_line { columns } else { 0 };
        let width = usize::from(area.width.saturating_sub(NAME_INDENT));

        let status = status(self.context, lane);
        let mut figures = Line::from(vec![
            Span::styled(
                format!(" {}", pad(&status.content, self.status_width)),
                status.style,
            ),
            Span::styled(
                format!(" {:>1$}", iterations(lane), self.iterations_width),
                theme::bold(),
            ),
        ]);
        let time = last.map_or(String::new(), |last| duration(last.seconds));
        let time = Span::raw(format!("{time:>0$}", TIME_WIDTH.into()));
        let residual = last.map_or(String::new(), |last| scientific(last.residual));
        let residual = Span::raw(format!("{residual:>10}"));
        let spare = |figures: &Line| width.saturating_sub(self.label_width + figures.width());
        let time_fits = spare(&figures) >= time.width() + inline_bars(BARS_BESIDE_TIME);
        if time_fits {
            figures.push_span(time.clone());
        }
        if spare(&figures) >= residual.width() + inline_bars(BARS_BESIDE_RESIDUAL) {
            figures.push_span(residual);
        }

        // A long name keeps its line, and the figures move down beside the sparkline.
        let figures_width = figures.width();
        let is_crowded = !is_one_line && width < self.label_width + figures_width;
        let room = if is_crowded {
            width
        } else {
            width.saturating_sub(figures_width)
        };
        let label_width = self
            .label_width
            .min(room.saturating_sub(inline_bars(BARS_BESIDE_NAME)));
        let (first_line, mut below) = split_top(area, 1);
        let (second_line, _) = split_top(below, 1);
        let label = clip(&lane.label(), label_width);
        method_name(&label, series, place == self.context.selected).render(first_line, buffer);
        figures
            .right_aligned()
            .render(if is_crowded { second_line } else { first_line }, buffer);

        if is_one_line {
            let x = area.x + NAME_INDENT + label_width as u16 + 1;
            let width = room.saturating_sub(label_width + 1) as u16;
            let beside = Rect { x, width, ..area };
            match direct_result(lane, width.into()) {
                Some(result) => write_text(&result, series.style, beside, buffer),
                None => self.sparklines.draw(lane, series.style, beside, buffer),
            }
            return;
        }
        if is_crowded {
            below.width = below.width.saturating_sub(figures_width as u16);
        } else if !time_fits {
            Line::from(time).right_aligned().render(second_line, buffer);
            below.width = below.width.saturating_sub(TIME_WIDTH);
        }
        below.x += NAME_INDENT;
        below.width = below.width.saturating_sub(NAME_INDENT);
        // A tall row ends with a blank line.
        if below.height > 3 {
            below.height -= 1;
        }
        self.draw_progress(lane, series.style, below, buffer);
    }

    /// Draws what goes under a method's name: its sparkline, a direct method's result, or why it failed at once.
    fn draw_progress(&self, lane: &Lane, style: Style, area: Rect, buffer: &mut Buffer) {
        let context = self.context;
        let has_barely_run = lane.history.last().is_none_or(|last| last.iteration <= 1);
        if let Some(result) = direct_result(lane, area.width.into()) {
            let (first_line, rest) = split_top(area, 1);
            write_text(&result, style.patch(theme::bold()), first_line, buffer);
            if context.view.zoomed {
                write_text(&lane.story(&context.stopping), Style::new(), rest, buffer);
            } else if let Some(end) = lane.end.as_ref().filter(|end| !end.status.is_success()) {
                write_text(&lane.explain(end), context.palette.faint(), rest, buffer);
            }
        } else if let Some(end) = &lane.end
            && !end.status.is_success()
            && has_barely_run
        {
            write_text(&lane.explain(end), context.palette.faint(), area, buffer);
        } else if context.view.zoomed && area.height > STORY_ROWS {
            let (bars, story) = split_bottom(area, story_rows(context, area));
            self.sparklines.draw(lane, style, bars, buffer);
            write_text(&lane.story(&context.stopping), Style::new(), story, buffer);
        } else {
            self.sparklines.draw(lane, style, area, buffer);
        }
    }
}
