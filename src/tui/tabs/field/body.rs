//! The field panel for the `heat` example: the body at its true shape, with its lengths and what happens at each wall.

use ratatui::buffer::Buffer;
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::Widget;
use unicode_width::UnicodeWidthStr;

use super::heat_map::Shading;
use super::panel::{common_scale, heading};
use super::{cell, problem};
use crate::analysis::field::{Field, Quantity, pick};
use crate::gallery::heat::problem::Conduction;
use crate::gallery::heat::wall::Side;
use crate::lesson::Panel;
use crate::linalg::Norm;
use crate::text::{clip, significant, wrap};
use crate::tui::context::Context;
use crate::tui::plot::{Axis, Plot, Point};
use crate::tui::race::Lane;
use crate::tui::theme;
use crate::tui::widgets::text::{split_bottom, split_top, standout, working, write_lines};

/// The columns beside a plate for the label of a wall.
const LABEL_WIDTH: u16 = 9;
/// A label above or below a narrow plate may be this wide.
const LEAST_LABEL_WIDTH: u16 = 20;
/// The exact solution is drawn in this many pieces.
const CURVE_PIECES: u32 = 200;
/// Each node gets a mark of its own if there are this many columns for it.
const COLUMNS_PER_MARK: usize = 3;
const PICKED: &str = "◎";
const COORDINATES: [&str; 3] = ["x", "y", "z"];

struct Body<'a> {
    conduction: &'a Conduction,
    state: &'a problem::State,
    context: &'a Context<'a>,
    lane: &'a Lane,
    field: &'a Field,
}

pub fn draw(
    conduction: &Conduction,
    state: &problem::State,
    context: &Context,
    area: Rect,
    buffer: &mut Buffer,
) -> String {
    let Some((lane, field)) = context
        .selected_lane()
        .and_then(|lane| Some((lane, lane.field.as_deref()?)))
    else {
        return super::panel::draw(context, area, buffer);
    };
    let axes = conduction.axes();
    // For a moment after a change, the race still holds the field of the problem before.
    if (field.height > 1) != (axes.len() > 1) {
        return working(context.palette, area, buffer);
    }
    let body = Body {
        conduction,
        state,
        context,
        lane,
        field,
    };
    let (top, rest) = split_top(area, 1);
    // Here k is the conductivity.
    heading(lane, context.series()[context.selected], field, "iteration")
        .centered()
        .render(top, buffer);
    match *axes.as_slice() {
        [along] => body.draw_rod(along, rest, buffer),
        _ => body.draw_plate(axes[0], axes[1], rest, buffer),
    }
    let quantity = match context.view.quantity {
        Quantity::Solution => "temperature",
        other => other.name(),
    };
    if axes.len() < 3 {
        return quantity.to_owned();
    }
    let depth = conduction.coordinate(2, cell::picked(conduction, &context.view)[2]);
    format!(
        "{quantity} at z = {} of {}",
        significant(depth, 3),
        significant(conduction.lengths[2], 3)
    )
}

impl Body<'_> {
    fn is_temperature(&self) -> bool {
        self.context.view.quantity == Quantity::Solution
    }

    /// Returns a scale that holds the field, what it will become, and these other values.
    fn scale(&self, others: &[f64]) -> Axis {
        let held = self
            .lane
            .backdrop
            .as_deref()
            .filter(|_| !self.context.view.fitted);
        let ranges = [self.field]
            .into_iter()
            .chain(held)
            .flat_map(|field| field.range);
        common_scale(ranges.chain(others.iter().copied()), !self.is_temperature())
    }

    fn label_style(&self, side: Side) -> Style {
        if self.state.selected_wall(self.context) == Some(side) {
            theme::bold().patch(theme::selected())
        } else {
            theme::bold()
        }
    }

    fn label(&self, side: Side, width: u16) -> Span<'static> {
        Span::styled(
            clip(&self.conduction.describe(side), width.into()),
            self.label_style(side),
        )
    }

    fn picked(&self) -> Option<[usize; 3]> {
        let context = self.context;
        context
            .has_focus(Panel::Cell)
            .then(|| cell::picked(self.conduction, &context.view))
    }

    fn draw_rod(&self, axis: usize, area: Rect, buffer: &mut Buffer) {
        let Self {
            conduction,
            context,
            field,
            ..
        } = *self;
        let length = conduction.lengths[axis];
        let exact = conduction.exact().filter(|_| self.is_temperature());
        let shows_exact = exact.is_some() && self.picked().is_none();
        let sample = |piece: u32| {
            let x = length * f64::from(piece) / f64::from(CURVE_PIECES);
            Some((x, exact.as_ref()?(x)))
        };
        let mut curve: Vec<Point> = (0..=CURVE_PIECES).filter_map(sample).collect();
        // The scale holds the walls' temperatures even where the curve is left out.
        let heights: Vec<f64> = curve.iter().map(|&(_, height)| height).collect();
        if !shows_exact {
            curve.clear();
        }
        let (walls, area) = split_top(area, 1);
        let (chart, errors) = split_bottom(area, u16::from(shows_exact));
        let [start, end] =
            [0, 1].map(|end| self.label(Side { axis, end }, (walls.width / 2).saturating_sub(2)));
        Line::from(vec![Span::raw("◂ "), start]).render(walls, buffer);
        Line::from(vec![end, Span::raw(" ▸")])
            .right_aligned()
            .render(walls, buffer);
        self.errors(errors.width).centered().render(errors, buffer);

        let (along, faint) = (Axis::linear(0.0, length), context.palette.faint());
        let Some(mut plot) = Plot::new(
            chart,
            along,
            self.scale(&heights),
            COORDINATES[axis],
            faint,
            buffer,
        ) else {
            return;
        };
        let nodes = conduction.grid.0[axis];
        let node = |(index, &value): (usize, &f64)| {
            (
                conduction.coordinate(axis, pick(index, field.width, nodes)),
                value,
            )
        };
        let points: Vec<Point> = field.values.iter().enumerate().map(node).collect();
        let series = context.series()[context.selected];
        if self.picked().is_some() && 2 * COLUMNS_PER_MARK * nodes <= plot.canvas.width.into() {
            for place in 1..nodes {
                let face = conduction.coordinate(axis, place) - conduction.spacing(axis) / 2.0;
                plot.vertical(face, "┆", faint);
            }
        }
        plot.dashes(curve.iter().copied(), Style::reset());
        if COLUMNS_PER_MARK * points.len() > plot.canvas.width.into() || !shows_exact {
            plot.line(points.iter().copied(), series.style);
        }
        if COLUMNS_PER_MARK * points.len() <= plot.canvas.width.into() {
            for &point in &points {
                plot.mark(point, series.mark, series.style);
            }
        }
        if let Some(&point) = curve.get(curve.len() * 3 / 5) {
            plot.label(point, "exact", Style::reset());
        }
        if let Some(position) = self.picked() {
            let (_, value) = points[position[axis] * (points.len() - 1) / (nodes - 1).max(1)];
            plot.mark(
                (conduction.coordinate(axis, position[axis]), value),
                PICKED,
                standout(),
            );
        }
    }

    /// Tells how far the solution of Ax = b is from the exact one, and how far the iterate is from that solution.
    fn errors(&self, width: u16) -> Line<'static> {
        let of_grid = self
            .state
            .solved
            .value
            .as_ref()
            .and_then(|solved| solved.grid_error);
        let Some((of_grid, solution)) = of_grid.zip(self.lane.backdrop.as_deref()) else {
            return Line::default();
        };
        let of_iteration =
            Norm::Inf.of_pairs(&self.field.values, &solution.values, |x, solution| {
                x - solution
            });
        let [of_grid, of_iteration] = [of_grid, of_iteration].map(|error| significant(error, 2));
        let in_full =
            format!("largest error: {of_grid} from the grid, {of_iteration} from the iteration");
        if in_full.width() <= width.into() {
            Line::raw(in_full)
        } else {
            Line::raw(format!("error: grid {of_grid}, iteration {of_iteration}"))
        }
    }

    fn draw_plate(&self, across: usize, up: usize, area: Rect, buffer: &mut Buffer) {
        let conduction = self.conduction;
        let shading = Shading {
            scale: self.scale(&[]),
            is_signed: !self.is_temperature(),
            is_colourless: self.context.display.is_colourless(),
        };
        let [_, middle, _, key] =
            Layout::vertical([Length(1), Fill(1), Length(1), Length(1)]).areas(area);
        let margin = Length(LABEL_WIDTH + 1);
        let [_, room, _] = Layout::horizontal([margin, Fill(1), margin]).areas(middle);
        if room.is_empty() {
            return;
        }
        let map = shading.draw_in(
            [conduction.lengths[across], conduction.lengths[up]],
            self.field,
            room,
            buffer,
        );
        shading.draw_key(key, buffer);

        let row = |y: u16| Rect {
            y,
            height: 1,
            ..area
        };
        // The lengths share these rows, and move aside for a label that is wider than the plate.
        let mut overhang = 0;
        for (end, y) in [(0, map.bottom()), (1, map.y - 1)] {
            let label = self.label(Side { axis: up, end }, map.width.max(LEAST_LABEL_WIDTH));
            overhang = overhang.max((label.width() as u16).saturating_sub(map.width).div_ceil(2));
            Line::from(label).centered().render(row(y), buffer);
        }
        let faint = self.context.palette.faint();
        let length = |axis: usize| {
            format!(
                "{} = {}",
                COORDINATES[axis],
                significant(conduction.lengths[axis], 4)
            )
        };
        let beside = [map.x - 1 - LABEL_WIDTH, map.right() + 1].map(|x| Rect {
            x,
            width: LABEL_WIDTH,
            ..map
        });
        let corner = |x: u16, y: u16| Rect::new(x, y, LABEL_WIDTH, 1).clamp(area);
        let left_of = |y: u16| corner(beside[0].x.saturating_sub(overhang), y);
        Line::styled(length(up), faint)
            .right_aligned()
            .render(left_of(map.y - 1), buffer);
        Line::styled("0", faint)
            .right_aligned()
            .render(left_of(map.bottom()), buffer);
        Line::styled(length(across), faint)
            .render(corner(beside[1].x + overhang, map.bottom()), buffer);
        for (end, place) in beside.into_iter().enumerate() {
            let side = Side { axis: across, end };
            let words = wrap(
                &conduction.describe(side),
                LABEL_WIDTH.into(),
                place.height.into(),
            );
            let (_, place) = split_top(place, place.height.saturating_sub(words.len() as u16) / 2);
            let lines = words
                .into_iter()
                .map(|words| Line::from(Span::styled(words, self.label_style(side))));
            write_lines(
                lines.map(|line| if end == 0 { line.right_aligned() } else { line }),
                place,
                buffer,
            );
        }
        if let Some(position) = self.picked() {
            let cell_under = |axis: usize, cells: u16| {
                let share = (position[axis] as f64 + 0.5) / conduction.grid.0[axis] as f64;
                (share * f64::from(cells)) as u16
            };
            let place = (
                map.x + cell_under(across, map.width),
                map.bottom() - 1 - cell_under(up, map.height),
            );
            buffer[place].reset();
            buffer[place].set_symbol(PICKED).set_style(standout());
        }
    }
}
