//! The field panel: a profile in 1D, a heat map in 2D, a slice in 3D, and two lines for two unknowns.

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::Widget;

use super::heat_map::Shading;
use super::{plane, profile};
use crate::analysis::field::{self, Field, Quantity};
use crate::load::reference::ERROR_SHAPES;
use crate::system::System;
use crate::text::{count, scientific};
use crate::tui::context::Context;
use crate::tui::plot::Axis;
use crate::tui::race::Lane;
use crate::tui::theme::{self, Series};
use crate::tui::widgets::text::{refuse, say, split_bottom, split_top, working};

/// One method's field.
struct Shown<'a> {
    lane: &'a Lane,
    series: Series,
    field: &'a Field,
}

/// Returns the number of planes in z, which is 1 unless the grid is 3D.
pub fn planes(system: &System) -> usize {
    let [_, _, nz] = field::shape(system).0;
    nz
}

/// Returns the places in the line-up of the methods on show: the selected one, and the next beside it.
pub fn shown(context: &Context) -> Vec<usize> {
    let selected = context.selected;
    let next = (selected + 1) % context.controls.line_up.len();
    if context.view.alone || context.conduction.is_some() || next == selected {
        vec![selected]
    } else {
        vec![selected.min(next), selected.max(next)]
    }
}

pub fn draw(context: &Context, area: Rect, buffer: &mut Buffer) -> String {
    if context.system.n() == 2 {
        return plane::draw(context, area, buffer);
    }
    let quantity = context.view.quantity;
    if quantity == Quantity::Error
        && let Some(Err(reason)) = &context.studies.solution.value
    {
        let text = format!("The error is unknown: {reason}. Press v for the residual.");
        return refuse(&text, context.palette.warning(), area, buffer);
    }
    let series = context.series();
    let mut fields = Vec::new();
    for place in shown(context) {
        if let Some(lane) = context.lanes.get(place)
            && let Some(field) = &lane.field
        {
            fields.push(Shown {
                lane,
                series: series[place],
                field,
            });
        }
    }
    let Some(first) = fields.first() else {
        return match context.selected_lane().and_then(Lane::lack_of_x) {
            Some(reason) => say(reason, context.palette.faint(), area, buffer),
            None => working(context.palette, area, buffer),
        };
    };

    let is_signed = quantity != Quantity::Solution;
    let held = if context.view.fitted {
        None
    } else {
        first.lane.backdrop.as_deref()
    };
    let scale = common_scale(
        fields
            .iter()
            .map(|shown| shown.field)
            .chain(held)
            .flat_map(|field| field.range),
        is_signed,
    );
    let shading = Shading {
        scale,
        is_signed,
        is_colourless: context.display.is_colourless(),
    };
    let is_map = first.field.height > 1;
    let (pictures, key) = split_bottom(area, u16::from(is_map));
    let columns = Layout::horizontal(vec![Constraint::Fill(1); fields.len()])
        .spacing(2)
        .split(pictures);
    for (shown, &column) in fields.iter().zip(columns.iter()) {
        let (top, canvas) = split_top(column, 1);
        heading(shown.lane, shown.series, shown.field, "k")
            .centered()
            .render(top, buffer);
        if is_map {
            shading.draw_map(shown.field, canvas, buffer);
        } else {
            profile::draw(
                context,
                shown.lane,
                shown.series,
                shown.field,
                scale,
                canvas,
                buffer,
            );
        }
    }
    if is_map {
        shading.draw_key(key, buffer);
    }
    title(context)
}

/// Returns a scale that holds all these values. A signed one has zero in its middle.
pub fn common_scale(values: impl Iterator<Item = f64>, is_signed: bool) -> Axis {
    let mut low = f64::MAX;
    let mut high = f64::MIN;
    for end in values {
        low = low.min(end);
        high = high.max(end);
    }
    if is_signed {
        let size = high.max(-low).max(0.0);
        Axis::linear(-size, size)
    } else {
        Axis::linear(low, high)
    }
}

/// `counter` stands before the number of the iteration.
pub fn heading(lane: &Lane, series: Series, field: &Field, counter: &str) -> Line<'static> {
    let mut line = Line::styled(
        format!("{} {}", series.mark, lane.label()),
        series.style.patch(theme::bold()),
    );
    let iteration = count(lane.history.last().map_or(0, |last| last.iteration));
    line.push_span(Span::styled(
        format!("  {counter} {iteration}  max {}", scientific(field.size())),
        Style::reset(),
    ));
    line
}

fn title(context: &Context) -> String {
    let mut title = context.view.quantity.name().to_owned();
    let planes = planes(context.system);
    if context.system.any_grid().is_none() {
        title += ", by unknown (there is no grid)";
    } else if planes > 1 {
        let plane = context.view.plane(planes).min(planes - 1);
        title += &format!(", plane z = {} of {planes}", plane + 1);
    }
    if let Some(start) = context.request.x0.as_deref()
        && ERROR_SHAPES.contains(&start)
    {
        title += &format!(", from a {start} error");
    }
    title
}
