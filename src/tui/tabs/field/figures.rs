//! The figures panel: one number for each method, in large type.

use std::ops::{Range, RangeInclusive};

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::style::Style;
use ratatui::text::Line;
use unicode_width::UnicodeWidthStr;

use crate::lesson::Figure;
use crate::linalg::Norm;
use crate::methods::Family;
use crate::run::{SHOWN_UNKNOWNS, Sample};
use crate::text::{count, rounded, significant};
use crate::tui::context::Context;
use crate::tui::race::Lane;
use crate::tui::theme;
use crate::tui::widgets::large;
use crate::tui::widgets::text::{split_bottom, split_top, working, write_lines};

/// The rows that the smallest large type takes, with a gap.
const LEAST_ROWS: u16 = 4;
/// The names take at least the room of a verdict, so that they hold still during a race.
const NAME_WIDTHS: RangeInclusive<u16> = 18..=28;
/// The columns between a name and its number.
const GAP: u16 = 4;
/// Sizes in this range are written without an exponent.
const PLAIN_SIZES: Range<f64> = 1e-3..1e5;

pub fn draw(context: &Context, area: Rect, buffer: &mut Buffer) -> String {
    let places = page(context, (area.height / LEAST_ROWS).into());
    if places.is_empty() {
        return working(context.palette, area, buffer);
    }
    let series = context.series();
    let lanes = &context.lanes[places.clone()];
    let texts: Vec<String> = lanes.iter().map(|lane| figure(context, lane)).collect();
    let height = area.height / places.len() as u16;
    let longest_name = lanes.iter().map(|lane| lane.label().width() as u16).max();
    let name_width = longest_name
        .unwrap_or(0)
        .clamp(*NAME_WIDTHS.start(), *NAME_WIDTHS.end());
    for (index, place) in places.clone().enumerate() {
        let band = Rect::new(area.x, area.y + index as u16 * height, area.width, height);
        let (band, _gap) = split_bottom(band, u16::from(height >= LEAST_ROWS));
        let [name, number] =
            Layout::horizontal([Constraint::Length(name_width), Constraint::Fill(1)])
                .spacing(GAP)
                .areas(band);
        let lines = [
            Line::styled(
                lanes[index].label(),
                series[place].style.patch(theme::bold()),
            ),
            verdict(context, &lanes[index]),
        ];
        let (_, middle) = split_top(name, name.height.saturating_sub(lines.len() as u16) / 2);
        write_lines(lines.map(Line::right_aligned), middle, buffer);
        write_in_column(&texts, index, series[place].style, number, buffer);
    }
    let subject = match context.view.figure {
        Figure::Iterations => "iterations",
        Figure::Error => "the largest error in x",
        Figure::Residual => "the relative residual",
    };
    format!("{subject}{}", page_note(context, &places))
}

/// Writes one of the texts in the type that suits them all, and so that their last digits line up.
fn write_in_column(texts: &[String], index: usize, style: Style, area: Rect, buffer: &mut Buffer) {
    let magnification = large::magnification(texts.iter().map(String::as_str), area);
    let width_of = |text: &String| large::width(text, magnification).min(area.width);
    let widest = texts.iter().map(width_of).max().unwrap_or(0);
    let width = width_of(&texts[index]);
    let x = area.x + widest - width;
    large::write(
        &texts[index],
        magnification,
        style,
        Rect { x, width, ..area },
        buffer,
    );
}

/// Returns the places in the line-up of up to `most` methods, the selected one among them.
pub fn page(context: &Context, most: usize) -> Range<usize> {
    let most = most.max(1);
    let end = (context.selected / most * most + most).min(context.lanes.len());
    end.saturating_sub(most)..end
}

/// Returns what a title adds if some methods are off the page.
pub fn page_note(context: &Context, places: &Range<usize>) -> String {
    let all = context.lanes.len();
    if places.len() == all {
        return String::new();
    }
    format!(", methods {} to {} of {all}", places.start + 1, places.end)
}

/// Returns how a run ended, or how far it has got.
pub fn verdict(context: &Context, lane: &Lane) -> Line<'static> {
    match &lane.end {
        Some(end) => Line::styled(end.status.to_string(), context.palette.status(end.status)),
        None => {
            let iteration = lane.history.last().map_or(0, |last| last.iteration);
            Line::raw(format!("at step {}", count(iteration)))
        }
    }
}

/// Returns the latest sample, unless the method failed before its first step and so has no x of its own.
pub fn result(lane: &Lane) -> Option<&Sample> {
    let has_failed = lane
        .end
        .as_ref()
        .is_some_and(|end| !end.status.is_success());
    lane.history
        .last()
        .filter(|last| last.iteration > 0 || !has_failed)
}

fn figure(context: &Context, lane: &Lane) -> String {
    let Some(last) = result(lane) else {
        return "no result".to_owned();
    };
    match context.view.figure {
        Figure::Iterations if lane.spec.family() == Family::Direct => "direct".to_owned(),
        Figure::Iterations => count(last.iteration),
        Figure::Residual => brief(last.residual),
        Figure::Error => brief(largest_error(context, last)),
    }
}

/// The race knows the error only where the system came with its solution. A tiny system's can be made up for.
fn largest_error(context: &Context, sample: &Sample) -> f64 {
    match context.studies.only_solution() {
        Some(solution) if sample.error.is_nan() && solution.len() <= SHOWN_UNKNOWNS => {
            Norm::Inf.of(&difference(&sample.x, solution))
        }
        _ => sample.error,
    }
}

pub fn difference(x: &[f64], y: &[f64]) -> Vec<f64> {
    x.iter().zip(y).map(|(x, y)| x - y).collect()
}

/// Writes a size in few characters.
pub fn brief(size: f64) -> String {
    if size.is_nan() {
        "unknown".to_owned()
    } else if size == 0.0 || PLAIN_SIZES.contains(&rounded(size, 2)) {
        significant(size, if size < 1.0 { 2 } else { 3 })
    } else {
        format!("{size:.0e}")
    }
}
